"""Proofs piece by piece, for binary codes with too many cases to try.

The logic is cut wherever a gate is known to be a sum of some bits, and what lies above the cuts is
settled in a BDD. Bits that enter all the cuts alike count only by their parity, so a
vote on J orthogonal checks is a BDD of J + 1 variables, however long the code.
"""

import random
from collections.abc import Callable, Sequence

from majlogic.formal.bdds import BDDs, example
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.enumeration import search
from majlogic.formal.graph import AND, VARIABLE, XOR, Cone, Graph
from majlogic.formal.logic import Bits
from majlogic.gen.algebra import bits, linear

Sum = int
"""A sum over GF(2). Its bit 0 is the constant, and its bit i + 1 says whether term i is added."""

_SAMPLES = 1024
_SUSPECTS = 32
_MOST_TERMS = 150_000

Cut = Callable[[int], Sum | None]
"""Gives the sum that an uninverted literal is known to equal, if there is one."""


class Found(Exception):
    """An error pattern, as the variables that are 1, under which the claim is broken."""

    def __init__(self, ones: set[int]) -> None:
        self.ones = ones


def sums_under_few_errors(
    graph: Graph, broken: int, error: Sequence[int], weight: int, deadline: Deadline
) -> dict[int, Sum]:
    """Find the gates behind `broken` that are sums of error bits, given at most `weight` errors.

    Under so few errors a sound vote equals the sum that it estimates. Simulation guesses which
    gates are such sums, and each guess is proved before a later one leans on it.
    Raises Found if a pattern that makes `broken` 1 is met on the way.
    """
    whole, n = Cone(graph, [broken]), len(error)
    # The cases are no error, each single error, and then random patterns.
    rng, samples = random.Random(0), [1 << index + 1 for index in range(n)]
    for case in range(n + 1, n + 1 + _SAMPLES):
        for index in rng.sample(range(n), weight):
            samples[index] |= 1 << case

    def check(count: int, cases: list[int]) -> None:
        found = search(whole, [(count, dict(zip(error, cases, strict=True)))], deadline)
        if found is not None:
            raise Found(found)

    check(n + 1 + _SAMPLES, samples)
    given, logic = dict(zip(error, samples, strict=True)), Bits(n + 1 + _SAMPLES)
    seen = whole.run_all(logic, (given[leaf] for leaf in whole.leaves))
    sums = {0: 0} | {each: 2 << index for index, each in enumerate(error)}
    bdds, suspects = BDDs(n, deadline, small=True), list[int]()
    for literal in graph.behind([broken], sums.__contains__):
        operands = graph.operands(literal)
        if graph.kind(literal) == XOR and all(each in sums for each in operands):
            sums[literal] = sums[operands[0]] ^ sums[operands[1]]
        elif operands and weight:
            constant = seen[literal] & 1
            varying = seen[literal] ^ logic.one * constant
            guess = varying & bits.ones(n + 1)
            # A sum of most of the word is the count's lowest digit and not a vote, so it is no cut.
            if (
                0 < guess.bit_count() <= (n + 1) // 2
                and linear.combine(samples, guess >> 1) == varying
            ):
                pattern = _differs(graph, literal, guess | constant, sums, bdds, weight)
                if pattern is None:
                    sums[literal] = guess | constant
                else:
                    suspects.append(pattern)
        # A wrong guess is harmless, but a faulty vote shows itself in just this way.
        if len(suspects) == _SUSPECTS or (suspects and literal == broken & ~1):
            check(len(suspects), linear.transpose(suspects, n))
            suspects.clear()
    return sums


