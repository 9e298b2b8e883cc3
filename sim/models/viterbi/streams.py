"""Encoding and decoding one frame piece by piece, in memory that does not grow with it."""

import numpy as np

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.plan import COUNT_BITS, ViterbiPlan
from majlogic.sim.models.viterbi.trellis import Trellis, depuncture, signed


class StreamEncoder:
    """Encodes a frame that starts in the zero state."""

    def __init__(self, code: ConvolutionalCode) -> None:
        self._code, self._steps = code, 0
        self._state = np.zeros(code.memory, np.uint8)

    def push(self, bits: np.ndarray) -> np.ndarray:
        """Take the next message bits, and return the bits that they send."""
        history = np.concatenate([self._state, np.asarray(bits, np.uint8)])
        sent = self._code.sent_marks(self._steps, len(bits))
        self._state, self._steps = history[len(bits) :], self._steps + len(bits)
        return self._code.convolve(history)[sent]

    def finish(self) -> np.ndarray:
        """End the frame, and return the bits of its tail."""
        return self.push(np.zeros(self._code.tail_bits, np.uint8))


class StreamDecoder:
    """Decodes a frame that starts in the zero state, exactly as the hardware does.

    Attributes:
        failed: After `finish`, whether no message has a frame of this length.
        errors: How many hard decisions the result contradicts so far; 0 once it has failed.
    """

    def __init__(self, plan: ViterbiPlan) -> None:
        self._plan, self._trellis = plan, Trellis(plan)
        self._reencoder = StreamEncoder(plan.code)
        self._steps = 0
        self._spare = np.zeros(0, np.int16)
        self._unchecked = np.zeros(0, bool)
        self._held = np.zeros(0, np.uint8)
        self.failed, self.errors = False, 0

    def push(self, received: np.ndarray) -> np.ndarray:
        """Take the next received values, and return the message bits that are now decided."""
        code, fresh = self._plan.code, signed(self._plan, received)
        self._unchecked = np.concatenate([self._unchecked, fresh < 0])
        values, before = np.concatenate([self._spare, fresh]), code.sent_in(self._steps)
        steps = code.steps_in(before + len(values))
        used = code.sent_in(steps) - before
        rows = depuncture(self._plan, values[:used], self._steps, steps - self._steps)
        self._steps, self._spare = steps, values[used:]
        return self._release(self._trellis.advance(rows))

    def finish(self) -> np.ndarray:
        """End the frame as `tlast` does, and return the rest of its message."""
        plan, is_cut = self._plan, len(self._spare) > 0
        is_empty = self._steps + is_cut <= plan.code.tail_bits
        rows = depuncture(plan, self._spare, self._steps, is_cut + plan.flush)
        bits = self._release(self._trellis.advance(rows, ends=True))
        if is_cut or is_empty:
            self.failed, self.errors = True, 0
        return np.zeros(1, np.uint8) if is_empty else bits

    def status(self) -> tuple[bool, int]:
        return self.failed, self.errors

    def _release(self, bits: np.ndarray) -> np.ndarray:
        """Count what the bits contradict, and hold back the last few, which may be the tail."""
        sent = self._reencoder.push(bits)[: len(self._unchecked)]
        self.errors += int(np.count_nonzero(sent != self._unchecked[: len(sent)]))
        self.errors = min(self.errors, (1 << COUNT_BITS) - 1)
        self._unchecked = self._unchecked[len(sent) :]
        bits, memory = np.concatenate([self._held, bits]), self._plan.code.memory
        self._held = bits[-memory:]
        return bits[:-memory]
