"""Cutting a word's bits into beats of another width."""

from dataclasses import dataclass
from math import gcd

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.counter import Counter


@dataclass(frozen=True)
class Gears:
    """A word of `length` bits that comes `takes` bits to a beat and leaves `gives` to a beat."""

    length: int
    takes: int
    gives: int

    @property
    def beats_in(self) -> int:
        return -(-self.length // self.takes)

    @property
    def beats_out(self) -> int:
        return -(-self.length // self.gives)

    @property
    def tail(self) -> int:
        """The bits of the word in the last beat out."""
        return self.length - (self.beats_out - 1) * self.gives


class Regroup(wiring.Component):
    """Gives a beat on the clock after its last bit came, and takes one whenever it lacks bits.

    Padding that comes in is dropped, and padding that goes out is zero. A beat may have several
    `planes`, such as bits and their erasure marks, which lie side by side and are cut alike.

    Ports:
        last: Goes with `o`; high on a word's last beat.
    """

    def __init__(self, gears: Gears, planes: int = 1) -> None:
        self._gears, self._planes = gears, planes
        super().__init__(
            {
                "i": In(stream.Signature(planes * gears.takes)),
                "o": Out(stream.Signature(planes * gears.gives)),
                "last": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, gears = Module(), self._gears
        m.submodules.beat = beat = Counter(gears.beats_out)
        unit = gcd(gears.takes, gears.gives)
        takes, gives, tail = gears.takes // unit, gears.gives // unit, -(-gears.tail // unit)
        held = Signal(range(takes + gives))
        spare = Signal.like(held)
        due = Mux(beat.at(gears.beats_out - 2), tail, gives)
        enough = Mux(beat.last, held >= tail, held >= gives)
        taking = self.i.valid & self.i.ready
        m.d.comb += [
            spare.eq(held - gives),
            self.o.valid.eq(enough),
            self.last.eq(beat.last),
            self.i.ready.eq(~self.o.valid | (self.o.ready & (beat.last | (spare < due)))),
            beat.step.eq(self.o.valid & self.o.ready),
        ]
        left = Mux(beat.step, Mux(beat.last, 0, spare), held)
        m.d.sync += held.eq(left + Mux(taking, takes, 0))

        padding = gears.beats_in * gears.takes - gears.length
        offset = spare[: (takes - 1).bit_length()]
        for plane in range(self._planes):
            window = Signal((takes + gives - 1) * unit, name=f"window_{plane}", reset_less=True)
            with m.If(taking):
                m.d.sync += window.eq(Cat(self.i.payload.word_select(plane, gears.takes), window))
            # Shifted by whole units, a power of two of them at a time, the largest first.
            cut: Value = window
            for bit in reversed(range(len(offset))):
                reach = ((1 << bit) - 1) * unit + gears.gives
                cut = Mux(offset[bit], cut[unit << bit :], cut)[:reach]
            if gears.tail < gears.gives:
                end = window[padding : padding + gears.tail].shift_left(gears.gives - gears.tail)
                cut = Mux(beat.last, end, cut)
            m.d.comb += self.o.payload.word_select(plane, gears.gives).eq(cut)
        return m


class Occupancy:
    """Follows the handshake of a `Regroup` in software, so that a core can state its timing."""

    def __init__(self, gears: Gears) -> None:
        self._gears = gears
        self._held = self._taken = self._given = self._clock = 0
        self.ends_in: list[int] = []
        """The clock of each word's last beat in."""
        self.ends_out: list[int] = []

    @property
    def valid(self) -> bool:
        return self._held >= self._due(self._given)

    def ready(self, sink_ready: bool) -> bool:
        spare = self._held - self._gears.gives
        drains = self._is_last(self._given) or spare < self._due(self._given + 1)
        return not self.valid or (sink_ready and drains)

    def tick(self, source_valid: bool, sink_ready: bool) -> None:
        taking = source_valid and self.ready(sink_ready)
        if self.valid and sink_ready:
            self._held -= self._gears.gives
            if self._is_last(self._given):
                self._held = 0
                self.ends_out.append(self._clock)
            self._given += 1
        if taking:
            self._held += self._gears.takes
            self._taken += 1
            if self._taken % self._gears.beats_in == 0:
                self.ends_in.append(self._clock)
        self._clock += 1

    def _is_last(self, beat: int) -> bool:
        return (beat + 1) % self._gears.beats_out == 0

    def _due(self, beat: int) -> int:
        return self._gears.tail if self._is_last(beat) else self._gears.gives
