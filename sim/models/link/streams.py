"""A link's two ends, which take a stream piece by piece in memory that does not grow with it."""

from collections import deque
from dataclasses import dataclass
from math import ceil

import numpy as np

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS
from majlogic.sim.models.base import Decoded, Model, dtype
from majlogic.sim.models.link import stages
from majlogic.sim.models.link.aligner import Aligner
from majlogic.sim.models.link.synchroniser import Frame, Synchroniser
from majlogic.sim.models.viterbi import StreamDecoder, StreamEncoder


class Transmitter:
    def __init__(self, code: LinkCode, block: Model) -> None:
        self._code, self._block, self._key = code, block, stages.key(code)
        self._differential = stages.DifferentialEncoder()
        self._inner = StreamEncoder(code.convolutional) if code.convolutional else None

    def push(self, messages: np.ndarray) -> list[np.ndarray]:
        """Take a row for each message, and return the bits that are sent for each."""
        marker = self._code.marker_bits
        return [self.send(np.concatenate([marker, row])) for row in self.codewords(messages)]

    def codewords(self, messages: np.ndarray) -> np.ndarray:
        """A row of bits for each message, as they follow the marker."""
        return stages.to_bits(self._block.encode(messages) ^ self._key, self._code.block.alphabet)

    def send(self, bits: np.ndarray) -> np.ndarray:
        """Pass any bits through the stages that follow the marker, as the fill between frames."""
        bits = self._differential.push(bits) if self._code.differential else bits
        return self._inner.push(bits) if self._inner else bits


@dataclass(frozen=True)
class Received(Decoded):
    """The results of the frames that were found."""

    inverted: np.ndarray
    starts: np.ndarray
    """Where each codeword began, counted in bits after any Viterbi decoder."""


class Receiver:
    """Gives the same results as the hardware, however the stream is cut into pieces."""

    def __init__(self, plan: LinkPlan, block: Model) -> None:
        self._plan, self._block, self._key = plan, block, stages.key(plan.code)
        self._inner = _InnerDecoder(plan) if plan.viterbi else None
        self._differential = stages.DifferentialDecoder(plan.bit_alphabet)
        self._synchroniser = Synchroniser(plan)
        self._were_good: deque[bool] = deque([False] * SLOTS, SLOTS)
        self._bar: int | None = None

    def push(self, received: np.ndarray, *, ends: bool = False) -> Received:
        """Take the next values. If the stream `ends` with them, every whole frame is given."""
        values, marks = received.astype(dtype(self._plan.alphabet)), None
        if self._inner:
            values, marks = self._inner.push(values, ends=ends)
        if self._plan.code.differential:
            values = self._differential.push(values)
        frames, words = self._synchroniser.push(values, marks)
        if ends:
            more, more_words = self._synchroniser.finish()
            frames, words = frames + more, np.concatenate([words, more_words])
        return self._decode(frames, words)

    def idle(self, count: int) -> np.ndarray:
        """After the stream's end, so many values that change no frame, to push the last one out."""
        if self._inner and not self._plan.soft:
            return self._inner.aligner.continuation(self._inner.state, count)
        return np.zeros(count, np.uint8)

    def _decode(self, frames: list[Frame], words: np.ndarray) -> Received:
        block = self._plan.block
        if not block.word.alphabet.signed:
            words = stages.to_symbols(words, block.word.alphabet)
        if frames:
            decoded = self._block.decode(stages.invert(words, self._key, block.word.alphabet))
        else:
            nothing = np.zeros((0, block.result.length), dtype(block.result.alphabet))
            decoded = Decoded(nothing, np.zeros(0, bool), np.zeros(0, np.int64))
        kept, failed = np.zeros(len(frames), bool), decoded.failed.copy()
        for index, frame in enumerate(frames):
            kept[index] = not any(list(self._were_good)[: frame.overlaps - frame.is_spared])
            if failed[index] or not kept[index]:
                self._bar = None
            else:
                failed[index] = self._may_be_shifted(frame, decoded.errors[index])
            self._were_good.appendleft(kept[index] and not failed[index])
        delay = self._inner.delay if self._inner else 0
        return Received(
            decoded.words[kept],
            failed[kept],
            np.where(failed, 0, decoded.errors)[kept],
            np.array([frame.inverted for frame in frames], bool)[kept],
            np.array([frame.start - delay for frame in frames], np.int64)[kept],
        )

    def _may_be_shifted(self, frame: Frame, errors: int) -> bool:
        """Whether a codeword that the decoder has accepted must fail, by `Search.suspect`."""
        if self._bar is not None and frame.overlaps > frame.is_spared and errors >= self._bar:
            return True
        search = self._plan.search
        self._bar = errors if search and frame.is_crowded and errors >= search.suspect else None
        return self._bar is not None


class _InnerDecoder:
    """The aligner and the Viterbi decoder, with what the one tells of the other's bits."""

    def __init__(self, plan: LinkPlan) -> None:
        assert plan.viterbi
        assert plan.code.convolutional
        self._alphabet, self.aligner = plan.alphabet, Aligner(plan)
        self._viterbi = StreamDecoder(plan.viterbi.plan)
        self._marks = np.zeros(plan.marker_steps if plan.correlation else 0, np.uint8)
        self.state = np.zeros(plan.code.convolutional.memory, np.uint8)
        self.delay = ceil(plan.lookahead * plan.code.convolutional.rate)

    def push(self, received: np.ndarray, *, ends: bool) -> tuple[np.ndarray, np.ndarray]:
        """Return the bits that are now decided, and the flags of a marker that each would end."""
        values, surest = received.astype(np.int16), self._alphabet.values[-1]
        pieces = [
            self.aligner.push(values.clip(-surest) if self._alphabet.signed else 1 - 2 * values)
        ]
        if ends:
            pieces.append(self.aligner.finish())
        steps, marks = map(np.concatenate, zip(*pieces, strict=True))
        bits = self._viterbi.push(steps.ravel())
        marks = np.concatenate([self._marks, marks])
        if ends:
            bits = np.concatenate([bits, self._viterbi.finish()])[: len(marks)]
        self._marks = marks[len(bits) :]
        self.state = np.concatenate([self.state, bits])[-len(self.state) :]
        return bits, marks[: len(bits)]
