"""The steps that a proof leans on, each against brute force on small random formulas."""

import random
from itertools import product
from math import comb

import pytest

from majlogic.formal import enumeration, pieces, sat
from majlogic.formal.cancelling import cancels
from majlogic.formal.counting import counts
from majlogic.formal.effort import Deadline
from majlogic.formal.graph import AND, MUX, Cone, Graph
from majlogic.formal.logic import Bits
from majlogic.gen.algebra.patterns import pattern_count

COUNT = 6
ROWS = list(product((0, 1), repeat=COUNT))


def formulas(seed, count=300):
    """A graph, its variables, a root, and the assignments under which the root is 1."""
    rng, rows = random.Random(seed), ROWS
    for _ in range(count):
        graph = Graph()
        variables = graph.variables(COUNT)
        made = [(each, [row[i] for row in rows]) for i, each in enumerate(variables)]
        for _ in range(rng.randrange(3, 14)):
            (a, x), (b, y), (c, z) = made[-1], rng.choice(made), rng.choice(made)
            gates = [
                (graph.xor(b, c), [q ^ r for q, r in zip(y, z, strict=True)]),
                (graph.xor(a, b ^ 1), [1 ^ p ^ q for p, q in zip(x, y, strict=True)]),
                (graph.and_(a, b), [p & q for p, q in zip(x, y, strict=True)]),
                (graph.and_(a ^ 1, c), [r & ~p for p, r in zip(x, z, strict=True)]),
                (graph.mux(b, a, c), [p if q else r for p, q, r in zip(x, y, z, strict=True)]),
            ]
            made.append(rng.choice(gates))
        root, table = made[-1]
        yield graph, variables, root, {row for row, one in zip(rows, table, strict=True) if one}


def agrees(found, variables, ones):
    return not ones if found is None else tuple(int(each in found) for each in variables) in ones


def test_sat_and_enumeration_find_a_case_exactly_when_there_is_one():
    for graph, variables, root, ones in formulas(1):
        assert agrees(sat.satisfy(graph, root, Deadline(600)), variables, ones)
        batches = enumeration.assignments(variables, 4)
        found = enumeration.search(Cone(graph, [root]), batches, Deadline(600))
        assert agrees(found, variables, ones)


def test_variables_cancel_only_if_they_make_no_difference():
    cancelled = 0
    for graph, variables, root, ones in formulas(2, 1500):
        if cancels(graph, root, variables[:2]):
            cancelled += variables[0] in graph.behind([root])
            assert len(ones) == 4 * len({row[2:] for row in ones})
    assert cancelled > 10


def value(graph, root, variables, row):
    cone, given = Cone(graph, [root]), dict(zip(variables, row, strict=True))
    return cone.run(Bits(), (given[leaf] for leaf in cone.leaves))[0]


def is_sum(total, row):
    return (total ^ sum(bit & total >> index + 1 for index, bit in enumerate(row))) & 1


@pytest.mark.slow
def test_a_gate_is_called_a_sum_only_if_it_is_one_on_every_light_pattern(monkeypatch):
    # With no simulation to guide it, it makes every wrong guess that it can.
    monkeypatch.setattr(pieces, "_SAMPLES", 0)
    monkeypatch.setattr(pieces, "search", lambda *arguments: None)
    light, proved = [row for row in ROWS if sum(row) <= 2], 0
    for graph, variables, root, _ in formulas(3):
        sums = pieces.sums_under_few_errors(graph, root, variables, 2, Deadline(600))
        for gate, total in sums.items():
            proved += graph.kind(gate) in (AND, MUX)
            assert all(value(graph, gate, variables, row) == is_sum(total, row) for row in light)
    assert proved > 10


def test_a_vote_is_found_though_it_reads_a_sum_that_splits_every_check():
    graph = Graph()
    voted, *others = error = graph.variables(41)
    across = graph.parity(others[::2])
    checks = [graph.parity([voted, *others[at : at + 2]]) for at in range(0, 40, 2)]
    vote = graph.at_least([across, *checks, across ^ 1], 12)[12]
    sums = pieces.sums_under_few_errors(graph, graph.xor(vote, voted), error, 10, Deadline(600))
    assert sums[vote & ~1] ^ vote & 1 == sums[voted]


def test_the_logic_above_the_cuts_is_unchanged_on_every_accepted_word():
    for graph, variables, root, ones in formulas(4):
        first, second, *_ = variables
        failed = graph.or_(graph.xor(first, second) ^ 1, graph.and_(*variables[-2:]))
        cut, checks = pieces.sums_when_accepted(graph, failed, variables[1:], [root])
        rest, flags, (above,) = pieces.above_cuts(graph, [root], cut, COUNT - 1)
        assert checks == 1
        for row in (row for row in ROWS if row[0] != row[1] and not row[-1] & row[-2]):
            assert value(rest, above, flags, row[1:]) == (row in ones)


def adder_tree(graph, column, spoilt):
    """The digits of the count. The adder numbered `spoilt` has an OR for its carry."""
    digits, made = [], 0
    while column:
        carries = []
        while len(column) > 1:
            (a, b, c), column = [*column, 0][:3], column[3:]
            column.append(graph.parity([a, b, c]))
            carry = graph.mux(a, graph.or_(b, c), graph.and_(b, c))
            carries.append(graph.any([a, b, c]) if made == spoilt else carry)
            made += 1
        digits, column = [*digits, *column], carries
    return digits


@pytest.mark.parametrize("if_accepted", [False, True])
@pytest.mark.parametrize("spoilt", [None, 0, 6, 9])
def test_only_a_sound_tree_of_adders_counts(spoilt, if_accepted):
    graph = Graph()
    flags = graph.variables(300 if spoilt is None else 15)
    digits = adder_tree(graph, flags, spoilt)
    status = [graph.exceeds(digits, 8), *digits[:4]]
    assert counts(graph, flags, status, 8, Deadline(600), if_accepted=if_accepted) == (
        spoilt is None
    )
    assert not counts(
        graph, flags, status, 7 if if_accepted else 9, Deadline(600), if_accepted=if_accepted
    )


@pytest.mark.parametrize(("n", "size", "weight"), [(7, 1, 3), (5, 2, 2), (4, 3, 0), (3, 3, 3)])
def test_the_patterns_are_all_those_of_few_symbols(n, size, weight):
    patterns = [
        tuple(sum((values[p * size + b] >> case & 1) << b for b in range(size)) for p in range(n))
        for count, values in enumeration.patterns(range(n * size), size, weight, 16)
        for case in range(count)
    ]
    light = [row for row in product(range(1 << size), repeat=n) if n - row.count(0) <= weight]
    assert sorted(patterns) == light
    assert pattern_count(n, weight, size) == len(light) >= comb(n, weight)
