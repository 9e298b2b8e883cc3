"""How many multipliers the key-equation solver gets, and how long it then takes."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan

LARGEST_TABLE = 10
"""The most bits in a symbol whose inverse is looked up in a table."""

MOST_STAGES = 2
"""The most registers in a multiplier, which is three LUTs deep."""

_CLOCK_PERIODS = (1.45, 1.15, 1.0)
"""The solver's relative clock period, for each number of registers in a multiplier."""


@dataclass(frozen=True, kw_only=True)
class Folding(ABC):
    """A layout of the solver's coefficients in `rows` of `lanes`. It updates a row at a time."""

    plan: AlgebraicPlan
    lanes: int
    stages: int
    """The number of registers in a multiplier."""

    @property
    def halved(self) -> bool:
        """Whether every other discrepancy is known to be zero, so that its iteration is skipped."""
        return self.plan.binary and self.plan.narrow and not self.plan.erasures

    @property
    def iterations(self) -> int:
        return len(self.plan.roots) // (1 + self.halved)

    @property
    def coefficients(self) -> int:
        return self.iterations + self.plan.degree // (1 + self.halved) + 1

    @property
    def rows(self) -> int:
        return -(-self.coefficients // self.lanes)

    @property
    @abstractmethod
    def clocks(self) -> int:
        """The clocks from the syndromes to the polynomials, and so the fewest between words."""

    @property
    def cells(self) -> float:
        """A rough count of the solver's logic cells."""
        slot = 2 * self.plan.field.m + self.halved
        return slot * self.rows * self.lanes + self._multipliers + 50

    @property
    @abstractmethod
    def _multipliers(self) -> float:
        """A rough count of the cells outside the two polynomials and the control."""


@dataclass(frozen=True, kw_only=True)
class Scaling(Folding):
    """A solver with two multipliers in each lane and no division."""

    digits: int = 1
    """The clocks for each row. A multiplier takes one digit of its factor on each of them."""

    @property
    def turns(self) -> int:
        """The turns of an iteration: one for each row, and more to empty the multipliers."""
        return self.rows + 1 + self.stages

    @property
    def digit_bits(self) -> int:
        return -(-self.plan.field.m // self.digits)

    @property
    def clocks(self) -> int:
        return self.iterations * self.turns * self.digits

    @property
    def _multipliers(self) -> float:
        m = self.plan.field.m
        if self.digits > 1:
            return m * (1.35 * self.digit_bits + 6)
        return m * (self.lanes * (1.35 * m + 2 + self.stages) + 5)


@dataclass(frozen=True, kw_only=True)
class Dividing(Folding):
    """A solver with one multiplier in each lane, and a divider made of a table and one more."""

    @property
    def coefficients(self) -> int:
        """The locator's constant is 1, so the evaluator's top coefficient can share its place."""
        return super().coefficients - self.overlaps

    @property
    def overlaps(self) -> bool:
        return not self.halved and self.plan.degree > 0

    @property
    def divider_stages(self) -> int:
        return min(self.stages, self.rows - 2 - self.stages)

    @property
    def lead(self) -> int:
        """The clocks from a discrepancy to the first row that is changed by it."""
        return self.divider_stages + 1 + self.stages

    @property
    def clocks(self) -> int:
        return self.iterations * self.rows + self.lead

    @property
    def _multipliers(self) -> float:
        m = self.plan.field.m
        return m * ((self.lanes + 1) * (0.65 * m + 1) + 8)


def foldings(plan: AlgebraicPlan, stages: int) -> Iterator[Folding]:
    """The solvers that update a row each clock. The first has one lane and needs no table."""
    widths = range(1, Scaling(plan=plan, lanes=1, stages=0).coefficients + 1)
    yield from (Scaling(plan=plan, lanes=lanes, stages=stages) for lanes in widths)
    if plan.field.m <= LARGEST_TABLE:
        dividing = (Dividing(plan=plan, lanes=lanes, stages=stages) for lanes in widths)
        yield from (folding for folding in dividing if folding.divider_stages > 0)


def smallest(plan: AlgebraicPlan, *, pace: int, stages: int) -> Folding:
    """The solver of one lane, digit-serial if that keeps up with words `pace` clocks apart."""
    gapless = [each for each in _digit_serial(plan) if each.clocks <= pace]
    return min([next(foldings(plan, stages)), *gapless], key=lambda each: each.cells)


def keeping_up(plan: AlgebraicPlan, *, pace: int, stages: range) -> Folding:
    """The smallest solver that keeps up with words `pace` clocks apart, or else the fastest."""
    return min(_choices(plan, stages), key=lambda each: (max(pace, each.clocks), each.cells))


def most_efficient(plan: AlgebraicPlan, *, pace: int, stages: range, beside: float) -> Folding:
    """The solver with the most throughput for each cell, among any that keep up.

    Args:
        stages: The numbers of registers that a multiplier may have.
        beside: The cells of the rest of the decoder.
    """
    serial, choices = _digit_serial(plan), _choices(plan, stages)

    def cost(folding: Folding) -> float:
        period = 1 if folding in serial else _CLOCK_PERIODS[folding.stages]
        return max(pace, folding.clocks) * period * (folding.cells + beside)

    gapless = [each for each in choices if each.clocks <= pace]
    return min(gapless or [each for each in choices if each not in serial], key=cost)


def _digit_serial(plan: AlgebraicPlan) -> list[Folding]:
    return [Scaling(plan=plan, lanes=1, stages=1, digits=d) for d in range(2, plan.field.m + 1)]


def _choices(plan: AlgebraicPlan, stages: range) -> list[Folding]:
    return [*(each for count in stages for each in foldings(plan, count)), *_digit_serial(plan)]
