"""The model of the frame synchroniser, which steps from event to event and not from bit to bit."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS
from majlogic.sim.models.base import dtype
from majlogic.sim.models.link.aligner import FOUND, INVERTED, NEAR
from majlogic.sim.models.link.stages import invert


@dataclass
class Frame:
    start: int
    """The place of the codeword's first bit in the synchroniser's stream."""
    inverted: bool = False
    overlaps: int = 0
    """How many of the frames before it were still open when its marker ended."""
    is_spared: bool = False
    """Whether it began so late in the earliest of those that it is kept even if that is good."""
    is_doubtful: bool = False
    is_crowded: bool = False
    slot: int = 0


class Synchroniser:
    """Cuts a stream into codewords. Without a marker they follow one another from the start."""

    def __init__(self, plan: LinkPlan) -> None:
        self._plan, self._search, self._lanes = plan, plan.search, plan.bit_lanes
        self._length = plan.code.codeword_bits
        self._symbol_bits = plan.code.block.alphabet.bits
        self._kept = self._length + plan.code.marker_length + self._lanes
        self._values = np.zeros(self._kept, dtype(plan.bit_alphabet))
        self._first = -self._kept
        """The place in the stream of the first of `_values`."""
        self._place = 0
        self._open: list[Frame] = []
        self._due: tuple[int, bool] | None = None
        """Where a frame starts that directly follows the last one, and its polarity."""

    def push(self, values: np.ndarray, marks: np.ndarray | None) -> tuple[list[Frame], np.ndarray]:
        """Take the next values, and return the frames that they complete, with their codewords.

        Args:
            values: Bits or soft values.
            marks: For each value, the correlator's flags for a marker that would end with it.
        """
        self._values = np.concatenate([self._values, values])
        end = (self._first + len(self._values)) // self._lanes * self._lanes
        if self._search:
            frames = self._find(end, marks)
        else:
            numbers = range(self._place // self._length, end // self._length)
            frames = [Frame(number * self._length) for number in numbers]
        words = np.zeros((len(frames), self._length), self._values.dtype)
        for word, frame in zip(words, frames, strict=True):
            word[:] = self._values[frame.start - self._first :][: self._length]
        if self._search and self._search.either_polarity:
            polarities = np.array([frame.inverted for frame in frames], bool)
            words = invert(words, polarities[:, None], self._plan.bit_alphabet)
        self._values = self._values[end - self._kept - self._first :]
        self._place, self._first = end, end - self._kept
        return frames, words

    def finish(self) -> tuple[list[Frame], np.ndarray]:
        """Return the whole frames that still wait for their last beat to fill."""
        end = self._first + len(self._values)
        frames, words = self.push(np.zeros(2 * self._lanes - 1, self._values.dtype), None)
        count = sum(frame.start + self._length <= end for frame in frames)
        return frames[:count], words[:count]

    def _find(self, end: int, marks: np.ndarray | None) -> list[Frame]:
        search, place, lanes = self._search, self._place, self._lanes
        assert search
        if end == place:
            return []
        window = self._values[place + 1 - search.length - self._first : end - self._first]
        ones = window < 0 if self._plan.bit_alphabet.signed else window
        marker = 1 - 2 * self._plan.code.marker_bits.astype(np.float32)
        # Element i belongs to the marker whose last bit is at `place` + i.
        wrong = (search.length - np.correlate(1 - 2 * ones.astype(np.float32), marker)) / 2
        upside_down = (wrong >= search.length - search.errors) & search.either_polarity
        found = (wrong <= search.errors) | upside_down
        if marks is not None:
            is_marked, polarity = marks & FOUND > 0, marks & INVERTED > 0
            found |= is_marked
            upside_down = np.where(is_marked | (not search.either_polarity), polarity, upside_down)

        markers = deque(np.flatnonzero(found).tolist())
        done: list[Frame] = []
        while True:
            beats = [self._opened(frame) + self._plan.frame_beats for frame in self._open[:1]]
            if markers:
                beats.append((place + markers[0]) // lanes)
            if self._due:
                beats.append((self._due[0] - 1) // lanes)
            if (beat := min(beats, default=end)) >= end // lanes:
                return done
            due = self._due if self._due and (self._due[0] - 1) // lanes == beat else None
            self._due = None if due else self._due
            if self._open and self._opened(self._open[0]) + self._plan.frame_beats == beat:
                done.append(frame := self._open.pop(0))
                self._due = frame.start + self._length + search.length, frame.inverted
            here = []
            while markers and (place + markers[0]) // lanes == beat:
                here.append(markers.popleft())
            if here:
                self._begin(Frame(place + here[0] + 1, bool(upside_down[here[0]])), bool(due))
            elif due:
                start, inverted = due
                errors = wrong[start - 1 - place]
                if inverted and search.either_polarity:
                    errors = search.length - errors
                is_near = marks is not None and marks[start - 1 - place] & NEAR << inverted
                if is_near or errors <= search.lenient:
                    self._begin(Frame(start, inverted, is_doubtful=True), follows=False)

    def _opened(self, frame: Frame) -> int:
        """The beat in which the frame's marker ended."""
        return (frame.start - 1) // self._lanes

    def _begin(self, new: Frame, follows: bool) -> None:
        """Open a frame if there is a slot for it. It `follows` if it is directly after another."""
        search, beat = self._search, self._opened(new)
        assert search
        early, late, shift = search.in_beats(self._lanes)
        if not new.is_doubtful:
            self._open = [
                frame
                for frame in self._open
                if not (frame.is_doubtful and beat - self._opened(frame) <= early)
            ]
        for frame in self._open:
            frame.is_spared &= not follows
            if not new.is_doubtful and beat - self._opened(frame) <= shift:
                frame.is_crowded |= (new.start - frame.start) % self._symbol_bits == 0
        if free := set(range(SLOTS)) - {frame.slot for frame in self._open}:
            ages = [beat - self._opened(frame) for frame in self._open]
            new.slot, new.overlaps = min(free), len(ages)
            new.is_spared = any(age > self._plan.frame_beats - late for age in ages)
            self._open.append(new)
