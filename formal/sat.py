"""Asking a SAT solver whether a literal can be 1."""

from collections.abc import Iterator

from pysat.solvers import Cadical195

from majlogic.formal.effort import Deadline
from majlogic.formal.graph import AND, MUX, VARIABLE, XOR, Graph

# The solver cannot be interrupted, so it is given this many conflicts at a time.
_CONFLICTS = 5_000


def satisfy(graph: Graph, root: int, deadline: Deadline) -> set[int] | None:
    """Find a case that makes the root 1, and return the variables that are 1 in it, or None."""
    if root < 2:
        return set() if root else None
    numbers = {literal: number for number, literal in enumerate(graph.behind([root]), 1)}

    def to_dimacs(literal: int) -> int:
        return -numbers[literal ^ 1] if literal & 1 else numbers[literal]

    with Cadical195() as solver:
        for literal, number in numbers.items():
            deadline.check()
            for clause in _clauses(
                graph.kind(literal), number, *map(to_dimacs, graph.operands(literal))
            ):
                solver.add_clause(clause)
        solver.add_clause([to_dimacs(root)])
        found = None
        while found is None:
            deadline.check()
            solver.conf_budget(_CONFLICTS)
            found = solver.solve_limited()
        if not found:
            return None
        ones = set(solver.get_model())
    return {each for each in numbers if graph.kind(each) == VARIABLE and numbers[each] in ones}


def _clauses(kind: int, y: int, a: int = 0, b: int = 0, c: int = 0) -> Iterator[list[int]]:
    if kind == AND:
        yield from ([-y, a], [-y, b], [y, -a, -b])
    elif kind == XOR:
        yield from ([-y, a, b], [-y, -a, -b], [y, -a, b], [y, a, -b])
    elif kind == MUX:
        yield from ([-a, -b, y], [-a, b, -y], [a, -c, y], [a, c, -y], [-b, -c, y], [b, c, -y])
