"""A core's control and its scoreboard, as sets of states held in BDDs.

A clock is a state together with the inputs. Runs start where one clock of reset leads from any
contents of the registers, so what holds on all their clocks holds after every reset.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from oxidd.util import BooleanOperator

from majlogic.formal.bdds import BDD, BDDs, example
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.graph import VARIABLE, XOR
from majlogic.formal.scripts import Drive, Script
from majlogic.formal.subject import Subject

# In a larger transition relation, one operation can outlast any time limit.
_MOST_NODES = 1_000_000

# A relation is mostly made of states that are never reached, so it is cut into parts of this size.
_PART_NODES = 50_000

Point = dict[int, int]
"""One clock: a value for each register and input."""


class _Part(NamedTuple):
    """One factor of a transition relation."""

    relation: BDD
    following: BDD
    """The variables for the next values of the registers that it steps."""


class Machine:
    """The state machine of the registers that the `watched` literals depend on.

    Where the data path steers the control, its sums are taken as free inputs. That adds runs, and
    loses none. Only clocks on which `assumed` is 1 are legal.
    """

    def __init__(
        self, subject: Subject, watched: Iterable[int], deadline: Deadline, assumed: int = 1
    ) -> None:
        self._subject, self._graph, board = subject, subject.netlist.graph, subject.board
        following = subject.netlist.registers | board.registers
        reads: dict[int, list[int]] = {}
        leaves = self._leaves([*watched, assumed, board.legal, *board.breaches.values()])
        for leaf in leaves:
            if leaf in following and leaf not in subject.data and leaf not in reads:
                reads[leaf] = self._leaves([following[leaf]])
                leaves += reads[leaf]

        drives = [board.reset, board.s_valid, board.m_ready]
        drives += [each for each in subject.beside if each in leaves]
        self.registers = self._order_registers(reads)
        free = sorted(set(leaves) - reads.keys() - set(drives))
        order = [*drives, *(each for r in self.registers for each in (r, r ^ 1)), *free]
        # Each bit of tid lies beside the registers that keep it, so that comparing them is cheap.
        ids = set(board.s_id) & set(drives)
        for bit in sorted(ids):
            copies = [
                r for r in self.registers if ids.intersection(reads[r]) == {bit} and len(ids) > 1
            ]
            group = [bit, *(each for r in copies for each in (r, r ^ 1))]
            order = [*(each for each in order if each not in group), *group]
        self._numbers = {literal: number for number, literal in enumerate(order)}
        logic = self.logic = BDDs(len(order), deadline)
        # An inverted register's literal stands here for its next value.
        variables = dict(zip(order, logic.variables, strict=True))
        self._known = {0: logic.zero} | {each: variables[each] for each in order if not each & 1}
        self.leaves = [each for each in order if not each & 1]

        self.legal = self.of(board.legal) & self.of(assumed)
        steps = {r: variables[r ^ 1].equiv(self.of(following[r])) for r in self.registers}
        self._running = self._parts(self.legal, steps)
        self._resetting = self._parts(self.of(board.reset), steps)
        self._inputs = self.cube([*drives, *free])
        self._present = self._inputs & self.cube(self.registers)
        self._forwards, self._backwards = (
            BDD.make_substitution(
                (self._numbers[each ^ side], variables[each ^ side ^ 1]) for each in self.registers
            )
            for side in (0, 1)
        )
        self.start = self._image(logic.one, self._resetting)
        self.rings = [self.start]
        """The states that are first reached after each number of clocks."""
        self.reached = self.start

    def of(self, literal: int) -> BDD:
        """Return the set of clocks on which a literal is 1."""
        if literal & ~1 not in self._known:
            for each in self._graph.behind([literal], self._known.__contains__):
                if each not in self._known:
                    operands = map(self.of, self._graph.operands(each))
                    self._known[each] = self._graph.apply(self.logic, each, *operands)
        return ~self._known[literal ^ 1] if literal & 1 else self._known[literal]

    def cube(self, literals: Iterable[int]) -> BDD:
        """Return the set of clocks on which all the literals are 1."""
        clocks = self.logic.one
        for literal in sorted(literals, key=lambda each: -self._numbers.get(each & ~1, 0)):
            clocks &= self.of(literal)
        return clocks

    def after(self, clocks: BDD) -> BDD:
        """Return the states that the legal ones among these clocks lead to."""
        return self._image(clocks, self._running)

    def into(self, states: BDD, *, reset: bool = False) -> BDD:
        """Return the legal clocks, or those of reset, that lead to these states."""
        self.logic.check()
        clocks = states.substitute(self._forwards)
        for relation, following in self._resetting if reset else self._running:
            clocks = clocks.apply_exists(BooleanOperator.AND, relation, following)
        return clocks

    def states(self, clocks: BDD) -> BDD:
        return clocks.exists(self._inputs)

    def explore(self, allowed: BDD) -> Iterator[BDD]:
        """Fill `rings` and `reached` by way of the allowed clocks, and give each ring in turn."""
        while self.rings[-1].satisfiable():
            yield self.rings[-1]
            self.rings.append(self.after(self.rings[-1] & allowed) & ~self.reached)
            self.reached |= self.rings[-1]

    def narrow(self, states: BDD) -> None:
        """Forget all other states, since the transition relation is often small on these alone."""
        if len(self._running) == 1:
            return
        whole = _Part(states, self.logic.one)
        for relation, following in self._running:
            whole = _Part(self.logic.and_(whole.relation, relation), whole.following & following)
            if whole.relation.node_count() > _MOST_NODES:
                return
        self._running = [whole]

    def point(self, clocks: BDD) -> Point:
        values = example(clocks)
        return {leaf: values[self._numbers[leaf]] for leaf in self.leaves}

    def only(self, point: Point, literals: Iterable[int]) -> BDD:
        """Return the set of clocks that agree with a point on these literals."""
        return self.cube(each ^ point[each] ^ 1 for each in literals)

    def script(self, points: Sequence[Point]) -> Script:
        """Make a script of the shortest way from a reset to these clocks, followed by them."""
        way, state = list(points)[::-1], self.only(points[0], self.registers)
        depth = next(i for i, ring in enumerate(self.rings) if (ring & state).satisfiable())
        for ring in reversed(self.rings[:depth]):
            way.append(self.point(ring & self.into(state)))
            state = self.only(way[-1], self.registers)
        way.append(self.point(self.into(state, reset=True)))
        board, drives = self._subject.board, []
        for at in way:
            beside = {each: at[each] for each in self._subject.beside if each in at}
            drives.append(Drive(at[board.s_valid], at[board.m_ready], at[board.reset], beside))
        return Script(drives[::-1], {each: way[-1][each] for each in self.registers})

    def _parts(self, condition: BDD, steps: dict[int, BDD]) -> list[_Part]:
        """Factor the transition relation of the clocks that meet the condition."""
        logic = self.logic
        parts, relation, following = [], condition, logic.one
        for register in reversed(self.registers):
            if relation.node_count() > _PART_NODES:
                parts.append(_Part(relation, following))
                relation, following = condition, logic.one
            relation = logic.and_(relation, steps[register])
            following &= logic.variables[self._numbers[register ^ 1]]
            if relation.node_count() > _MOST_NODES:
                raise Undecided("the control is too tangled for a BDD")
        return [*parts, _Part(relation, following)]

    def _image(self, clocks: BDD, parts: list[_Part]) -> BDD:
        self.logic.check()
        for relation, _ in parts[:-1]:
            clocks = self.logic.and_(clocks, relation)
        image = clocks.apply_exists(BooleanOperator.AND, parts[-1].relation, self._present)
        return image.substitute(self._backwards)

    def _leaves(self, roots: list[int]) -> list[int]:
        def is_leaf(literal: int) -> bool:
            kind = self._graph.kind(literal)
            return kind == VARIABLE or (kind == XOR and literal in self._subject.data)

        return list(filter(is_leaf, self._graph.behind(roots, is_leaf)))

    def _order_registers(self, reads: dict[int, list[int]]) -> list[int]:
        """Order the registers as a word passes them, so those that move together are adjacent."""
        board = self._subject.board
        own = [each for each in sorted(reads) if each not in board.registers]
        order: list[int] = []
        front = {board.s_valid}
        while front:
            layer = [each for each in own if not front.isdisjoint(reads[each])]
            order, front = order + layer, set(layer)
            own = [each for each in own if each not in front]
        ends = {*board.beat_in, *board.beat_out}
        rest = [each for each in board.registers if each in reads and each not in ends]
        return [*rest, *board.beat_in, *order, *own, *board.beat_out]
