"""The shell round Types I and II: the ports, the added bits, erasures and the status."""

from dataclasses import replace

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.decoders.majority.feedback import is_meggitt
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.decoders.majority.size import ensure_buildable
from majlogic.gen.wording import counted
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.cyclic.buffer import postpone
from majlogic.hdl.cyclic.division import clear_lanes
from majlogic.hdl.cyclic.output import Output, later, sent
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.cyclic.wire import add_mask, with_even_parity
from majlogic.hdl.decoders.majority.blocks import gates_and_checks, status_block
from majlogic.hdl.decoders.majority.meggitt import Meggitt
from majlogic.hdl.decoders.majority.overlapped import Overlapped
from majlogic.hdl.decoders.majority.registers import Registers
from majlogic.hdl.decoders.majority.status import Outcome, StatusChecker
from majlogic.hdl.decoders.majority.trial import Trial
from majlogic.hdl.schematic import Block, Route, Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, stage, wire_of


class CyclicDecoder(DecoderCore):
    """A Type I or II decoder. Beats leave as they are corrected, and the last waits for the status.

    With erasures there are two trials side by side, the erased bits 0 in one and 1 in the other.
    Then the whole word waits for the status, which says which trial to send.

    Attributes:
        trials: Declared as the decoder is elaborated, with their probes.
    """

    _shortest_tail = 1

    def __init__(self, design: MajorityDesign) -> None:
        super().__init__(design)
        layout = self._layout = Layout.of(design)
        self._checker = StatusChecker(design, layout)
        self.cycles_per_word, swept = self._build().timing(layout, design.pipeline)
        if self._waits_for_status():
            self._tail = self._checker.latency + layout.beats + 1
        else:
            self._tail = max(self._checker.latency, self._shortest_tail)
        self.latency = swept + self._tail

    def _build(self) -> type[Registers]:
        return Meggitt if is_meggitt(self.design) else Overlapped

    def _waits_for_status(self) -> bool:
        return self.design.erasures

    def elaborate(self, platform: object) -> Module:
        design, layout, m = self.design, self._layout, Module()
        ensure_buildable(design)
        form = self._build()(m, layout, self.i.valid, design.pipeline)
        self._parts = form.parts
        sweep, beat = form.sweep, add_mask(m, layout, self.i.payload, form.arriving)
        marks = Const(0, layout.width)
        if design.erasures:
            self.trials = [
                form.trial("zeros_", beat & ~self.erased),
                form.trial("ones_", beat | self.erased),
            ]
            marks = clear_lanes(
                self.trials[0].word ^ self.trials[1].word, layout.padding, sweep.last
            )
        else:
            self.trials = [form.trial("", beat)]
        trials = self._candidates(m, sweep)
        checker = stage(
            m,
            "status_checker",
            "Counts the flips, and tests that the result is a codeword.",
        )
        outcome = self._checker.status(checker, sweep, trials, marks)
        answer = self._chosen_output if self._waits_for_status() else self._streamed_output
        (data, valid, last), status = answer(m, sweep, trials, outcome)
        self.schematic = self._schematic(form, checker)
        return stall_as_one(
            self,
            m,
            valid=valid,
            data=data,
            last=last,
            failed=status[0],
            errors=status[1:],
            ready=form.ready,
            skid=design.optimize == "speed",
        )

    def _candidates(self, m: Module, sweep: Sweep) -> list[Trial]:
        """The trials, with the flips of all the bits that were sent."""
        return [self._with_parity(m, sweep, trial) for trial in self.trials]

    def _with_parity(self, m: Module, sweep: Sweep, trial: Trial) -> Trial:
        """The trial with an extended code's last bit flipped if the corrected word's parity is
        odd."""
        if self._layout.parity_lane is None:
            return trial
        even = with_even_parity(m, self._layout, trial.word ^ trial.flips, sweep.first, sweep.last)
        return replace(trial, flips=wire_of(m, "all_flips", even ^ trial.word))

    def _streamed_output(
        self, m: Module, sweep: Sweep, trials: list[Trial], outcome: Outcome
    ) -> tuple[Output, Value]:
        """The beats of the one trial as they are corrected, and the status for the last."""
        beats = sent(m, self.design, sweep, trials[0].word ^ trials[0].flips)
        self._parts["correct"].append(beats[0])
        return later(m, beats, self._tail - 1), Cat(outcome.failed, outcome.errors)

    def _chosen_output(
        self, m: Module, sweep: Sweep, trials: list[Trial], outcome: Outcome
    ) -> tuple[Output, Value]:
        """The beats of the trial that was accepted, a word's time later, and their status."""
        latency, layout = self._checker.latency, self._layout
        kept = Signal(2 + len(outcome.errors), name="kept_status", reset_less=True)
        with m.If(delay_by(m, sweep.ending, latency, "checked", reset=True)):
            m.d.sync += kept.eq(Cat(outcome.first_failed, outcome.failed, outcome.errors))
        results = Cat(trial.word ^ trial.flips for trial in trials)
        both, late = postpone(m, layout.target, "results", results, sweep, sweep.beats + latency)
        chosen = Mux(kept[0], both[layout.width :], both[: layout.width])
        beats = sent(m, self.design, late, chosen)
        self._parts["correct"] += [both, beats[0]]
        return beats, delay_by(m, kept[1:], 1, "status")

    def _votes(self) -> str:
        """The text in the diagram's block of votes."""
        design = self.design
        stages = " in all stages" if design.plan.stored else ""
        lanes = f", for each of {design.width} bits" if design.width > 1 else ""
        return f"{gates_and_checks(design)}{stages}{lanes}"

    def _deciding_blocks(self) -> list[Block]:
        stages = len(self.design.plan.stored)
        text = f"{counted(stages, 'stage')} of votes into a ring"
        reduce = [Block("Reduce", text, self._parts["reduce"])] if stages else []
        return [*reduce, Block("Vote", self._votes(), self._parts["vote"])]

    def _schematic(self, form: Registers, checker: Module) -> Schematic:
        ring, deciding = form.blocks[-1], self._deciding_blocks()
        correct = Block("Correct", "add the flips to the word", self._parts["correct"])
        buffer = Block("Buffer", parts=self._parts["buffer"])
        return Schematic(
            [*form.blocks, *deciding, correct, status_block(self.design, checker)],
            Route(None, correct, buffer) if buffer.parts else Route(ring, correct),
            Route(deciding[0], ring, Block("flips")) if form.feeds_back else None,
        )
