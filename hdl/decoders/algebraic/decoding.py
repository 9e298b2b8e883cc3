"""The stream ports of the BCH and Reed-Solomon decoders."""

from amaranth import Module

from majlogic.gen.decoders.algebraic.layout import Sizing
from majlogic.gen.design import Design
from majlogic.hdl.blank import BlankTest, Result
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.corrector import Corrector
from majlogic.hdl.decoders.algebraic.datapath import Datapath
from majlogic.hdl.decoders.algebraic.interleaving import Interleaved
from majlogic.hdl.decoders.algebraic.whole_word import WholeWord
from majlogic.hdl.mask import mask_of_beat
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delayed
from majlogic.hdl.timer import rest
from majlogic.hdl.variable import VariableDecoder


def algebraic_decoder(design: Design) -> DecoderCore:
    if design.options.variable:
        return VariableDecoder(design, AlgebraicDecoder)
    return AlgebraicDecoder(design)


class AlgebraicDecoder(DecoderCore):
    """Decodes a BCH or Reed-Solomon code: syndromes, Berlekamp-Massey and Chien's search.

    It takes a beat each clock within a word, and rests between words if the solver is slower.
    """

    tests_blank = True

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self._mask = design.code.mask
        self._mask_out = self._mask if design.output == "codeword" else 0
        corrector = self._corrector()
        self.cycles_per_word = corrector.spacing
        self.latency = corrector.latency + bool(self._mask) + bool(self._mask_out)
        self._blank = None if design.blank is None else BlankTest(design, self)
        self.latency += self._blank.lag if self._blank else 0

    def _corrector(self) -> Corrector:
        sizing = Sizing(self.design)
        layout, length = sizing.layout, self.gives.length // sizing.depth
        datapath = Datapath(layout, sizing.folding, length)
        if sizing.depth > 1:
            return Interleaved(datapath, layout, depth=sizing.depth, length=length)
        if layout.lanes != self.takes.lanes or self.gives.lanes != self.takes.lanes:
            return WholeWord(datapath, layout, self.interface)
        return datapath

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.datapath = corrector = self._corrector()
        m.submodules.beat = beat = Counter(self.takes.beats)
        ready = rest(m, beat.step & beat.last, self.cycles_per_word - self.takes.beats)
        m.d.comb += beat.step.eq(self.i.valid & ready)
        lag = bool(self._mask)
        mask = mask_of_beat(m, self._mask, self.takes, beat, "mask")
        corrector.feed(
            m,
            delayed(m, beat.step, lag, "valid", reset=True),
            delayed(m, self.i.payload, lag, "received") ^ mask,
            delayed(m, self.erased, lag, "erased") if self.has_erasures else 0,
            delayed(m, beat.last, lag, "last"),
        )

        result = Result(
            corrector.o_valid,
            corrector.o_symbol,
            corrector.o_last,
            corrector.failed,
            corrector.errors,
        )
        if self._mask_out:
            m.submodules.beat_out = beat_out = Counter(self.gives.beats)
            m.d.comb += beat_out.step.eq(corrector.o_valid)
            mask = mask_of_beat(m, self._mask_out, self.gives, beat_out, "mask_out")
            result = result.later(m, 1, "unmasked")
            result = result._replace(data=result.data ^ mask)
        if self._blank:
            result = self._blank.apply(m, self, beat.step, beat.last, result)
        self.schematic = corrector.schematic
        skid = self.design.optimize == "speed"
        return stall_as_one(self, m, **result._asdict(), ready=ready, skid=skid)
