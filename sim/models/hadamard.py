"""The golden model of maximum likelihood: a correlation with every codeword, and no transform."""

import numpy as np

from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.hadamard.plan import HadamardDesign
from majlogic.sim.models.base import Decoded
from majlogic.sim.models.binary import BinaryModel
from majlogic.sim.models.soft import answers, clip, hard_decisions

_CORRELATIONS = 1 << 22
"""How many correlations are held at a time."""


class HadamardModel(BinaryModel):
    def __init__(self, design: HadamardDesign) -> None:
        super().__init__(design)
        plan = design.plan
        self._messages = bits.to_array(linear.all_sums(plan.messages), design.code.k)
        """The message of each function u, and then those of their complements."""
        self._signs = 1 - 2 * self.encode(self._messages[: plan.size]).T.astype(np.float32)
        self._pivots = [plan.points.index(point) for point in plan.pivots]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        parts = np.array_split(words, 1 + len(words) * self.design.plan.size // _CORRELATIONS)
        messages = self._messages[np.concatenate([self._nearest(part) for part in parts])]
        return answers(
            self.design,
            words,
            codewords=self.encode(messages),
            messages=messages,
            failed=np.zeros(len(words), bool),
        )

    def _nearest(self, words: np.ndarray) -> np.ndarray:
        plan = self.design.plan
        decisions = (hard_decisions(words) ^ self._mask)[:, self._pivots]
        if plan.affine:
            decisions = decisions[:, 1:] ^ decisions[:, :1]
        reference = decisions @ (1 << np.arange(plan.order))
        correlations = clip(self.design, words).astype(np.float32) @ self._signs
        preferred = np.take_along_axis(correlations, np.arange(plan.size) ^ reference[:, None], 1)
        best = (abs(preferred) if plan.affine else preferred).argmax(axis=1) ^ reference
        return best + plan.size * plan.affine * (correlations[np.arange(len(words)), best] < 0)
