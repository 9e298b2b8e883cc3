"""The RAM in which words wait for their errors."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by
from majlogic.hdl.storage import ram


class Buffer(wiring.Component):
    """Holds each word from its arrival until the search corrects it.

    If every word is read before the next but one arrives, two pages are enough, and the counters
    of the beats address them. Otherwise the RAM is a ring with two counters of its own.

    Args:
        arriving: The counter of the beats that are written, if the decoder has one.
        leaving: The counter of the beats that are read.
        wait: The clocks from a word's last write to its first read.
        spacing: The fewest clocks between the last writes of two words.

    Ports:
        write, write_last, written: The beats that arrive.
        read, read_last: Ask for the oldest beat.
        beat: The answer, a clock later.
    """

    def __init__(
        self, width: int, arriving: Counter | None, leaving: Counter, *, wait: int, spacing: int
    ) -> None:
        beats = leaving.length
        later = min(wait, beats * (wait // spacing + 1))
        self._ring_bits = ceil_log2(beats + later + 2)
        has_pages = wait <= spacing and len(leaving.state) < self._ring_bits
        self._counters = (arriving, leaving) if arriving and has_pages else None
        strobes = dict.fromkeys(("write", "write_last", "read", "read_last"), In(1))
        super().__init__({**strobes, "written": In(width), "beat": Out(width)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        written: Value = self.written
        if self._counters:
            writing = _page_address(m, "write", self._counters[0], self.write & self.write_last)
            reading = _page_address(m, "read", self._counters[1], self.read_last)
        else:
            # The counter lies beside the RAM, far from the input, so a beat gets a clock to travel.
            written = delay_by(m, written, 1, "written")
            step = delay_by(m, self.write, 1, "write", reset=True)
            writing = _ring_address(m, "write", self._ring_bits, step)
            reading = _ring_address(m, "read", self._ring_bits, self.read)
        write, (read,) = ram(m, "words", len(self.beat), 1 << len(writing))
        # The next free place is written on every clock, which keeps `write` away from the RAM.
        m.d.comb += [write.addr.eq(writing), write.data.eq(written), write.en.eq(1)]
        m.d.comb += [read.addr.eq(reading), self.beat.eq(read.data)]
        return m


def _page_address(m: Module, name: str, beat: Counter, ends: Value) -> Value:
    page = Signal(name=f"{name}_page")
    m.d.sync += page.eq(page ^ ends)
    return Cat(beat.state, page)


def _ring_address(m: Module, name: str, bits: int, step: Value) -> Value:
    m.submodules[f"{name}_address"] = address = Counter((1 << bits) - 1)
    m.d.comb += address.step.eq(step)
    return address.state
