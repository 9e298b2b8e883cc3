"""Words of varying length, in a core that knows only whole ones."""

from collections.abc import Callable
from dataclasses import replace

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data

from majlogic.gen.design import Design
from majlogic.gen.interface import Interface
from majlogic.gen.shell import Shell
from majlogic.hdl.blank import sent_lanes
from majlogic.hdl.core import Core, DecoderCore
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.schematic import Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.storage import ram
from majlogic.hdl.timer import Timer

_TO_CORE = 4
"""The clocks from a count of the replay's timer until its beat reaches the inner core."""

_FROM_CORE = 3
"""The most clocks from a beat of the inner core to the output."""


class Variable(Core):
    """Takes frames of any length: stores each, and runs it through a core behind leading zeros.

    The result is given without as many leading positions. A decoder fails a word in which one of
    those was corrected. A short frame takes as long as a whole word.
    """

    fixed_timing = False

    def __init__(
        self, design: Design, interface: Interface, make: Callable[[Design], Core]
    ) -> None:
        self.design = design
        Core.__init__(self, interface, Shell.of(design))
        self.whole = core = make(replace(design, options=replace(design.options, variable=False)))
        self.cycles_per_word = core.cycles_per_word
        self._passage = _TO_CORE + self.takes.beats + core.latency + _FROM_CORE
        # A short frame waits for the word before it.
        self.latency = self.cycles_per_word - 1 + self._passage
        lanes = self.takes.lanes if interface.ragged else 1
        self._unsent = data.StructLayout({"beats": range(self.takes.beats), "lanes": range(lanes)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.whole = self.whole
        m.submodules.lengths = lengths = Queue(
            width=self._unsent.size, depth=2 + self._passage // self.cycles_per_word
        )
        filling = stage(m, "fill", "Stores a frame, and sends it on behind zeros as a whole word.")
        ready = self._fill(filling, lengths)
        trimming = stage(m, "trim", "Drops the positions that were not sent, which must be zero.")
        outputs = self._trim(trimming, lengths)
        return stall_as_one(self, m, ready=ready, skid=self.design.optimize == "speed", **outputs)

    def _fill(self, m: Module, lengths: Queue) -> Value:
        """Store each frame and replay it as a whole word. Returns the input's `ready`."""
        core, takes = self.whole, self.takes
        m.submodules.clock = clock = Timer(self.cycles_per_word)
        waiting = Signal()
        taken = wire_of(m, "taken", self.i.valid & ~waiting)
        stored = wire_of(m, "stored", waiting | (taken & self.i_last))
        m.d.comb += clock.start.eq(stored & (clock.last | ~clock.step))
        m.d.sync += waiting.eq(stored & ~clock.start)

        # Beats are stored downwards, so that a frame's last address is the number that it lacks.
        lacking = Signal(range(takes.beats), init=takes.beats - 1)
        page = Signal()
        latest = Signal(self._unsent, reset_less=True)
        unused = self.i_unused if self.interface.ragged else Const(takes.padding)
        fuller = wire_of(m, "fuller", unused < takes.padding)
        with m.If(taken):
            m.d.sync += lacking.eq(Mux(self.i_last, lacking.init, lacking - 1))
        with m.If(taken & self.i_last):
            m.d.sync += [
                page.eq(~page),
                latest.beats.eq(lacking - fuller),
                latest.lanes.eq(unused - takes.padding + Mux(fuller, takes.lanes, 0)),
            ]
        beat = Cat(
            self._with_zero_filler(self.i.payload), self.erased if self.has_erasures else Cat()
        )
        write, (read,) = ram(m, "frames", len(beat), 2 << len(lacking))
        # A page is read two clocks after its counts, so it is written as late.
        m.d.comb += [
            write.en.eq(delay_by(m, taken, 2, "writing", reset=True)),
            write.addr.eq(delay_by(m, Cat(lacking, page), 2, "place")),
            write.data.eq(delay_by(m, beat, 2, "beat")),
        ]

        m.d.comb += [lengths.push.eq(clock.step & clock.at(0)), lengths.entry.eq(latest)]
        with m.If(lengths.push):
            unsent = self._unsent(delay_by(m, latest.as_value(), 1, "unsent"))
        step = delay_by(m, clock.step & clock.before(takes.beats), 1, "step", reset=True)
        last = delay_by(m, clock.at(takes.beats - 1), 1, "last")
        _, sent = _flag_sent_beats(m, step, last, unsent.beats)
        step, last = delay_by(m, step, 1, "reading", reset=True), delay_by(m, last, 1, "ending")
        place = Signal.like(lacking)
        page_read = Signal()
        with m.If(step):
            m.d.sync += [place.eq(Mux(last, place.init, place - sent))]
            m.d.sync += [page_read.eq(page_read ^ last)]
        m.d.comb += read.addr.eq(Cat(place, page_read))

        filled = wire_of(m, "filled", Mux(delay_by(m, sent, 1, "sent"), read.data, 0))
        before = delay_by(m, Mux(delay_by(m, step & ~last, 1, "within"), filled, 0), 1, "before")
        shift = delay_by(m, unsent.lanes, 2, "shift")
        planes = [(core.i.payload, 0), *([(core.erased, takes.width)] if self.has_erasures else [])]
        for port, low in planes:
            pair = Cat(filled[low : low + len(port)], before[low : low + len(port)])
            aligned = _shift_lanes(pair, shift, -len(port) // takes.lanes)[: len(port)]
            aligned = self._with_zero_filler(aligned) if port is core.i.payload else aligned
            m.d.comb += port.eq(delay_by(m, aligned, 1, "aligned"))
        m.d.comb += core.i.valid.eq(delay_by(m, step, 2, "valid", reset=True))
        return ~waiting

    def _trim(self, m: Module, lengths: Queue) -> dict[str, Value]:
        """Drop the unsent positions of each result. Returns the outputs for `stall_as_one`."""
        core, gives, unsent = self.whole, self.gives, self._unsent(lengths.head)
        m.d.comb += [core.o.ready.eq(1), lengths.pop.eq(core.o.valid & core.last)]
        begins, sent = _flag_sent_beats(m, core.o.valid, core.last, unsent.beats)
        valid = delay_by(m, core.o.valid, 1, "valid", reset=True)
        last, shift = delay_by(m, core.last, 1, "last"), delay_by(m, unsent.lanes, 1, "shift")
        beat = Cat(
            delay_by(m, self._with_zero_filler(core.o.payload), 1, "beat"), Const(0, gives.width)
        )
        moved = wire_of(m, "moved", _shift_lanes(beat, shift, gives.alphabet.bits))
        # The first lanes of a beat complete the result's beat before, and the others begin one.
        begun, spilled = moved[: gives.width], moved[gives.width :]
        with m.If(valid):
            pending = delay_by(m, begun, 1, "pending")
        overhangs = wire_of(m, "overhangs", shift < gives.lanes - gives.padding)
        flushing = delay_by(m, valid & last & overhangs, 1, "flushing", reset=True)
        given = flushing | (valid & sent & ~begins)
        outputs = {
            "valid": delay_by(m, given, 1, "given", reset=True),
            "data": delay_by(m, pending | Mux(flushing, 0, spilled), 1, "result"),
            "last": delay_by(m, flushing | (last & ~overhangs), 1, "result_last"),
        }

        status = {"unused": shift + gives.padding - Mux(overhangs, 0, gives.lanes)}
        if self.has_status:
            strayed = Signal()
            strays = Mux(sent, begins & spilled.any(), beat.any())
            with m.If(valid):
                m.d.sync += strayed.eq(~last & (strayed | strays))
            failed = delay_by(m, core.failed, 1, "failed") | strayed | (begins & spilled.any())
            status["failed"] = wire_of(m, "refused", failed)
            status["errors"] = Mux(status["failed"], 0, delay_by(m, core.errors, 1, "errors"))
        for name, value in status.items():
            in_time = Mux(flushing, delay_by(m, value, 1, f"{name}_held"), value)
            outputs[name] = delay_by(m, in_time, 1, f"result_{name}")
        if self.design.code.padding_bit:
            unused = outputs["unused"] if self.interface.ragged else None
            sent = sent_lanes(gives, outputs["last"], unused)
            outputs["data"] = ~outputs["data"] & Cat(
                flag.replicate(gives.alphabet.bits) for flag in sent
            )
        return outputs

    def _with_zero_filler(self, beat: Value) -> Value:
        """Invert a beat where frames are filled with ones, so that the filler is zero in here."""
        return ~beat if self.design.code.padding_bit else beat


class VariableDecoder(Variable, DecoderCore):
    __doc__ = Variable.__doc__

    def __init__(self, design: Design, make: Callable[[Design], DecoderCore]) -> None:
        super().__init__(design, design.decoder_interface, make)

    @property
    def schematic(self) -> Schematic:  # type: ignore[override]
        assert isinstance(self.whole, DecoderCore)
        return self.whole.schematic


def _flag_sent_beats(m: Module, step: Value, last: Value, unsent: Value) -> tuple[Value, Value]:
    """Flag, a clock later, the first beat after the unsent ones, and every beat from it on."""
    index = Signal(len(unsent))
    begun = Signal()
    reached = wire_of(m, "reached", index == unsent)
    with m.If(step):
        m.d.sync += [index.eq(Mux(last, 0, index + 1)), begun.eq(~last & (begun | reached))]
    return delay_by(m, reached & ~begun, 1, "begins"), delay_by(m, begun | reached, 1, "past")


def _shift_lanes(value: Value, count: Value, bits: int) -> Value:
    """Shift the value left by `count` times so many bits, or right if they are negative."""
    for place in range(len(count)):
        moved = Cat(value.shift_left(bits << place), Const(0, len(value)))[: len(value)]
        value = Mux(count[place], moved, value)
    return value
