"""The syndrome of a whole word, as logic."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from operator import xor

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.syndrome import parity_checks
from majlogic.gen.logic.network import PARITY, Bit, Network
from majlogic.gen.logic.words import sums


def syndrome_of(net: Network, code: BinaryCode, received: Sequence[Bit]) -> list[Bit]:
    """The bits of the `syndrome` port, made from the network's own checks where that is cheaper."""
    wanted = parity_checks(code)
    made = {total: node for total, node in _sums(net, received).items() if code.is_check(total[0])}
    held = sorted(made, key=lambda total: net.depths[made[total]])
    span = linear.Span(check for check, _ in held)
    recipes = {check: span.express(check) or check for check in wanted}
    fresh = [check for check in wanted if recipes[check].bit_count() >= check.bit_count()]
    summed = dict(zip(fresh, sums(net, received, fresh), strict=True))

    def bit(check: int) -> Bit:
        offset = bits.parity(check & code.mask)
        if check in summed:
            return net.xor([summed[check], offset])
        terms = [held[index] for index in bits.positions(recipes[check])]
        return net.xor([offset, *(each for total in terms for each in (made[total], total[1]))])

    return [net.name(bit(check), f"syndrome_{i}") for i, check in enumerate(wanted)]


def _sums(net: Network, word: Sequence[Bit]) -> dict[tuple[int, int], Bit]:
    """The nodes that add up bits of the word, each by those positions and a constant."""
    totals = {bit: (1 << position, 0) for position, bit in enumerate(word)}
    for bit, node in enumerate(net.nodes):
        inverter = len(node.inputs) == 1
        if (node.table == PARITY or inverter) and all(each in totals for each in node.inputs):
            positions, constants = zip(*(totals[each] for each in node.inputs), strict=True)
            totals[bit] = reduce(xor, positions), reduce(xor, constants, int(inverter))
    return {total: bit for bit, total in reversed(totals.items())}


def shallow_sums(net: Network, source: Sequence[Bit], masks: Sequence[int]) -> list[Bit]:
    """For a few masks, the XOR of the bits that each selects, at the least depth.

    Only whole LUTs of terms are shared, since a part of one can cost a level.
    """
    left, terms = list(masks), [list[Bit]() for _ in masks]
    while (shared := _most_shared(left, net.lut)).bit_count() >= net.lut:
        group = bits.positions(shared)[: net.lut]
        made, taken = net.xor(source[p] for p in group), bits.from_positions(group)
        for index, mask in enumerate(left):
            if mask & taken == taken:
                left[index] ^= taken
                terms[index].append(made)
    return [
        net.xor([*made, *(source[p] for p in bits.positions(rest))])
        for made, rest in zip(terms, left, strict=True)
    ]


def _most_shared(masks: list[int], least: int) -> int:
    """Greedily find a set of `least` or more positions that as many masks as possible all hold."""
    shared = max((a & b for a, b in combinations(masks, 2)), key=int.bit_count, default=0)
    while True:
        narrower = (shared & mask for mask in masks if shared & ~mask)
        if (best := max(narrower, key=int.bit_count, default=0)).bit_count() < least:
            return shared
        shared = best
