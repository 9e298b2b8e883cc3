"""Binary decision diagrams (BDDs) as a `Logic`."""

from oxidd.bcdd import BCDDFunction, BCDDManager

from majlogic.formal.effort import Deadline
from majlogic.formal.logic import Logic

BDD = BCDDFunction

# An operation cannot be interrupted, so only this limit on the nodes keeps it short.
_NODES = 1 << 23
_FEW_NODES = 1 << 20


class BDDs(Logic[BDD]):
    """A BDD manager whose variables are ordered by number, and which stops at a deadline."""

    def __init__(self, variables: int, deadline: Deadline, *, small: bool = False) -> None:
        self._room = _FEW_NODES if small else _NODES
        self._manager = BCDDManager(self._room, _FEW_NODES, 1)
        self.variables = [self._manager.var(each) for each in self._manager.add_vars(variables)]
        self.zero, self.one = self._manager.false(), self._manager.true()
        self.deadline, self._collect_at = deadline, self._room // 8

    def and_(self, a: BDD, b: BDD) -> BDD:
        self.check()
        return a & b

    def xor(self, a: BDD, b: BDD) -> BDD:
        self.check()
        return a ^ b

    def invert(self, a: BDD) -> BDD:
        return ~a

    def mux(self, select: BDD, high: BDD, low: BDD) -> BDD:
        self.check()
        return select.ite(high, low)

    def check(self) -> None:
        """Test the deadline and free the dead nodes. Call it between operations."""
        self.deadline.check()
        if self._manager.approx_num_inner_nodes() > self._collect_at:
            self._manager.gc()
            self._collect_at = max(self._room // 8, 2 * self._manager.num_inner_nodes())


def example(bdd: BDD) -> list[int]:
    """Find values of the variables for which the BDD is true."""
    values = bdd.pick_cube()
    assert values is not None
    return [int(bool(value)) for value in values]
