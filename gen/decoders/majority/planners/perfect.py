"""The first stage for a perfect cyclic code: one vote on the sum of two neighbouring errors.

What is left after it is the repetition code, since all the sums e[p] + e[p+1] are then known.
"""

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.patterns import pattern_count, readings
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import Sum, Vote
from majlogic.gen.decoders.majority.planners.light_checks import checks_on

NEIGHBOURS = 0b11

_GOLAY_CHECKS = 176
"""The Golay code's lightest checks on a position. No perfect code needs more."""


def perfect_t(code: BinaryCode) -> int:
    """The t of a cyclic Hamming or Golay code, and 0 for any other."""
    if code.polynomial and (code.k > 1 or code.n == 3):
        for t in (1, 3):
            if pattern_count(code.n, t) == 1 << code.n - code.k and _has_distance(code, t):
                return t
    return 0


def neighbour_vote(code: BinaryCode, t: int) -> Vote:
    """The vote over the lightest checks that hold both positions, which are not orthogonal."""
    checks = [c for c in checks_on(code, 0, _GOLAY_CHECKS) if c & NEIGHBOURS == NEIGHBOURS]
    if t == 1:
        # One error makes all of them true or none, and then a basis tells as much.
        checks = list(filter(linear.Span().add, checks))
    outcomes = readings([NEIGHBOURS, *checks], code.n, t)
    most_when_zero = outcomes[outcomes[:, 0] == 0].sum(axis=1).max()
    return Vote(NEIGHBOURS, tuple(map(Sum, checks)), threshold=int(most_when_zero) + 1)


def _has_distance(code: BinaryCode, t: int) -> bool:
    """Whether all single errors have distinct syndromes. A (23,12) code is then Golay's."""
    return t == 3 or len(set(linear.transpose(code.checks, code.n))) == code.n
