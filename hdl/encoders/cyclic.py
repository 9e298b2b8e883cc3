"""The serial encoder of a cyclic code: the message passes, and its remainder follows."""

from amaranth import Cat, Const, Module, Mux, Signal

from majlogic.gen.algebra import poly
from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.design import Design
from majlogic.hdl.core import EncoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.division import residue
from majlogic.hdl.cyclic.wire import add_mask, with_even_parity
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import wire_of


class CyclicEncoder(EncoderCore):
    """Sends each message and then its remainder. The input waits while the check bits leave."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.cycles_per_word = self.gives.beats
        self.latency = 1 + self.gives.beats - self.takes.beats

    def elaborate(self, platform: object) -> Module:
        design, m = self.design, Module()
        layout = Beats(design.code, design.width)
        width, degree, spare = layout.width, poly.degree(layout.generator), self.takes.padding
        m.submodules.beat = counter = Counter(layout.beats)
        taking = counter.before(self.takes.beats)
        m.d.comb += counter.step.eq(self.i.valid | ~taking)

        # Each case gives the register's next value, and above it the beat to send.
        remainder = Signal(degree)

        def dividing(unused: int) -> Cat:
            message = self.i.payload[unused:]
            shifted = remainder.shift_left(len(message)) ^ message.shift_left(degree)
            dividend = wire_of(m, "dividend", shifted)
            return Cat(Const(0, unused), residue(dividend, layout.generator), message)

        both = Mux(taking, dividing(0), remainder.shift_left(width))
        if spare:
            both = Mux(counter.at(self.takes.beats - 1), dividing(spare), both)
        both = wire_of(m, "following", both)
        beat = with_even_parity(m, layout, both[degree:], counter.at(0), counter.last, counter.step)

        data = Signal(width, reset_less=True)
        valid = Signal()
        last = Signal(reset_less=True)
        with m.If(counter.step):
            m.d.sync += remainder.eq(both)
        m.d.sync += [
            data.eq(add_mask(m, layout, beat, counter)),
            valid.eq(counter.step),
            last.eq(counter.last),
        ]
        skid = design.optimize == "speed"
        return stall_as_one(self, m, valid=valid, data=data, last=last, ready=taking, skid=skid)
