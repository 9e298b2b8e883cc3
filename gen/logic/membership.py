"""Whether a short value belongs to a given set."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from majlogic.gen.algebra import bits
from majlogic.gen.logic.network import Bit, Network

NIBBLE = 4
"""How many bits are judged together, whatever the LUT. The `secded` columns rely on it."""


def is_among(net: Network, value: Sequence[Bit], members: Collection[int]) -> Bit:
    """Whether the bits, the first least significant, read one of the members.

    Values of a nibble that can stand for each other in every member form a class. Where classes
    are few, their numbers replace the nibbles (Ashenhurst and Curtis), and one more LUT may do.
    """
    if len(value) <= net.lut:
        return _lookup(net, value, members)
    numbers: list[Bit] = []
    renamed = dict.fromkeys(members, 0)
    for low in range(0, len(value), NIBBLE):
        nibble = value[low : low + NIBBLE]
        classes = list(_classes(members, low, len(nibble)).values())
        number = {each: index for index, alike in enumerate(classes) for each in alike}
        for member in renamed:
            renamed[member] |= number[member >> low & bits.ones(NIBBLE)] << len(numbers)
        numbers += [
            _lookup(net, nibble, [each for each in number if number[each] >> digit & 1])
            for digit in range((len(classes) - 1).bit_length())
        ]
    if len(numbers) <= net.lut or len(numbers) <= len(value) - NIBBLE:
        return is_among(net, numbers, set(renamed.values()))
    first, rest = value[:NIBBLE], value[NIBBLE:]
    return net.any(
        net.all([_lookup(net, first, alike), is_among(net, rest, {c >> NIBBLE for c in contexts})])
        for contexts, alike in _classes(members, 0, NIBBLE).items()
        if contexts
    )


def _classes(members: Collection[int], low: int, width: int) -> dict[frozenset[int], list[int]]:
    """The values of some adjacent bits, grouped by what the other bits must be in a member."""
    field = bits.ones(width) << low
    classes = defaultdict(list)
    for each in range(1 << width):
        classes[frozenset(m & ~field for m in members if m & field == each << low)].append(each)
    return classes


def _lookup(net: Network, value: Sequence[Bit], members: Collection[int]) -> Bit:
    return net.lookup([row in members for row in range(1 << len(value))], value)
