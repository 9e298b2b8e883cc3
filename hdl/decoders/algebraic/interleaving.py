"""Interleaved codewords, which take turns in one decoder."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.corrector import Corrector
from majlogic.hdl.decoders.algebraic.lanes import join, split
from majlogic.hdl.schematic import Block, Route, Schematic
from majlogic.hdl.signals import delay_by, wire_of, xor_tree
from majlogic.hdl.storage import ram
from majlogic.hdl.timer import Timer


class Transposer(wiring.Component):
    """Turns a word into its codewords or back, in a memory with a page for each of two words.

    Any `depth` beats in a row of a word hold just one beat of each codeword. They lie at one
    address of as many banks, which are written one at a time and read all at once.

    Ports:
        write, written, write_last: A word's beats, in one order.
        read, read_last: Ask for its beats in the other.
        beat: The answer, two clocks later.
    """

    LATENCY = 2

    def __init__(self, *, depth: int, rows: int, lanes: int, bits: int, parts: bool) -> None:
        self._depth, self._rows, self._lanes, self._bits = depth, rows, lanes, bits
        self._parts = parts
        strobes = {name: In(1) for name in ("write", "write_last", "read", "read_last")}
        super().__init__({**strobes, "written": In(lanes * bits), "beat": Out(lanes * bits)})

    def elaborate(self, platform: object) -> Module:
        m, depth, lanes = Module(), self._depth, self._lanes
        bank, place = self._walk(m, "write", self.write, self.write_last, across=self._parts)
        turn, wanted = self._walk(m, "read", self.read, self.read_last, across=not self._parts)
        stored: list[Value] = []
        for index in range(depth):
            write, (read,) = ram(m, f"bank_{index}", len(self.beat), 1 << len(place))
            m.d.comb += [
                write.addr.eq(place),
                write.data.eq(self.written),
                write.en.eq(self.write & bank.at(index)),
                read.addr.eq(wanted),
            ]
            stored += split(read.data, self._bits)

        if self._parts:
            beats = [stored[codeword::depth] for codeword in range(depth)]
        else:
            sent = [symbol for lane in range(lanes) for symbol in stored[lane::lanes]]
            beats = [sent[first : first + lanes] for first in range(0, len(sent), lanes)]
        chosen = [
            Mux(delay_by(m, turn.at(index), 1, f"turn_{index}"), join(beat), 0)
            for index, beat in enumerate(beats)
        ]
        m.d.comb += self.beat.eq(delay_by(m, xor_tree(chosen), 1, "beat"))
        return m

    def _walk(
        self, m: Module, name: str, step: Value, last: Value, *, across: bool
    ) -> tuple[Counter, Value]:
        """Give each beat's turn and address: in a word's order if `across`, else by codewords."""
        m.submodules[f"{name}_turn"] = turn = Counter(self._depth)
        m.submodules[f"{name}_row"] = row = Counter(self._rows)
        page = Signal(name=f"{name}_page")
        m.d.sync += page.eq(page ^ (step & last))
        if across:
            m.d.comb += [turn.step.eq(step), row.step.eq(step & (turn.last | last))]
            m.d.comb += turn.restart.eq(last if self._lanes > 1 else 0)
        else:
            m.d.comb += [row.step.eq(step), turn.step.eq(step & row.last)]
        return turn, Cat(row.state, page)


class Interleaved(Corrector):
    """Splits a word into its codewords, decodes one after another, and interleaves the results.

    The word fails if any codeword does, and `errors` is their total.
    """

    def __init__(self, inner: Corrector, layout: Layout, *, depth: int, length: int) -> None:
        """`length` is the number of positions that `inner` gives of each codeword."""
        self._inner, self._layout, self._depth, self._length = inner, layout, depth, length
        self._beats_out = -(-depth * length // layout.lanes)
        self._memories: tuple[list[Transposer], list[Transposer]] = [], []
        self.spacing = depth * inner.spacing
        to_last = (depth - 1) * inner.spacing + layout.beats + Transposer.LATENCY
        self.latency = to_last + inner.latency + self._beats_out + Transposer.LATENCY
        super().__init__(lanes=inner.lanes, bits=inner.bits, most_errors=depth * inner.most_errors)

    @property
    def schematic(self) -> Schematic:
        inner = self._inner.schematic
        assert inner.bypass
        first = Block("Deinterleave", f"into {self._depth} codewords", self._memories[0])
        last = Block("Interleave", "and add up the status", self._memories[1])
        bypass = Route(first, inner.bypass.target, inner.bypass.through)
        return inner._replace(blocks=[first, *inner.blocks, last], bypass=bypass)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.datapath = self._inner
        self._deinterleave(m)
        self._interleave(m)
        return m

    def _deinterleave(self, m: Module) -> None:
        layout, inner, marks = self._layout, self._inner, int(self._layout.plan.erasures)
        m.submodules.deinterleaver = memory = Transposer(
            depth=self._depth,
            rows=layout.beats,
            lanes=self.lanes,
            bits=self.bits + marks,
            parts=True,
        )
        m.submodules.clock = clock = Timer(inner.spacing)
        m.submodules.codeword_in = codeword = Counter(self._depth)
        self._memories[0].append(memory)
        arriving = zip(split(self.i_symbol, self.bits), split(self.i_erased, 1), strict=True)
        ending = clock.at(layout.beats - 1)
        m.d.comb += [
            memory.write.eq(self.i_valid),
            memory.written.eq(join([Cat(symbol, mark[:marks]) for symbol, mark in arriving])),
            memory.write_last.eq(self.i_last),
            clock.start.eq((self.i_valid & self.i_last) | (clock.last & ~codeword.last)),
            codeword.step.eq(clock.last),
            memory.read.eq(clock.step & clock.before(layout.beats)),
            memory.read_last.eq(ending & codeword.last),
        ]
        lanes = split(memory.beat, self.bits + marks)
        inner.feed(
            m,
            delay_by(m, memory.read, Transposer.LATENCY, "parted", reset=True),
            join([lane[: self.bits] for lane in lanes]),
            join([lane[self.bits :] for lane in lanes]),
            delay_by(m, ending, Transposer.LATENCY, "parted_last"),
        )

    def _interleave(self, m: Module) -> None:
        inner, rows = self._inner, -(-self._length // self.lanes)
        m.submodules.interleaver = memory = Transposer(
            depth=self._depth, rows=rows, lanes=self.lanes, bits=self.bits, parts=False
        )
        m.submodules.codeword_out = codeword = Counter(self._depth)
        m.submodules.beat_out = beat = Timer(self._beats_out)
        self._memories[1].append(memory)
        last = beat.last if self._beats_out > 1 else beat.step
        m.d.comb += [
            codeword.step.eq(inner.o_valid & inner.o_last),
            memory.write.eq(inner.o_valid),
            memory.written.eq(inner.o_symbol),
            memory.write_last.eq(inner.o_last & codeword.last),
            beat.start.eq(codeword.step & codeword.last),
            memory.read.eq(beat.step),
            memory.read_last.eq(last),
            self.o_symbol.eq(memory.beat),
            self.o_valid.eq(delay_by(m, beat.step, Transposer.LATENCY, "given", reset=True)),
            self.o_last.eq(delay_by(m, last, Transposer.LATENCY, "last")),
        ]

        failed = Signal(reset_less=True)
        total = Signal.like(self.errors, reset_less=True)
        with m.If(codeword.step):
            m.d.sync += [
                failed.eq(Mux(codeword.at(0), 0, failed) | inner.failed),
                total.eq(Mux(codeword.at(0), 0, total) + inner.errors),
            ]
        # The next word's codewords are being added up while this one leaves.
        with m.If(delay_by(m, beat.start, 1, "added")):
            status = delay_by(
                m, wire_of(m, "status", Cat(failed, Mux(failed, 0, total))), 1, "status"
            )
        with m.If(delay_by(m, last, 1, "leaving", reset=True)):
            m.d.sync += Cat(self.failed, self.errors).eq(status)