def sums_when_accepted(
    graph: Graph, failed: int, changes: Sequence[int], roots: Sequence[int]
) -> tuple[Cut, int]:
    """Find the gates behind the roots that are sums of the `changes` whenever `failed` is 0.

    Such a word meets each parity check that `failed` is an OR of, and those equations turn the
    core's flips into the true changes. Their number is returned too.
    """
    # Here the bits that are summed are the variables, and the gates other than XORs.
    terms, inputs, count = {0: 0}, 0, 0
    for literal in graph.behind([failed, *changes, *roots]):
        if graph.kind(literal) == XOR:
            a, b = graph.operands(literal)
            terms[literal] = terms[a] ^ terms[b]
        else:
            if (count := count + 1) > _MOST_TERMS:
                raise Undecided("the logic is too large to be written as sums")
            terms[literal] = 1 << count
            inputs |= terms[literal] * (graph.kind(literal) == VARIABLE)

    def term(literal: int) -> int:
        return terms[literal & ~1] ^ literal & 1

    zeros = [term(it ^ 1) for it in sorted(_conjuncts(graph, failed ^ 1)) if term(it) & inputs]
    span = linear.Span([*zeros, 1, *map(term, changes)])

    def cut(literal: int) -> Sum | None:
        recipe = span.express(terms[literal])
        return None if recipe is None else recipe >> len(zeros)

    return cut, len(zeros)


def above_cuts(
    graph: Graph, roots: Sequence[int], cut: Cut, count: int
) -> tuple[Graph, list[int], list[int]]:
    """Copy the logic above the cuts. Return its graph, its `count` variables and its roots."""
    new, cone = Graph(), Cone(graph, roots, lambda literal: cut(literal) is not None)
    variables = new.variables(count)
    totals = list(map(cut, cone.leaves))
    made = _nested_sums(new, variables, {total >> 1 for total in totals if total is not None})
    leaves = [new.variable() if it is None else made[it >> 1] ^ it & 1 for it in totals]
    return new, variables, cone.run(new, leaves)


def _nested_sums(graph: Graph, variables: Sequence[int], wanted: set[int]) -> dict[int, int]:
    """Build the XOR of each wanted set of variables from those of the largest sets within it.

    An adder's sum is so made from its inputs, however the core groups its XORs, and the adder can
    be recognised.
    """
    made = {1 << index: variable for index, variable in enumerate(variables)}
    for whole in sorted(wanted - made.keys(), key=lambda each: (each.bit_count(), each)):
        parts, rest = [], whole
        for part in reversed(made):
            if part & rest == part:
                parts.append(made[part])
                rest ^= part
        made[whole] = graph.parity(parts)
    return made


def _conjuncts(graph: Graph, root: int) -> set[int]:
    """Split the root into literals that are all 1 exactly when it is."""
    found, waiting, seen = set(), [root], {1}
    while waiting:
        if (literal := waiting.pop()) not in seen:
            seen.add(literal)
            if not literal & 1 and graph.kind(literal) == AND:
                waiting += graph.operands(literal)
            else:
                found.add(literal)
    return found


def _differs(
    graph: Graph, root: int, wanted: Sum, sums: dict[int, Sum], logic: BDDs, weight: int
) -> int | None:
    """Find a set of at most `weight` bits for which the root is not the wanted sum, if any."""
    cone = Cone(graph, [root], sums.__contains__)
    leaves = [sums[leaf] for leaf in cone.leaves]
    classes = _classes([each >> 1 for each in (wanted, *leaves)])
    variables = logic.variables[: len(classes)]
    pairs = list(zip(classes, variables, strict=True))[::-1]
    target, *values = (
        logic.parity([*logic.constant(total, 1), *(v for each, v in pairs if total >> 1 & each)])
        for total in (wanted, *leaves)
    )
    wrong = logic.xor(target, cone.run(logic, values)[0])
    # A class has odd parity only if it holds an error, so few errors make few odd classes.
    wrong &= ~logic.at_least(variables[::-1], weight + 1)[-1]
    if not wrong.satisfiable():
        return None
    return sum(each & -each for each, odd in zip(classes, example(wrong), strict=False) if odd)


def _classes(sets: Sequence[int]) -> list[int]:
    """Group the bits by the sets that hold them, with the groups of a small set close together."""
    classes, covered = list[int](), 0
    for each in sorted(dict.fromkeys(sets), key=int.bit_count):
        parts = [part for whole in classes for part in (whole & each, whole & ~each)]
        classes = [part for part in (*parts, each & ~covered) if part]
        covered |= each
    return classes
