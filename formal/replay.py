"""Running the netlist clock by clock. Nothing is called refuted until a run here shows it.

Many runs go side by side, one to a bit of each value. They share the script and differ in their
words and in what the registers held before the reset.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from majlogic.formal.effort import Deadline
from majlogic.formal.framing import answer_of, beats_of
from majlogic.formal.graph import Cone
from majlogic.formal.logic import Bits
from majlogic.formal.scripts import Drive, Script
from majlogic.formal.specification import Case, Specification
from majlogic.formal.subject import Subject

Values = dict[int, int]
"""For each literal, the runs in which it is 1."""


@dataclass
class Refutation(Exception):
    """A run in which the core breaks a property."""

    name: str
    reason: str
    clocks: list[Values]
    """The inputs on each clock, and on the first the registers too."""


@dataclass
class Replay:
    subject: Subject
    specification: Specification
    covered: set[str] = field(default_factory=set)

    @cached_property
    def covers(self) -> list[str]:
        """The events that the assumptions must allow, or the proofs would be vacuous."""
        wanted = ["a second word", "a stalled output", "a refused input"]
        if self.subject.core.interface.flags_length:
            wanted.append("a wrong frame")
        return [*wanted, "the most errors corrected"] if self.subject.core.has_status else wanted

    @cached_property
    def _registers(self) -> dict[int, int]:
        netlist, board = self.subject.netlist, self.subject.board
        return netlist.registers | {each: board.registers[each] for each in board.own}

    @cached_property
    def _watched_literals(self) -> list[int]:
        subject, board = self.subject, self.subject.board
        ports = subject.bits(*subject.netlist.inputs, *subject.netlist.outputs)
        return [
            *ports,
            board.waits,
            board.fits,
            board.fault,
            board.entered,
            *board.breaches.values(),
        ]

    @cached_property
    def _cone(self) -> Cone:
        return Cone(
            self.subject.netlist.graph, [*self._registers.values(), *self._watched_literals]
        )

    def clock(self, logic: Bits, given: Values) -> tuple[Values, Values]:
        """Run one clock. Return the registers after it, and the ports and findings during it."""
        values = self._cone.run(logic, (given[leaf] for leaf in self._cone.leaves))
        following = dict(zip(self._registers, values, strict=False))
        return following, dict(zip(self._watched_literals, values[len(following) :], strict=True))

    def run(
        self, script: Script, cases: Sequence[Case[int]], runs: int, deadline: Deadline
    ) -> None:
        """Send the cases in turn, over and over. Raise Refutation if the core breaks a property."""
        board, logic, rng = self.subject.board, Bits(runs), random.Random(len(script.drives))
        # The first run starts from the power-up values, so that a simulator can repeat its trace.
        initial = self.subject.netlist.initial
        contents = {r: rng.getrandbits(runs) & ~1 | initial.get(r, 0) for r in self._registers}
        contents |= {r: logic.one * v for r, v in script.contents.items() if r in contents}
        others = [leaf for leaf in self._cone.leaves if leaf not in contents]
        source = _Source(self, logic, cases, rng)
        monitor = _Monitor(self, logic, cases, source.frames)
        clocks: list[Values] = []
        alive = logic.one
        for drive in script.drives:
            deadline.check()
            ready = monitor.stalled >= 2 if drive.ready is None else drive.ready
            given = {leaf: rng.getrandbits(runs) for leaf in others} | source.offer(drive)
            given |= {board.reset: logic.one * drive.reset, board.m_ready: logic.one * ready}
            clocks.append(given if clocks else given | contents)
            contents, now = self.clock(logic, given | contents)
            if drive.reset:
                loud = now[board.m_valid] if len(clocks) > 1 else 0
                findings = [("reset", "m_axis_tvalid is high after a clock of reset", loud)]
                findings += [("reset", "a port is not silent in reset", now[board.fault])]
            else:
                source.advance(now)
                findings = list(monitor.findings(now))
            for name, reason, found in findings:
                if found := found & alive:
                    run = (found & -found).bit_length() - 1
                    alone = [{k: v >> run & 1 for k, v in each.items()} for each in clocks]
                    raise Refutation(name, f"{reason}, on clock {len(clocks) - 1}", alone)
            # The source and the monitor follow the first run, and drop runs of another timing.
            for port in () if drive.reset else (board.s_ready, board.m_valid):
                alive &= now[port] if now[port] & 1 else ~now[port]
            self.covered |= {name for name, runs_met in monitor.met.items() if runs_met & alive}


@dataclass
class _Frame:
    """A frame that the source has begun to send."""

    id: list[int]
    beats: int = 0
    wrong: bool = False
    ragged: bool = False
    """Whether its last beat is not as full as a whole word's."""


