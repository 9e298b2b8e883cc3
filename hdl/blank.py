"""`--blank`: a word with few zeros is an erased sector, whatever its decoder makes of it."""

from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.design import Design
from majlogic.gen.interface import Framing
from majlogic.gen.logic.counting import Count, at_least, count_ones
from majlogic.gen.logic.network import Bit
from majlogic.gen.shell import Shell
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import Core
from majlogic.hdl.counter import Counter
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, gate_mux, wire_of


class Result(NamedTuple):
    """A beat that a decoder gives, by the names that `stall_as_one` has for its parts."""

    valid: Value
    data: Value
    last: Value
    failed: Value
    errors: Value
    syndrome: Value = Const(0, 0)
    unused: Value = Const(0, 0)

    def later(self, m: Module, clocks: int, name: str) -> "Result":
        """The same beat, some clocks later."""
        return Result._make(
            delay_by(m, value, clocks, f"{name}_{part}", reset=part == "valid")
            for part, value in self._asdict().items()
        )


class ZeroCounter(wiring.Component):
    """Counts the zeros of each word, and tells whether it is an erased sector.

    Ports:
        valid, last, zeros, erased: A beat, as a flag for each zero and each erasure in it.
        done: High `latency` clocks after a word's last beat.
        verdict: Goes with `done`. `zeros` means something only if `blank` is high.
    """

    def __init__(self, design: Design, *, stages: int, accumulates: bool) -> None:
        self._design, self._stages, self._accumulates = design, stages, accumulates
        self._most = design.blank or 0
        self.latency = stages + accumulates
        lanes = design.word.lanes
        verdict = data.StructLayout({"blank": 1, "zeros": range(self._most + 1)})
        beat = {"zeros": In(lanes), "erased": In(lanes * design.erasures)}
        super().__init__(
            {"valid": In(1), "last": In(1), **beat, "done": Out(1), "verdict": Out(verdict)}
        )

    def elaborate(self, platform: object) -> Module:
        m, circuit = Module(), Circuit(self._design.target)
        counted = [(self.zeros, self._most), (self.erased, 2 * self._most)]
        if self._accumulates:
            counted = [(Mux(self.valid, flags, 0)[: len(flags)], most) for flags, most in counted]
        counts = [count_ones(circuit, circuit.take(flags), most) for flags, most in counted]
        stages = self._stages
        if self._accumulates:
            parts = [bit for count in counts for bit in (*count.digits, count.overflow)]
            in_beat, split = circuit.build(m, parts, registers=stages), len(counts[0].digits) + 1
            circuit, stages = Circuit(self._design.target), 0
            totals = self._accumulate(m, [in_beat[:split], in_beat[split:]])
            counts = [Count(bits[:-1], bits[-1]) for bits in map(circuit.take, totals)]
        verdict = circuit.build(m, self._judge(circuit, *counts), registers=stages)
        m.d.comb += self.verdict.as_value().eq(verdict)
        return m

    def _accumulate(self, m: Module, counts: list[Value]) -> list[Value]:
        """Add up the counts of a word's beats. The top bit of each says that it has overflowed."""
        ended = delay_by(m, self.valid & self.last, self._stages + 1, "ended", reset=True)
        within_word = Signal()
        m.d.sync += within_word.eq(gate_mux(self.valid, ~self.last, within_word))
        first = delay_by(m, ~within_word, self._stages, "first")
        m.d.comb += self.done.eq(ended)
        totals: list[Value] = []
        for count, name in zip(counts, ("zeros", "erasures"), strict=True):
            if name == "erasures" and not self._design.erasures:
                totals.append(Const(0, 1))
                continue
            total = Signal(len(count), name=f"{name}_so_far", reset_less=True)
            before = total & ~first.replicate(len(total))
            added = before[:-1] + count[:-1]
            m.d.sync += total.eq(Cat(added[:-1], added[-1] | count[-1] | before[-1]))
            totals.append(total)
        return totals

    def _judge(self, circuit: Circuit, zeros: Count, erasures: Count) -> list[Bit]:
        """The bits of the verdict. As in decoding, two erasures weigh as much as one zero."""
        weights = zeros.weighted(2) + erasures.weighted()
        too_many = at_least(circuit, weights, 2 * self._most + 1)
        written = circuit.any([too_many, zeros.overflow, erasures.overflow])
        blank = circuit.apply(lambda bit: not bit, written)
        return [blank, *zeros.digits[: len(self.verdict.zeros)]]


