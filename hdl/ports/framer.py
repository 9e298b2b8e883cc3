"""Turning frames of any length into words of the right length."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.interface import Interface
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import gate_mux


class Framer(wiring.Component):
    """Makes exactly one word of each frame: it pads one that is short, and cuts one that is long.

    It only steers the handshake, and adds no latency. Where there are no frames it counts beats.

    Ports:
        valid, ready, last, keep, id: The handshake of the source, and its tlast, tkeep and tid.
        room: While it is low, the source waits.
        word_valid, word_ready: The handshake of the core.
        first, ends: The core's beat is the first of a word, or the last.
        padding: The core's beat is not the source's, and must be zeros.
        wrong: With `ends`; the frame had the wrong length, or its tid changed.
    """

    def __init__(self, interface: Interface) -> None:
        self._interface, takes = interface, interface.takes
        inputs = dict.fromkeys(("valid", "last", "room", "word_ready"), In(1))
        outputs = dict.fromkeys(
            ("ready", "word_valid", "first", "ends", "padding", "wrong"), Out(1)
        )
        beside = {"keep": In(takes.bytes_of(takes.lanes)), "id": In(interface.id_bits)}
        super().__init__(inputs | outputs | beside)

    def elaborate(self, platform: object) -> Module:
        m, takes = Module(), self._interface.takes
        if not takes.is_word:
            return self._follow_frames(m)
        m.submodules.beat = beat = Counter(takes.beats)
        dropping = Signal()
        had_misfit = Signal()
        fits = Signal()
        m.d.comb += [
            self.word_valid.eq(self.padding | (self.valid & self.room & ~dropping)),
            self.ready.eq(dropping | (self.word_ready & self.room & ~self.padding)),
            beat.step.eq(self.word_valid & self.word_ready),
            self.first.eq(beat.at(0)),
            self.ends.eq(beat.last),
        ]
        if not self._interface.framed:
            return m

        m.d.comb += [
            fits.eq(self._fits(beat) & self._keeps_id(m, beat.step)),
            self.wrong.eq(had_misfit | ~fits),
        ]
        if takes.shortest:
            early = self.last & ~self.wrong
            m.d.comb += [self.ends.eq(beat.last | early), beat.restart.eq(early)]
        overruns = beat.last & ~self.padding & ~self.last
        drops_on = dropping & ~(self.valid & self.last)
        m.d.sync += dropping.eq(gate_mux(beat.step, overruns, drops_on))
        if takes.beats > 1:
            flags = Cat(self.padding, had_misfit)
            following = Cat(~self.ends & (self.padding | self.last), ~self.ends & self.wrong)
            m.d.sync += flags.eq(gate_mux(beat.step, following, flags))
        return m

    def _follow_frames(self, m: Module) -> Module:
        """Frames of any length are neither padded nor cut, so only tkeep and tid can be wrong."""
        interface, takes = self._interface, self._interface.takes
        within_frame = Signal()
        had_misfit = Signal()
        step = self.word_valid & self.word_ready
        may_end = Cat(self._holds(positions) for positions, _ in interface.endings).any()
        fits = Mux(self.last, may_end, self._holds(takes.lanes)) & self._keeps_id(m, step)
        m.d.comb += [
            self.word_valid.eq(self.valid & self.room),
            self.ready.eq(self.word_ready & self.room),
            self.first.eq(~within_frame),
            self.ends.eq(self.last),
            self.wrong.eq(had_misfit | ~fits),
        ]
        with m.If(step):
            m.d.sync += [within_frame.eq(~self.last), had_misfit.eq(~self.last & self.wrong)]
        return m

    def _holds(self, positions: int) -> Value:
        """Whether tkeep is that of a beat with so many positions."""
        interface = self._interface
        return self.keep == interface.takes.keep(positions) if interface.keeps else Const(1)

    def _keeps_id(self, m: Module, step: Value) -> Value:
        """Whether the source's beat has the tid of the frame's earlier beats."""
        if not self._interface.id_bits:
            return Const(1)
        previous_id = Signal.like(self.id, name="previous_id", reset_less=True)
        with m.If(step):
            m.d.sync += previous_id.eq(self.id)
        return self.first | (self.id == previous_id)

    def _fits(self, beat: Counter) -> Value:
        """Whether a frame of the right length can have the source's beat here."""
        interface, takes = self._interface, self._interface.takes

        def among(beats: range) -> Value:
            if len(beats) == 1:
                return beat.at(beats[0] - 1)
            return ~beat.before(beats[0] - 1) & beat.before(beats[-1])

        may_end = Cat(
            self._holds(positions) & among(beats) for positions, beats in interface.endings
        )
        return (self.last & may_end.any()) | (~self.last & ~beat.last & self._holds(takes.lanes))
