"""The lightest checks, and for each position the fewest of them that locate an error there."""

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.syndrome import parity_checks
from majlogic.gen.decoders.syndrome.plan import FEW_CHECKS, SyndromePlan
from majlogic.gen.logic.membership import NIBBLE


def plan(code: BinaryCode, lut: int) -> SyndromePlan:
    """Plan for a code of distance 3 or more, and for LUTs of `lut` inputs."""
    checks = parity_checks(code)
    if len(checks) > FEW_CHECKS:
        return SyndromePlan(checks=tuple(checks), compared=(bits.ones(len(checks)),) * code.n)
    checks = _lightest(checks)
    groups = predecoded_groups(len(checks), lut)
    compared = []
    for position in range(code.n):
        telling = _telling(checks, position, code.n)
        if telling.bit_count() >= lut:
            # A whole group has few values, so that many positions share each comparison.
            telling |= sum(group for group in groups if (group & telling).bit_count() > 1)
        compared.append(telling)
    return SyndromePlan(checks=tuple(checks), compared=tuple(compared))


def predecoded_groups(r: int, lut: int) -> list[int]:
    """The syndrome in parts of up to 8 bits, so few that a LUT takes a match of each if it can."""
    size = min(max(NIBBLE, -(-r // (lut - 1))), 2 * NIBBLE)
    return [bits.ones(size) << low & bits.ones(r) for low in range(0, r, size)]


def _lightest(checks: list[int]) -> list[int]:
    """A basis of the least weight, which keeps the given checks in their order where it can."""
    weights, total = {}, 0
    for step in range(1, 1 << len(checks)):
        total ^= checks[(step & -step).bit_length() - 1]
        weights[step ^ step >> 1] = total.bit_count()
    ranked = sorted(weights, key=lambda choice: (weights[choice], choice.bit_count()))
    return [linear.combine(checks, choice) for choice in sorted(filter(linear.Span().add, ranked))]


def _telling(checks: list[int], position: int, n: int) -> int:
    """The syndrome bits that tell an error at this position from any other, chosen greedily."""
    compared, rivals = 0, bits.ones(n) ^ 1 << position
    for index, check in enumerate(checks):
        if check >> position & 1:
            compared, rivals = compared | 1 << index, rivals & check
    while rivals:
        others = bits.positions(bits.ones(len(checks)) ^ compared)
        index = max(others, key=lambda each: (checks[each] & rivals).bit_count())
        compared, rivals = compared | 1 << index, rivals & ~checks[index]
    return compared
