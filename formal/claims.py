"""Checking the function that a core computes against the specification."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from oxidd.util import DDMemoryError

from majlogic.formal import enumeration, pieces, sat
from majlogic.formal.cancelling import cancels
from majlogic.formal.counting import counts
from majlogic.formal.effort import Deadline, OutOfTime, Undecided
from majlogic.formal.framing import Answer
from majlogic.formal.graph import Cone, Graph
from majlogic.formal.specification import Case, LinearSpecification, Specification
from majlogic.formal.words import WordFunction
from majlogic.gen.algebra.patterns import pattern_count

# These limits count cases times gates. They take about a second, and a few minutes.
_QUICK = 3e10
_FEASIBLE = 5e12


class Counterexample(Undecided):
    """A case in which the formulas break the specification. A replay must confirm it."""

    def __init__(self, case: Case[int]) -> None:
        super().__init__("a case breaks the specification in the formulas, but not in its replay")
        self.case = case


def prove_encoding(function: WordFunction, specification: Specification, deadline: Deadline) -> str:
    query = _Query(function, specification, deadline, message=True, error=())
    answer = function.apply(query.graph, query.case.message, [])
    root = specification.breaks_encoding(query.graph, query.case.message, answer)
    if cancels(query.graph, root, query.case.message):
        zero = dict.fromkeys(query.case.message, 0)
        query.settle(query.graph.substitute([root], zero)[0])
        return "every bit is the sum that the code gives it"
    return f"for every message, {query.settle(root)}"


def prove_correction(
    function: WordFunction, specification: Specification, deadline: Deadline
) -> str:
    def attempt(*, message: bool) -> tuple[_Query, int]:
        query = _Query(function, specification, deadline, message=message, error=everywhere)
        return query, specification.breaks_correction(query.graph, query.case, query.decode()[1])

    everywhere, weight = range(specification.word_bits), specification.corrected // 2
    query, root = attempt(message=True)
    linear = isinstance(specification, LinearSpecification)
    opening = "for every message"
    if drops_out := linear and cancels(query.graph, root, query.case.message):
        (query, root), opening = attempt(message=False), "the message cancels"

    # The guarantee's patterns have no error values, and patterns by weight would miss some.
    listed = drops_out and (specification.by_weight or specification.symbol_bits == 1)
    if listed and not specification.by_weight:
        cone = Cone(query.graph, [root])
        patterns, size = specification.guarantee.patterns(enumeration.lanes_for(cone))
        if size == weight:
            cases = dict(zip(query.case.error, enumeration.lanes_of(patterns.T[::-1]), strict=True))
            query.refute(enumeration.search(cone, [(len(patterns), cases)], deadline))
            return f"{opening}; all {len(patterns):,} patterns of the guarantee tried"
    elif listed and not specification.marks:
        error, size, cone = query.case.error, specification.symbol_bits, Cone(query.graph, [root])
        count = pattern_count(len(error) // size, weight, size)
        if size == 1 and count * len(cone) > _QUICK:
            with suppress(DDMemoryError, OutOfTime):
                if _corrects_in_pieces(query, specification, root, deadline.share(0.7)):
                    return f"{opening}; each vote is right under any {weight} errors"
        if count * len(cone) <= _FEASIBLE:
            batches = enumeration.patterns(error, size, weight, enumeration.lanes_for(cone))
            query.refute(enumeration.search(cone, batches, deadline))
            return f"{opening}; all {count:,} patterns of up to {weight} errors tried"
    elif listed and specification.symbol_bits == 1:
        cone = Cone(query.graph, [root])
        count = pattern_count(2 * specification.marks, specification.corrected)
        if count * len(cone) <= _FEASIBLE:
            batches = _with_erasures(
                query.case, specification.corrected, enumeration.lanes_for(cone)
            )
            query.refute(enumeration.search(cone, batches, deadline))
            return f"{opening}; all {count:,} patterns of errors and erasures tried"
    within = specification.within(query.graph, query.case, specification.corrected)
    return f"{opening}; {query.settle(query.graph.and_(within, root))}"


def _with_erasures(case: Case[int], bound: int, lanes: int) -> Iterator[enumeration.Batch]:
    """Give each position two bits. Both make an error, and either alone an erasure of its value."""
    for count, values in enumeration.patterns([*case.error, *case.erased], 1, bound, lanes):
        for error, mark in zip(case.error, case.erased, strict=True):
            values[mark] ^= values[error]
        yield count, values


def _corrects_in_pieces(
    query: "_Query", specification: Specification, root: int, deadline: Deadline
) -> bool:
    graph, case, weight = query.graph, query.case, specification.corrected // 2
    try:
        sums = pieces.sums_under_few_errors(graph, root, case.error, weight, deadline)
    except pieces.Found as found:
        raise query.counterexample(found.ones) from None
    _, answer = query.decode()
    roots = [specification.not_sent(graph, case, answer), answer.failed, *answer.errors]
    rest, flags, (wrong, *status) = pieces.above_cuts(graph, roots, sums.get, len(case.error))
    return not wrong and counts(rest, flags, status, weight, deadline, if_accepted=False)


def prove_acceptance(
    function: WordFunction, specification: Specification, deadline: Deadline
) -> str:
    def attempt(error: Iterable[int], *, message: bool) -> tuple[_Query, int]:
        query = _Query(function, specification, deadline, message=message, error=error)
        word, answer = query.decode()
        return query, specification.breaks_acceptance(query.graph, word, query.case.erased, answer)

    # With the zero message and any error, the word is any word.
    query, root = attempt(range(specification.word_bits), message=False)
    query.settle(specification.breaks_zeros(query.graph, query.decode()[1]), quickly=True)
    opening = "for every word"
    if isinstance(specification, LinearSpecification):
        split, claim = attempt(specification.redundant, message=True)
        if cancels(split.graph, claim, split.case.message):
            (query, root), opening = (
                attempt(specification.redundant, message=False),
                "the message cancels",
            )
        counted = specification.by_weight and specification.symbol_bits == 1
        counted &= specification.design.blank is None
        if counted and not specification.marks and _work(query.graph, root) > _QUICK:
            with suppress(DDMemoryError, Undecided):
                if checks := _accepts_in_pieces(query, specification, deadline.share(0.3)):
                    return f"{opening}; {checks} and the count is right"
    return f"{opening}; {query.settle(root)}"


def _accepts_in_pieces(
    query: "_Query", specification: Specification, deadline: Deadline
) -> str | None:
    graph, (word, answer) = query.graph, query.decode()
    changes = specification.changes(graph, word, answer)
    roots = [specification.strays(graph, answer), answer.failed, *answer.errors]
    cut, checks = pieces.sums_when_accepted(graph, answer.failed, changes, roots)
    rest, flags, (strays, *status) = pieces.above_cuts(graph, roots, cut, len(changes))
    if strays or not counts(
        rest, flags, status, specification.accepted // 2, deadline, if_accepted=True
    ):
        return None
    return f"{checks} parity checks are enforced" if checks else "the result is always a codeword"


def _work(graph: Graph, root: int) -> int:
    cone = Cone(graph, [root])
    return len(cone) << len(cone.leaves)


class _Query:
    """A case whose erasure marks, chosen error bits and perhaps message are variables."""

    def __init__(
        self,
        function: WordFunction,
        specification: Specification,
        deadline: Deadline,
        *,
        message: bool,
        error: Iterable[int],
    ) -> None:
        deadline.check()
        self._function, self._specification, self._deadline = function, specification, deadline
        graph, free = Graph(), set(error)
        self.graph = graph
        self.case = Case(
            [graph.variable() if message else 0 for _ in range(specification.message_bits)],
            [graph.variable() if bit in free else 0 for bit in range(specification.word_bits)],
            graph.variables(specification.marks if free else 0),
        )

    def decode(self) -> tuple[list[int], Answer[int]]:
        word = self._specification.received(self.graph, self.case)
        return word, self._function.apply(self.graph, word, self.case.erased)

    def settle(self, root: int, *, quickly: bool = False) -> str:
        """Prove that the root is never 1, and name the method. `quickly` goes straight to SAT."""
        if not quickly and _work(self.graph, root) <= _FEASIBLE:
            cone = Cone(self.graph, [root])
            batches = enumeration.assignments(cone.leaves, enumeration.lanes_for(cone))
            self.refute(enumeration.search(cone, batches, self._deadline))
            return f"all {1 << len(cone.leaves):,} cases tried"
        self.refute(sat.satisfy(self.graph, root, self._deadline))
        return "by SAT"

    def refute(self, ones: set[int] | None) -> None:
        if ones is not None:
            raise self.counterexample(ones)

    def counterexample(self, ones: set[int]) -> Counterexample:
        return Counterexample(Case(*([int(bit in ones) for bit in part] for part in self.case)))
