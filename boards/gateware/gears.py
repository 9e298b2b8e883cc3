"""Converting between streams of bits and streams of beats. A beat's highest bit comes first."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.design import Design


class Joiner(wiring.Component):
    """Gathers bits into values of `width` bits. `empty` says that it holds none."""

    def __init__(self, width: int) -> None:
        self._width = width
        ports = {"i": In(stream.Signature(1)), "o": Out(stream.Signature(width)), "empty": Out(1)}
        super().__init__(ports)

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        held = Signal(range(self._width + 1))
        m.d.comb += [
            self.o.valid.eq(held == self._width),
            self.i.ready.eq(~self.o.valid),
            self.empty.eq(held == 0),
        ]
        with m.If(self.i.valid & self.i.ready):
            m.d.sync += [self.o.payload.eq(Cat(self.i.payload, self.o.payload)), held.eq(held + 1)]
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += held.eq(0)
        return m


class AnswerSplitter(wiring.Component):
    """Sends a decoder's beats bit by bit, and its status after the last beat of each word.

    It copies nothing: the decoder holds a beat until all of its bits have gone.
    """

    def __init__(self, design: Design) -> None:
        super().__init__(
            {
                "i": In(stream.Signature(design.result.width)),
                "last": In(1),
                "status": In(1 + design.count_width),
                "o": Out(stream.Signature(1)),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        bits = Cat(self.status, self.i.payload)[::-1]
        index = Signal(range(len(bits)))
        final = index == Mux(self.last, len(bits) - 1, len(self.i.payload) - 1)
        m.d.comb += [
            self.o.payload.eq(bits.bit_select(index, 1)),
            self.o.valid.eq(self.i.valid),
            self.i.ready.eq(self.o.ready & final),
        ]
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += index.eq(Mux(final, 0, index + 1))
        return m
