"""NRZ-M, in which a 1 is sent as a change of level."""

from itertools import accumulate, pairwise
from operator import xor

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.hdl import soft
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.link.values import in_order, to_beat, with_sign
from majlogic.hdl.signals import wire_of


class DifferentialEncoder(Stage):
    """Sends a 1 as a change of level, starting from level 0. It adds no latency."""

    def __init__(self, lanes: int = 1) -> None:
        super().__init__({"i": In(stream.Signature(lanes)), "o": Out(stream.Signature(lanes))})

    def elaborate(self, platform: object) -> Module:
        m, level = Module(), Signal()
        _, *levels = accumulate(in_order(self.i.payload, BIT), xor, initial=Value.cast(level))
        m.d.comb += [
            self.o.payload.eq(to_beat(levels)),
            self.o.valid.eq(self.i.valid),
            self.i.ready.eq(self.o.ready),
        ]
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += level.eq(levels[-1])
        return m


class DifferentialDecoder(Stage):
    """Gives a 1 for each change of level, so that the polarity no longer matters.

    A change between soft values is as sure as the less sure of the two. Only the field `data` of a
    beat is changed, and it adds no latency.
    """

    def __init__(self, layout: data.StructLayout, alphabet: Alphabet = BIT) -> None:
        self._alphabet = alphabet
        super().__init__({"i": In(stream.Signature(layout)), "o": Out(stream.Signature(layout))})

    def elaborate(self, platform: object) -> Module:
        m, alphabet = Module(), self._alphabet
        level = Signal(alphabet.bits, init=alphabet.values[-1] if alphabet.signed else 0)
        levels = [Value.cast(level), *in_order(self.i.payload.data, alphabet)]
        changes = [before[-1] ^ now[-1] for before, now in pairwise(levels)]
        if alphabet.signed:
            sizes = [
                wire_of(m, f"size_{at}", soft.magnitude(each)) for at, each in enumerate(levels)
            ]
            least = [wire_of(m, "least", Mux(a < b, a, b)) for a, b in pairwise(sizes)]
            changes = list(map(with_sign, least, changes))
        m.d.comb += [
            self.o.payload.eq(self.i.payload),
            self.o.payload.data.eq(to_beat(changes)),
            self.o.valid.eq(self.i.valid),
            self.i.ready.eq(self.o.ready),
        ]
        with m.If(self.i.valid & self.o.ready):
            m.d.sync += level.eq(levels[-1])
        return m
