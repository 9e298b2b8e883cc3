"""The model of the stage that finds a convolutional code's phase and groups symbols into steps."""

from typing import NamedTuple

import numpy as np

from majlogic.gen.link.correlation import Pattern
from majlogic.gen.link.plan import LinkPlan

FOUND, INVERTED, NEAR = 1, 2, 4
"""A marker was found; the latest was inverted; a marker is near. NEAR << 1 is for its inverse."""


class Steps(NamedTuple):
    values: np.ndarray
    """A row for each trellis step, with 0 for a symbol that was not sent."""
    marks: np.ndarray
    """The flags of each step. A marker's are on the first step that the correlator knows."""


class _Match(NamedTuple):
    beat: int
    lane: int
    pattern: Pattern
    is_sure: bool


class Aligner:
    """It looks `lookahead` symbols ahead, so it gives as many zeros before the first symbol."""

    def __init__(self, plan: LinkPlan) -> None:
        code, self._correlation = plan.code.convolutional, plan.correlation
        assert code
        self._code = code
        self._lanes, self._outputs = plan.symbol_lanes, code.outputs
        self._negates = not plan.code.is_transparent
        self._knows_polarity = plan.code.shows_polarity
        self._sent = np.array(code.sent)
        self._period = int(self._sent.sum())
        self._step_ended = np.full(self._period, -1)
        self._step_ended[self._sent.sum(axis=1).cumsum() - 1] = range(len(self._sent))

        self.lookahead = plan.lookahead
        self._past = np.zeros(self._outputs, np.int16)
        self._ahead = np.zeros(self.lookahead, np.int16)
        self._phase, self._inverted = -self.lookahead % self._period, False
        self._guard, self._pending = 0, 0

    def push(self, values: np.ndarray) -> Steps:
        """Take the next symbols, as signed values, and return the steps that they complete."""
        ahead = np.concatenate([self._ahead, values], dtype=np.int16)
        return self._advance(ahead, (len(ahead) - self.lookahead) // self._lanes * self._lanes)

    def finish(self) -> Steps:
        """Return the steps of the symbols that are still waiting."""
        padding = np.zeros(self.lookahead + self._lanes, np.int16)
        return self._advance(np.concatenate([self._ahead, padding]), len(self._ahead))

    def continuation(self, state: np.ndarray, count: int) -> np.ndarray:
        """After `finish`, the next symbols of an encoder in this state that goes on with zeros."""
        step = self._code.steps_in(self._phase)
        outputs = self._code.convolve(np.concatenate([state, np.zeros(count + 1, np.uint8)]))
        sent = outputs[self._code.sent_marks(step, count + 1)] ^ (self._negates and self._inverted)
        return sent[self._phase - self._code.sent_in(step) :][:count]

    def _advance(self, ahead: np.ndarray, count: int) -> Steps:
        lanes, beats = self._lanes, -(-count // self._lanes)
        starts, offsets, polarities = [0], [self._phase], [self._inverted]
        marked, costs = [], self._costs(ahead, beats * lanes)
        for beat, lane, pattern, is_sure in self._matches(costs):
            offset = (pattern.phase - lane - beat * lanes) % self._period
            inverted = pattern.inverted and self._knows_polarity
            changes = offset != offsets[-1] or (self._negates and inverted != polarities[-1])
            if self._correlation and (is_sure or not changes or beat >= self._guard):
                self._guard = beat + 1 + self._correlation.guarded_beats(lanes)
                starts.append(beat * lanes)
                offsets.append(offset)
                polarities.append(inverted)
                marked.append(beat * lanes + lane)

        spans = np.diff([*starts, count])
        phases = (np.arange(count) + np.repeat(offsets, spans)) % self._period
        ended = self._step_ended[phases]
        ends = np.flatnonzero(ended >= 0)
        inverted_steps = np.repeat(polarities, spans)[ends]
        # An output that is sent lies as far before the step's end as there are sent ones after it.
        back = (self._sent[:, ::-1].cumsum(axis=1)[:, ::-1] - 1)[ended[ends]]
        known = np.concatenate([self._past, ahead[:count]])
        values = known[ends[:, None] - back.clip(0) + self._outputs] * self._sent[ended[ends]]
        if self._negates:
            values[inverted_steps] *= -1
        marks = np.zeros(len(ends) + 1, np.uint8)
        marks[0] = self._pending
        marks[np.searchsorted(ends, marked)] |= FOUND
        if correlation := self._correlation:
            for pattern, cost in zip(correlation.patterns, costs, strict=False):
                near = np.flatnonzero(
                    (cost[:count] <= correlation.near) & (phases == pattern.phase)
                )
                flag = NEAR << (pattern.inverted and self._knows_polarity)
                marks[np.searchsorted(ends, near)] |= flag

        self._past, self._ahead = known[-self._outputs :], ahead[count:]
        self._phase, self._inverted = (offsets[-1] + count) % self._period, polarities[-1]
        self._guard, self._pending = self._guard - beats, marks[-1]
        return Steps(values, marks[:-1] | inverted_steps * np.uint8(INVERTED))

    def _costs(self, ahead: np.ndarray, count: int) -> list[np.ndarray]:
        """For each pattern, the cost of the window that starts at each of so many symbols."""
        if not (correlation := self._correlation) or not count:
            return []
        window = ahead[: count + correlation.length - 1]
        weights = np.where(abs(window) >= correlation.strong, 3, 1).astype(np.float32)
        signed = np.where(window < 0, -weights, weights)
        total = np.correlate(weights, np.ones(correlation.length, np.float32))
        weak, costs = (3 * correlation.length - total) / 2, []
        for pattern in correlation.patterns[::2]:
            agreement = np.correlate(signed, 1 - 2 * np.array(pattern.symbols, np.float32))
            for wrong in ((total - agreement) / 2, (total + agreement) / 2):
                costs.append(np.where(wrong, weak + 4 * wrong, 0))
        return costs

    def _matches(self, costs: list[np.ndarray]) -> list[_Match]:
        """The first match in each beat that has one, by lane and then by pattern."""
        if not (correlation := self._correlation):
            return []
        found = [
            (int(at), index)
            for index, cost in enumerate(costs)
            for at in np.flatnonzero(cost <= correlation.found)
        ]
        matches: dict[int, _Match] = {}
        for at, index in sorted(found):
            beat, lane = divmod(at, self._lanes)
            is_sure = correlation.sure is not None and costs[index][at] <= correlation.sure
            matches.setdefault(beat, _Match(beat, lane, correlation.patterns[index], is_sure))
        return list(matches.values())
