"""Whether a word is accepted."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.algebra import poly
from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.hdl.decoders.algebraic.lanes import clear_end
from majlogic.hdl.decoders.algebraic.solvers.base import counts
from majlogic.hdl.decoders.algebraic.sums import add_in_gates
from majlogic.hdl.field import linear_map
from majlogic.hdl.signals import delay_by, gate_mux, wire_of


class RootCounter(wiring.Component):
    """Accepts a word if its locator has as many roots at sent positions as its length.

    The syndromes are then those of errors at just these positions, so the result has all the
    roots; and none of the errors is zero, or a shorter locator would have done.

    Ports:
        start, wanted: The solver's counts, on the clock before a word's first beat.
        found: The roots in each beat.
        verdict: On the clock after its last beat, the counts again. `within_bound` is now low if
            a root is missing.
    """

    def __init__(self, layout: Layout) -> None:
        self._plan, shape = layout.plan, counts(layout.plan)
        found = In(range(layout.lanes + 1))
        super().__init__(
            {"start": In(1), "wanted": In(shape), "found": found, "verdict": Out(shape)}
        )

    def elaborate(self, platform: object) -> Module:
        m, wanted = Module(), self.wanted
        held = Signal.like(wanted, reset_less=True)
        verdict = Signal.like(wanted, reset_less=True)
        # No locator has more roots than its degree, so these few bits cannot come round to a match.
        missing = Signal(range(self._plan.degree + 1), reset_less=True)
        m.d.sync += held.eq(gate_mux(self.start, wanted.as_value(), held.as_value()))
        with m.If(self.start):
            m.d.sync += missing.eq(wanted.errors + wanted.erasures)
        with m.Else():
            m.d.sync += missing.eq(~add_in_gates(~missing, self.found))
        m.d.sync += verdict.eq(held)
        m.d.sync += verdict.within_bound.eq(held.within_bound & (missing == self.found))
        m.d.comb += self.verdict.eq(verdict)
        return m


class Recheck(wiring.Component):
    """Tests a corrected binary word for what the syndromes cannot see.

    That is its remainder by the generator's other factors, and its overall parity.

    Ports:
        beat, first, last: The word, with no pause.
        divisible, odd: Valid `LATENCY` clocks after its last beat.
    """

    LATENCY = 2

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        ports = {"beat": In(layout.lanes), "first": In(1), "last": In(1)}
        super().__init__({**ports, "divisible": Out(1), "odd": Out(1)})

    @staticmethod
    def needed(layout: Layout) -> bool:
        return layout.extended or layout.divisor != 1

    def elaborate(self, platform: object) -> Module:
        m, layout, divisor = Module(), self._layout, self._layout.divisor
        parity = Signal(reset_less=True)
        m.d.sync += parity.eq(Mux(self.first, 0, parity) ^ self.beat.xor())
        m.d.comb += self.odd.eq(delay_by(m, parity, 1, "odd"))

        remainder = Signal(poly.degree(divisor), reset_less=True)
        if len(remainder):
            beat = clear_end(self.beat, layout.uncoded, self.last)
            dividend = wire_of(m, "dividend", Cat(beat, Mux(self.first, 0, remainder)))
            powers = poly.powers_of_x(divisor, len(dividend))
            m.d.sync += remainder.eq(linear_map(dividend, powers, len(remainder)))
        m.d.comb += self.divisible.eq(delay_by(m, ~remainder.any(), 1, "divisible"))
        return m
