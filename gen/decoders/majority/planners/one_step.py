"""One-step majority logic: a vote on checks that share only the position being decided."""

from collections.abc import Iterator
from functools import lru_cache

from majlogic.gen.algebra import bits, linear, roots
from majlogic.gen.algebra.field import standard_field
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.flats import Flats, flats_in
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum
from majlogic.gen.decoders.majority.planners.ledger import (
    Ledger,
    majority,
    message_first,
    voted_positions,
)
from majlogic.gen.decoders.majority.planners.light_checks import checks_on
from majlogic.gen.decoders.majority.planners.packing import most_disjoint
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

_CANDIDATES = 3000
_EFFORT = 2_000_000
"""The steps of the search for orthogonal checks, which all positions share."""

_LONGEST_SEARCHED = 1100


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    checks = orthogonal_checks(code)
    fewest = min(map(len, checks.values()))
    if fewest < 2:
        raise InputError(
            f"one-step needs 2 orthogonal checks on a position to correct an error, and the search "
            f"found {fewest} for {code.name}; leave --method out"
        )
    # The odd check only tells a tie from a majority, and the status does not rest on that.
    count = fewest - fewest % 2 if options.optimize == "speed" else fewest
    gates = (majority(1 << p, map(Sum, _lightest(found, count))) for p, found in checks.items())
    return Ledger(code, gates).plan("one-step")


def reach(code: BinaryCode) -> int:
    """How many errors the orthogonal checks correct."""
    return min(map(len, orthogonal_checks(code).values())) // 2


def may_reach(code: BinaryCode, t: int) -> bool:
    """Whether orthogonal checks could correct t errors in a code that is not cyclic."""
    if code.orthogonal_checks:
        return True
    rows, decided = _given_by_position(code), linear.Span()
    for p in message_first(code):
        if code.columns[p] not in decided and any(
            len(among) >= 2 * t and len(_orthogonal(p, among, code.n)) >= 2 * t
            for among in (rows[p], _candidates(code, p))
        ):
            decided.add(code.columns[p])
    return len(decided) == code.k


@lru_cache(maxsize=4)
def orthogonal_checks(code: BinaryCode) -> dict[int, list[int]]:
    """For each position that needs a vote, the most checks found that are orthogonal on it."""
    given = code.orthogonal_checks
    if code.polynomial:
        return {0: list(given) or _most_for_cyclic(code)}
    rows = _given_by_position(code)
    found = {
        p: [check for check in given if check >> p & 1]
        if given
        else max(
            (_orthogonal(p, among, code.n) for among in (rows[p], _candidates(code, p))), key=len
        )
        for p in message_first(code)
    }
    best_first = sorted(found, key=lambda p: -(len(found[p]) // 2))
    return {p: found[p] for p in voted_positions(code, best_first)}


def _lightest(checks: list[int], count: int) -> list[int]:
    kept = set(sorted(checks, key=int.bit_count)[:count])
    return [check for check in checks if check in kept]


def _given_by_position(code: BinaryCode) -> list[list[int]]:
    """The rows of the user's matrix that hold each position, if that has redundant ones."""
    holding: list[list[int]] = [[] for _ in range(code.n)]
    if len(code.given_checks) > code.n - code.k:
        for check in dict.fromkeys(code.given_checks):
            for position in bits.positions(check):
                holding[position].append(check)
    return holding


def _most_for_cyclic(code: BinaryCode) -> list[int]:
    given = _orthogonal(0, _given_by_position(code)[0], code.n)
    constructed = max([given, *_constructions(code)], key=len)
    if distance(code) == (len(constructed) + 1, True):
        return constructed
    return max(constructed, _orthogonal(0, _candidates(code, 0), 1), key=len)


def _constructions(code: BinaryCode) -> Iterator[list[int]]:
    yield from map(Flats.on_a_point, flats_in(code))
    if code.n & code.n + 1 == 0:
        yield from _translated_cosets(code)


def _translated_cosets(code: BinaryCode) -> Iterator[list[int]]:
    """The checks of a doubly transitive invariant code, on whichever primitive element it has.

    Each is 1 and the elements 1 + x, for the x in one coset of a multiplicative subgroup.
    """
    n, field = code.n, standard_field(code.n.bit_length())
    logs = [0] + [field.log[1 ^ element] for element in field.exp[1:]]
    for cosets in (count for count in range(3, n) if n % count == 0):
        for multiplier in roots.multipliers(n):
            checks = []
            # The subgroup itself is last: it reaches the origin, so only even codes have it.
            for first in range(1, cosets + 1):
                check = 1 | bits.from_positions(e * multiplier % n for e in logs[first::cosets])
                if not code.is_check(check):
                    break
                checks.append(check)
            yield checks


def _candidates(code: BinaryCode, position: int) -> list[int]:
    """The light checks that are searched for orthogonal ones."""
    if code.n > _LONGEST_SEARCHED:
        return []
    return checks_on(code, position, _CANDIDATES if code.polynomial else _CANDIDATES // 4)


def _orthogonal(position: int, checks: list[int], shared_by: int) -> list[int]:
    """The largest set found, among checks that hold the position, that share no other."""
    here = 1 << position
    others = [check ^ here for check in checks]
    return [here | positions for positions in most_disjoint(others, _EFFORT // shared_by)]
