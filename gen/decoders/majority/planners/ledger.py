"""Keeping track of the error sums that a plan's gates have decided."""

from collections.abc import Iterable
from dataclasses import replace

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import Gate, MajorityPlan, Sum, Tap, Vote


class Ledger:
    """A plan's gates, in the order decided. Their targets and the checks span the known sums."""

    def __init__(self, code: BinaryCode, gates: Iterable[Gate] = ()) -> None:
        self._code = code
        self._gates: list[Gate] = []
        self._known = linear.Span()
        for gate in gates:
            self.add(gate)

    def add(self, gate: Gate) -> None:
        self._gates.append(gate)
        self._known.add(linear.combine(self._code.columns, gate.target))

    def sum_over(self, positions: int) -> Sum:
        """The error sum over the positions, as a check and the gates that make up the rest."""
        recipe = self._known.express(linear.combine(self._code.columns, positions))
        assert recipe is not None, "a planner asked for a sum that it has not decided"
        tapped = bits.positions(recipe)
        for index in tapped:
            positions ^= self._gates[index].target
        return Sum(positions, tuple(map(Tap, tapped)))

    def vote(self, target: int, others: Iterable[int]) -> None:
        """Decide the target from an even number of sets, disjoint from it and each other."""
        inputs = tuple(self.sum_over(target | positions) for positions in others)
        self.add(majority(target, inputs))

    def plan(self, method: str) -> MajorityPlan:
        """The plan in which every position follows from the gates. Unused gates are dropped."""
        flips = [self.sum_over(1 << p) for p in range(1 if self._code.polynomial else self._code.n)]
        needed = {tap.gate for flip in flips for tap in flip.taps}
        for index in reversed(range(len(self._gates))):
            if index in needed:
                needed.update(tap.gate for total in self._gates[index].sums for tap in total.taps)
        if len(needed) < len(self._gates):
            return self._keeping(sorted(needed)).plan(method)
        return MajorityPlan(method=method, gates=tuple(self._gates), flips=tuple(flips))

    def _keeping(self, indices: list[int]) -> "Ledger":
        taps = {Tap(old): Tap(new) for new, old in enumerate(indices)}
        kept = Ledger(self._code)
        for gate in map(self._gates.__getitem__, indices):
            if isinstance(gate, Vote):
                inputs = (Sum(s.check, tuple(taps[tap] for tap in s.taps)) for s in gate.inputs)
                gate = replace(gate, inputs=tuple(inputs))
            kept.add(gate)
        return kept


def majority(target: int, inputs: Iterable[Sum]) -> Vote:
    """The vote on orthogonal sums. Of an odd number, a bare majority leaves the bit as it is."""
    sums = tuple(inputs)
    return Vote(target, sums, threshold=(len(sums) + 1) // 2 + 1)


def voted_positions(code: BinaryCode, preferred: Iterable[int] = ()) -> list[int]:
    """Positions whose errors fix all the others: 0 in a cyclic code, else an information set.

    It is drawn from the preferred positions as far as they go, then from the message's.
    """
    if code.polynomial:
        return [0]
    span = linear.Span()
    order = [*preferred, *message_first(code)]
    return [p for p in order if len(span) < code.k and span.add(code.columns[p])]


def message_first(code: BinaryCode) -> list[int]:
    """All positions in wire order, but those that hold a message bit as it is come first."""
    return sorted(range(code.n), key=lambda p: (code.columns[p].bit_count() != 1, -p))
