"""Votes and counts, as trees of full adders."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from majlogic.gen.algebra import bits
from majlogic.gen.logic.network import ONE, ZERO, Bit, Network

Weighted = tuple[Bit, int]


class Count(NamedTuple):
    """A number that is exact up to some limit, and past it only known to be too large."""

    digits: Sequence[Bit]
    """The binary digits, the least significant first."""
    overflow: Bit = ZERO

    def weighted(self, scale: int = 1) -> list[Weighted]:
        return [(digit, scale << place) for place, digit in enumerate(self.digits)]


def at_least(net: Network, votes: Iterable[Weighted], threshold: int) -> Bit:
    """Whether the weights of the true votes reach the threshold."""
    given = list(votes)
    threshold -= sum(weight for bit, weight in given if bit == ONE)
    given = [(bit, weight) for bit, weight in given if bit > ONE and weight]
    inputs, weights = [bit for bit, _ in given], [weight for _, weight in given]
    if not 0 < threshold <= sum(weights):
        return ONE if threshold <= 0 else ZERO
    if threshold <= min(weights):
        return net.any(inputs)
    if threshold > sum(weights) - min(weights):
        return net.all(inputs)
    if len(inputs) <= net.lut:
        return net.apply(lambda *a: sum(map(int.__mul__, a, weights)) >= threshold, *inputs)
    # Against an even threshold the lowest digit of the sum cannot matter, so halve both sides.
    odd = [bit for bit, weight in given if weight & 1] + [ONE] * (threshold & 1)
    _, carries = _add_column(net, odd)
    halves = [(bit, weight // 2) for bit, weight in given] + [(carry, 1) for carry in carries]
    return at_least(net, halves, (threshold + 1) // 2)


def saturates(limit: int) -> bool:
    """Whether a `total` stays at its highest value, and so never overflows."""
    return limit < 3


def count_digits(limit: int) -> int:
    return (limit + saturates(limit)).bit_length()


def total(net: Network, counts: Sequence[Count], limit: int) -> Count:
    """The sum of the counts, which is exact if it is at most `limit`."""
    overflows = [count.overflow for count in counts]
    width = count_digits(limit)
    if saturates(limit):
        return Count(
            _add_saturating(net, [count.digits for count in counts], width), net.any(overflows)
        )
    digits, carries = [], list[Bit]()
    for place in range(width):
        column = [digit for count in counts for digit in count.digits[place : place + 1]]
        digit, carries = _add_column(net, column + carries)
        digits.append(digit)
    return Count(digits, net.any(overflows + carries))


def count_ones(net: Network, inputs: Iterable[Bit], limit: int) -> Count:
    return total(net, [Count([bit]) for bit in inputs], limit)


def _add_column(net: Network, column: list[Bit]) -> tuple[Bit, list[Bit]]:
    """Add up bits of one weight, and return the sum's lowest digit and the carries."""
    heap = [(net.depths[bit], bit) for bit in column if bit != ZERO]
    heapify(heap)
    carries = []
    while len(heap) > 1:
        # The half adder of an even column goes first, where it adds no depth.
        group = [heappop(heap)[1] for _ in range(2 + len(heap) % 2)]
        carries.append(net.apply(lambda *a: sum(a) > 1, *group))
        digit = net.xor(group)
        heappush(heap, (net.depths[digit], digit))
    return heap[0][1] if heap else ZERO, carries


def _add_saturating(net: Network, numbers: list[Sequence[Bit]], width: int) -> list[Bit]:
    """Add numbers of up to two digits with one LUT a digit. The sum stays at its highest value."""
    heap = [(max(net.depths[digit] for digit in number), list(number)) for number in numbers]
    heapify(heap)
    while len(heap) > 1:
        group: list[Weighted] = []
        while heap and len(group) + len(heap[0][1]) <= net.lut:
            group += Count(heappop(heap)[1]).weighted()
        sums = [sum(group[i][1] for i in bits.positions(row)) for row in range(1 << len(group))]
        digits = [
            net.lookup([min(s, bits.ones(width)) >> place & 1 for s in sums], [b for b, _ in group])
            for place in range(width)
        ]
        heappush(heap, (max(net.depths[digit] for digit in digits), digits))
    return [*(heap[0][1] if heap else ()), *[ZERO] * width][:width]
