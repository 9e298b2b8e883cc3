"""Giving the decoded bits in order, with the status of their frame."""

from amaranth import Cat, Const, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import COUNT_BITS, ViterbiPlan
from majlogic.gen.decoders.viterbi.schedule import BANKS
from majlogic.hdl import soft
from majlogic.hdl.decoders.viterbi.steps import BlockCounter, step_note
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.storage import ram


class Results(wiring.Component):
    """Reads each decoded block forwards, encodes it again, and counts what that contradicts.

    A bit is given as it leaves the encoder's register. The last one of a frame therefore goes with
    a count that includes the tail. This is the only stage that waits for the sink.

    Ports:
        admits, note_address, note: From the sequencer.
        gives, bits_address, bits, finished: From the traceback.
        reading: The bank that is being read.
        judge, metric, rejected: To and from the noise test, if there is one.
    """

    def __init__(self, plan: ViterbiPlan) -> None:
        self._plan, self._stride = plan, 1 if plan.is_shared else 2
        self._depth = BANKS << (plan.traceback - 1).bit_length()
        super().__init__(
            {
                "admits": In(1),
                "note_address": In(range(self._depth)),
                "note": In(step_note(plan)),
                "gives": In(1),
                "bits_address": In(range(self._depth // self._stride)),
                "bits": In(self._stride),
                "finished": In(range(BANKS)),
                "reading": Out(range(BANKS)),
                "judge": Out(1),
                "metric": Out(range(plan.code.n * plan.surest + 1)),
                "rejected": In(1),
                "o": Out(stream.Signature(1)),
                "last": Out(1),
                "failed": Out(1),
                "errors": Out(COUNT_BITS),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, body, plan, code = Module(), Module(), self._plan, self._plan.code
        advance = wire_of(m, "advance", self.o.ready | ~self.o.valid)
        has_block = wire_of(m, "has_block", self.finished != self.reading)
        place = BlockCounter(body, "read", has_block, length=plan.traceback, banks=BANKS)
        address, layout = Cat(place.index, place.bank), step_note(plan)
        write_note, (read_note,) = ram(
            m,
            "notes",
            layout.size,
            self._depth,
            doc="What is needed of each step once it is decoded.",
        )
        write_bits, (read_bits,) = ram(
            m, "bits", self._stride, self._depth // self._stride, doc="Puts the bits in order."
        )
        m.d.comb += [
            self.reading.eq(place.bank),
            write_note.en.eq(self.admits),
            write_note.addr.eq(self.note_address),
            write_note.data.eq(self.note),
            write_bits.en.eq(self.gives),
            write_bits.addr.eq(self.bits_address),
            write_bits.data.eq(self.bits),
            read_note.en.eq(advance),
            read_note.addr.eq(address),
            read_bits.en.eq(advance),
            read_bits.addr.eq(address[self._stride - 1 :]),
        ]

        is_read, fresh = delay_by(body, has_block, 1, "is_read", reset=True), layout(read_note.data)
        bit = read_bits.data
        if self._stride == 2:
            bit = bit.bit_select(delay_by(body, address[0], 1, "is_odd"), 1)
        register = Signal(code.constraint_length)
        note = Signal(layout)
        body.d.sync += note.eq(Mux(is_read, fresh, 0))
        with body.If(is_read):
            if code.tail == "biting":
                start = Signal(code.memory, name="first_bits", reset_less=True)
                with body.If(fresh.repeats | ~fresh.emits):
                    body.d.sync += start.eq(Cat(start[1:], bit))
                bit = Mux(fresh.repeats, start[0], bit)
            body.d.sync += register.eq(Cat(register[1:], bit))

        counted = note.counted if code.is_punctured else note.counted.replicate(code.outputs)
        encoded = Cat((register & generator).xor() for generator in code.generators)
        hard = Cat(value[-1] for value in note.values)
        unlike = (encoded ^ Cat(map(Const, map(int, code.inverted))) ^ hard) & counted
        self._give(body, note, register[0], wire_of(body, "unlike", unlike), advance)
        m.submodules.stalled = EnableInserter(advance)(body)
        return m

    def _give(self, m: Module, note: Value, bit: Value, unlike: Value, advance: Value) -> None:
        """`unlike` marks the values of the step's `note` that the result contradicts."""
        plan, wait = self._plan, 2 if self._plan.noise else 0
        emits, closes, malformed = (
            delay_by(m, note[name].any(), 1 + wait, name, reset=True)
            for name in ("emits", "closes", "malformed")
        )
        m.d.sync += [
            self.o.valid.eq(emits),
            self.o.payload.eq(delay_by(m, bit, 1 + wait, "bit", reset=True)),
            self.last.eq(closes),
        ]
        more = delay_by(m, _ones(unlike), 1 + wait, "more", reset=True)
        errors = self._count(m, more, malformed)
        if not plan.noise:
            m.d.sync += self.failed.eq(malformed)
            m.d.comb += self.errors.eq(errors)
            return

        unlike = delay_by(m, unlike, 1, "unlike", reset=True)
        sizes = (
            Mux(contradicts, delay_by(m, soft.magnitude(value), 1, f"size_{output}"), 0)
            for output, (contradicts, value) in enumerate(zip(unlike, note.values, strict=True))
        )
        cost = delay_by(m, sum(sizes), 1, "cost", reset=True)
        m.d.sync += self.metric.eq(Mux(closes, cost, self.metric + cost))
        m.d.comb += [
            self.judge.eq(closes & advance),
            self.failed.eq(self.rejected),
            self.errors.eq(Mux(self.rejected, 0, errors)),
        ]

    def _count(self, m: Module, more: Value, malformed: Value) -> Value:
        """Add up `more` over each frame. The sum stays at its largest value once it overflows.

        It restarts in plain gates. Resets that differ from bit to bit would break the carry chain.
        """
        code, low = self._plan.code, len(more)
        width = max(code.n.bit_length(), low) if code.data_bits else COUNT_BITS + 1
        count = Signal(min(width, COUNT_BITS + 1))
        is_full = Signal()
        clears = malformed | self.last
        total = Cat(count[:low] & ~self.last.replicate(low), count[low:]) + more
        m.d.sync += count.eq(
            total & ~Cat(malformed.replicate(low), clears.replicate(len(count) - low))
        )
        if len(count) <= COUNT_BITS:
            return count
        has_overflowed = wire_of(m, "has_overflowed", count[-1] | is_full)
        m.d.sync += is_full.eq(has_overflowed & ~clears)
        return count[:-1] | has_overflowed.replicate(COUNT_BITS)


def _ones(bits: Value) -> Value:
    """How many of a few bits are 1, as a table, which is faster than a carry chain."""
    return Cat(
        bits.matches(*(each for each in range(1 << len(bits)) if each.bit_count() >> place & 1))
        for place in range(len(bits).bit_length())
    )
