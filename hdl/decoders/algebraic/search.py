"""From the solver's polynomials to the error at each position."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.field import Field
from majlogic.gen.decoders.algebraic.folding import LARGEST_TABLE
from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.hdl.decoders.algebraic.lanes import across_gap, clear_end, join, split
from majlogic.hdl.decoders.algebraic.solvers.base import polynomials
from majlogic.hdl.decoders.algebraic.sums import Sums, levels
from majlogic.hdl.field import Factor, inverse, inverse_latency, matrix, scale_by
from majlogic.hdl.signals import delay_by, gate_mux, stage, wire_of
from majlogic.hdl.timer import Timer

_TWO_LUTS = 16
"""The most terms that two levels of LUTs can add."""


class Search(wiring.Component):
    """Chien's search for the locator's roots, a beat each clock, first position sent first.

    A wrong bit is flipped. At a root x a symbol's error is, by Forney's formula,
    x^(first root + n - k) * evaluator(x) / odd(x), where `odd` is the odd terms of the locator.

    Ports:
        i: The polynomials.
        last: High on the clock before the last beat's `roots`.
        roots: For each lane, whether its position is wrong or erased.
        error: What to add to the beat.
    """

    def __init__(self, layout: Layout, *, monic: bool) -> None:
        self._layout, self._field, self._monic = layout, layout.plan.field, monic
        super().__init__(
            {
                "i": In(polynomials(layout.plan)),
                "last": In(1),
                "roots": Out(layout.lanes),
                "error": Out(layout.lanes * layout.bits),
            }
        )

    @staticmethod
    def root_latency(layout: Layout) -> int:
        """The clocks from `i` to the first beat's `roots`."""
        dense = layout.plan.field.m // 2 if layout.lanes > 1 else 1
        terms = (layout.plan.degree + (not layout.valued)) * dense
        if not layout.stages:
            return 3
        return 2 + max(1, levels(terms, _TWO_LUTS)) + _reduces_late(layout)

    @staticmethod
    def value_latency(layout: Layout) -> int:
        """The clocks from a beat's `roots` to its `error`."""
        plan = layout.plan
        return 0 if plan.binary else inverse_latency(plan.field, layout.stages) + layout.stages

    def elaborate(self, platform: object) -> Module:
        m, layout, plan = Module(), self._layout, self._layout.plan
        at_gap: Value = Const(0)
        if layout.gap:
            m.submodules.beat = beat = Timer(layout.beats)
            m.d.comb += beat.start.eq(self.i.valid)
            at_gap = beat.at(layout.gap_beat)
        # The power of x that goes with each term, counted in powers of alpha for each position.
        powers = [plan.step * i for i in range(plan.degree + 1)]
        if layout.valued:
            powers += [plan.roots[-1] + plan.step * (1 + i) for i in range(plan.degree)]
        terms = self._terms(m, powers, at_gap)

        lanes = [self._lane(m, lane, terms, powers, at_gap) for lane in range(layout.lanes)]
        found = clear_end(join([lane[0] for lane in lanes]), layout.uncoded, self.last)
        m.d.comb += self.roots.eq(delay_by(m, found, 1, "roots"))
        errors = [
            self._error(m, index, root, *lane[1:]) if layout.valued else root
            for index, (root, lane) in enumerate(zip(split(self.roots, 1), lanes, strict=True))
        ]
        m.d.comb += self.error.eq(join(errors))
        return m

    def _terms(self, m: Module, powers: list[int], at_gap: Value) -> Value:
        """The registers that hold each term's value at the middle lane of the current beat."""
        layout, gf = self._layout, self._field
        steps = {
            gap: _sparsest(gf, [power * layout.stride(at_gap=gap) for power in powers], loaded=True)
            for gap in {False, layout.gap > 0}
        }
        names = [f"locator_{i}" for i in range(len(self.i.locator))]
        names += [f"evaluator_{i}" for i in range(len(self.i.evaluator))]
        terms: list[Value] = []
        for index, coefficient in enumerate([*self.i.locator, *self.i.evaluator][: len(powers)]):
            if self._monic and index == 0 and all(step[0] == 1 for step in steps.values()):
                terms.append(Const(1, gf.m))
                continue
            term = Signal(gf.m, name=names[index], reset_less=True)
            stepped = {gap: scale_by(gf, term, step[index]) for gap, step in steps.items()}
            following = across_gap(layout, at_gap, stepped.__getitem__)
            # A term that never changes must not be given an enable of its own.
            choose = gate_mux if all(step[index] == 1 for step in steps.values()) else Mux
            m.d.sync += term.eq(choose(self.i.valid, coefficient, following))
            terms.append(term)
        return wire_of(m, "terms", Cat(terms))

    def _lane(
        self, m: Module, lane: int, terms: Value, powers: list[int], at_gap: Value
    ) -> list[Value]:
        """Test a lane for a root, a clock before `roots`, and give the sums for any value."""
        layout, gf, degree = self._layout, self._field, self._layout.plan.degree
        clocks = self.root_latency(layout) - 2

        def sums(gap: bool, parts: Iterable[range]) -> Sums:
            offset = layout.offsets(at_gap=gap)[lane]
            weights = _sparsest(gf, [power * offset for power in powers], loaded=False)
            blocks = [matrix(gf, weight) for weight in weights]
            masks = [sum(blocks[i][b] << i * gf.m for i in p) for p in parts for b in range(gf.m)]
            found = Sums.of(terms, masks if layout.valued else _fewer_terms(masks))
            for level in range(1, clocks):
                found = found.in_groups(m, f"lane_{lane}{'_gap' * gap}_sums_{level}", _TWO_LUTS)
            return found

        if not layout.valued:
            offset = layout.offsets()[lane]
            if _reduces_late(layout) and (shifted := _unreduced_sums(gf, terms, powers, offset)):
                found = shifted[0].in_groups(m, f"lane_{lane}_shifted", _TWO_LUTS).then(shifted[1])
                for level in range(2, clocks):
                    found = found.in_groups(m, f"lane_{lane}_sums_{level}", _TWO_LUTS)
                total = found.values
            else:
                total = sums(False, [range(degree + 1)]).values
            if clocks > 1:
                total = [Cat(total[low : low + 4]).any() for low in range(0, gf.m, 4)]
            return [~delay_by(m, Cat(total), 1, f"lane_{lane}").any()]

        parts = range(0, degree + 1, 2), range(1, degree + 1, 2), range(degree + 1, len(powers))
        totals = Cat(sums(False, parts).values)
        if layout.offsets(at_gap=True)[lane] != layout.offsets()[lane]:
            late = delay_by(m, at_gap, clocks - 1, "at_gap")
            totals = Mux(late, Cat(sums(True, parts).values), totals)
        even, odd, evaluator = (
            delay_by(m, totals[i * gf.m : (i + 1) * gf.m], 1, f"lane_{lane}_{name}")
            for i, name in enumerate(("even", "odd", "evaluator"))
        )
        return [even == odd, odd, evaluator]

    def _error(self, m: Module, lane: int, root: Value, odd: Value, evaluator: Value) -> Value:
        layout, gf = self._layout, self._field
        if layout.plan.binary:
            # An erased bit may be right as it is.
            return root & delay_by(m, evaluator.any(), 1, f"wrong_{lane}")
        m = stage(m, f"forney_{lane}", "Forney's formula: the error at a root, and else zero.")
        wait = inverse_latency(gf, layout.stages)
        reciprocal = inverse(m, gf, odd, layout.stages)
        factor = Factor(gf, "factor", layout.to_wire)
        m.d.sync += factor.sums.eq(factor.expand(delay_by(m, evaluator, wait, "evaluator")))
        weight = delay_by(
            m, reciprocal & delay_by(m, root, wait - 1, "root").replicate(gf.m), 1, "weight"
        )
        return wire_of(m, "error", factor.times(m, weight, layout.stages, "error"))


