"""The top level of the concatenated decoder."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import wiring

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.gen.wording import counted
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.datapath import Datapath
from majlogic.hdl.decoders.concatenated.inner_decoder import InnerDecoder, InnerSearch
from majlogic.hdl.decoders.concatenated.schedule import Stages, schedule
from majlogic.hdl.decoders.concatenated.soft_inner_decoder import SoftInnerDecoder
from majlogic.hdl.decoders.concatenated.soft_status import NearestCandidate
from majlogic.hdl.decoders.concatenated.soft_trials import RankedTrials
from majlogic.hdl.decoders.concatenated.status import CandidateChecker, StatusChecker
from majlogic.hdl.decoders.concatenated.trials import Replay, Trials
from majlogic.hdl.inner_code import InnerCode
from majlogic.hdl.regrouping import Regroup
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.soft_metric import sign_magnitudes
from majlogic.hdl.soft_noise import NoiseGate, add_noise_gate, with_verdict
from majlogic.hdl.timer import rest

_HARD = Stages(InnerDecoder, Trials, StatusChecker)
_SOFT = Stages(SoftInnerDecoder, RankedTrials, NearestCandidate)


class ConcatenatedDecoder(DecoderCore):
    """Decodes the blocks, runs the trials on one Reed-Solomon decoder, and tests each candidate.

    Each stage works on a word of its own, and every word runs every trial, so the time does not
    depend on the data.
    """

    def __init__(self, design: ConcatenatedDesign) -> None:
        super().__init__(design)
        self.stages = _SOFT if design.plan.soft else _HARD
        self.schedule = schedule(design, self.stages)
        self.cycles_per_word, self.latency = self.schedule.period, self.schedule.latency

    def elaborate(self, platform: object) -> Module:
        m, design, plan = Module(), self.design, self.schedule
        outer = design.code.outer
        m.submodules.beat = beat = Counter(self.takes.beats)
        m.submodules.blocks = blocks = Regroup(plan.blocks_in, planes=1 + design.erasures)
        m.submodules.inner_decoder = inner_decoder = self.stages.inner(design, plan.lanes)
        m.submodules.trials = trials = self.stages.trials(
            design, plan.spacing, len(inner_decoder.reliability)
        )
        m.submodules.outer = decoder = Datapath(plan.layout, plan.folding, outer.n)
        m.submodules.status_checker = checker = self.stages.checker(
            design, words=plan.words_held, length=plan.beats_out.beats_in
        )
        m.submodules.beats = beats = Regroup(plan.beats_out)

        awake = rest(m, beat.step & beat.last, plan.rest)
        wiring.connect(m, blocks.o, inner_decoder.i)
        m.d.comb += [
            blocks.i.valid.eq(self.i.valid & awake),
            blocks.i.payload.eq(self._incoming()),
            beat.step.eq(blocks.i.valid & blocks.i.ready),
            inner_decoder.i_last.eq(blocks.last),
            trials.i_valid.eq(inner_decoder.valid),
            trials.i_symbol.eq(inner_decoder.symbol),
            trials.i_reliability.eq(inner_decoder.reliability),
            trials.i_last.eq(inner_decoder.last),
            decoder.i_valid.eq(trials.o_valid),
            decoder.i_symbol.eq(trials.o_symbol),
            decoder.i_erased.eq(trials.o_erased),
            decoder.i_last.eq(trials.o_last),
            checker.arriving.eq(blocks.o.valid & blocks.o.ready),
            checker.block.eq(blocks.o.payload),
            checker.i_valid.eq(decoder.o_valid),
            checker.i_symbol.eq(decoder.o_symbol),
            checker.i_last.eq(decoder.o_last),
            checker.i_failed.eq(decoder.failed),
            checker.o.ready.eq(beats.i.ready),
            beats.i.valid.eq(checker.o.valid),
            beats.o.ready.eq(1),
        ]
        giving = checker.o.valid & checker.o.ready
        if design.output == "codeword":
            m.submodules.inner = inner = InnerCode(design.code)
            m.d.comb += [inner.step.eq(giving), inner.last.eq(checker.o_last)]
            m.d.comb += beats.i.payload.eq(inner.block(checker.o.payload))
        else:
            m.d.comb += beats.i.payload.eq(checker.o.payload)

        if gate := add_noise_gate(m, self, beat, wait=plan.to_result - 1):
            m.d.comb += [gate.judge.eq(checker.settled), gate.metric.eq(checker.least)]
        status = with_verdict(gate, checker.failed, checker.errors)
        # The next status may fall while this word's last beats are still leaving.
        failed = Signal(reset_less=True)
        errors = Signal.like(self.errors, reset_less=True)
        with m.If(giving):
            m.d.sync += [failed.eq(status[0]), errors.eq(status[1])]
        self.schematic = self._schematic(blocks, inner_decoder, trials, decoder, checker, gate)
        return stall_as_one(
            self,
            m,
            valid=beats.o.valid,
            data=beats.o.payload,
            last=beats.last,
            failed=failed,
            errors=errors,
            ready=blocks.i.ready & awake,
            skid=design.optimize == "speed",
        )

    def _incoming(self) -> Value:
        """The input beat, in the form that the inner decoder takes."""
        if self.design.plan.soft:
            return sign_magnitudes(self.i.payload, self.takes.alphabet.bits)
        return Cat(self.i.payload, self.erased if self.has_erasures else Cat())

    def _schematic(
        self,
        blocks: Regroup,
        inner: InnerSearch,
        trials: Replay,
        outer: Datapath,
        checker: CandidateChecker,
        gate: NoiseGate | None,
    ) -> Schematic:
        design, code = self.design, self.design.code
        count = counted(design.plan.trials, "trial")
        chain = [
            Block("Regroup", f"{code.outer.n} blocks of {code.block_bits} bits", [blocks]),
            Block("Inner decoder", "each block's symbol and reliability", [inner]),
            Block("Erase", f"the least reliable, in {count}", [trials]),
            Block("Outer decoder", f"Reed-Solomon ({code.outer.n},{code.outer.k})", [outer]),
            Block("Status", f"encode again, {checker.criterion}", [checker, *filter(None, [gate])]),
        ]
        events = [
            Event(inner.valid, "block {:02x}, reliability {}", [inner.symbol, inner.reliability]),
            Event(outer.i_valid & ~outer.i_erased, "trial {:02x}", [outer.i_symbol]),
            Event(outer.i_valid & outer.i_erased, "trial ??"),
            *outer.schematic.events,
            Event(outer.o_valid, "candidate {:02x}", [outer.o_symbol]),
            Event(outer.o_valid & outer.o_last & outer.failed, "the trial failed"),
        ]
        return Schematic(chain, Route(chain[0], chain[-1]), None, events, outer.schematic.legend)
