"""The Type I decoder whose status costs little more than a counter."""

from functools import partial

from amaranth import Cat, Const, Module, Mux, Signal, Value, unsigned

from majlogic.gen.algebra import bits, poly
from majlogic.gen.decoders.majority.builds import reads_a_rom
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.decoders.majority.size import ensure_buildable
from majlogic.gen.logic.counting import Count, count_digits, saturates, total
from majlogic.gen.logic.status import status_of
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.buffer import banked_buffer
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.cyclic.wire import add_mask
from majlogic.hdl.decoders.majority.blocks import gates_and_checks
from majlogic.hdl.decoders.majority.trial import Probe, Trial
from majlogic.hdl.late_stall import OVERRUN, stall_late
from majlogic.hdl.schematic import Block, Route, Schematic
from majlogic.hdl.shell import Intake, stall_as_one
from majlogic.hdl.signals import ANY_START, delay_by, gate_mux, stage, wire_of
from majlogic.hdl.storage import rom

_MANY_CHECKS = 64
"""From this many check bits on, the stall enables so many registers that it is slow to arrive."""


class ReencodingDecoder(DecoderCore):
    """A Type I majority-logic decoder that takes a bit each clock, with no gap between words.

    A front register divides each word by the generator. A ring then turns that syndrome while the
    message bits are voted on, and each flip goes back into the ring as it leaves the pipeline. What
    the ring holds after the last is the difference between the check bits that were received and
    those of the corrected message. So the result is a codeword by construction, the check bits need
    no vote, and the status is a count of the flips and of the ones that are left in the ring.

    The latency is n + 3 clocks whatever the pipeline, and one more with a skid buffer.

    Attributes:
        trials: Declared as the decoder is elaborated, with their probes.
    """

    def __init__(self, design: MajorityDesign) -> None:
        super().__init__(design)
        self._layout = Layout.of(design)
        self._place = self._layout.leading_place(design.pipeline)
        self._skid = design.optimize == "speed"
        self.cycles_per_word, self.latency = design.code.n, design.code.n + 3 + self._skid

    def elaborate(self, platform: object) -> Module:
        m, design, layout = Module(), self.design, self._layout
        ensure_buildable(design)
        n, k, pipeline = design.code.n, design.code.k, design.pipeline
        intake = Intake(1)
        intake.module.submodules.arriving = arriving = Counter(n)
        m.d.comb += arriving.step.eq(intake.step)
        bit = add_mask(m, layout, intake.beat, arriving)
        front = self._syndrome(intake.module, bit, arriving)

        load = delay_by(m, arriving.step & arriving.last, 1, "load", reset=True)
        sweep = Sweep.after(m, "turn", load, n)
        # Flips leave the pipeline while `correcting`, and the ring then empties while `draining`.
        starts = sweep.at(pipeline - 1) if pipeline > 1 else sweep.first & sweep.running
        stops, ending = sweep.at(k + pipeline - 1), delay_by(m, sweep.last, 1, "ending", reset=True)
        correcting = Signal()
        draining = Signal()
        finished = Signal(init=1, attrs={ANY_START: 1})
        m.d.sync += [
            correcting.eq(starts | (correcting & ~stops)),
            draining.eq(stops | (draining & ~sweep.last)),
            finished.eq(ending | (finished & ~correcting)),
        ]

        ring = Signal(n - k, reset_less=True)
        decision = stage(m, "decision", "Sums the checks, and votes on which bits to flip.")
        wrong = delay_by(m, self._vote(decision, ring), 1, "wrong")
        flip, turned = (
            wire_of(m, "flip", wrong & correcting),
            wire_of(m, "turned", self._times_x(ring)),
        )
        # With its top stage held at zero the ring has no feedback, and shifts out what it holds.
        top = (turned[-1] ^ flip) & ~draining
        m.d.sync += ring.eq(gate_mux(load, front, Cat(turned[:-1], top)))

        # The pipeline has taken some of the check bits' clocks, so they leave at several stages.
        first, *others = (turned[at] & draining for at in range(n - k - 1, -1, pipeline - n + k))
        checker = stage(m, "status_checker", "Counts the bits that differ from the result's word.")
        late = self._skid and pipeline > OVERRUN and n - k >= _MANY_CHECKS
        clear = (
            finished & delay_by(m, finished, OVERRUN, "finished", reset=True) if late else finished
        )
        failed, errors = self._status(checker, Cat(flip | first, *others), clear)

        word, buffer = self._message(m, intake, bit, arriving, load, sweep)
        data = Signal(reset_less=True)
        valid = Signal()
        # The message's last bit waits here for the status.
        m.d.sync += [
            data.eq(gate_mux(correcting, word ^ wrong, data)),
            valid.eq((correcting & ~stops) | ending),
        ]

        probe = Probe(
            ring, layout.flips(self._place)[-1], range(2 + self._skid, 2 + self._skid + k)
        )
        self.trials = [Trial(word, flip, probes=[probe])]
        self.schematic = self._schematic(front, ring, decision, data, checker, buffer)
        stall = stall_late if late else partial(stall_as_one, skid=self._skid)
        return stall(
            self,
            m,
            valid=valid,
            data=data,
            last=finished,
            failed=failed,
            errors=errors,
            intake=intake,
        )

    def _times_x(self, register: Value) -> Value:
        taps = Const(self._layout.generator, len(register))
        return Cat(0, register[:-1]) ^ (taps & register[-1].replicate(len(register)))

    def _syndrome(self, m: Module, bit: Value, arriving: Counter) -> Signal:
        """The word modulo the generator, scaled so that its first bit lies at the leading place."""
        layout, n = self._layout, self.design.code.n
        front = Signal(poly.degree(layout.generator), reset_less=True)
        scale = poly.remainder(1 << (self._place - n + 1) % layout.period, layout.generator)
        kept = wire_of(m, "kept", front & ~arriving.at(0).replicate(len(front)))
        following = self._times_x(kept) ^ (Const(scale, len(front)) & bit.replicate(len(front)))
        with m.If(arriving.step):
            m.d.sync += front.eq(following)
        return front

    def _vote(self, m: Module, ring: Value) -> Value:
        """Whether the bit at the leading place is wrong.

        The answer is `pipeline` - 1 clocks late.
        """
        design, wanted = self.design, self._layout.flips(self._place)
        if not reads_a_rom(design):
            circuit = Circuit(design.target)
            decided = self._layout.decide(circuit, circuit.take(ring), 0, wanted)
            return circuit.build(m, decided, registers=design.pipeline - 1)
        (gate,) = design.plan.gates
        checks = [bits.rotate(total.check, self._place, self._layout.period) for total in gate.sums]
        readings = (
            sum(bits.parity(syndrome & check) << at for at, check in enumerate(checks))
            for syndrome in range(1 << len(ring))
        )
        table = [int(gate.subcodes[0].scores[reading] >= gate.threshold) for reading in readings]
        wrong = rom(m, "table", unsigned(1), table, ring, Const(1))
        return delay_by(m, wrong, design.pipeline - 2, "wrong")

    def _status(self, m: Module, ones: Value, clear: Value) -> tuple[Value, Value]:
        """Count the ones since `clear`, and return `failed` and `errors` two clocks after the
        last."""
        limit, circuit = self.design.correct, Circuit(self.design.target)
        digits = count_digits(limit)
        tally = Signal(digits + (not saturates(limit)), reset_less=True)
        held = circuit.take(tally)
        count = Count(held[:digits], *held[digits:])
        found = [Count([one]) for one in circuit.take(delay_by(m, ones, 1, "ones"))]
        following = total(circuit, [count, *found], limit)
        failed, errors = status_of(circuit, self.design, [], count, Count([]))
        # As toggles: Yosys would give a bit that can only be set an enable pin, which is slow.
        toggles = map(circuit.xor, zip(held, [*following.digits, following.overflow], strict=False))
        circuit.name_status(failed, errors)
        made = circuit.build(m, [*toggles, failed, *errors])
        m.d.sync += tally.eq(Mux(clear, 0, tally ^ made[: len(tally)]))
        return made[len(tally)], made[len(tally) + 1 :]

    def _message(
        self, m: Module, intake: Intake, bit: Value, arriving: Counter, load: Value, sweep: Sweep
    ) -> tuple[Value, list[Signal]]:
        """Buffer the message, and return each received bit in step with its flip, and the
        storage."""
        design, k = self.design, self.design.code.k
        if design.target.worth_a_ram(2 * k, 1):
            read = banked_buffer(m, design.target, "buffer", bit, arriving, sweep, wait=2)
            return delay_by(m, read, design.pipeline - 1, "word"), [read]
        gathered = Signal(k, reset_less=True)
        leaving = Signal(k, reset_less=True)
        gathering = arriving.step & arriving.before(k)
        intake.module.d.sync += gathered.eq(gate_mux(gathering, Cat(bit, gathered[:-1]), gathered))
        m.d.sync += leaving.eq(gate_mux(load, gathered, Cat(0, leaving[:-1])))
        return delay_by(m, leaving[-1], design.pipeline, "word"), [gathered, leaving]

    def _schematic(
        self,
        front: Signal,
        ring: Signal,
        decision: Module,
        data: Signal,
        checker: Module,
        buffer: list[Signal],
    ) -> Schematic:
        _, turning, vote, correct, _ = blocks = [
            Block("Front", "gathers the syndrome", [front]),
            Block("Ring", "turns the syndrome while the next comes in", [ring]),
            Block("Vote", gates_and_checks(self.design), [decision]),
            Block("Correct", "add the flips to the message", [data]),
            Block("Status", f"flips and what is left, at most {self.design.correct}", [checker]),
        ]
        waiting = Route(None, correct, Block("Buffer", parts=buffer))
        return Schematic(blocks, waiting, Route(vote, turning, Block("flips")))
