"""The Viterbi decoder, as a chain of its stages."""

from amaranth import Cat, Const, Module, Signal, Value
from amaranth.lib import wiring

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi import schedule
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Interface
from majlogic.gen.shell import Shell
from majlogic.gen.soft.noise import NoiseTest
from majlogic.hdl.core import Core, DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.viterbi.depuncturer import Depuncturer
from majlogic.hdl.decoders.viterbi.metrics import Butterflies, SharedUnit
from majlogic.hdl.decoders.viterbi.results import Results
from majlogic.hdl.decoders.viterbi.sequencer import Sequencer
from majlogic.hdl.decoders.viterbi.traceback import Traceback
from majlogic.hdl.decoders.viterbi.wrapping import WrapAround
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.soft_noise import NoiseGate


class ViterbiDecoder(Core):
    """Decodes a convolutional code, and gives one message bit in each beat.

    A frame may be endless. Its bits come a block at a time, and its last ones need no other frame
    to push them out. The results do not depend on any pause or stall.

    Attributes:
        capacity: The most steps that it can have taken and not yet given.
    """

    fixed_timing = False

    def __init__(self, plan: ViterbiPlan, interface: Interface, shell: Shell | None = None) -> None:
        Core.__init__(self, interface, shell)
        self._plan = plan
        self.cycles_per_word = schedule.frame_clocks(plan, self.takes.lanes)
        self.latency = schedule.latency(plan, self.takes.lanes)
        self.capacity = schedule.BANKS * plan.traceback + plan.code.memory + 8

    def result_length(self, length: int) -> int:
        code, lanes = self._plan.code, self.takes.lanes
        is_exact = code.data_bits or lanes == 1 or (self.interface.ragged and self._plan.soft)
        if not is_exact and code.without_padding(length + -length % lanes, lanes) != length:
            raise InputError(
                f"these ports take {lanes} values in each beat, so they cannot tell a frame of "
                f"{length} from its padding; use --data-bits, or stream ports with --width 1"
            )
        return code.message_length(length)

    def elaborate(self, platform: object) -> Module:
        m, plan, target = Module(), self._plan, self.shell.target
        m.submodules.depuncturer = depuncturer = Depuncturer(plan, self.interface, target)
        m.submodules.sequencer = sequencer = Sequencer(plan)
        m.submodules.metrics = metrics = (SharedUnit if plan.is_shared else Butterflies)(
            plan, target
        )
        m.submodules.traceback = traceback = Traceback(plan)
        m.submodules.results = results = Results(plan)
        front: list[wiring.Component] = [depuncturer]
        if plan.code.tail == "biting":
            m.submodules.wrap_around = wrap_around = WrapAround(plan)
            wiring.connect(m, depuncturer.o, wrap_around.i)
            front.append(wrap_around)
        wiring.connect(m, front[-1].o, sequencer.i)
        wiring.connect(m, results.o, wiring.flipped(self.o))
        for source, sink, names in (
            (sequencer, metrics, ("step", "values", "forced", "is_odd", "final")),
            (metrics, traceback, ("writes", "decisions", "pair", "decided", "was_final")),
            (sequencer, results, ("admits", "note")),
            (traceback, results, ("gives", "bits", "finished")),
            (results, sequencer, ("reading",)),
            (results, self, ("last", "failed", "errors")),
        ):
            m.d.comb += [getattr(sink, name).eq(getattr(source, name)) for name in names]
        may_take = self._test_for_noise(m, plan.noise, results) if plan.noise else Const(1)
        m.d.comb += [
            depuncturer.i.valid.eq(self.i.valid & may_take),
            depuncturer.i.payload.eq(self.i.payload),
            depuncturer.last.eq(getattr(self, "i_last", 0)),
            depuncturer.unused.eq(getattr(self, "i_unused", 0)),
            self.i.ready.eq(depuncturer.i.ready & may_take),
            results.note_address.eq(sequencer.address),
            results.bits_address.eq(traceback.address),
        ]

        states = plan.code.states
        at_once = f"{states >> plan.is_folded} states at once"
        units = f"one unit serves {states} states" if plan.is_shared else at_once
        giving = Block("Re-encode", "count the values contradicted", [results])
        self.schematic = Schematic(
            blocks=[
                Block("Steps", "depuncture, and end each frame", [*front, sequencer]),
                Block("Add, compare, select", units, [metrics]),
                Block("Trace back", f"blocks of {plan.traceback} steps", [traceback]),
                giving,
            ],
            bypass=Route(None, giving),
            events=[
                Event(sequencer.step, "step" + " {}" * plan.code.outputs, list(sequencer.values)),
                Event(traceback.gives, f"traced {{:0{len(traceback.bits)}b}}", [traceback.bits]),
            ],
            legend="A step shows its values, with 0 for an erasure. Tracing goes backwards.",
        )
        return m

    def _test_for_noise(self, m: Module, test: NoiseTest, results: Results) -> Value:
        """Returns whether a beat may be taken. A frame's last needs room in the test's queue."""
        words = self.latency // self.cycles_per_word + 1
        m.submodules.noise = gate = NoiseGate(test, lanes=self.takes.lanes, words=words)
        m.submodules.beats = beats = Counter(self.takes.beats)
        waiting = Signal(words, name="frames_waiting")
        arrives = beats.step & beats.last
        m.d.comb += [
            beats.step.eq(self.i.valid & self.i.ready),
            gate.i_valid.eq(beats.step),
            gate.i_values.eq(self.i.payload),
            gate.i_last.eq(beats.last),
            gate.judge.eq(results.judge),
            gate.metric.eq(results.metric),
            results.rejected.eq(gate.rejected),
        ]
        with m.If(arrives & ~results.judge):
            m.d.sync += waiting.eq(Cat(1, waiting))
        with m.Elif(results.judge & ~arrives):
            m.d.sync += waiting.eq(waiting[1:])
        return ~(beats.last & waiting[-1])


class ViterbiCore(ViterbiDecoder, DecoderCore):
    """Decodes a convolutional code by the Viterbi algorithm, and gives one bit in each beat."""

    def __init__(self, design: Design[ConvolutionalCode, ViterbiPlan]) -> None:
        super().__init__(design.plan, design.decoder_interface, Shell.of(design))
        self.design = design
