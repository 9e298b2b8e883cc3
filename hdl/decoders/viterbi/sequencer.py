"""The steps that the trellis takes: those received, and those that end a frame."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.schedule import BANKS, pace
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.viterbi.steps import (
    BlockCounter,
    received_step,
    step_note,
    weighed_values,
)
from majlogic.hdl.signals import wire_of


class Sequencer(wiring.Component):
    """Admits a step when there is room for its result, so that the trellis never has to wait.

    After a frame it adds the erasures that bring the best path to state 0, and pads the block.
    In the padding and in a frame's first steps, every state is forced to take its even predecessor.
    All paths then come from state 0, so no metric needs a reset between frames.

    Ports:
        reading: The bank from which results are being given.
        admits: A step is admitted at this edge. Its `note` belongs at `address`.
        step: A clock later; the outputs below hold the step.
        forced: Every state must take its even predecessor.
        is_odd: The step's number is odd.
        final: If the step ends a block, that block is its frame's last.
    """

    def __init__(self, plan: ViterbiPlan) -> None:
        self._plan = plan
        super().__init__(
            {
                "i": In(stream.Signature(received_step(plan))),
                "reading": In(range(BANKS)),
                "admits": Out(1),
                "address": Out(range(BANKS << (plan.traceback - 1).bit_length())),
                "note": Out(step_note(plan)),
                "step": Out(1),
                "forced": Out(1),
                "is_odd": Out(1),
                "final": Out(1),
                "values": Out(weighed_values(plan)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, plan, received = Module(), self._plan, self.i.payload
        taking = Signal(init=1)
        padding = Signal()
        early = Signal(init=1)
        may_step = Signal()
        place = BlockCounter(m, "admitted", self.admits, length=plan.traceback, banks=BANKS)
        has_room = (place.bank + 1)[:-1] != self.reading
        m.d.sync += [may_step.eq(has_room & self._has_rested(m)), self.step.eq(self.admits)]
        m.d.comb += [
            self.i.ready.eq(may_step & taking),
            self.admits.eq(may_step & (self.i.valid | ~taking)),
            self.address.eq(Cat(place.index, place.bank)),
        ]

        ends, malformed = taking & received.last, received.cut | early
        if plan.flush:
            m.submodules.flush = flush = Counter(plan.flush)
            m.d.comb += flush.step.eq(may_step & ~taking & ~padding)
            ends = flush.last
            malformed = Signal(name="was_cut")
            with m.If(taking):
                m.d.sync += malformed.eq(self.i.valid & received.cut)
        is_over = wire_of(m, "is_over", ends | padding)
        with m.If(self.admits):
            m.d.sync += [
                taking.eq((taking & ~received.last) | (is_over & place.last)),
                padding.eq(is_over & ~place.last),
                early.eq((early & (place.index != plan.code.memory - 1)) | (is_over & place.last)),
            ]

        self._note(m, taking, emits=ends | ~(early | padding), closes=ends)
        m.d.comb += self.note.malformed.eq(ends & malformed)
        values = Signal(weighed_values(plan), name="weighed", reset_less=True)
        forced = Signal(reset_less=True)
        final = Signal(reset_less=True)
        with m.If(self.admits if pace(plan) > 1 else 1):
            m.d.sync += [forced.eq(early | padding), final.eq(is_over)]
            for output, value in enumerate(received.values):
                is_known = taking & received.sent[output]
                m.d.sync += values[output].eq(Mux(is_known, self._weigh(value), 0))
        m.d.comb += [self.values.eq(values), self.forced.eq(forced), self.final.eq(final)]
        m.d.comb += self.is_odd.eq(~place.index[0])
        return m

    def _has_rested(self, m: Module) -> Value:
        """Whether the trellis can take another step on the next clock."""
        if pace(self._plan) == 1:
            return Const(1)
        m.submodules.rest = rest = Counter(pace(self._plan) - 1, pauses=False)
        m.d.comb += rest.step.eq(self.admits | ~rest.at(0))
        return ~rest.step

    def _weigh(self, value: Value) -> Value:
        """A hard decision counts as 1 or -1, and the most negative soft value as its neighbour."""
        if not self._plan.soft:
            return Cat(1, value)
        return Cat(value[0] | (value == 1 << len(value) - 1), value[1:])

    def _note(self, m: Module, taking: Value, *, emits: Value, closes: Value) -> None:
        received, note, counts = self.i.payload, self.note, taking
        if self._plan.code.tail == "biting":
            emits, closes = taking & received.emits, taking & received.closes
            counts = emits
            m.d.comb += note.repeats.eq(taking & received.repeats)
        m.d.comb += [note.emits.eq(emits), note.closes.eq(closes)]
        m.d.comb += note.counted.eq(Mux(counts, received.sent, 0))
        for kept, value in zip(note.values, received.values, strict=True):
            m.d.comb += kept.eq(value[-len(kept) :])
