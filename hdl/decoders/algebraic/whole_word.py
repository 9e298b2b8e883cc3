"""A binary word that comes and goes as one beat."""

from amaranth import Cat, Module, Mux, Signal

from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.gen.interface import Interface
from majlogic.hdl.decoders.algebraic.corrector import Corrector
from majlogic.hdl.schematic import Block, Route, Schematic
from majlogic.hdl.signals import delay_by
from majlogic.hdl.timer import Timer


class WholeWord(Corrector):
    """Shifts a word through a decoder of fewer lanes, and gathers the result."""

    def __init__(self, inner: Corrector, layout: Layout, interface: Interface) -> None:
        self._inner, self._layout, self._gives = inner, layout, interface.gives
        self.spacing, self.latency = inner.spacing, layout.beats + inner.latency + 1
        lanes, lanes_out = interface.takes.lanes, interface.gives.lanes
        super().__init__(lanes=lanes, bits=1, most_errors=inner.most_errors, lanes_out=lanes_out)
        self._word = Signal(layout.n, name="word", reset_less=True)
        beats = -(-self._gives.length // layout.lanes)
        self._result = Signal(beats * layout.lanes, name="result", reset_less=True)

    @property
    def schematic(self) -> Schematic:
        inner = self._inner.schematic
        assert inner.bypass
        first = Block("Scatter", f"into beats of {self._layout.lanes}", [self._word])
        last = Block("Gather", "the whole result", [self._result])
        bypass = Route(first, inner.bypass.target, inner.bypass.through)
        return inner._replace(blocks=[first, *inner.blocks, last], bypass=bypass)

    def elaborate(self, platform: object) -> Module:
        m, lanes, word, result = Module(), self._layout.lanes, self._word, self._result
        m.submodules.datapath = inner = self._inner
        m.submodules.beat = beat = Timer(self._layout.beats)
        marks = Signal.like(word, name="marks", reset_less=True)
        for register, port in ((word, self.i_symbol), (marks, self.i_erased)):
            m.d.sync += register.eq(Mux(self.i_valid, port[-len(word) :], register << lanes))
        m.d.comb += beat.start.eq(self.i_valid)
        inner.feed(m, beat.step, word[-lanes:], marks[-lanes:], beat.last)

        with m.If(inner.o_valid):
            m.d.sync += result.eq(Cat(inner.o_symbol, result))
        m.d.sync += [self.failed.eq(inner.failed), self.errors.eq(inner.errors)]
        m.d.comb += [
            self.o_symbol.eq(result[-self._gives.length :] << self._gives.padding),
            self.o_valid.eq(delay_by(m, inner.o_valid & inner.o_last, 1, "whole", reset=True)),
            self.o_last.eq(1),
        ]
        return m
