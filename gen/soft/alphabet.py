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

    c_name = "soft"
    has_unknown = True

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

    @property
    def description(self) -> str:
        return (
            f"The decoder takes each bit as a soft value of {self.bits} bits: a log-likelihood "
            f"ratio in two's complement, positive for a 0, and about {self.nominal} in magnitude "
            "without noise. Zero means that nothing is known, and its hard decision is 0. The most "
            "negative value counts as its neighbour."
        )

    @property
    def label(self) -> str:
        return f", soft {self.bits}"

    def at_full_strength(self, words: np.ndarray) -> np.ndarray:
        return np.where(words, -self.surest, self.surest)

    def clip(self, values: np.ndarray) -> np.ndarray:
        return values.clip(-self.surest, self.surest)

    def magnitudes(self, values: np.ndarray) -> np.ndarray:
        return abs(self.clip(values))

    def quantise(self, samples: np.ndarray) -> np.ndarray:
        """The soft values of samples that are +1 or -1 plus noise."""
        return self.clip(np.rint(samples * self.nominal)).astype(np.int64)
