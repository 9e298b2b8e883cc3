"""The function that a core computes of a word, whatever the timing.

One word, any one, is followed through every run. Its bits are variables, and each data register
holds a formula over them or else junk: whatever rests on another word, or on something undefined.
If each bit that comes out is always the same formula, no stall, neighbour or reset has touched it,
and no beat is lost, repeated, reordered or changed while it waits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from majlogic.formal.agenda import Agenda
from majlogic.formal.bdds import BDD
from majlogic.formal.datapath import Datapath, Residue, Step
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.framing import Answer, answer_like, answer_of, beats_of
from majlogic.formal.graph import Cone, Graph
from majlogic.formal.liveness import Liveness, union
from majlogic.formal.logic import Logic, V
from majlogic.formal.scripts import Script, Suspicion
from majlogic.formal.subject import HANDSHAKE, Subject
from majlogic.gen.algebra import bits
from majlogic.gen.interface import Framing

MOST_GATES = 2_000_000
MOST_HELD = 30_000_000
"""The most register values that are held for all the cases together."""

JUNK = -1

Contents = tuple[int, tuple[int, ...]]
"""The set of the registers that hold no junk, and their formulas in ascending order."""


@dataclass(frozen=True)
class WordFunction:
    graph: Graph
    variables: list[int]
    """The word's bits, and then its erasure marks."""
    answer: Answer[int]

    @cached_property
    def cone(self) -> Cone:
        return Cone(self.graph, self.answer.bits)

    def apply(self, logic: Logic[V], word: Sequence[V], erased: Sequence[V]) -> Answer[V]:
        given = dict(zip(self.variables, [*word, *erased], strict=True))
        values = self.cone.run(logic, (given[leaf] for leaf in self.cone.leaves))
        return answer_like(self.answer, values)


def word_function(subject: Subject, deadline: Deadline) -> WordFunction:
    """Find the function. The framing must be proved, as the scoreboard tells words apart."""
    handshake = {each & ~1 for each in subject.bits(*HANDSHAKE)}
    if subject.data_dependent_control or handshake & subject.data:
        raise Undecided("the core's timing depends on the data")
    if subject.core.takes.shortest:
        raise Undecided("words vary in length")
    return _Search(subject, deadline).function()


class _WithJunk(Logic[int]):
    """Logic in which a gate with a junk input gives junk, unless a constant input decides it."""

    zero, one = 0, 1

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    def invert(self, a: int) -> int:
        return JUNK if a == JUNK else a ^ 1

    def and_(self, a: int, b: int) -> int:
        if a == JUNK or b == JUNK:
            return JUNK if a and b else 0
        return self._graph.and_(a, b)

    def xor(self, a: int, b: int) -> int:
        return JUNK if a == JUNK or b == JUNK else self._graph.xor(a, b)

    def mux(self, select: int, high: int, low: int) -> int:
        if select == 1 or high == low:
            return high
        if select == 0:
            return low
        return JUNK if JUNK in (select, high, low) else self._graph.mux(select, high, low)


class _Arrival(NamedTuple):
    """The way in which the search reached some states."""

    needs: set[int]
    clocks: BDD | None = None
    earlier: "Sequence[_Arrival]" = ()


