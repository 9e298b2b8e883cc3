"""What a soft decoder is sure to do."""

from dataclasses import dataclass

import numpy as np

from majlogic.gen.guarantee import BoundedDistance, Guarantee, binomial_tail
from majlogic.gen.soft.noise import NoiseTest


@dataclass(frozen=True, kw_only=True)
class SoftGuarantee(Guarantee):
    """An accepted result is a codeword. Its changes are counted against the hard decisions."""

    provable = False
    otherwise = (
        "`failed` is low only for a codeword, which may not be the one that was sent. "
        '"How it decodes" below gives the rule.'
    )

    accepted: int
    """A result is accepted only if twice its changes are at most this."""
    noise_test: NoiseTest | None = None
    """A result must also pass this test, if there is one."""

    def _accepts(self) -> str:
        most = self.accepted // 2
        near = f" that changes at most {most} hard decisions" if most < self.n else ""
        share = self.noise_test.false_accept if self.noise_test else 1
        noise = f"at most {100 * share:.3g}% of" if share < 1 else "may accept any"
        return f"accepts only a codeword{near}, and {noise} pure noise"


@dataclass(frozen=True, kw_only=True)
class Measured(SoftGuarantee):
    """A codeword is left as it is. No correction is certain, so `curve` measures the rate."""

    size_name = "t"
    corrected = 0

    reach: int = 0

    def sentence(self, unit: str) -> str:
        return (
            "Leaves a codeword as it is, and corrects at a rate that is measured, not certain; "
            f"{self._accepts()}."
        )

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        return np.zeros((0, self.n), np.uint8), 0

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        return binomial_tail(self.n, 0, chance)


@dataclass(frozen=True, kw_only=True)
class GeneralizedDistance(SoftGuarantee, BoundedDistance):
    """Forney's bound: the agreements add up to more than n - `distance` times their largest.

    An agreement is a soft value, negated where the bit sent was 1. If all magnitudes are equal,
    this is the bounded distance of `reach` errors.
    """

    distance: int

    def stated(self) -> dict[str, int]:
        return {"distance": self.distance}

    def sentence(self, unit: str) -> str:
        corrects = f"Corrects any word at a generalized distance below {self.distance}"
        return f"{corrects}; {self._accepts()}."

    def covers(self, agreements: np.ndarray) -> np.ndarray:
        """Which words are sure to be restored, given a row of agreements for each."""
        near = agreements.sum(axis=1) > (self.n - self.distance) * abs(agreements).max(axis=1)
        # A zero may have the wrong hard decision.
        return near & ((agreements <= 0).sum(axis=1) <= self.accepted // 2)


@dataclass(frozen=True, kw_only=True)
class NearestCodeword(GeneralizedDistance):
    """Maximum likelihood: no codeword has a larger correlation with the values than the result."""

    def sentence(self, unit: str) -> str:
        return f"Finds the codeword nearest to the soft values; {self._accepts()}."