class _Source:
    """Sends a frame for each case. One that a script makes too long repeats its last beat."""

    def __init__(
        self, replay: Replay, logic: Bits, cases: Sequence[Case[int]], rng: random.Random
    ) -> None:
        self._subject, self._logic, self._rng = replay.subject, logic, rng
        self.frames: list[_Frame] = []
        self._sent = self._beat = 0
        self._offer: Values = {}
        core, received = replay.subject.core, replay.specification.received
        self._words = [
            beats_of(core.takes, received(logic, case), case.erased)
            if core.has_status
            else beats_of(core.takes, case.message, [])
            for case in cases
        ]

    def offer(self, drive: Drive) -> Values:
        subject, board, takes = self._subject, self._subject.board, self._subject.core.takes
        if self._offer or not drive.valid:
            return self._offer or {board.s_valid: 0}
        beats, one = self._words[self._sent % len(self._words)], self._logic.one
        last = self._beat >= takes.beats - 1
        keep = takes.keep(takes.lanes - takes.padding * last)
        if not (self._beat and subject.core.interface.framed):
            self._id = {each: self._rng.randint(0, one) for each in board.s_id}
        self._offer = {
            board.s_valid: one,
            **dict(zip(subject.data_in, beats[-1 if last else self._beat], strict=True)),
            **dict.fromkeys(board.s_last, one * last),
            **{each: one * (keep >> lane & 1) for lane, each in enumerate(board.s_keep)},
            **self._id,
            **{each: one * value for each, value in drive.beside.items()},
        }
        return self._offer

    def advance(self, now: Values) -> None:
        board = self._subject.board
        if not now[board.s_valid] & 1:
            return
        if len(self.frames) == self._sent:
            self.frames.append(_Frame([now[each] for each in self._subject.bits("s_axis_tid")]))
        frame = self.frames[-1]
        frame.beats, frame.wrong = self._beat + 1, frame.wrong or not now[board.fits] & 1
        takes = self._subject.core.takes
        keep = sum((now[each] & 1) << lane for lane, each in enumerate(board.s_keep))
        frame.ragged = bool(board.s_keep) and keep != takes.keep(takes.lanes - takes.padding)
        if now[board.s_ready] & 1:
            ended = now[board.s_last[0] if board.s_last else board.entered] & 1
            self._sent, self._beat, self._offer = self._sent + ended, frame.beats * (1 - ended), {}


class _Monitor:
    def __init__(
        self, replay: Replay, logic: Bits, cases: Sequence[Case[int]], frames: list[_Frame]
    ) -> None:
        self._subject, self._specification = replay.subject, replay.specification
        self._logic, self._cases, self._frames = logic, cases, frames
        self.stalled = self._idle = self._words = 0
        self.met: dict[str, int] = {}
        self._beats: list[list[int]] = []
        self._held: list[int] = []

    def findings(self, now: Values) -> Iterator[tuple[str, str, int]]:
        """For one clock, give each property, how it can be broken, and the runs that break it."""
        subject, board, gives = self._subject, self._subject.board, self._subject.core.gives
        yield from (("framing", rule, now[each]) for rule, each in board.breaches.items())
        self._idle = (self._idle + 1) * (now[board.waits] & 1)
        hung = self._idle > subject.patience
        yield "progress", f"the core has done nothing for {self._idle} clocks", hung
        self.met = {"a refused input": now[board.s_valid] & ~now[board.s_ready]}

        last = now[board.m_last] & 1
        beat = [now[each] for each in subject.data_out[: None if last else gives.width]]
        if self.stalled:
            yield "hold", "a stalled beat changes", self._logic.differ(beat, self._held)
            self.met["a stalled output"] = 1
        valid, ready = now[board.m_valid] & 1, now[board.m_ready] & 1
        self.stalled, self._held = (self.stalled + 1) * (valid > ready), beat
        if not valid or self._words >= len(self._frames):
            return
        frame, shown = self._frames[self._words], [now[each] for each in subject.bits("m_axis_tid")]
        another = self._logic.differ(shown, frame.id) & now[board.m_valid]
        yield "ids", f"a beat of word {self._words} has another id", another
        if ready:
            self._beats.append(beat)
            if last:
                for name, reason, found in self._frame(frame):
                    yield name, f"word {self._words} {reason}", found & now[board.m_valid]
                self.met["a second word"] = self._words > 0
                self._beats, self._words = [], self._words + 1

    def _frame(self, frame: _Frame) -> Iterator[tuple[str, str, int]]:
        core, logic = self._subject.core, self._logic
        if frame.wrong:
            failed, *errors = self._beats[-1][core.gives.width :]
            unflagged = logic.any([logic.invert(failed), *errors])
            yield "flags", "has the wrong length, but is not flagged with no errors", unflagged
            self.met["a wrong frame"] = 1
        elif frame.beats == core.takes.beats and not frame.ragged:
            yield from self._word(self._cases[self._words % len(self._cases)])

    def _word(self, case: Case[int]) -> Iterator[tuple[str, str, int]]:
        specification, logic = self._specification, self._logic
        answer = answer_of(self._subject.core.gives, self._beats)
        if not self._subject.core.has_status:
            yield (
                "encodes",
                "is encoded wrongly",
                specification.breaks_encoding(logic, case.message, answer),
            )
            return
        within, word = (
            specification.within(logic, case, specification.corrected),
            specification.received(logic, case),
        )
        wrong = within & specification.breaks_correction(logic, case, answer)
        yield "corrects", "can be corrected, but its result or status is wrong", wrong
        unsound = specification.breaks_acceptance(logic, word, case.erased, answer)
        yield "accepts", "is accepted against the guarantee, or miscounted", unsound
        zeros = specification.breaks_zeros(logic, answer)
        yield "accepts", "has a count although it failed, or padding that is not zero", zeros
        fewer = (
            specification.within(logic, case, specification.corrected - 2)
            if specification.corrected > 1
            else 0
        )
        self.met["the most errors corrected"] = within & ~fewer
