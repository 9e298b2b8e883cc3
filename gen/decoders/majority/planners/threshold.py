"""Threshold decoding: one gate for a position, over checks that need not be orthogonal.

It is a vote, perhaps weighted. Where the syndrome is short and no small vote is found, it is one
table of the whole syndrome, which always reaches the code's distance.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from majlogic.gen import progress
from majlogic.gen.algebra import bits
from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.decoders.majority.plan import Gate, MajorityPlan, Sum, Vote
from majlogic.gen.decoders.majority.planners import one_step
from majlogic.gen.decoders.majority.planners.ledger import Ledger, voted_positions
from majlogic.gen.decoders.majority.planners.light_checks import checks_on
from majlogic.gen.decoders.majority.planners.matching import matching_gates
from majlogic.gen.decoders.majority.planners.subcodes import LOOKUP_BITS, table_gate, table_worth
from majlogic.gen.decoders.majority.planners.weighting import CANDIDATES, weighted_vote
from majlogic.gen.options import Options

_PATTERNS = 1_000_000
"""The most error patterns, times voted positions, that the search and certificate go through."""

_HEAVIEST = 600
_EFFORT = 1_500_000_000
"""The steps of the search for one t, which all positions share."""


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    t, gates = (distance(code)[0] - 1) // 2, None
    # Where the family names other methods, it knows that orthogonal checks fall short.
    skipped = t == 1 and code.methods and "one-step" not in code.methods
    reached = 0 if skipped else one_step.reach(code)
    if reached < t:
        with progress.task("Searching for a weighted vote"):
            gates = _beyond(code, reached, t)
    if reached and not gates:
        return replace(one_step.plan(code, options), method="threshold")
    # A code of distance below 3 only detects, so its gates never fire.
    gates = gates or [Vote(1 << position, (Sum(),), 1) for position in voted_positions(code)]
    return Ledger(code, gates).plan("threshold")


def may_reach(code: BinaryCode, t: int) -> bool:
    """Whether a gate for t errors is looked for, if orthogonal checks correct fewer."""
    return t < 2 or code.n - code.k <= LOOKUP_BITS or _few_patterns(code, t)


def _few_patterns(code: BinaryCode, t: int) -> bool:
    return pattern_count(code.n, t) * (1 if code.polynomial else code.k) <= _PATTERNS


def _beyond(code: BinaryCode, reached: int, t: int) -> Sequence[Gate] | None:
    """Gates for t errors, or else for as many as the search reaches, going up one at a time."""
    if t > 1 and len(code.checks) <= LOOKUP_BITS:
        small = _votes(code, t, table_worth(code, t))
        return small or [table_gate(code, position, t) for position in voted_positions(code)]
    if len(code.checks) <= LOOKUP_BITS and not code.polynomial:
        return matching_gates(code, voted_positions(code))
    best = None
    for more in range(max(reached, 1) + 1, t + 1):
        if not (votes := _votes(code, more, _HEAVIEST)):
            break
        best = votes
    return best if best or reached else _single_error_votes(code)


def _votes(code: BinaryCode, t: int, most: int) -> list[Vote] | None:
    if not _few_patterns(code, t):
        return None
    positions = voted_positions(code)

    def vote(position: int) -> Vote | None:
        checks = checks_on(code, position, CANDIDATES)
        effort = _EFFORT // min(len(positions), 4)
        return weighted_vote(position, checks, code.n, t, most, effort) if checks else None

    return _for_each(positions, vote)


def _single_error_votes(code: BinaryCode) -> list[Vote] | None:
    return _for_each(voted_positions(code), lambda position: _unanimous(code, position))


def _unanimous(code: BinaryCode, position: int) -> Vote | None:
    """The AND of checks that share no other position, which only an error there makes all true."""
    holding = [check for check in code.checks if check >> position & 1]
    if not holding:
        return None
    # The rows themselves come first, since every position's gate can share them.
    sums = [holding[0] ^ check for check in code.checks if not check >> position & 1]
    pools = [checks_on(code, position, CANDIDATES)] if code.polynomial else [holding]
    common, inputs = bits.ones(code.n), []
    for pool in (*pools, holding + sums):
        while pool and common & ~(check := min(pool, key=lambda c: (c & common).bit_count())):
            common &= check
            inputs.append(Sum(check))
    return Vote(common, tuple(inputs), len(inputs)) if common == 1 << position else None


def _for_each(positions: list[int], vote: Callable[[int], Vote | None]) -> list[Vote] | None:
    votes = []
    for position in positions:
        if not (found := vote(position)):
            return None
        votes.append(found)
    return votes