def _reduces_late(layout: Layout) -> bool:
    """Whether the lanes get a clock in which to reduce their sums by the field's polynomial."""
    # A shorter sum saves too few gates to pay for the registers.
    is_long = (layout.plan.degree + 1) * (layout.plan.field.m // 2) > 2 * _TWO_LUTS
    return is_long and layout.stages > 0 and layout.lanes > 1 and not layout.valued


def _unreduced_sums(
    gf: Field, terms: Value, powers: list[int], offset: int
) -> tuple[Sums, list[int]] | None:
    """A lane's sum as a polynomial in alpha, and the masks that then reduce it to the field.

    Near the middle lane, each product is only a shift by a few bits, and one reduction serves them
    all. Gives None where that takes more gates than to reduce each product.
    """
    exponents = [(power - powers[len(powers) // 2]) * offset for power in powers]
    columns: dict[int, int] = defaultdict(int)
    for index, exponent in enumerate(exponents):
        for bit in range(gf.m):
            columns[(exponent + bit) % gf.order] |= 1 << index * gf.m + bit
    reduction = _fewer_terms(linear.transpose([gf.alpha(power) for power in columns], gf.m))
    direct = [linear.combine(list(columns.values()), row) for row in reduction]
    gates = len(terms) + len(columns) + sum(map(int.bit_count, reduction))
    if gates >= sum(map(int.bit_count, _fewer_terms(direct))):
        return None
    return Sums.of(terms, columns.values()), reduction


def _sparsest(gf: Field, exponents: Sequence[int], *, loaded: bool) -> list[int]:
    """Alpha to these powers, times the common factor that makes their multipliers smallest.

    Such a factor changes neither the roots nor Forney's quotient.

    Args:
        loaded: Whether each product goes to a register of its own, which can also be loaded.
    """

    @cache
    def cost(exponent: int) -> int:
        weights = [row.bit_count() for row in matrix(gf, gf.alpha(exponent))]
        # With its load, a sum of two bits fits one LUT; each next takes three.
        return sum(weight // 3 for weight in weights) if loaded else sum(weights)

    spread = exponents[:: len(exponents) // 16 + 1]
    shifts = range(gf.order) if loaded and gf.m <= LARGEST_TABLE else [-e for e in spread]
    shift = min(shifts, key=lambda s: sum(cost((e + s) % gf.order) for e in exponents))
    return [gf.alpha(exponent + shift) for exponent in exponents]


def _fewer_terms(rows: list[int]) -> list[int]:
    """Find sums with fewer terms that are all zero exactly when these are."""
    rows, lighter = rows.copy(), True
    while lighter:
        lighter = False
        for i, row in enumerate(rows):
            best = min((row ^ other for other in rows if other != row), key=int.bit_count)
            if best.bit_count() < row.bit_count():
                rows[i], lighter = best, True
    return rows
