"""The trace of a binary decoder: its registers, check sums and votes."""

from collections.abc import Iterator

import numpy as np
from amaranth import Value

from majlogic.export.decoders.majority import wiring
from majlogic.export.decoders.majority.wiring import Stage
from majlogic.export.recorder import Clock, Recorder
from majlogic.export.trace.table import beat_in, beat_out, table
from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.builds import reencodes
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.wording import counted
from majlogic.hdl.decoders.majority.trial import Trial

_MOST_BITS = 100
"""A longer register is shown as a number."""

_MOST_VOTERS = 8


_TITLES = ("With the erased bits as 0:", "With the erased bits as 1:")


def follow(
    design: MajorityDesign, word: np.ndarray, erased: np.ndarray
) -> tuple[list[str], list[Clock]]:
    """The lines that follow a word through the decoder, and the clocks that they tell of."""
    titles = _TITLES if design.erasures else ("",)
    recorder = Recorder(design)
    if design.form in ("parallel", "serial"):
        clocks = recorder.record(word[None], erased[None])
        lines = ["All positions are decided at once. The first one sent is at the top."]
        tables = [
            _at_once(design, np.where(erased, fill, word), erased) for fill in range(len(titles))
        ]
    else:
        trials = recorder.core.trials
        inside: dict[object, Value | int] = {}
        for trial in trials:
            inside[trial.name] = trial.flips if trial.decisions is None else trial.decisions
            for index, probe in enumerate(trial.probes):
                inside |= {
                    (trial.name, index): probe.register,
                    (trial.name, index, "when"): probe.when,
                }
        clocks = recorder.record(word[None], erased[None], inside)
        lines = list(_legend(design, trials[0]))
        tables = [_by_clock(design, trial, clocks) for trial in trials]
    for title, rows in zip(titles, tables, strict=True):
        lines += ["", *filter(None, [title]), *rows]
    return lines, clocks


def _lag(design: MajorityDesign, trial: Trial) -> int:
    """Clocks from a vote's checks to its flip."""
    return design.pipeline if trial.decisions is None else 0


def _legend(design: MajorityDesign, trial: Trial) -> Iterator[str]:
    stages = wiring.stages(design, trial)
    yield "Each line is what the core holds and decides just before a rising edge."
    if max(stage.size for stage in stages) <= _MOST_BITS:
        yield "A register has stage 0 on the left, and shifts to the right."
    else:
        yield "A long register is in hexadecimal, with stage 0 as its lowest bit."
    if design.width > 1:
        yield "The checks are those of a beat's first bit."
    if lag := _lag(design, trial):
        yield f"A flip comes {counted(lag, 'clock')} after its checks."
    if reencodes(design):
        yield "Only the message is voted on. What is left of the syndrome is the other errors."
    if design.plan.passes:
        yield f"The passes flip on {', '.join(map(str, design.plan.passes))} true checks."
    if design.plan.lock:
        yield "A flip here is the sum of two neighbours' errors, which the trap then separates."


def _by_clock(design: MajorityDesign, trial: Trial, clocks: list[Clock]) -> list[str]:
    stages = wiring.stages(design, trial)
    loaded = next(clock.number for clock in clocks if clock.ends_input)

    def working(index: int, number: int) -> bool:
        in_time = number - loaded in trial.probes[index].clocks
        return in_time and bool(clocks[number].inside[trial.name, index, "when"])

    rows = []
    for clock in clocks:
        held = [clock.inside[trial.name, index] for index in range(len(stages))]
        votes, flips = ["", ""], ""
        for index, stage in enumerate(stages):
            if working(index, clock.number):
                votes = _votes(stage, held[index], decides=not design.plan.passes)
        if working(len(stages) - 1, clock.number - _lag(design, trial)):
            flips = f"{clock.inside[trial.name]:0{design.width}b}"
        rows.append(
            [
                str(clock.number),
                beat_in(clock, design.word),
                *map(_register, held, stages),
                *votes,
                flips,
                beat_out(clock, design.result),
            ]
        )
    registers = [stage.register for stage in stages]
    return table(["clock", "in", *registers, "checks", "vote", "flip", "out"], rows)


def _at_once(design: MajorityDesign, word: np.ndarray, erased: np.ndarray) -> list[str]:
    code = design.code
    unmasked = word ^ (bits.to_array([code.mask], code.n)[0] & ~erased)
    sent = [(at, p) for at, p in enumerate(code.root_positions[::-1]) if p is not None]
    whole = bits.from_positions(position for at, position in sent if unmasked[at])
    rows = []
    for at, position in sent:
        stage = wiring.whole_word(design, position)
        received = "?" if erased[at] else str(word[at])
        checks, vote = _votes(stage, whole)
        if not stage.direct:
            # No one gate decides this position; it follows from those that decide the message.
            vote = f"sum of {len(stage.output.gates)}"
        rows.append([str(position), received, checks, vote, str(stage.read(whole)[1])])
    return table(["position", "in", "checks", "vote", "flip"], rows)


def _votes(stage: Stage, register: int, *, decides: bool = True) -> list[str]:
    """The inputs of each gate, and the last gate's score against its threshold."""
    if not stage.voters:
        return ["", ""]
    inputs, _ = stage.read(register)
    shown = ["".join(map(str, values)) for values in inputs]
    if len(shown) > _MOST_VOTERS:
        shown[_MOST_VOTERS - 2 : -1] = ["..."]
    score, threshold = stage.voters[-1].score(inputs[-1]), stage.voters[-1].gate.threshold
    verdict = f" {'>=' if score >= threshold else '<'} {threshold}"
    return [" ".join(shown), f"{score}{verdict * decides}"]


def _register(value: int, stage: Stage) -> str:
    if stage.size <= _MOST_BITS:
        return f"{value:0{stage.size}b}"[::-1]
    return f"{value:0{-(-stage.size // 4)}x}"
