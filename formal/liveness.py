"""Which data registers the followed word still needs, found backwards from its last beat out.

Forgetting the others keeps the words before and behind it from multiplying the cases. This is only
advice: a register that is wrongly forgotten can spoil a proof, but cannot make one.
"""

from collections import defaultdict
from collections.abc import Iterable

from majlogic.formal.agenda import Agenda
from majlogic.formal.bdds import BDD
from majlogic.formal.datapath import Datapath
from majlogic.gen.algebra import bits


class Liveness:
    """The analysis, in which a *need* is a set of registers that the word still needs.

    Attributes:
        states: The states that have each need.
        following: The needs that can come a clock after each.
    """

    def __init__(self, path: Datapath) -> None:
        machine, follower = path.machine, path.follower
        reached = machine.reached.exists(machine.cube(follower.registers))
        possible = reached & machine.of(follower.consistent)
        machine.narrow(reached)
        gone, chosen = machine.of(follower.gone), machine.of(follower.chosen)
        before = possible & ~gone

        agenda = Agenda[int, None]()
        agenda.add(0, possible & gone, None)
        self.following: dict[int, set[int]] = defaultdict(set)
        for need, states, _ in agenda:
            # If the word is not yet picked and needs nothing, it needed nothing earlier either.
            clocks = before & machine.into(states if need else states & chosen)
            for step, alike in path.steps(clocks, need):
                earlier = union(each.reads for each in (*step.registers, *step.outputs))
                earlier &= bits.ones(len(path.registers))
                self.following[earlier].add(need)
                agenda.add(earlier, machine.states(alike), None)
        self.states = agenda.seen
        self.states[0] |= possible & ~chosen
        self.following[0] |= {0, *self.among(self.states, ~chosen)}

    def among(self, needs: Iterable[int], states: BDD) -> set[int]:
        """Select the needs that at least one of the states has."""
        return {need for need in needs if (self.states[need] & states).satisfiable()}


def union(sets: Iterable[int]) -> int:
    total = 0
    for each in sets:
        total |= each
    return total
