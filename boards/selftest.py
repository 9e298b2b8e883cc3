"""Testing a running board: against the golden model, and on words of its own at full rate."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from majlogic.boards import protocol
from majlogic.boards.remote import Remote, Tally, check_errors, connect
from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.wording import counted
from majlogic.sim import stimulus
from majlogic.sim.models import model

# The default is about two seconds of words each way at 115,200 baud.
_BITS, _LEAST_WORDS, _MOST_WORDS = 160_000, 16, 2000
# The assortment's mix repeats every few words, so a batch must not be a mere request's worth.
_BATCH = 64


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What a board did. `ok`, `corrected` and `failed` count its answers to the host's words."""

    passed: bool
    faults: tuple[str, ...]
    design: str
    words: int
    ok: int
    corrected: int
    failed: int
    mismatches: int
    """Answers that differ from the model's."""
    runs: tuple[Tally, ...]
    leds: str
    repeats: int
    """Requests that were sent again, because a frame was lost."""


def selftest(
    port: str | os.PathLike[str],
    design: Design | None = None,
    *,
    words: int | None = None,
    errors: Sequence[int] = (),
    run_words: int | None = None,
    seed: int = 0,
    baud: int = protocol.BAUD,
    timeout: float = 2.0,
) -> Verdict:
    """Compare a board's answers with the model's, then have it decode words of its own.

    Wrong answers are told in the verdict; ToolError means that the board could not be tested.

    Args:
        port: The serial port, such as `/dev/ttyUSB1` or `COM4`.
        design: What the board must hold; needed only for a code from a file.
        words: How many words to send; by default about two seconds' worth.
        errors: Errors a word, for each run; by default 0 to one more than must be corrected.
        run_words: Words in each run; by default as many as one request allows.
        seed: The seed of the words that are sent.
        baud: The rate that the bitstream was built for.
        timeout: Seconds to wait for each reply, beyond its time on the line.
    """
    for option, value in (("--words", words), ("--run-words", run_words)):
        if value is not None and value < 1:
            raise InputError(f"{option} must be at least 1, not {value}")
    with connect(port, design, baud=baud, timeout=timeout) as board:
        design = board.design
        for number in errors:
            check_errors(design, number)
        if not errors:
            errors = range(min(protocol.sure_errors(design) + 1, protocol.most_errors(design)) + 1)
        words = words or min(max(_BITS // protocol.word_bits(design), _LEAST_WORDS), _MOST_WORDS)
        corrected, failed, mismatches = _compare(board, words, np.random.default_rng(seed))
        runs = _run(board, errors, run_words or board.words_a_run)

    faults = [f"{mismatches} of {words} answers differ from the model"] if mismatches else []
    faults += [fault for run in runs for fault in _broken_promises(design, run)]
    if board.leds == "fail":
        faults.append("the board's own test has lit its fail LED")
    return Verdict(
        passed=not faults,
        faults=tuple(faults),
        design=board.description,
        words=words,
        ok=words - corrected - failed,
        corrected=corrected,
        failed=failed,
        mismatches=mismatches,
        runs=runs,
        leds=board.leds,
        repeats=board.repeats,
    )


def _compare(board: Remote, words: int, rng: np.random.Generator) -> tuple[int, int, int]:
    """Count the words that the board corrected, flagged, and answered unlike the model."""
    golden, step = model(board.design), max(board.words_a_request, _BATCH)
    corrected = failed = mismatches = 0
    with progress.task("Comparing the board with the model", words) as advance:
        for at in range(0, words, step):
            received, erased = stimulus.assortment(golden, min(step, words - at), rng)
            answers = board.decode(received, erased)
            mismatches += len(golden.decode(received, erased).differences(answers))
            failed += int(answers.failed.sum())
            corrected += int((~answers.failed & ((answers.errors > 0) | erased.any(axis=1))).sum())
            advance(len(received))
    return corrected, failed, mismatches


def _run(board: Remote, errors: Sequence[int], words: int) -> tuple[Tally, ...]:
    with progress.task("Running at full rate", words * len(errors)) as advance:
        return tuple(board.run(words, number, advance) for number in errors)


def _broken_promises(design: Design, run: Tally) -> Iterator[str]:
    which = f"of {run.words} words with {counted(run.errors, 'error')}"
    # Codewords lie more than 2t apart, so no other one is near enough to be accepted. Where they
    # are interleaved, each may take its share of the errors.
    accepted = design.correct * design.guarantee.codewords
    always_flagged = accepted < run.errors <= 2 * design.t - design.correct
    if run.errors <= protocol.sure_errors(design):
        if run.restored != run.words:
            yield f"{run.words - run.restored} {which} were not restored"
    elif always_flagged and run.flagged != run.words:
        yield f"{run.words - run.flagged} {which} were not flagged"
