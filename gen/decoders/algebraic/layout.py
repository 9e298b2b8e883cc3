"""How a codeword lies in the beats of the algebraic decoder, and the decoder's size and pace."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.folding import (
    MOST_STAGES,
    Folding,
    Scaling,
    keeping_up,
    most_efficient,
    smallest,
)
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.design import Design

_MOST_LANES = 64
"""The most lanes that the decoder chooses for a word that arrives as one beat."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    """One codeword, `lanes` positions to a beat. Lanes count from the first position sent.

    Locators are counted from the middle lane of the first beat, where the locator is 1. The search
    then starts from the solver's bare coefficients however short the code is, and the constants of
    its lanes are the smallest powers of alpha.
    """

    plan: AlgebraicPlan
    n: int
    k: int
    lanes: int = 1
    stages: int
    """The number of registers in a multiplier. With none, a long sum is not pipelined either."""
    extended: bool = False
    """Whether the last position is an overall parity, which has no locator."""
    divisor: int = 1
    """A binary polynomial that must divide the corrected word, since the locator cannot see it."""
    gap: int = 0
    """The number of unsent zeros between the message and the check symbols."""
    to_wire: Callable[[int], int] = int
    from_wire: Callable[[int], int] = int
    """These two convert between a field element and the symbol that is sent for it."""

    @classmethod
    def of_symbols(
        cls, code: ReedSolomonCode, plan: AlgebraicPlan, *, stages: int, lanes: int = 1
    ) -> "Layout":
        return cls(
            plan=plan,
            n=code.codeword.n,
            k=code.codeword.k,
            lanes=lanes,
            stages=stages,
            gap=code.gap,
            to_wire=code.to_wire,
            from_wire=code.from_wire,
        )

    @property
    def bits(self) -> int:
        """The number of bits in a position."""
        return 1 if self.plan.binary else self.plan.field.m

    @property
    def beats(self) -> int:
        return -(-self.n // self.lanes)

    @property
    def padding(self) -> int:
        """The number of empty lanes in the last beat."""
        return self.beats * self.lanes - self.n

    @property
    def uncoded(self) -> int:
        """The number of lanes in the last beat that have no locator."""
        return self.padding + self.extended

    @property
    def valued(self) -> bool:
        """Whether errors need values as well as positions, as symbols and erasures do."""
        return not self.plan.binary or self.plan.erasures

    @property
    def gap_beat(self) -> int:
        """The beat that holds the message's last position. The gap follows it."""
        return (self.k - 1) // self.lanes

    def offsets(self, *, at_gap: bool = False) -> list[int]:
        """For each lane, how many positions it lies after the middle lane."""
        last = (self.k - 1) % self.lanes if at_gap else self.lanes
        return [lane - self.lanes // 2 + self.gap * (lane > last) for lane in range(self.lanes)]

    def stride(self, *, at_gap: bool = False) -> int:
        """The number of positions from one beat to the next."""
        return self.lanes + self.gap * at_gap

    @property
    def cells(self) -> float:
        """A rough count of the logic cells of all but the solver."""
        plan, m, lanes = self.plan, self.plan.field.m, self.lanes
        syndromes = len(plan.roots) / (1 + plan.binary) * m * (1.8 + lanes * self.bits / 16)
        terms = (plan.degree * (1 + self.valued) + 1) * m
        search = terms * (1.8 + (lanes - 1) * (1.3 if self.valued else 0.75))
        values = 0 if plan.binary else lanes * m * (0.65 * m + 8)
        return syndromes + search + values + 100 + 6 * lanes


@dataclass(frozen=True)
class Sizing:
    """The layout and the solver of an algebraic design, which fix its size and its timing."""

    design: Design

    @cached_property
    def layout(self) -> Layout:
        design, code, plan = self.design, self.design.code, self.design.plan
        if isinstance(code, ReedSolomonCode):
            return Layout.of_symbols(code, plan, lanes=design.width, stages=design.pipeline)
        lanes = design.width
        if lanes >= code.n:
            # More lanes than the solver keeps busy would only wait for it.
            solver = Scaling(plan=plan, lanes=1, stages=design.pipeline)
            if design.optimize == "speed":
                solver = Scaling(plan=plan, lanes=solver.coefficients, stages=design.pipeline)
            lanes = min(-(-code.n // solver.clocks), _MOST_LANES)
        return Layout(
            plan=plan,
            n=code.n,
            k=code.k,
            lanes=lanes,
            stages=design.pipeline,
            extended=bool(code.added),
            # Beside erasures, the locator may stand for errors whose values are not bits.
            divisor=code.divisor if plan.erasures else plan.residual,
        )

    @cached_property
    def folding(self) -> Folding:
        """The solver. Unless `--pipeline` is given, it may have more or fewer registers."""
        design, pace = self.design, self.layout.beats
        given = design.options.pipeline is not None
        stages = range(design.pipeline, design.pipeline + 1) if given else range(MOST_STAGES + 1)
        if design.optimize == "speed":
            return most_efficient(design.plan, pace=pace, stages=stages, beside=self.layout.cells)
        if design.keeps_up:
            return keeping_up(design.plan, pace=pace, stages=stages)
        return smallest(design.plan, pace=pace, stages=design.pipeline)

    @property
    def has_gaps(self) -> bool:
        """Whether the input must rest between words while the solver finishes."""
        return self.folding.clocks > self.layout.beats

    @property
    def depth(self) -> int:
        """The number of interleaved codewords in a word."""
        return self.design.code.n // self.layout.n

    @property
    def cycles_per_word(self) -> int:
        return self.depth * max(self.layout.beats, self.folding.clocks)

    @property
    def cells(self) -> float:
        """A rough count of the decoder's logic cells."""
        layout, m = self.layout, self.design.plan.field.m
        # Counters shrink with the field, and a wide binary search has a stage of registers more.
        rest = 15 * (m - 8) + 1.5 * m * (layout.lanes - 1) * (not layout.valued)
        if self.depth > 1:
            rest += 90 + self.depth * (10 + 2.5 * layout.lanes * layout.bits)
        return layout.cells + self.folding.cells + rest
