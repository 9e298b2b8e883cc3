"""The Viterbi decoder inside a link."""

from amaranth import Cat, EnableInserter, Module, Signal
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.link.plan import LinkPlan
from majlogic.hdl.decoders.viterbi.decoding import ViterbiDecoder
from majlogic.hdl.link.search import MARKS, bit_layout
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.link.values import in_order
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.storage import ram


class InnerDecoder(Stage):
    """Decodes the aligner's steps without end, and counts the symbols that each bit contradicts.

    It carries the aligner's marks past the Viterbi decoder. Each comes with its marker's last bit.
    """

    def __init__(self, plan: LinkPlan, viterbi: ViterbiDecoder, steps: data.Layout) -> None:
        self._plan, self._viterbi = plan, viterbi
        super().__init__(
            {"i": In(stream.Signature(steps)), "o": Out(stream.Signature(bit_layout(plan)))}
        )

    def elaborate(self, platform: object) -> Module:
        m, body, step, given = Module(), Module(), self.i.payload, self.o.payload
        code = self._plan.code.convolutional
        assert code
        m.submodules.viterbi = viterbi = self._viterbi
        advance = wire_of(m, "advance", self.o.ready | ~self.o.valid)
        m.d.comb += [
            viterbi.i.valid.eq(self.i.valid),
            viterbi.i.payload.eq(step.data),
            self.i.ready.eq(viterbi.i.ready),
            viterbi.o.ready.eq(advance),
        ]

        notes = data.StructLayout({"signs": code.outputs, "known": code.outputs, "marks": MARKS})
        depth = 1 << (viterbi.capacity + 1).bit_length()
        write, (read,) = ram(m, "notes", notes.size, depth, doc="What came with each trellis step.")
        symbols, note = in_order(step.data, viterbi.takes.alphabet), notes(read.data)
        signs, known = Cat(each[-1] for each in symbols), Cat(each.any() for each in symbols)
        m.d.comb += [
            write.en.eq(self.i.valid),
            write.data.eq(Cat(signs, known, step.marks)),
            read.en.eq(advance),
        ]
        taken, reached = Signal(range(depth)), Signal(range(depth))
        m.d.comb += [write.addr.eq(taken), read.addr.eq(reached)]
        with m.If(self.i.valid & self.i.ready):
            m.d.sync += taken.eq(taken + 1)

        register = Signal(code.constraint_length)
        with body.If(viterbi.o.valid):
            body.d.sync += [
                reached.eq(reached + 1),
                register.eq(Cat(register[1:], viterbi.o.payload)),
            ]
        outputs = zip(code.generators, code.inverted, strict=True)
        encoded = Cat((register & generator).xor() ^ inverted for generator, inverted in outputs)
        is_read = delay_by(body, viterbi.o.valid, 1, "is_read", reset=True)
        body.d.sync += self.o.valid.eq(is_read)
        body.d.comb += [
            given.data.eq(delay_by(body, register[-1], 1, "bit")),
            given.wrong.eq(sum(delay_by(body, (encoded ^ note.signs) & note.known, 1, "unlike"))),
        ]
        if self._plan.correlation:
            with body.If(is_read):
                marks = delay_by(
                    body, note.marks.as_value(), self._plan.marker_steps + 1, "marks", reset=True
                )
            body.d.comb += given.marks.eq(marks)
        m.submodules += EnableInserter(advance)(body)
        return m
