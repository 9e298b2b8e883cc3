"""The fast Hadamard transform, a value each clock."""

from amaranth import Module, Mux, Signal, Value, signed
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.target import Target
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.soft_result import delay_line


def frame_index(m: Module, start: Value, order: int, name: str) -> tuple[Signal, Signal]:
    """Count through 2^order from the clock after `start`. Returns the count and its valid flag."""
    index, running = Signal(order, name=name), Signal(name=f"{name}_running")
    m.d.sync += [index.eq(index + running), running.eq(start | (running & ~index.all()))]
    return index, running


class Transform(wiring.Component):
    """A chain of butterflies, each with one delay line in its feedback (Green's machine).

    A butterfly of span D stores D values. As the next D come it gives their sums and stores their
    differences, which leave during the D after that. Entries leave in their natural order.

    Ports:
        i_start: A frame's first value comes on the next clock, and the rest with no gap.
        i_value: A value of `bits` bits, which is never the most negative.
        o_start, o_value: The same for the transform, `latency` clocks later.
    """

    def __init__(self, *, order: int, bits: int, target: Target) -> None:
        self._order, self._target = order, target
        inputs = {"i_start": In(1), "i_value": In(signed(bits))}
        super().__init__(inputs | {"o_start": Out(1), "o_value": Out(signed(bits + order))})

    @staticmethod
    def latency(order: int) -> int:
        return (1 << order) - 1 + order

    def elaborate(self, platform: object) -> Module:
        parent = Module()
        start, value = self.i_start, self.i_value
        for bit in reversed(range(self._order)):
            span = 1 << bit
            m = stage(parent, f"butterfly_{span}", f"Sums and differences of values {span} apart.")
            index, running = frame_index(m, start, self._order, "index")
            entering = Signal(signed(len(value) + 1), name="entering")
            stored = wire_of(
                m, "stored", delay_line(m, self._target, "line", entering, span)
            ).as_signed()
            leaving = Signal.like(entering, name="leaving", reset_less=True)
            m.d.comb += entering.eq(Mux(index[bit], stored - value, value))
            m.d.sync += leaving.eq(Mux(index[bit], stored + value, stored))
            start = delay_by(m, running & (index == span - 1), 1, "start", reset=True)
            value = leaving
        parent.d.comb += [self.o_start.eq(start), self.o_value.eq(value)]
        return parent
