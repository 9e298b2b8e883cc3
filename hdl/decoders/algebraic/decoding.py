"""The stream ports of the BCH and Reed-Solomon decoders."""

from amaranth import Cat, Elaboratable, Module, Signal, Value

from majlogic.gen.decoders.algebraic.layout import Sizing
from majlogic.gen.design import Design
from majlogic.hdl.blank import BlankTest, Result
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.corrector import Corrector
from majlogic.hdl.decoders.algebraic.datapath import Datapath
from majlogic.hdl.decoders.algebraic.interleaving import Interleaved
from majlogic.hdl.decoders.algebraic.whole_word import WholeWord
from majlogic.hdl.late_stall import OVERRUN, stall_late
from majlogic.hdl.mask import mask_of_beat
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, gate_mux, wire_of
from majlogic.hdl.stall import Stall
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
        self._sizing, self._mask = Sizing(design), design.code.mask
        self._mask_out = self._mask if design.output == "codeword" else 0
        self._stall = Stall(late=self.shell.for_speed and self._sizing.cycles_per_word > OVERRUN)
        corrector = self._corrector()
        self.cycles_per_word = corrector.spacing
        self.latency = corrector.latency + bool(self._mask) + bool(self._mask_out)
        self._blank = None if design.blank is None else BlankTest(design, self)
        self.latency += self._blank.lag if self._blank else 0
        # All of the core stalls together, so it holds no more words than in a steady stream.
        self.most_words = (self.latency + OVERRUN) // self.cycles_per_word + 1

    def _corrector(self, arriving: Counter | None = None) -> Corrector:
        layout, folding, depth = self._sizing.layout, self._sizing.folding, self._sizing.depth
        length = self.gives.length // depth
        if depth == 1 and layout.lanes == self.takes.lanes == self.gives.lanes:
            return Datapath(layout, folding, length, self._stall, arriving)
        datapath = Datapath(layout, folding, length, self._stall)
        if depth > 1:
            return Interleaved(datapath, layout, depth=depth, length=length)
        return WholeWord(datapath, layout, self.interface)

    def elaborate(self, platform: object) -> Elaboratable:
        m, beat = Module(), Counter(self.takes.beats)
        m.submodules.datapath = corrector = self._corrector(None if self._mask else beat)
        m.submodules.beat = beat
        self.schematic = corrector.schematic
        ready = rest(m, beat.step & beat.last, self.cycles_per_word - self.takes.beats)
        m.d.comb += beat.step.eq(self.i.valid & ready)
        lag = bool(self._mask)
        mask = mask_of_beat(m, self._mask, self.takes, beat, "mask")
        corrector.feed(
            m,
            delay_by(m, beat.step, lag, "valid", reset=True),
            delay_by(m, self.i.payload, lag, "received") ^ mask,
            delay_by(m, self.erased, lag, "erased") if self.has_erasures else 0,
            delay_by(m, beat.last, lag, "last"),
        )

        result = corrector.result
        if self._mask_out:
            m.submodules.beat_out = beat_out = Counter(self.gives.beats)
            m.d.comb += beat_out.step.eq(result.valid)
            mask = mask_of_beat(m, self._mask_out, self.gives, beat_out, "mask_out")
            result = result.later(m, 1, "unmasked")
            result = result._replace(data=result.data ^ mask)
        if self._blank:
            result = self._blank.apply(m, self, beat.step, beat.last, result)
        if self._stall.late:
            return self._stall_late(m, result, ready)
        return stall_as_one(self, m, **result._asdict(), ready=ready, skid=self.shell.for_speed)

    def _stall_late(self, body: Module, result: Result, ready: Value | int) -> Elaboratable:
        status = Cat(result.failed, result.errors)
        if self._blank:
            # `stall_late` needs a status that stays after its word, which the test's does not.
            latest = Signal(len(status), name="latest_status", reset_less=True)
            status = wire_of(body, "status", gate_mux(result.last, status, latest))
            body.d.sync += latest.eq(status)
        core = stall_late(
            self,
            body,
            valid=result.valid,
            data=result.data,
            last=result.last,
            failed=status[0],
            errors=status[1:],
            ready=ready,
            stall=self._stall,
        )
        return Stall.join(core)
