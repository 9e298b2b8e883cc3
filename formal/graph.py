"""Formulas as a graph of AND, XOR and multiplexer nodes, in which no node occurs twice."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from majlogic.formal.logic import Logic, V

VARIABLE, AND, XOR, MUX, _NOT = range(5)


class Graph(Logic[int]):
    """A graph whose values are literals: twice a node's index, plus 1 if it is inverted.

    Node 0 is the constant 0, and a node comes after its operands.
    """

    zero, one = 0, 1

    def __init__(self) -> None:
        self.nodes: list[tuple[int, ...]] = [(VARIABLE,)]
        self._literals: dict[tuple[int, ...], int] = {}

    def variable(self) -> int:
        self.nodes.append((VARIABLE,))
        return 2 * len(self.nodes) - 2

    def variables(self, count: int) -> list[int]:
        return [self.variable() for _ in range(count)]

    def kind(self, literal: int) -> int:
        return self.nodes[literal >> 1][0]

    def operands(self, literal: int) -> tuple[int, ...]:
        return self.nodes[literal >> 1][1:]

    def invert(self, a: int) -> int:
        return a ^ 1

    def and_(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a == 0 or a ^ b == 1:
            return 0
        return b if a in (1, b) else self._node((AND, a, b))

    def xor(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a < 2 or a ^ b < 2:
            return a ^ b
        return self._node((XOR, a & ~1, b & ~1)) ^ (a ^ b) & 1

    def mux(self, select: int, high: int, low: int) -> int:
        if select & 1:
            select, high, low = select ^ 1, low, high
        if select == 0 or high == low:
            return low
        if high ^ low == 1:
            return self.xor(select, low)
        if high < 2:
            return self.and_(select ^ 1, low ^ high) ^ high
        if low < 2:
            return self.and_(select, high ^ low) ^ low
        return self._node((MUX, select, high, low))

    def behind(
        self, roots: Iterable[int], stop: Callable[[int], bool] = lambda literal: False
    ) -> list[int]:
        """List the uninverted literals of the roots and of all they depend on, operands first.

        A literal for which `stop` is true is listed, but its operands are not.
        """
        seen, waiting = {0}, list(roots)
        while waiting:
            literal = waiting.pop() & ~1
            if literal not in seen:
                seen.add(literal)
                if not stop(literal):
                    waiting += self.nodes[literal >> 1][1:]
        return sorted(seen)[1:]

    def apply(self, logic: Logic[V], literal: int, *operands: V) -> V:
        """Apply the gate of an uninverted literal to some values."""
        kind = self.nodes[literal >> 1][0]
        if kind == MUX:
            return logic.mux(*operands)
        return logic.xor(*operands) if kind == XOR else logic.and_(*operands)

    def substitute(self, roots: Sequence[int], given: Mapping[int, int]) -> list[int]:
        """Return the roots with other literals in the place of some variables."""
        cone = Cone(self, roots)
        return cone.run(self, (given.get(leaf, leaf) for leaf in cone.leaves))

    def _node(self, node: tuple[int, ...]) -> int:
        literal = self._literals.setdefault(node, 2 * len(self.nodes))
        if literal == 2 * len(self.nodes):
            self.nodes.append(node)
        return literal


class Cone:
    """The logic behind some literals, laid out to be run many times.

    Its `leaves` are the variables, and the literals at which `stop` is true.
    """

    def __init__(
        self,
        graph: Graph,
        roots: Sequence[int],
        stop: Callable[[int], bool] = lambda literal: False,
    ) -> None:
        literals = graph.behind(roots, stop)
        self.leaves = [each for each in literals if graph.kind(each) == VARIABLE or stop(each)]
        self._slots = {literal: slot for slot, literal in enumerate([0, 1, *self.leaves])}
        self._steps: list[tuple[int, ...]] = []
        for literal in literals:
            if literal not in self._slots:
                operands = [self._slot(operand) for operand in graph.operands(literal)]
                self._append(literal, (graph.kind(literal), *operands, 0)[:4])
        self._roots = [self._slot(root) for root in roots]

    def __len__(self) -> int:
        return len(self._steps)

    def run(self, logic: Logic[V], leaves: Iterable[V]) -> list[V]:
        """Compute the roots from the values of the leaves."""
        values = self._values(logic, leaves)
        return [values[slot] for slot in self._roots]

    def run_all(self, logic: Logic[V], leaves: Iterable[V]) -> dict[int, V]:
        """Compute every literal of the cone."""
        return dict(zip(self._slots, self._values(logic, leaves), strict=True))

    def _values(self, logic: Logic[V], leaves: Iterable[V]) -> list[V]:
        values = [logic.zero, logic.one, *leaves]
        push, and_, xor, invert = values.append, logic.and_, logic.xor, logic.invert
        for kind, a, b, c in self._steps:
            if kind == XOR:
                push(xor(values[a], values[b]))
            elif kind == AND:
                push(and_(values[a], values[b]))
            elif kind == _NOT:
                push(invert(values[a]))
            else:
                push(logic.mux(values[a], values[b], values[c]))
        return values

    def _slot(self, literal: int) -> int:
        if literal not in self._slots:
            self._append(literal, (_NOT, self._slots[literal ^ 1], 0, 0))
        return self._slots[literal]

    def _append(self, literal: int, step: tuple[int, ...]) -> None:
        self._slots[literal] = len(self._slots)
        self._steps.append(step)
