"""Logic as a graph of small functions, each the size of one LUT."""

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

Bit = int
"""A node of a network, by its number. A node's inputs have lower numbers than it has."""

ZERO, ONE = 0, 1

PARITY = -1
"""The table of a node that is the XOR of any number of inputs."""


class Node(NamedTuple):
    inputs: tuple[Bit, ...]
    table: int
    """The truth table: bit i is the output when the inputs, the first least significant, read i."""


class Network:
    """A graph of LUTs. It folds constants and repeated inputs away, and merges equal nodes."""

    def __init__(self, lut: int) -> None:
        self.lut = lut
        """The most inputs of a function."""
        self.nodes = [Node((), 0), Node((), 1)]
        self.depths = [0, 0]
        self.names: dict[Bit, str] = {}
        self._numbers: dict[Node, Bit] = {}

    def inputs(self, count: int) -> list[Bit]:
        self.nodes += [Node((), 0)] * count
        self.depths += [0] * count
        return list(range(len(self.nodes) - count, len(self.nodes)))

    def name(self, bit: Bit, name: str) -> Bit:
        """Give a node a name, unless it has one already, and return the node."""
        self.names.setdefault(bit, name)
        return bit

    def apply(self, function: Callable[..., object], *inputs: Bit) -> Bit:
        """The node that computes a function of up to `lut` bits."""
        free = sorted(set(inputs) - {ZERO, ONE})
        places = [free.index(bit) + 2 if bit > ONE else bit for bit in inputs]
        rows = [row << 2 | 0b10 for row in range(1 << len(free))]
        outputs = [bool(function(*[row >> place & 1 for place in places])) for row in rows]
        for index in reversed(range(len(free))):
            low, high = (
                [out for row, out in enumerate(outputs) if row >> index & 1 == value]
                for value in (0, 1)
            )
            if low == high:
                outputs = low
                del free[index]
        if not free:
            return ONE if outputs[0] else ZERO
        if outputs == [False, True]:
            return free[0]
        return self._node(tuple(free), sum(out << row for row, out in enumerate(outputs)))

    def invert(self, bit: Bit) -> Bit:
        return self.apply(lambda a: not a, bit)

    def choose(self, select: Bit, if_one: Bit, if_zero: Bit) -> Bit:
        return self.apply(lambda s, a, b: a if s else b, select, if_one, if_zero)

    def unless(self, bit: Bit, veto: Bit) -> Bit:
        return self.apply(lambda a, v: a and not v, bit, veto)

    def any(self, inputs: Iterable[Bit]) -> Bit:
        return self._tree(
            set(inputs), self.lut, lambda group: self.apply(lambda *a: any(a), *group)
        )

    def all(self, inputs: Iterable[Bit]) -> Bit:
        return self._tree(
            set(inputs), self.lut, lambda group: self.apply(lambda *a: all(a), *group)
        )

    def xor(self, inputs: Iterable[Bit], arity: int = 0) -> Bit:
        """The XOR of the bits.

        A larger `arity` makes fewer nodes, and leaves mapping to synthesis.
        """
        odd: set[Bit] = set()
        for bit in inputs:
            odd ^= {bit}
        total = self._tree(odd - {ZERO, ONE}, arity or self.lut, self._parity)
        return self.invert(total) if ONE in odd else total

    def lookup(self, table: Sequence[int], inputs: Sequence[Bit]) -> Bit:
        """The entry that the inputs select, the first being the least significant."""
        made: dict[tuple[int, ...], Bit] = {}

        def part(entries: tuple[int, ...]) -> Bit:
            width, half = len(entries).bit_length() - 1, len(entries) // 2
            if entries not in made:
                made[entries] = (
                    self.choose(inputs[width - 1], part(entries[half:]), part(entries[:half]))
                    if width > self.lut
                    else self.apply(lambda *a: entries[number(a)], *inputs[:width])
                )
            return made[entries]

        return part(tuple(table))

    def cone(self, outputs: Iterable[Bit]) -> list[Bit]:
        """The functions that the outputs depend on, in ascending order."""
        needed = set(outputs)
        for bit in reversed(range(len(self.nodes))):
            if bit in needed:
                needed.update(self.nodes[bit].inputs)
        return sorted(bit for bit in needed if self.nodes[bit].inputs)

    def _parity(self, group: list[Bit]) -> Bit:
        if len(group) < 2:
            return group[0] if group else ZERO
        if len(set(group)) < len(group):
            return self.xor(group)
        return self._node(tuple(sorted(group)), PARITY)

    def _tree(self, leaves: set[Bit], arity: int, join: Callable[[list[Bit]], Bit]) -> Bit:
        """Join the bits, the shallowest first, which gives the least depth with the fewest
        nodes."""
        heap = [(self.depths[bit], bit) for bit in leaves]
        heapify(heap)
        size = (len(heap) - 2) % (arity - 1) + 2
        while len(heap) > arity:
            joined = join([heappop(heap)[1] for _ in range(size)])
            heappush(heap, (self.depths[joined], joined))
            size = arity
        return join([bit for _, bit in heap])

    def _node(self, inputs: tuple[Bit, ...], table: int) -> Bit:
        node = Node(inputs, table)
        if node not in self._numbers:
            self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            self.depths.append(1 + max(self.depths[bit] for bit in inputs))
        return self._numbers[node]


def number(digits: Iterable[int]) -> int:
    """The value of binary digits, the first least significant."""
    return sum(digit << place for place, digit in enumerate(digits))
