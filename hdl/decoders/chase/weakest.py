"""Finding a word's least reliable positions as it arrives."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.chase.plan import ChaseDesign
from majlogic.hdl.selection import Sorter
from majlogic.hdl.signals import delay_by
from majlogic.hdl.timer import Timer


class WeakestPositions(wiring.Component):
    """Sorts the magnitudes of each lane, and then merges the lanes' results, one each clock.

    Ports:
        i_valid, i_magnitudes, i_last: A beat, the last sent lowest.
        o_valid: High `latency` clocks after a word's last beat.
        places: Go with `o_valid`, the weakest first. A place is a beat above a lane, both counted
            in wire order.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._framing, self._count = design.word, design.plan.weakest
        self._bits, self._lane_bits = design.word.alphabet.bits - 1, ceil_log2(design.width)
        self._depth = min(self._count, design.word.beats)
        self.latency = 1 if design.width == 1 else 2 + design.width * self._depth
        beat = In(self._bits * design.width)
        super().__init__(
            {"i_valid": In(1), "i_magnitudes": beat, "i_last": In(1), "o_valid": Out(1)}
        )
        width = self._lane_bits + ceil_log2(design.word.beats)
        self.places = [Signal(width, name=f"place_{rank}") for rank in range(self._count)]

    def place(self, index: int) -> int:
        """The place of the position that is sent index-th."""
        beat, lane = divmod(index, self._framing.lanes)
        return beat << self._lane_bits | lane

    def elaborate(self, platform: object) -> Module:
        m, lanes = Module(), self._framing.lanes
        beat = Signal(ceil_log2(self._framing.beats))
        with m.If(self.i_valid):
            m.d.sync += beat.eq(Mux(self.i_last, 0, beat + 1))
        entries = []
        for lane in range(lanes):
            sorter = Sorter(key=self._bits, tag=len(beat), depth=self._depth)
            m.submodules[f"sorter_{lane}"] = sorter
            magnitude = self.i_magnitudes.word_select(lanes - 1 - lane, self._bits)
            if lane >= lanes - self._framing.padding:
                magnitude |= self.i_last.replicate(self._bits)
            m.d.comb += [
                sorter.i_valid.eq(self.i_valid),
                sorter.i_entry.eq(Cat(beat, magnitude)),
                sorter.i_last.eq(self.i_last),
            ]
            entries += [Cat(Const(lane, self._lane_bits), entry) for entry in sorter.least]
        done = delay_by(m, self.i_valid & self.i_last, 1, "sorted", reset=True)
        if lanes > 1:
            done, entries = self._merge(m, done, entries)
        m.d.comb += self.o_valid.eq(done)
        m.d.comb += [place.eq(entry) for place, entry in zip(self.places, entries, strict=True)]
        return m

    def _merge(self, m: Module, start: Value, entries: list[Value]) -> tuple[Value, list[Value]]:
        """Sort all lanes' entries. They come in no order, so the place is part of the key."""
        width = len(entries[0])
        m.submodules.merging = merging = Timer(len(entries))
        m.submodules.merger = merger = Sorter(key=width, tag=0, depth=self._count)
        queue = Signal(width * len(entries), reset_less=True)
        m.d.sync += queue.eq(Mux(start, Cat(entries), queue[width:]))
        m.d.comb += [
            merging.start.eq(start),
            merger.i_valid.eq(merging.step),
            merger.i_entry.eq(queue[:width]),
            merger.i_last.eq(merging.last),
        ]
        return delay_by(m, merging.last, 1, "merged", reset=True), list(merger.least)
