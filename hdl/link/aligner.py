"""From a convolutional code's symbols to its trellis steps."""

from itertools import product

from amaranth import Cat, Const, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.codes.code import BIT
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.hdl.counter import Counter
from majlogic.hdl.link.correlator import Correlator, correlator_latency, match_layout
from majlogic.hdl.link.search import MARKS
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.link.values import in_order, invert, to_beat
from majlogic.hdl.shell import add_skid_buffer
from majlogic.hdl.signals import delay_by, wire_of


class Aligner(Stage):
    """Groups the symbols into trellis steps, with a zero for each symbol that was not sent.

    Each marker sets the phase and the polarity. Within the frame after it, only a marker that is
    sure changes them. Without a marker, the stream starts with a step's first symbol.

    Ports:
        o: The `data` of a step, and the `marks` of a marker whose known symbols start with it.
    """

    def __init__(self, plan: LinkPlan) -> None:
        assert plan.code.convolutional
        self._plan, self._code, self._lanes = plan, plan.code.convolutional, plan.symbol_lanes
        self._alphabet = SoftAlphabet(plan.soft or 2)
        self._period = self._code.sent_in(len(self._code.sent))
        self.latency = 2
        if found := plan.correlation:
            self.latency += correlator_latency(found) + plan.lookahead // self._lanes
        step = {"data": self._code.outputs * self._alphabet.bits, "marks": MARKS}
        super().__init__(
            {
                "i": In(stream.Signature(self._lanes * plan.alphabet.bits)),
                "o": Out(stream.Signature(data.StructLayout(step))),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, body = Module(), Module()
        valid, values, match = self.i.valid, self.i.payload, Signal(match_layout(self._period))
        near = Cat()
        if not self._plan.soft:
            values = to_beat([Cat(1, bit) for bit in in_order(values, BIT)])
        if found := self._plan.correlation:
            correlator = Correlator(found, self._alphabet, self._lanes, self._period)
            body.submodules.correlator = correlator
            body.d.comb += [correlator.i_valid.eq(valid), correlator.i_values.eq(values)]
            valid, values, match = correlator.valid, correlator.values, correlator.match
            near = correlator.near
        step = Signal(self.o.payload.shape(), reset_less=True)
        ends_step = self._make_steps(body, valid, values, match, near, step)
        ports = self.o.payload.as_value()
        advance = add_skid_buffer(m, self.o, ports, valid=ends_step, beat=step.as_value())
        m.d.comb += self.i.ready.eq(advance)
        m.submodules += EnableInserter(advance)(body)
        return m

    def _make_steps(
        self, m: Module, valid: Value, values: Value, match: data.View, near: Value, step: data.View
    ) -> Value:
        """Drive `step` two clocks after its last symbol, and return whether it is valid."""
        code, lanes, period = self._code, self._lanes, self._period
        # The correlator gives zeros first, so that the stream's first symbol comes in phase 0.
        phase = Signal(range(period), init=(-self._plan.lookahead - lanes) % period)
        following = wire_of(
            m,
            "next_phase",
            Mux(phase >= period - lanes, phase + lanes - period, phase + lanes)[: len(phase)],
        )
        inverted, accepted, later = Signal(), Signal(), Signal()
        recent = Signal((code.outputs - 1 + lanes) * self._alphabet.bits)
        accepts = self._accepts(m, valid, match, following, inverted, accepted)
        with m.If(valid):
            m.d.sync += [
                phase.eq(Mux(accepts, match.phase, following)),
                accepted.eq(accepts),
                later.eq(match.later),
                recent.eq(Cat(values, recent)),
            ]
        if self._plan.code.shows_polarity:
            with m.If(valid & accepts):
                m.d.sync += inverted.eq(match.inverted)

        fresh = delay_by(m, valid, 1, "fresh", reset=True)
        symbols, chosen, ends = in_order(recent, self._alphabet), Signal.like(step.data), Signal()
        for index, sent in enumerate(code.sent):
            for lane in range(lanes):
                taken = iter(symbols[code.outputs + lane - sum(sent) :])
                row = [
                    next(taken) if is_sent else Const(0, self._alphabet.bits) for is_sent in sent
                ]
                with m.If(phase == (code.sent_in(index + 1) - 1 - lane) % period):
                    m.d.comb += [chosen.eq(to_beat(row)), ends.eq(1)]
        flips = Const(0) if self._plan.code.is_transparent else inverted
        outputs = [
            invert(value, flips, self._alphabet) for value in in_order(chosen, self._alphabet)
        ]
        # A marker that starts after the first lane belongs to a step that ends in a later beat.
        near_now, near_later = self._near_in_phase(delay_by(m, near, 1, "near"), phase)
        pending = Signal(3, name="pending_marks")
        marks = wire_of(m, "marks", pending | Cat(accepted & ~later, near_now))
        with m.If(fresh):
            m.d.sync += pending.eq(Cat(accepted & later, near_later) | Mux(ends, 0, marks))
        m.d.sync += [
            step.data.eq(to_beat(outputs)),
            Cat(step.marks.found, step.marks.near).eq(marks),
            step.marks.inverted.eq(inverted),
        ]
        return delay_by(m, fresh & ends, 1, "ends_step", reset=True)

    def _near_in_phase(self, near: Value, phase: Value) -> list[Value]:
        """For the first lane and the others: in which polarity a pattern of this phase is near."""
        patterns = self._plan.correlation.patterns if self._plan.correlation else ()
        sides = [[Const(0), Const(0)], [Const(0), Const(0)]]
        for is_near, (lane, pattern) in zip(
            near, product(range(self._lanes), patterns), strict=True
        ):
            is_in_phase = phase == (pattern.phase - lane) % self._period
            sides[lane > 0][pattern.inverted and self._plan.code.shows_polarity] |= (
                is_near & is_in_phase
            )
        return [Cat(polarities) for polarities in sides]

    def _accepts(
        self,
        m: Module,
        valid: Value,
        match: data.View,
        phase: Value,
        inverted: Value,
        accepted: Value,
    ) -> Value:
        """Whether the match sets the phase. `accepted` is the same of the beat before."""
        if not (correlation := self._plan.correlation):
            return Const(0)
        changes = match.phase != phase
        if not self._plan.code.is_transparent:
            changes |= match.inverted != inverted
        guarded = Signal()
        accepts = wire_of(m, "accepts", match.found & (match.sure | ~changes | ~guarded))
        m.submodules.guard = guard = Counter(correlation.guarded_beats(self._lanes) - 1)
        m.d.comb += [guard.step.eq(valid), guard.restart.eq(accepted)]
        with m.If(valid):
            m.d.sync += guarded.eq(accepts | (guarded & (accepted | ~guard.last)))
        return accepts
