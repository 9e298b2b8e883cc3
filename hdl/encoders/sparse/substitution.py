"""An encoder that solves the sparse checks one block after another, in a RAM."""

from types import SimpleNamespace

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.codes.sparse.encoding import Encoding
from majlogic.gen.decoders.layered.cost import block_rams, share_of_device
from majlogic.gen.decoders.layered.plan import LayeredDesign, fetch_stages
from majlogic.gen.decoders.layered.timing import group_size
from majlogic.hdl.core import Core
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import cat_all, delay_by, taps, wire_of
from majlogic.hdl.sparse.gearing import in_groups
from majlogic.hdl.sparse.parts import ram_in_parts, rom_of_fields, rotate_lanes, turn_bits
from majlogic.hdl.sparse.walk import Walk


class SubstitutionEncoder(Core):
    """Stores the message, runs the code's encoding on it, and reads out the check bits.

    The message passes through as far as the first check bit. The RAM holds the blocks in words of
    `lanes` bits, as `SparseMatrix.split` lays them out.
    """

    def __init__(self, design: LayeredDesign, lanes: int) -> None:
        code, encoding = design.code, design.code.encoding
        self._design, self._lanes, stride = design, lanes, encoding.circulant // lanes
        group = self._group = group_size(code, encoding.circulant, lanes, design.width)
        super().__init__(in_groups(design.encoder_interface, group))
        given = set(code.message + code.shortened)
        # The last sent column is always read out, so that the word ends in that phase.
        check = min(*(set(range(code.matrix.columns)) - given), int(code.sent[-1]) + 1 - group)
        end = code.matrix.columns + code.padding if code.padding else int(code.sent[-1]) + 1
        self._stored, self._read = range(max(given) + 1), range(check, end)

        self._lag = fetch_stages(lanes) + 2
        solving = encoding.terms * stride + len(encoding.steps) * (self._lag + 3)
        self.cycles_per_word = (
            (len(self._stored) + len(self._read)) // group + solving + self._lag + 4
        )
        self._depth = encoding.blocks * stride
        rams = block_rams(self._depth, lanes) + block_rams(
            encoding.terms, 3 * ceil_log2(self._depth)
        )
        self.size = share_of_device(lanes * (ceil_log2(lanes) + 3), rams)

    def elaborate(self, platform: object) -> Module:
        m, code, lanes, group = Module(), self._design.code, self._lanes, self._group
        size, lag = code.encoding.circulant, self._lag
        m.submodules.solver = solver = Solver(code.encoding, lanes, lag)
        storing, reading = Signal(init=1), Signal()
        stored = Walk(m, "storing", self._stored, group)
        read_out = Walk(m, "reading", self._read, group)
        taking = storing & stored.among("taking", code.message)
        is_stored, is_read = stored.step & stored.last, reading & read_out.last
        m.d.comb += [
            stored.step.eq(storing & (self.i.valid | ~taking)),
            read_out.step.eq(reading),
            solver.start.eq(delay_by(m, is_stored, 1, "stored", reset=True)),
        ]
        m.d.sync += [
            storing.eq((storing & ~is_stored) | delay_by(m, is_read, lag, "read", reset=True)),
            reading.eq((reading & ~read_out.last) | solver.done),
        ]

        write, read = ram_in_parts(m, "blocks", lanes, self._depth, group, "The word's blocks.")
        target, source = (walk.place(size, lanes, self._depth) for walk in (stored, read_out))
        bits = Mux(taking, self.i.payload, 0)
        address = Mux(reading, source.block, solver.source)
        amount = Mux(reading, source.part * group, solver.turn)
        amount = Cat(amount, Const(0, lanes))[: turn_bits(lanes)]
        amount = delay_by(m, amount, 2, "amount") if lanes > 1 else amount
        turned = cat_all(rotate_lanes(m, "turned", list(read.data), amount, fetch_stages(lanes)))
        total = Signal(lanes, reset_less=True)
        summed = Mux(solver.continues, total, 0) ^ turned
        m.d.sync += total.eq(Mux(storing, cat_all([bits[::-1]] * (lanes // group)), summed))
        enables = target.enables(storing) | solver.completes.replicate(lanes // group)
        m.d.comb += [
            read.addr.eq(delay_by(m, address, 1, "source")),
            write.addr.eq(delay_by(m, Mux(storing, target.block, solver.target), 1, "target")),
            write.data.eq(total),
            write.en.eq(delay_by(m, enables, 1, "enables")),
        ]

        columns, sent = code.matrix.columns, code.sent.tolist()
        passing = stored.step & stored.among("passing", (c for c in sent if c < self._read.start))
        leaving = reading & read_out.among("sent", [*sent, *range(columns, self._read.stop)])
        found = turned[:group][::-1]
        if code.padding:
            padding = read_out.among("padding", range(columns, self._read.stop))
            found = Mux(delay_by(m, padding, lag, "is_padding"), 0, found)
        valid = passing | delay_by(m, leaving, lag, "leaving", reset=True)
        return stall_as_one(
            self,
            m,
            valid=delay_by(m, valid, 1, "valid", reset=True),
            data=delay_by(m, Mux(storing, bits, found), 1, "data"),
            last=delay_by(m, is_read, lag + 1, "last", reset=True),
            ready=taking,
            skid=False,
        )


class Solver(wiring.Component):
    """Goes through the steps of an encoding. It takes a step's terms once for each word of a block.

    It waits after each step until that has been written, since the next may read it.

    Ports:
        start, done: Begin; the last write has been given.
        source, turn: A word to read, and its rotation.
        continues: `lag` clocks later, add it to the sum so far and not to zero.
        completes, target: Likewise, the sum is then complete and is written there.
    """

    def __init__(self, encoding: Encoding, lanes: int, lag: int) -> None:
        self._encoding, self._lanes, self._lag = encoding, lanes, lag
        self._stride = encoding.circulant // lanes
        address = Out(range(encoding.blocks * self._stride))
        super().__init__(
            {"start": In(1), "source": address, "turn": Out(range(lanes + 1)), "target": address}
            | dict.fromkeys(("done", "continues", "completes"), Out(1))
        )

    def elaborate(self, platform: object) -> Module:
        m, stride, terms = Module(), self._stride, self._encoding.terms
        # The ROM shows the term at `place`. The step's first is at `origin`.
        place, origin = Signal(range(terms + 1)), Signal(range(terms + 1))
        following, issuing, ends_program = Signal.like(place), Signal(), Signal()
        term = self._program(m, following)
        row, last_row = self._row(m, issuing & term.ends)
        ends_step = wire_of(m, "ends_step", issuing & term.ends & last_row)
        with m.If(self.start):
            m.d.comb += following.eq(0)
        with m.Elif(issuing & term.ends & ~last_row):
            m.d.comb += following.eq(origin)
        with m.Else():
            m.d.comb += following.eq(place + issuing)
        written = delay_by(m, ends_step, self._lag + 2, "written", reset=True)
        resume = self.start | (written & ~ends_program)
        m.d.sync += [
            place.eq(following),
            issuing.eq(resume | (issuing & ~ends_step)),
            ends_program.eq(place == terms),
        ]
        m.d.comb += self.done.eq(written & ends_program)
        begins = delay_by(m, resume, 1, "begins", reset=True)
        with m.If(resume):
            m.d.sync += origin.eq(following)
        with m.If(begins):
            m.d.sync += self.target.eq(term.target)
        with m.Elif(self.completes):
            m.d.sync += self.target.eq(self.target + 1)

        offset = delay_by(m, row + term.offset, 1, "offset")
        wraps = wire_of(m, "wraps", offset >= stride)
        m.d.comb += [
            self.source.eq(delay_by(m, term.source, 1, "base") + offset - Mux(wraps, stride, 0)),
            self.turn.eq(delay_by(m, term.turn, 1, "whole_turns") + wraps),
        ]
        more = taps(m, issuing & ~term.ends, self._lag + 2, "more")
        ends = delay_by(m, issuing & term.ends, self._lag + 1, "ends", reset=True)
        m.d.comb += [self.continues.eq(more[-1]), self.completes.eq(ends)]
        return m

    def _program(self, m: Module, address: Value) -> SimpleNamespace:
        """The term at the address, a clock later."""
        stride, steps = self._stride, self._encoding.steps
        terms = [term for step in steps for term in step.terms]
        fields = {
            "source": [block * stride for block, _ in terms],
            "offset": [shift % stride for _, shift in terms],
            "turn": [shift // stride for _, shift in terms],
            "ends": [int(at == 0) for step in steps for at in reversed(range(len(step.terms)))],
            "target": [step.target * stride for step in steps for _ in step.terms],
        }
        return rom_of_fields(m, "terms", fields, address, "The terms of each step of the encoding.")

    def _row(self, m: Module, step: Value) -> tuple[Value, Value]:
        """Which word of the target block is being summed, and whether that is its last."""
        if self._stride == 1:
            return Const(0, 1), Const(1)
        row, last = Signal(range(self._stride)), Signal(name="last_row")
        with m.If(step):
            m.d.sync += [row.eq(Mux(last, 0, row + 1)), last.eq(row == self._stride - 2)]
        return row, last
