"""The code punctured to some positions, and what its syndrome tells about one of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from majlogic.gen.algebra import bits, linear
from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import ScoredSubcode, SubcodeVote, Sum

LOOKUP_BITS = 12
"""The most syndrome bits in a subcode that a search makes."""

_UNREACHED = 100


@dataclass(frozen=True)
class Subcode:
    """Independent checks, and the position that is decided from them."""

    position: int
    checks: tuple[int, ...]

    @cached_property
    def support(self) -> int:
        support = 1 << self.position
        for check in self.checks:
            support |= check
        return support

    @property
    def distance(self) -> int:
        """The least weight of a word that meets the checks and has a 1 at the position."""
        return 1 + int(self._lightest[self._column(self.position)])

    def without(self, positions: Iterable[int]) -> "Subcode":
        """The subcode punctured further: only sums of checks that avoid these positions are
        left."""
        checks = list(self.checks)
        for position in positions:
            if holding := [check for check in checks if check >> position & 1]:
                checks = [c ^ holding[0] if c >> position & 1 else c for c in checks]
                checks.remove(0)
        return Subcode(self.position, tuple(checks))

    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """For each syndrome, the fewest errors that give it with the position right, and with it
        wrong."""
        flipped = np.arange(len(self._lightest)) ^ self._column(self.position)
        return self._lightest, self._lightest[flipped] + 1

    def scored(self, scores: np.ndarray) -> ScoredSubcode:
        return ScoredSubcode(tuple(map(Sum, self.checks)), scores.astype(np.uint8).tobytes())

    def lightened(self) -> "Subcode":
        """The same subcode on its lightest basis, where the sums are few enough to list."""
        if len(self.checks) > LOOKUP_BITS:
            return self
        words = sorted(sorted(linear.all_sums(self.checks)), key=int.bit_count)
        return Subcode(self.position, tuple(filter(linear.Span().add, words)))

    def _column(self, position: int) -> int:
        return sum((check >> position & 1) << i for i, check in enumerate(self.checks))

    @cached_property
    def _lightest(self) -> np.ndarray:
        syndromes = np.arange(1 << len(self.checks))
        lightest = np.full(len(syndromes), _UNREACHED, np.int16)
        lightest[0] = 0
        for column in set(map(self._column, bits.positions(self.support ^ 1 << self.position))):
            np.minimum(lightest, lightest[syndromes ^ column] + 1, out=lightest)
        return lightest


def puncture(code: BinaryCode, position: int, kept: int) -> Subcode:
    """The checks of the code that lie within the kept positions and the decided one."""
    dropped = bits.ones(code.n) & ~kept & ~(1 << position)
    return Subcode(position, tuple(code.checks)).without(bits.positions(dropped))


def table_gate(code: BinaryCode, position: int, t: int) -> SubcodeVote:
    """One table of the whole syndrome, for a code whose distance exceeds 2t."""
    whole = Subcode(position, tuple(code.checks))
    return SubcodeVote(1 << position, (whole.scored(whole.weights()[1] <= t),), threshold=1)


def table_worth(code: BinaryCode, t: int) -> int:
    """How many votes would take about as much logic as the table."""
    return min(pattern_count(code.n - 1, t - 1), (1 << len(code.checks)) // 16) // 2
