"""The data path's logic on one clock, simplified by the control's values on that clock."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from majlogic.formal.bdds import BDD
from majlogic.formal.effort import Deadline
from majlogic.formal.graph import AND, MUX, VARIABLE, Cone, Graph
from majlogic.formal.logic import Bits
from majlogic.formal.machine import Machine
from majlogic.formal.scoreboard import Follower
from majlogic.formal.subject import Subject
from majlogic.gen.algebra import bits


class Residue(NamedTuple):
    literal: int
    """A literal of `Datapath.graph`."""
    reads: int
    """The set of the sources that it depends on."""


class Step(NamedTuple):
    """What the data path does on a set of clocks that it cannot tell apart."""

    registers: tuple[Residue, ...]
    """The next value of each register that was asked for."""
    outputs: tuple[Residue, ...]
    """The data outputs, if they show the followed word. The status goes with its last beat only."""
    beat_out: int
    beat_in: int | None
    """Which beat of the followed word is offered, if one is and anything reads it."""


class _Fork(NamedTuple):
    """A decision tree over the control's values, which grows as its branches are met."""

    steering: int
    branches: "dict[int, _Fork | Residue]"


class Datapath:
    """The data path. Its numbered sources are its registers, its inputs and an undefined value."""

    def __init__(self, subject: Subject, deadline: Deadline) -> None:
        self._subject, netlist, board = subject, subject.netlist, subject.board
        self.registers = [each for each in netlist.registers if each in subject.data]
        self._following = [netlist.registers[each] for each in self.registers]
        self.graph = Graph()
        self._sources = {each: i for i, each in enumerate([*self.registers, *subject.data_in])}
        self.variables = self.graph.variables(len(self._sources) + 1)
        self._offered = bits.ones(len(subject.data_in)) << len(self.registers)
        self._reads = {0: 0} | {each: 1 << index for index, each in enumerate(self.variables)}
        self._trees: dict[int, _Fork | Residue] = {}

        follower = self.follower = Follower(netlist, board)
        read = [operand for each in subject.data for operand in netlist.graph.operands(each)]
        defined = {*netlist.registers, board.reset, board.s_valid, board.m_ready, *subject.beside}
        self._steering = {
            each
            for each in {each & ~1 for each in (*read, *subject.data_out)} - subject.data - {0}
            if each in defined or netlist.graph.kind(each) != VARIABLE
        }
        watched = [*self._steering, follower.offers, follower.shows, board.m_last]
        watched += [*board.beat_in, *board.beat_out]
        # The followed frame has the right length. Other frames may have any length.
        right = netlist.graph.or_(follower.offers ^ 1, board.fits)
        self.machine = Machine(subject, [*watched, *follower.registers], deadline, right)
        self._control = Cone(netlist.graph, watched)

    def steps(self, clocks: BDD, wanted: int) -> Iterator[tuple[Step, BDD]]:
        """Group clocks by what they do to a set of registers and to the followed word's beats."""
        machine, indices = self.machine, bits.positions(wanted)
        found: dict[Step, BDD] = {}
        while clocks.satisfiable():
            machine.logic.check()
            point = machine.point(clocks)
            values = self._control.run_all(Bits(), (point[leaf] for leaf in self._control.leaves))
            step, asked = self._step(values, indices)
            alike = machine.only(values, asked)
            found[step] = found.get(step, machine.logic.zero) | clocks & alike
            clocks &= ~alike
        yield from found.items()

    def _step(self, values: dict[int, int], indices: Sequence[int]) -> tuple[Step, set[int]]:
        """Return the step on one clock, and the control's literals that decided it."""
        subject, board, asked = self._subject, self._subject.board, set[int]()

        def number(*literals: int) -> int:
            asked.update(each & ~1 for each in literals if each > 1)
            return sum(values[each] << place for place, each in enumerate(literals))

        registers = tuple(self._residue(self._following[i], values, asked) for i in indices)
        shown, beat_out, beat_in = list[int](), 0, None
        if number(self.follower.shows):
            beat_out, gives = number(*board.beat_out), subject.core.gives
            shown = subject.data_out[: None if beat_out == gives.beats - 1 else gives.width]
        outputs = tuple(self._residue(each, values, asked) for each in shown)
        reads_input = any(each.reads & self._offered for each in (*registers, *outputs))
        if reads_input and number(self.follower.offers):
            beat_in = number(*board.beat_in)
        return Step(registers, outputs, beat_out, beat_in), asked

    def _residue(self, root: int, values: dict[int, int], asked: set[int]) -> Residue:
        node = self._trees.get(root)
        while isinstance(node, _Fork):
            asked.add(node.steering)
            node = node.branches.get(values[node.steering])
        if node is None:
            node, path = self._specialise(root, values)
            asked.update(path)
            branches, key = self._trees, root
            for steering in path:
                fork = branches.setdefault(key, _Fork(steering, {}))
                assert isinstance(fork, _Fork)
                assert fork.steering == steering
                branches, key = fork.branches, values[steering]
            branches[key] = node
        return node

    def _specialise(self, root: int, values: dict[int, int]) -> tuple[Residue, list[int]]:
        """Simplify the logic behind a root, skipping the branches that the control turns off."""
        graph, data = self._subject.netlist.graph, self._subject.data
        made, path, stack = {0: 0, 1: 1}, [], [root & ~1]
        while stack:
            if (literal := stack[-1]) in made:
                stack.pop()
                continue
            kind, operands = graph.kind(literal), graph.operands(literal)
            if literal in self._steering:
                path.append(literal)
                value = values[literal]
            elif kind == VARIABLE:
                value = self.variables[self._sources.get(literal, -1)]
            else:
                if kind == AND:
                    first, second = sorted(operands, key=lambda each: each & ~1 in data)
                    operands = (first, second if made.get(first) != 0 else 0)
                elif kind == MUX and (select := made.get(operands[0])) in (0, 1):
                    operands = (select, *[operands[1 if select else 2]] * 2)
                if missing := next((each for each in operands if each not in made), 0):
                    stack.append(missing & ~1)
                    continue
                value = self._gate(literal, [made[each] for each in operands])
            made[literal], made[literal ^ 1] = value, value ^ 1
        return Residue(made[root], self._reads[made[root] & ~1]), path

    def _gate(self, literal: int, operands: list[int]) -> int:
        netlist = self._subject.netlist
        # Two undefined values need not be equal, so nothing may be concluded from their sameness.
        if any(each & ~1 == self.variables[-1] for each in operands):
            return self.variables[-1]
        value = netlist.graph.apply(self.graph, literal, *operands)
        if value & ~1 not in self._reads:
            self._reads[value & ~1] = 0
            for each in self.graph.operands(value):
                self._reads[value & ~1] |= self._reads[each & ~1]
        return value
