"""The golden model of the Viterbi decoder."""

import numpy as np

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.plan import COUNT_BITS, ViterbiPlan
from majlogic.gen.design import Design
from majlogic.sim.models.base import Decoded, Model
from majlogic.sim.models.soft import is_noise
from majlogic.sim.models.viterbi.streams import StreamDecoder, StreamEncoder
from majlogic.sim.models.viterbi.trellis import Trellis, depuncture, signed

__all__ = ["StreamDecoder", "StreamEncoder", "ViterbiModel"]


class ViterbiModel(Model):
    """The frames of a batch are equally long. Without `--data-bits`, that may be any length."""

    def __init__(self, design: Design[ConvolutionalCode, ViterbiPlan]) -> None:
        super().__init__(design)
        self._code, self._plan = design.code, design.plan

    def encoding(self) -> StreamEncoder:
        """An encoder for one frame that comes in pieces."""
        return StreamEncoder(self._code)

    def decoding(self) -> StreamDecoder:
        """A decoder for one frame that comes in pieces."""
        return StreamDecoder(self._plan)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return self._code.encode(messages)

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        code, plan, length = self._code, self._plan, words.shape[1]
        steps = code.steps_in(length - 1) + 1
        values = signed(plan, words)
        rows, first, size = depuncture(plan, values, 0, steps), 0, steps - code.tail_bits
        if code.tail == "biting":
            first = code.memory + plan.wrap
            rows = rows[:, np.arange(-first, steps + plan.wrap) % steps]
            rows[:, : code.memory] = 0
        bits = Trellis(plan).decode_frames(np.pad(rows, ((0, 0), (0, plan.flush), (0, 0))))
        messages = bits[:, first : first + code.message_length(length)]
        if size < 1 or code.sent_in(steps) != length:
            return Decoded(messages, np.ones(len(words), bool), np.zeros(len(words), np.int64))
        codewords = code.encode(messages)
        errors = np.count_nonzero(codewords != (values < 0), axis=1).clip(max=(1 << COUNT_BITS) - 1)
        failed = (
            is_noise(plan.noise, words, codewords) if plan.noise else np.zeros(len(words), bool)
        )
        return Decoded(messages, failed, np.where(failed, 0, errors))
