"""What a soft decoder takes for each position."""

from dataclasses import dataclass

import numpy as np

from majlogic.gen.codes.code import Alphabet


@dataclass(frozen=True)
class SoftAlphabet(Alphabet):
    """Log-likelihood ratios in two's complement.

    Positive means 0. Zero means that nothing is known, and its hard decision is 0. The most
    negative value counts as its neighbour, so that neither bit can be the surer.
    """

    signed: bool = True

    @property
    def surest(self) -> int:
        """The largest magnitude."""
        return self.values[-1]

    @property
    def nominal(self) -> int:
        """The magnitude that a bit without noise should have: half of the range."""
        return 1 << self.bits - 2

    @property
    def unit(self) -> str:
        return "soft value"

    def magnitudes(self, values: np.ndarray) -> np.ndarray:
        return abs(np.maximum(values, -self.surest))
