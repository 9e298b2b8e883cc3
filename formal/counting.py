"""Proving that a core's `errors` port is the number of bits that it changed.

A tree of full adders is too tangled for a BDD. But each adder keeps the weighted sum
of its bits, so the adders are taken off one by one, and only the rest goes into the BDD.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from majlogic.formal.bdds import BDDs
from majlogic.formal.effort import Deadline
from majlogic.formal.enumeration import assignments
from majlogic.formal.graph import Cone, Graph
from majlogic.formal.logic import Bits


def counts(
    graph: Graph,
    flags: Sequence[int],
    status: Sequence[int],
    most: int,
    deadline: Deadline,
    *,
    if_accepted: bool,
) -> bool:
    """Return True only if the status (`failed`, then the count) fits the number of flags set.

    It fits if `failed` is low and the count is that number, which is at most `most`. This is
    required either of every accepted word, or whenever the number is at most `most`.
    """
    weights = dict.fromkeys(flags, 1)
    while _take_off_adders(graph, weights, status):
        deadline.check()
    cut = {each & ~1 for each in weights}
    cone = Cone(graph, status, cut.__contains__)
    order = dict.fromkeys([*_depth_first(graph, status, set(cone.leaves)), *sorted(cut)])
    logic = BDDs(len(order), deadline)
    values = dict(zip(order, logic.variables, strict=True))
    values |= {each ^ 1: ~value for each, value in values.items()}
    failed, *errors = cone.run(logic, (values[leaf] for leaf in cone.leaves))

    places = {each: place for place, each in enumerate(order)}
    upwards = sorted(weights, key=lambda each: -places[each & ~1])
    units = (values[each] for each in upwards for _ in range(min(weights[each], most + 1)))
    reached = logic.at_least(units, most + 1)
    right = ~failed & logic.any(
        reached[n] & ~reached[n + 1] & logic.equals(errors, n) for n in range(most + 1)
    )
    return (right | (failed if if_accepted else reached[-1])).valid()


def _take_off_adders(graph: Graph, weights: dict[int, int], roots: Sequence[int]) -> bool:
    """Put an adder's outputs in the place of its inputs, wherever nothing else reads those."""
    signed = {each & ~1: each for each in weights}
    supports = {each: frozenset([each]) for each in signed}
    readers: dict[int, list[int]] = defaultdict(list, {root & ~1: [0] for root in roots})
    gates = defaultdict(list)
    for literal in graph.behind(roots, signed.__contains__):
        operands = [] if literal in signed else [each & ~1 for each in graph.operands(literal)]
        for operand in operands:
            readers[operand].append(literal)
        if operands and all(each in supports for each in operands):
            support = frozenset[int]().union(*(supports[each] for each in operands))
            if len(support) <= 3:
                supports[literal] = support
                gates[support].append(literal)

    found = False
    for support in gates:
        inputs = [signed[each] for each in sorted(support)]
        if len(inputs) < 2 or len({weights.get(each, -each) for each in inputs}) > 1:
            continue
        parts = (frozenset(part) for size in (1, 2, 3) for part in combinations(support, size))
        inside = {*support, *(gate for part in parts for gate in gates.get(part, ()))}
        outputs = [each for each in inside if not inside.issuperset(readers[each])]
        if len(outputs) == 2 and (adder := _adder(graph, inputs, outputs)):
            weight = weights[inputs[0]]
            for each in inputs:
                del weights[each]
            for each, scale in zip(adder, (1, 2), strict=True):
                weights[each] = weights.get(each, 0) + scale * weight
            found = True
    return found


def _adder(graph: Graph, inputs: list[int], outputs: list[int]) -> tuple[int, int] | None:
    """Return the sum and the carry of the inputs, if the outputs are those or their inverses."""
    ((rows, columns),) = assignments(inputs, 8)
    logic, literals = Bits(rows), [each ^ sign for each in outputs for sign in (0, 1)]
    given = {each & ~1: column ^ logic.one * (each & 1) for each, column in columns.items()}
    cone = Cone(graph, literals, given.__contains__)
    tables = cone.run(logic, (given[leaf] for leaf in cone.leaves))
    named = dict(zip(tables, literals, strict=True))
    total, carry = logic.parity(columns.values()), logic.at_least(columns.values(), 2)[2]
    return (named[total], named[carry]) if total in named and carry in named else None


def _depth_first(graph: Graph, roots: Sequence[int], leaves: set[int]) -> list[int]:
    """Order the leaves by subtree, with the latest inputs of a running count on top.

    Each step of the count then adds a few nodes to a BDD, and leaves the others as they are.
    """
    found, seen, waiting = [], {0}, list(roots)
    while waiting:
        if (literal := waiting.pop() & ~1) not in seen:
            seen.add(literal)
            if literal in leaves:
                found.append(literal)
            else:
                # Gates go before leaves, and earlier gates before later ones.
                waiting += sorted(
                    graph.operands(literal), key=lambda it: (it & ~1 not in leaves, -it)
                )
    return found[::-1]
