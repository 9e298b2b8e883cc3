"""Seeded words and scripts for the replays."""

from collections.abc import Iterator

import numpy as np

from majlogic.formal.enumeration import lanes_of
from majlogic.formal.scripts import Drive, Script
from majlogic.formal.specification import Case
from majlogic.formal.subject import Subject
from majlogic.gen.algebra import bits
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.design import Design
from majlogic.gen.interface import Framing
from majlogic.hdl.core import Core
from majlogic.sim import stimulus
from majlogic.sim.beats import to_beats
from majlogic.sim.models import model

RUNS = 512
_WORDS = 3
_FEWEST_CLOCKS = 100


def random_cases(design: Design) -> list[Case[int]]:
    """Draw cases whose runs have every size of error pattern, up to just past what is corrected."""
    code, rng, cases = design.code, np.random.default_rng(0), []
    for _ in range(_WORDS):
        most = design.guarantee.sure
        counts = rng.permutation(np.resize([*range(most + 3), *[most] * most, code.n // 2], RUNS))
        if design.options.soft:
            # Only the runs that take as long as the first are followed.
            counts[0] = most
        traded = rng.integers(0, counts + 1) * design.erasures
        erasures = 2 * traded + rng.integers(0, 2, RUNS) * design.erasures
        clean = np.zeros((RUNS, code.n), np.int64)
        errors, erased = stimulus.damage(design, clean, counts - traded, rng, erasures)
        messages = stimulus.messages(design, RUNS, rng)
        if design.blank is not None:
            words, erased[3::4] = stimulus.near_blank(design, RUNS // 4, rng)
            errors[3::4] = words ^ model(design).encode(messages[3::4])
        cases.append(
            Case(
                _lanes(messages, code.message_alphabet),
                _lanes(errors, code.alphabet),
                _lanes(erased, BIT) if design.erasures else [],
            )
        )
    return cases


def scripts(subject: Subject) -> Iterator[Script]:
    """Make scripts with every beat stalled, random gaps and stalls, a long reset and bad frames."""
    core = subject.core
    clocks = max(_FEWEST_CLOCKS, _WORDS * core.cycles_per_word + core.latency)
    # The wait at the start fills the core, so that it has to refuse a beat.
    waiting = [Drive(1, 0)] * (_WORDS * core.takes.beats + core.latency)
    yield Script([Drive(0, 0, 1), *waiting, *[Drive(1, None)] * (clocks + 2 * core.gives.beats)])
    draws = np.random.default_rng(0).random((2 * clocks, 2)) < 0.7
    yield Script([Drive(0, 1, 1), *(Drive(*each) for each in draws.astype(int).tolist())])
    yield Script([Drive(1, 1, 1)] * 2)
    for last in subject.board.s_last if core.takes.is_word else ():
        long = [Drive(1, 1, 0, {last: 0})] * (2 * core.cycles_per_word + 1)
        yield with_time_to_drain(core, Script([Drive(0, 1, 1), Drive(1, 1, 0, {last: 1}), *long]))


def with_time_to_drain(core: Core, script: Script) -> Script:
    """Extend a script by enough clocks for the words that it has begun to come out."""
    clocks = 2 * core.cycles_per_word + core.latency + 2
    return script._replace(drives=[*script.drives, *[Drive(1, 1)] * clocks])


def _lanes(words: np.ndarray, alphabet: Alphabet) -> list[int]:
    whole = Framing(words.shape[1], words.shape[1], alphabet)
    return lanes_of(bits.to_array(to_beats(words, whole), whole.width).T[::-1])
