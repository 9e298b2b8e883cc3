"""Running the Viterbi algorithm over received values."""

import numpy as np

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan

_UNREACHED = 1 << 14
"""A metric that no path from state 0 falls behind by."""


class Trellis:
    """The survivors of one frame. Its metrics are plain integers that never wrap round."""

    def __init__(self, plan: ViterbiPlan) -> None:
        # numba takes half a second to import, which no other decoder should wait for.
        from majlogic.sim.models.viterbi import kernel

        code, self._kernel = plan.code, kernel
        labels = np.concatenate([code.labels[0::2], code.labels[1::2]]) ^ code.inverted
        self._signs = np.ascontiguousarray(labels.T, np.int16)
        self._metrics = np.where(np.arange(code.states), _UNREACHED, 0).astype(np.int16)
        self._decisions = np.zeros((2 * plan.traceback, code.states), np.uint8)
        self._steps = 0

    def advance(self, steps: np.ndarray, *, ends: bool = False) -> np.ndarray:
        """Take a row of values for each step, and return the bits that are now decided."""
        bits = np.empty(len(steps) + len(self._decisions), np.uint8)
        state = self._signs, self._metrics, self._decisions
        given = self._kernel.advance(steps, self._steps, *state, bits, ends)
        self._steps += len(steps)
        return bits[:given]

    def decode_frames(self, frames: np.ndarray) -> np.ndarray:
        """The bit of every step of each whole frame."""
        frames = np.ascontiguousarray(frames)
        return self._kernel.decode_frames(frames, self._signs, self._metrics, self._decisions)


def signed(plan: ViterbiPlan, received: np.ndarray) -> np.ndarray:
    """The received values as the trellis weighs them, positive for a 0."""
    values = np.asarray(received).astype(np.int16)
    return np.maximum(values, -plan.surest) if plan.soft else 1 - 2 * values


def depuncture(plan: ViterbiPlan, values: np.ndarray, first: int, steps: int) -> np.ndarray:
    """A row for each step from `first` on, with zeros for what was not sent or has not come."""
    rows = np.zeros((*values.shape[:-1], steps * plan.code.outputs), np.int16)
    rows[..., np.flatnonzero(plan.code.sent_marks(first, steps))[: values.shape[-1]]] = values
    return rows.reshape(*values.shape[:-1], steps, plan.code.outputs)