class BlankTest:
    """Adds the test to the body of a decoder, in which nothing stalls.

    Args:
        design: The design, with its `blank`.
        decoder: The core whose timing the body has without the test.

    Attributes:
        lag: The clocks that the test adds to the latency, where the verdict would come too late.
    """

    def __init__(self, design: Design, decoder: Core) -> None:
        self._design = design
        cycles, latency = decoder.cycles_per_word, decoder.latency
        self._queued = cycles > 1
        # A result takes no longer to leave than a word's period, and follows its whole word.
        first_out = max(1, latency - cycles + 1) if decoder.fixed_timing else 1
        if self._queued:
            # A level of LUTs counts four lanes, and each further level a good many more.
            wanted = design.word.lanes.bit_length() // 2 * (design.optimize == "speed")
            self._stages, self.lag = wanted, max(0, wanted + 2 - first_out)
            waits = latency + self.lag - wanted - 1
            self._depth = waits // cycles + (1 if decoder.fixed_timing else 3)
        else:
            self._stages, self.lag = latency, 0

    def apply(self, m: Module, core: Core, taken: Value, last: Value, result: Result) -> Result:
        """The result with erased sectors replaced. The core's input is a beat where `taken`."""
        takes, gives, ragged = core.takes, core.gives, core.interface.ragged
        counter = ZeroCounter(self._design, stages=self._stages, accumulates=self._queued)
        m.submodules.blank = counter
        sent = sent_lanes(takes, last, core.i_unused if ragged else None)
        # The sign of a soft value is its top bit, and is its hard decision.
        ones = core.i.payload[takes.alphabet.bits - 1 :: takes.alphabet.bits]
        marks = core.erased if core.has_erasures else Const(0, takes.lanes)
        m.d.comb += [
            counter.valid.eq(taken),
            counter.last.eq(last),
            counter.zeros.eq(sent & ~ones & ~marks),
            counter.erased.eq(sent & marks),
        ]
        verdict, result = counter.verdict, result.later(m, self.lag, "decoded")
        if self._queued:
            m.submodules.verdicts = queue = Queue(width=verdict.shape().size, depth=self._depth)
            m.d.comb += [
                queue.push.eq(counter.done),
                queue.entry.eq(verdict),
                queue.pop.eq(result.valid & result.last),
            ]
            verdict = verdict.shape()(queue.head)
        given = sent_lanes(gives, result.last, result.unused if ragged else None)
        return result._replace(
            data=result.data | Mux(verdict.blank, given, 0),
            failed=result.failed & ~verdict.blank,
            errors=Mux(verdict.blank, verdict.zeros, result.errors),
        )


class BlankDecoder(Core):
    """A decoder behind a test for erased sectors. A word with few zeros comes out as all ones."""

    def __init__(self, design: Design, decoder: Core) -> None:
        super().__init__(design.decoder_interface, Shell.of(design))
        self.design, self._decoder, self._test = design, decoder, BlankTest(design, decoder)
        self.cycles_per_word, self.fixed_timing = decoder.cycles_per_word, decoder.fixed_timing
        self.latency = decoder.latency + self._test.lag

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.decoder = inner = self._decoder
        for port in self.interface.fields(inputs=True):
            m.d.comb += inner.signal(port).eq(self.signal(port))
        m.d.comb += [inner.i.valid.eq(self.i.valid), inner.o.ready.eq(1)]
        taken = wire_of(m, "taken", self.i.valid & inner.i.ready)
        if self.takes.shortest:
            last = self.i_last
        else:
            m.submodules.beat = beat = Counter(self.takes.beats)
            m.d.comb += beat.step.eq(taken)
            last = beat.last
        result = Result(inner.o.valid, inner.o.payload, inner.last, inner.failed, inner.errors)
        if self.interface.syndrome_width:
            result = result._replace(syndrome=inner.syndrome)
        if self.interface.ragged:
            result = result._replace(unused=inner.o_unused)
        result = self._test.apply(m, self, taken, last, result)
        if self.latency:
            skid = self.shell.for_speed and self.shell.style != "plain"
            return stall_as_one(self, m, **result._asdict(), ready=inner.i.ready, skid=skid)
        m.d.comb += [
            self.i.ready.eq(self.o.ready),
            Cat(self.o.valid, self.last, self.failed).eq(Cat(result.valid, 1, result.failed)),
            self.o.payload.eq(result.data),
            self.errors.eq(result.errors),
        ]
        if self.interface.syndrome_width:
            m.d.comb += self.syndrome.eq(result.syndrome)
        return m


def sent_lanes(framing: Framing, last: Value, unused: Value | None) -> Value:
    """A flag for each lane of a beat that holds a position.

    `unused` is the number of empty lanes in a last beat, or None if that never varies.
    """
    lanes = range(framing.lanes)
    if unused is None:
        return Cat(~last if lane < framing.padding else 1 for lane in lanes)
    return Cat(~last | (unused <= lane) for lane in lanes)
