"""The golden model of majority logic: follow the plan, encode again, and measure the distance."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.feedback import feeds_back
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.design import Design
from majlogic.sim.models.base import Decoded
from majlogic.sim.models.binary import BinaryModel, Sums
from majlogic.sim.models.majority.iterative import Passes
from majlogic.sim.models.majority.voting import feedback_flips, flips, trap_flips

_BATCH_BITS = 1 << 21


class MajorityModel(BinaryModel):
    def __init__(self, design: Design[BinaryCode, MajorityPlan]) -> None:
        super().__init__(design)
        code = design.code
        origins = code.root_positions[::-1]
        self._sent = [index for index, origin in enumerate(origins) if origin is not None]
        self._origins = [origin for origin in origins if origin is not None]

    @cached_property
    def _messages(self) -> Sums:
        """The sums that read the message from the positions that the plan corrects."""
        readout = list(self._code.readout)
        for position, others in self._code.added.items():
            readout = [r ^ (others | 1 << position) * (r >> position & 1) for r in readout]
        return Sums(readout, self._code.n)

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        marks = np.zeros(words.shape, bool) if erased is None else erased
        size = _BATCH_BITS // self._code.root.n
        parts = [
            self._decode(words[start : start + size] ^ self._mask, marks[start : start + size])
            for start in range(0, max(len(words), 1), size)
        ]
        messages, accepted, changes = map(np.concatenate, zip(*parts, strict=True))
        results = self.encode(messages) if self.design.output == "codeword" else messages
        return Decoded(results, ~accepted, changes * accepted)

    def _decode(self, words: np.ndarray, erased: np.ndarray) -> list[np.ndarray]:
        """Try erased bits as zeros, and then as ones. One of the two gets half of them right."""
        answers = self._trial(words & ~erased, erased)
        if len(again := np.flatnonzero(~answers[1] & erased.any(axis=1))):
            retried = self._trial(words[again] | erased[again], erased[again])
            for answer, second in zip(answers, retried, strict=True):
                answer[again] = second
        return answers

    def _trial(self, words: np.ndarray, erased: np.ndarray) -> list[np.ndarray]:
        """The message for each word, whether it is accepted, and how many bits it changes."""
        whole = np.zeros((self._code.root.n, len(words)), np.uint8)
        whole[self._origins] = words.T[self._sent]
        corrected = words.copy()
        errors = np.unpackbits(self._errors(np.packbits(whole, axis=1)), axis=1, count=len(words))
        corrected[:, self._sent] ^= errors[self._origins].T

        messages = self._messages(corrected)
        codewords = self._codewords(messages)
        changes = np.count_nonzero((codewords != words) & ~erased, axis=1)
        accepted = 2 * changes + np.count_nonzero(erased, axis=1) <= 2 * self.design.correct
        # Past t, a near codeword need not be the one that the flips led to.
        if self.design.goes_past_t:
            accepted &= (codewords == corrected)[:, self._sent].all(axis=1)
        return [messages, accepted, changes]

    @cached_property
    def _errors(self) -> Callable[[np.ndarray], np.ndarray]:
        """The function that gives the bits to flip: a row for each position, eight words to a
        byte."""
        plan = self.design.plan
        if plan.passes:
            return Passes(plan, self._code.root.n, self._origins).flips
        if self.design.goes_past_t and feeds_back(self.design):
            width, sent = self.design.width, self._origins
            return partial(
                feedback_flips, plan, [sent[at : at + width] for at in range(0, len(sent), width)]
            )
        return partial(trap_flips if plan.lock else flips, plan)
