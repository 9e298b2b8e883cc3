"""Going round a tail-biting frame."""

from collections.abc import Mapping

from amaranth import Cat, Module, Mux, Shape, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.counter import Counter
from majlogic.hdl.storage import ram


class Replay(wiring.Component):
    """Stores a frame of `length` entries, then gives `count` of them from `start`, round and round.

    It takes the next frame meanwhile.

    Ports:
        i: The entries. It counts them.
        o: `entry`, and a flag for each of the `marks`, which is high at those counts.
    """

    def __init__(
        self, shape: object, *, length: int, start: int, count: int, marks: Mapping[str, range]
    ) -> None:
        self._length, self._start, self._count, self._marks = length, start % length, count, marks
        self._width = Shape.cast(shape).width
        given = data.StructLayout({"entry": shape} | dict.fromkeys(marks, 1))
        super().__init__({"i": In(stream.Signature(shape)), "o": Out(stream.Signature(given))})

    def elaborate(self, platform: object) -> Module:
        m, length = Module(), self._length
        written = Signal(range(length))
        place = Signal(range(length), init=self._start)
        write_bank = Signal()
        read_bank = Signal()
        full = Signal(2)
        write, (read,) = ram(m, "frames", self._width, 2 << len(place), doc="Holds two frames.")
        m.submodules.count = count = Counter(self._count)

        moves, has_frame = self.o.ready | ~self.o.valid, full.bit_select(read_bank, 1)
        m.d.comb += [
            self.i.ready.eq(~full.bit_select(write_bank, 1)),
            write.en.eq(self.i.valid & self.i.ready),
            write.addr.eq(Cat(written, write_bank)),
            write.data.eq(self.i.payload),
            count.step.eq(moves & has_frame),
            read.en.eq(moves),
            read.addr.eq(Cat(place, read_bank)),
            self.o.payload.entry.eq(read.data),
        ]
        with m.If(write.en):
            m.d.sync += written.eq(written + 1)
            with m.If(written == length - 1):
                m.d.sync += [written.eq(0), write_bank.eq(~write_bank)]
                m.d.sync += full.bit_select(write_bank, 1).eq(1)
        with m.If(count.step):
            m.d.sync += place.eq(Mux(place == length - 1, 0, place + 1))
            with m.If(count.last):
                m.d.sync += [place.eq(self._start), read_bank.eq(~read_bank)]
                m.d.sync += full.bit_select(read_bank, 1).eq(0)
        for name, counts in self._marks.items():
            flag = Signal(name=name, reset_less=True)
            m.d.comb += self.o.payload[name].eq(flag)
            with m.If(moves):
                m.d.sync += flag.eq(~count.before(counts.start) & count.before(counts.stop))
        with m.If(moves):
            m.d.sync += self.o.valid.eq(has_frame)
        return m
