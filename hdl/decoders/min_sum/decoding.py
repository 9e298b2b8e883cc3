"""The top level of the min-sum decoder."""

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.decoders.min_sum.plan import MinSumDesign, clocks_a_word
from majlogic.hdl import soft
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.buffer import banked_buffer
from majlogic.hdl.cyclic.division import clear_lanes
from majlogic.hdl.cyclic.output import later, sent
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.cyclic.wire import add_mask
from majlogic.hdl.decoders.min_sum import status
from majlogic.hdl.decoders.min_sum.ring import Ring
from majlogic.hdl.decoders.min_sum.schedule import Schedule
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.soft_noise import add_noise_gate


class MinSumDecoder(DecoderCore):
    """Layered min-sum on a Type II ring of soft values, which turns once in each pass.

    A word that arrives as a codeword takes no pass. Any other turns until a pass ends with its
    checks satisfied, or the passes run out. Its hard decisions then move to a register of their
    own, and leave while the next word loads. On the way they are divided by the generator, so
    that only a codeword is accepted.

    A word of b beats that takes p passes of N clocks is followed by the next after pN + b + 4.
    """

    fixed_timing = False

    def __init__(self, design: MinSumDesign) -> None:
        super().__init__(design)
        self.cycles_per_word = clocks_a_word(design, design.plan.passes)
        self.latency = self.cycles_per_word + 1 + status.clocks(design)

    def elaborate(self, platform: object) -> Module:
        m, design = Module(), self.design
        plan, beats = design.plan, self.takes.beats

        m.submodules.arriving = arriving = Counter(beats)
        m.submodules.schedule = schedule = Schedule(plan)
        m.submodules.ring = ring = Ring(design)
        intake = stage(m, "intake", "Scales the soft values, and tests their hard decisions.")
        hard, values, damaged = self._intake(intake, arriving)
        m.d.comb += [
            arriving.step.eq(self.i.valid & ~schedule.busy),
            schedule.taken.eq(arriving.step),
            schedule.arrived.eq(arriving.step & arriving.last),
            schedule.damaged.eq(damaged),
            schedule.odd.eq(ring.odd),
            ring.beat.eq(values),
            ring.turning.eq(schedule.turning),
            ring.moving.eq(schedule.moving),
        ]

        sweep = Sweep.after(m, "leaving", schedule.stop, beats, lag=1)
        stopped = delay_by(m, schedule.stop, 1, "stop")
        result = Signal(beats * design.width, reset_less=True)
        found = Cat(Const(0, self.takes.padding), ring.signs)
        m.d.sync += result.eq(Mux(stopped, found, result.shift_left(design.width)[: len(result)]))
        beat = wire_of(m, "decided", result[-design.width :])
        if gate := add_noise_gate(m, self, arriving):
            hard = Cat(hard, *map(soft.magnitude, soft.lanes(self.i.payload, plan.soft_bits)))
        received = banked_buffer(m, design.target, "buffer", hard, arriving, sweep, wait=1)
        checker = stage(m, "status", "Divides the result by the generator, and counts its changes.")
        failed, errors = status.status(checker, design, sweep, beat, received, gate)
        data, valid, last = later(m, sent(m, design, sweep, beat), status.clocks(design) - 1)

        first = Block("Intake", "tests the hard decisions", [intake])
        cells = Block("Ring", f"{plan.length} values of {plan.value_bits} bits", ring.cells)
        checks = Block("Checks", "the least magnitude of the other taps", ring.units)
        held = Block("Result", "the last hard decisions", [result])
        final = Block("Status", "divides, and counts the changes", [checker, *filter(None, [gate])])
        signs = f"{{:0{design.code.n}b}}"
        self.schematic = Schematic(
            blocks=[first, cells, checks, held, final],
            bypass=Route(None, final, Block("Buffer", parts=[received])),
            feedback=Route(checks, cells, Block("messages")),
            events=[
                Event(schedule.beginning, f"a pass begins on {signs}", [ring.signs]),
                Event(schedule.turning & ring.odd, "messages land from a check that is odd"),
                Event(stopped, f"the result is {signs}", [ring.signs]),
            ],
            legend="The ring is shown by its hard decisions, less any mask.",
        )
        return stall_as_one(
            self,
            m,
            valid=valid,
            data=data,
            last=last,
            failed=failed,
            errors=errors,
            ready=~schedule.busy,
            skid=design.optimize == "speed",
        )

    def _intake(self, m: Module, arriving: Counter) -> tuple[Value, Value, Value]:
        """Return the unmasked hard decisions, the ring's next values, and the flag `damaged`."""
        design, plan = self.design, self.design.plan
        lanes = soft.lanes(self.i.payload, plan.soft_bits)
        on_wire = Cat(map(soft.hard_decision, lanes))
        unmasked = add_mask(m, Beats(design.code, design.width), on_wire, arriving)
        hard = wire_of(m, "hard", clear_lanes(unmasked, self.takes.padding, arriving.last))
        sizes = (Cat(Const(0, plan.input_shift), soft.magnitude(lane), 0) for lane in lanes)
        signed = (size ^ sign.replicate(len(size)) for size, sign in zip(sizes, hard, strict=True))
        values = delay_by(m, Cat(signed), 1, "values")

        signs = wire_of(m, "signs", values[plan.value_bits - 1 :: plan.value_bits])
        first = delay_by(m, arriving.at(0), 1, "first")
        step = delay_by(m, arriving.step, 1, "step")
        damaged = status.is_no_codeword(m, design, signs, first, step)
        return hard, values, delay_by(m, damaged, 1, "damaged")
