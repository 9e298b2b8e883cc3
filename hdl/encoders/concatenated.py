"""The concatenated encoder."""

from itertools import pairwise

from amaranth import Module
from amaranth.lib import wiring

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.core import EncoderCore
from majlogic.hdl.encoders.reed_solomon import Divider
from majlogic.hdl.inner_code import InnerCode
from majlogic.hdl.regrouping import Gears, Occupancy, Regroup
from majlogic.hdl.shell import stall_as_one

_SETTLED = 4
"""After this many words a steady stream only repeats itself."""


class ConcatenatedEncoder(EncoderCore):
    """Encodes with the outer Reed-Solomon code, and each symbol of that with the inner code.

    It gives a beat each clock, or a block each clock where beats are wider than blocks.
    """

    def __init__(self, design: ConcatenatedDesign) -> None:
        super().__init__(design)
        code = design.code
        self._symbols = Gears(code.k, design.width, code.symbol_bits)
        self._beats = Gears(code.n, code.block_bits, design.width)
        taken, given = self._last_beats()
        self.cycles_per_word = max(b - a for ends in (taken, given) for a, b in pairwise(ends))
        self.latency = max(out - end for end, out in zip(taken, given, strict=False))

    def elaborate(self, platform: object) -> Module:
        m, code = Module(), self.design.code
        m.submodules.symbols = symbols = Regroup(self._symbols)
        m.submodules.divider = divider = Divider(code.outer)
        m.submodules.inner = inner = InnerCode(code)
        m.submodules.beats = beats = Regroup(self._beats)
        wiring.connect(m, symbols.o, divider.i)
        m.d.comb += [
            symbols.i.valid.eq(self.i.valid),
            symbols.i.payload.eq(self.i.payload),
            divider.o.ready.eq(beats.i.ready),
            inner.step.eq(divider.o.valid & divider.o.ready),
            inner.last.eq(divider.last),
            beats.i.valid.eq(divider.o.valid),
            beats.i.payload.eq(inner.block(divider.o.payload)),
            beats.o.ready.eq(1),
        ]
        return stall_as_one(
            self,
            m,
            valid=beats.o.valid,
            data=beats.o.payload,
            last=beats.last,
            ready=symbols.i.ready,
            skid=self.design.optimize == "speed",
        )

    def _last_beats(self) -> tuple[list[int], list[int]]:
        """The clocks at which the first words of a steady stream end, going in and coming out."""
        outer = self.design.code.outer
        symbols, beats, position = Occupancy(self._symbols), Occupancy(self._beats), 0
        while len(beats.ends_out) < _SETTLED:
            in_message, ready = position % outer.n < outer.k, beats.ready(True)
            valid = symbols.valid or not in_message
            symbols.tick(True, ready and in_message)
            beats.tick(valid, True)
            position += valid and ready
        return symbols.ends_in, beats.ends_out
