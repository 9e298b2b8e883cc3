"""Turning streams of beats into streams of whole words, and back."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.counter import Counter


class Gather(wiring.Component):
    """Collects `length` bits from beats of `width`, first bit highest, and drops the padding.

    The word is offered on the clock after its last beat, and the next may start on that clock.
    """

    def __init__(self, *, length: int, width: int) -> None:
        super().__init__({"i": In(stream.Signature(width)), "o": Out(stream.Signature(length))})
        self.beats = -(-length // width)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.count = count = Counter(self.beats)
        word = Signal(self.beats * len(self.i.payload), reset_less=True)
        m.d.comb += [
            self.i.ready.eq(self.o.ready | ~self.o.valid),
            count.step.eq(self.i.valid & self.i.ready),
            self.o.payload.eq(word[-len(self.o.payload) :]),
        ]
        with m.If(count.step):
            m.d.sync += word.eq(Cat(self.i.payload, word))
        with m.If(self.i.ready):
            m.d.sync += self.o.valid.eq(self.i.valid & count.last)
        return m


class Scatter(wiring.Component):
    """Sends `length` bits as beats of `width`, first bit highest, padded with zeros.

    The first beat is offered on the clock after the word is taken, and words follow with no gap.

    Ports:
        last: Goes with `o`; high on a word's last beat.
        i_tag, o_tag: `tag` bits that come with a word and stay through its beats.
    """

    def __init__(self, *, length: int, width: int, tag: int = 0) -> None:
        super().__init__(
            {
                "i": In(stream.Signature(length)),
                "i_tag": In(tag),
                "o": Out(stream.Signature(width)),
                "o_tag": Out(tag),
                "last": Out(1),
            }
        )
        self.beats = -(-length // width)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.count = count = Counter(self.beats)
        width = len(self.o.payload)
        word = Signal(self.beats * width, reset_less=True)
        tag = Signal.like(self.o_tag, reset_less=True)
        m.d.comb += [
            count.step.eq(self.o.valid & self.o.ready),
            self.i.ready.eq(~self.o.valid | (self.o.ready & count.last)),
            self.o.payload.eq(word[-width:]),
            self.o_tag.eq(tag),
            self.last.eq(count.last),
        ]
        padded = self.i.payload.shift_left(len(word) - len(self.i.payload))
        with m.If(self.i.ready | self.o.ready):
            m.d.sync += word.eq(Mux(self.i.ready, padded, word.shift_left(width)))
        with m.If(self.i.ready):
            m.d.sync += [self.o.valid.eq(self.i.valid), tag.eq(self.i_tag)]
        return m
