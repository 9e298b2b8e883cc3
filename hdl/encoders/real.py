"""The encoder: one accumulator that walks through the non-zero entries of the matrix."""

from typing import Any

from amaranth import Module, Mux, Signal, signed
from amaranth.lib import data

from majlogic.gen.codes.real import RealCode
from majlogic.gen.decoders.real.certificate import RealDesign
from majlogic.hdl.core import EncoderCore
from majlogic.hdl.signed import add_or_subtract
from majlogic.hdl.storage import ram, rom


class RealEncoder(EncoderCore):
    """Encodes a real-number Reed-Muller code with one accumulator.

    It stores a message, then adds or subtracts one of its samples each clock, as a ROM lists the
    non-zero entries of the generator matrix, column after column.
    """

    def __init__(self, design: RealDesign) -> None:
        super().__init__(design)
        self._terms = _terms(design.code)
        # A clock to read a term, and one to read its sample; the sum is the output register.
        self.latency = len(self._terms) + 3
        self.cycles_per_word = design.code.k + self.latency

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        code = self.design.code
        layout = data.StructLayout({"row": range(code.k), "negative": 1, "closes": 1})
        store, (sample,) = ram(m, "message", code.bits, max(2, code.k))

        row = Signal(range(max(2, code.k)))
        step = Signal(range(len(self._terms)))
        advance = Signal()
        issuing = Signal()
        ending = Signal()
        term = rom(m, "terms", layout, self._terms, step, advance)
        m.d.comb += [
            advance.eq(~self.o.valid | self.o.ready),
            ending.eq(step == len(self._terms) - 1),
            store.addr.eq(row),
            store.data.eq(self.i.payload),
            sample.addr.eq(term.row),
            sample.en.eq(advance),
        ]
        with m.FSM():
            with m.State("load"):
                m.d.comb += [self.i.ready.eq(1), store.en.eq(self.i.valid)]
                with m.If(self.i.valid):
                    m.d.sync += row.eq(row + 1)
                    with m.If(row == code.k - 1):
                        m.d.sync += [row.eq(0), step.eq(0)]
                        m.next = "add"
            with m.State("add"):
                m.d.comb += issuing.eq(1)
                with m.If(advance & ending):
                    m.next = "finish"
                with m.Elif(advance):
                    m.d.sync += step.eq(step + 1)
            with m.State("finish"):
                with m.If(self.o.valid & self.o.ready & self.last):
                    m.next = "load"

        has_term = Signal()
        has_sample = Signal()
        last_term = Signal()
        last_sample = Signal()
        negative = Signal()
        closes = Signal()
        total = Signal(signed(code.alphabet.bits - 1))
        # A sum starts afresh in the clock in which the one before it is taken.
        so_far = Mux(self.o.valid, 0, total)
        added = add_or_subtract(so_far, sample.data.as_signed(), negative)
        with m.If(advance):
            m.d.sync += [
                has_term.eq(issuing),
                has_sample.eq(has_term),
                last_term.eq(ending),
                last_sample.eq(last_term),
                negative.eq(term.negative),
                closes.eq(term.closes),
                total.eq(Mux(has_sample, added, 0)),
                self.o.valid.eq(has_sample & closes),
                self.last.eq(has_sample & last_sample),
            ]
        m.d.comb += self.o.payload.eq(total)
        return m


def _terms(code: RealCode) -> list[dict[str, int]]:
    """The matrix's non-zero entries, column by column. The first row puts one in every column."""
    terms = []
    for column in code.matrix.T.tolist():
        rows = [row for row, entry in enumerate(column) if entry]
        terms += [{"row": r, "negative": column[r] < 0, "closes": r == rows[-1]} for r in rows]
    return terms
