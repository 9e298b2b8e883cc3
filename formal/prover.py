"""The order of the proofs for one core, and what each of their outcomes means."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from oxidd.util import DDMemoryError

from majlogic.formal import claims, frames, streams, traffic
from majlogic.formal.effort import Bounded, Deadline, OutOfTime, Undecided
from majlogic.formal.fillings import without_fillings
from majlogic.formal.machine import Machine
from majlogic.formal.netlist import Netlist, read_netlist
from majlogic.formal.replay import Refutation, Replay
from majlogic.formal.results import Property, Result
from majlogic.formal.scripts import Drive, Script, Suspicion
from majlogic.formal.specification import Case, Specification
from majlogic.formal.subject import Subject
from majlogic.formal.traces import write_trace
from majlogic.formal.words import WordFunction, word_function
from majlogic.gen import progress
from majlogic.gen.errors import InputError
from majlogic.gen.wording import counted
from majlogic.hdl.core import Core
from majlogic.hdl.ports import with_shell
from majlogic.sim.adapter import adapter_verilog, needs_adapter

_STREAM_RULES = ("reset", "framing", "progress", "hold", "words")

# A replay may run this long past the deadline, so that a late counterexample is not lost.
_GRACE = 30


class Prover:
    _subject: Subject
    _bench: Replay
    _machine: Machine
    _function: WordFunction

    def __init__(self, core: Core, specification: Specification, deadline: Deadline) -> None:
        self._core, self._specification, self._deadline = with_shell(core), specification, deadline
        self._part = "decoder" if core.has_status else "encoder"
        answers = ("corrects", "accepts") if core.has_status else ("encodes",)
        interface = self._core.interface
        shell = [
            name
            for name, has in (("flags", interface.flags_length), ("ids", interface.id_bits))
            if has
        ]
        self._names = (*_STREAM_RULES, *shell, *answers, "covers")
        self._found: dict[str, Property] = {}
        self._since = time.monotonic()

    def prove(self, verilog: str, module: str, traces: Path | None) -> list[Property]:
        left = "it was not reached"
        try:
            with progress.task(f"Reading the {self._part}"):
                self._subject = Subject(self._core, self._netlist(verilog, module))
            self._bench = Replay(self._subject, self._specification)
            self._cases = traffic.random_cases(self._specification.design)
            self._attempts()
        except Undecided as error:
            left = f"the Verilog cannot be judged: {error}"
        except Refutation as refutation:
            reason, trace = refutation.reason, traces and traces / f"{module}.{refutation.name}.vcd"
            try:
                if trace:
                    write_trace(self._bench, refutation, module, trace)
            except InputError as error:
                reason, trace = f"{reason}; there is no trace, since {error}", None
            self._note(refutation.name, "refuted", reason, trace=trace)
            left = f"not tried, since {self._part}.{refutation.name} is refuted"
        for name in self._names:
            if name not in self._found:
                self._note(name, "unknown", left)
        return [self._found[name] for name in self._names]

    def _netlist(self, verilog: str, module: str) -> Netlist:
        if needs_adapter(self._core):
            verilog += "\n" + adapter_verilog(self._core, module, f"{module}_streams")
            module += "_streams"
        asynchronous = self._core.interface.reset_is_asynchronous
        return read_netlist(verilog, module, self._deadline, asynchronous=asynchronous)

    def _attempts(self) -> None:
        # The last number is the largest share of the remaining time that a step may take.
        self._attempt("covers", self._covers, None, 0.3)
        self._attempt("reset", self._reset, None, 0.2)
        self._attempt("framing", self._on_machine(streams.prove_framing), "reset", 0.6)
        self._attempt("progress", self._on_machine(streams.prove_progress), "framing", 0.5)
        self._attempt("hold", self._on_machine(streams.prove_hold), "framing", 0.1)
        for name, step in (("flags", frames.prove_flags), ("ids", frames.prove_ids)):
            if name in self._names:
                self._attempt(name, partial(step, self._subject), "framing", 0.3)
        if self._core.has_status and not self._specification.guarantee.provable:
            for name in ("words", "corrects", "accepts"):
                self._note(name, "unknown", "this decoder's answers rest on simulation")
            return
        self._attempt("words", self._words, "framing", 0.7)
        # The result of a wrong frame is no part of `words`.
        if self._is_proved("words") and not self._is_proved("hold") and "flags" not in self._names:
            self._note("hold", "proved", f"it follows from {self._part}.words")
        if self._core.has_status:
            self._attempt("corrects", self._on_function(claims.prove_correction), "words", 0.5)
            self._attempt("accepts", self._on_function(claims.prove_acceptance), "words", 1)
        else:
            self._attempt("encodes", self._on_function(claims.prove_encoding), "words", 1)

    def _attempt(
        self, name: str, step: Callable[[Deadline], str], needs: str | None, share: float
    ) -> None:
        if needs and not self._is_proved(needs):
            self._note(name, "unknown", f"it rests on {self._part}.{needs}")
            return
        try:
            with progress.task(f"Proving {self._part}.{name}"):
                detail = step(self._deadline.share(share))
                if not self._core.takes.is_word:
                    detail += f"; for frames of {self._core.takes.length} positions"
                self._note(name, "proved", self._with_blank_noted(name, detail))
        except Bounded as error:
            self._note(name, "bounded" if error.depth else "unknown", str(error), depth=error.depth)
        except DDMemoryError:
            self._note(name, "unknown", "the BDDs outgrew their memory")
        except Undecided as error:
            if isinstance(error, Suspicion):
                self._replay(error.script, self._cases, traffic.RUNS)
            elif isinstance(error, claims.Counterexample):
                self._replay(Script([Drive(0, 0, 1)]), [error.case], 1)
            self._note(name, "unknown", str(error))

    def _replay(self, script: Script, cases: list[Case[int]], runs: int) -> None:
        with suppress(Undecided):
            deadline = Deadline(self._deadline.left + _GRACE)
            self._bench.run(traffic.with_time_to_drain(self._core, script), cases, runs, deadline)

    def _covers(self, deadline: Deadline) -> str:
        """Run the scripts until each cover is seen. They also refute most faulty cores early."""
        with suppress(OutOfTime):
            for script in traffic.scripts(self._subject):
                self._bench.run(script, self._cases, traffic.RUNS, deadline)
        if missed := [each for each in self._bench.covers if each not in self._bench.covered]:
            raise Undecided(f"no run showed {missed[0]} in the time allowed")
        return f"runs show {', '.join(self._bench.covers)}"

    def _reset(self, deadline: Deadline) -> str:
        self._machine = Machine(self._subject, [self._subject.board.waits], deadline)
        return streams.prove_reset(self._subject, self._machine)

    def _words(self, deadline: Deadline) -> str:
        self._function = word_function(self._subject, deadline)
        gates = len(self._function.cone)
        if self._core.has_erasures:
            self._function = without_fillings(self._function, self._specification.marks)
        return f"each result is the same {gates:,} gates of its own word"

    def _on_machine(self, step: Callable[[Subject, Machine], str]) -> Callable[[Deadline], str]:
        def run(deadline: Deadline) -> str:
            self._machine.logic.deadline = deadline
            return step(self._subject, self._machine)

        return run

    def _with_blank_noted(self, name: str, detail: str) -> str:
        blank = self._specification.design.blank
        if blank is None or name not in ("corrects", "accepts"):
            return detail
        rule = "is left out" if name == "corrects" else "gives all ones"
        return f"{detail}; a word with at most {counted(blank, 'zero')} {rule}"

    def _on_function(
        self, step: Callable[[WordFunction, Specification, Deadline], str]
    ) -> Callable[[Deadline], str]:
        return lambda deadline: step(self._function, self._specification, deadline)

    def _is_proved(self, name: str) -> bool:
        return self._found[name].result == "proved"

    def _note(
        self, name: str, result: Result, detail: str, depth: int = 0, trace: Path | None = None
    ) -> None:
        seconds, self._since = time.monotonic() - self._since, time.monotonic()
        self._found[name] = Property(
            name=f"{self._part}.{name}",
            result=result,
            seconds=seconds,
            detail=detail,
            depth=depth or None,
            trace=trace,
        )
