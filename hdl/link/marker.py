"""Putting a marker before each codeword."""

from amaranth import Module, Mux, Signal
from amaranth.lib import stream
from amaranth.lib.wiring import In, Out

from majlogic.hdl.counter import Counter
from majlogic.hdl.link.stage import Stage, word_stream


class MarkerInserter(Stage):
    """Sends the marker as soon as a codeword's first beat is offered, and then the codeword."""

    def __init__(self, marker: str, lanes: int = 1) -> None:
        """The marker is hexadecimal digits, whose bits fill whole beats."""
        self._marker, self._length = int(marker, 16), 4 * len(marker)
        super().__init__({"i": In(word_stream(lanes)), "o": Out(stream.Signature(lanes))})

    def elaborate(self, platform: object) -> Module:
        m, lanes = Module(), len(self.o.payload)
        m.submodules.beats = beats = Counter(self._length // lanes)
        marker = Signal(self._length, init=self._marker)
        in_codeword, moves = Signal(), self.o.valid & self.o.ready
        m.d.comb += [
            self.o.valid.eq(self.i.valid),
            self.o.payload.eq(Mux(in_codeword, self.i.payload.data, marker[-lanes:])),
            self.i.ready.eq(self.o.ready & in_codeword),
            beats.step.eq(moves & ~in_codeword),
        ]
        with m.If(beats.step):
            m.d.sync += marker.eq(marker.rotate_left(lanes))
        with m.If(moves):
            m.d.sync += in_codeword.eq(Mux(in_codeword, ~self.i.payload.last, beats.last))
        return m