class _Search:
    def __init__(self, subject: Subject, deadline: Deadline) -> None:
        self._subject, self._graph = subject, Graph()
        self._path = Datapath(subject, deadline)
        takes: Framing = subject.core.takes
        word = self._graph.variables(takes.length * takes.alphabet.bits)
        erased = self._graph.variables(takes.length * subject.core.has_erasures)
        self._variables, self._beats = word + erased, beats_of(takes, word, erased)
        self._given: dict[int, list[int]] = {}
        self._cone = lru_cache(256)(lambda roots: Cone(self._path.graph, roots))
        self._run = lru_cache(256)(lambda cone, leaves: cone.run(_WithJunk(self._graph), leaves))

    def function(self) -> WordFunction:
        path, machine = self._path, self._path.machine
        for _ in machine.explore(~machine.of(path.follower.pick)):
            pass
        live, present = Liveness(path), ~machine.of(path.follower.gone)

        agenda, held = Agenda[Contents, _Arrival](), 0
        needs = live.among(live.states, machine.reached)
        known = [self._subject.after_reset.get(each, JUNK) for each in path.registers]
        start = _contents({index: known[index] for index in bits.positions(union(needs))})
        # A word that needs nothing from earlier clocks can be picked in any state.
        agenda.add(start, machine.start if union(needs) else machine.reached, _Arrival(needs))

        for contents, states, arrivals in agenda:
            held += len(contents[1])
            if len(self._graph.nodes) > MOST_GATES or held > MOST_HELD:
                raise Undecided("the formulas for one word are too large")
            possible = {n for each in arrivals for need in each.needs for n in live.following[need]}
            wanted = union(possible)
            for step, clocks in path.steps(states & machine.legal, wanted):
                sources = self._sources(contents, step)
                if step.outputs:
                    self._record(step, sources, _Arrival(set(), clocks, arrivals))
                after = machine.after(clocks) & present
                needs = live.among(possible, after)
                residues = dict(zip(bits.positions(wanted), step.registers, strict=True))
                kept = bits.positions(union(needs))
                values = self._values([residues[index] for index in kept], sources)
                reached = _contents(dict(zip(kept, values, strict=True)))
                agenda.add(reached, after, _Arrival(needs, clocks, arrivals))

        gives = self._subject.core.gives
        if len(self._given) < gives.beats:
            raise Undecided("no word comes out in full")
        answer = answer_of(gives, [self._given[beat] for beat in range(gives.beats)])
        return WordFunction(self._graph, self._variables, answer)

    def _sources(self, contents: Contents, step: Step) -> dict[int, int]:
        """The formula for each variable of the data path's graph that is not junk."""
        path = self._path
        holders = [path.variables[index] for index in bits.positions(contents[0])]
        sources = {0: 0, **dict(zip(holders, contents[1], strict=True))}
        if step.beat_in is not None:
            offered = path.variables[len(path.registers) : -1]
            sources.update(zip(offered, self._beats[step.beat_in], strict=True))
        return sources

    def _values(self, residues: Sequence[Residue], sources: dict[int, int]) -> list[int]:
        # Most registers only keep or pass on a value. Without them, far fewer cones differ.
        plain = self._path.variables[-1] | 1
        gates = tuple(each.literal for each in residues if each.literal > plain)
        cone = self._cone(gates)
        made = iter(self._run(cone, tuple(sources.get(leaf, JUNK) for leaf in cone.leaves)))
        values = []
        for literal, _ in residues:
            if literal > plain:
                values.append(next(made))
            else:
                value = sources.get(literal & ~1, JUNK)
                values.append(JUNK if value == JUNK else value ^ literal & 1)
        return values

    def _record(self, step: Step, sources: dict[int, int], arrival: _Arrival) -> None:
        values = self._values(step.outputs, sources)
        if JUNK in values:
            reason = f"beat {step.beat_out} may depend on more than its own word"
            raise Suspicion(reason, self._script(arrival))
        if self._given.setdefault(step.beat_out, values) != values:
            raise Suspicion(f"beat {step.beat_out} may depend on the stalls", self._script(arrival))

    def _script(self, last: _Arrival) -> Script:
        machine = self._path.machine
        assert last.clocks is not None
        points = [machine.point(last.clocks)]
        while True:
            leading = machine.into(machine.only(points[-1], machine.registers))
            ways = [(it, it.clocks & leading) for it in last.earlier if it.clocks is not None]
            if not (ways := [way for way in ways if way[1].satisfiable()]):
                return machine.script(points[::-1])
            last = ways[0][0]
            points.append(machine.point(ways[0][1]))


def _contents(values: dict[int, int]) -> Contents:
    kept = {index: value for index, value in values.items() if value != JUNK}
    return bits.from_positions(kept), tuple(kept.values())
