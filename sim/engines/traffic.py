"""What a bench does to a core: the beats that it sends, and when it pauses, stalls and resets."""

from dataclasses import dataclass

import numpy as np

from majlogic.hdl.core import Core
from majlogic.sim.engines.frames import Frame, wrong_frames


@dataclass(frozen=True)
class Traffic:
    """How a bench drives the streams. The default is a steady stream with no stalls."""

    pause: float = 0.0
    """The share of clocks on which the source offers nothing new."""
    stall: float = 0.0
    """The share of clocks on which the sink is not ready."""
    block: int = 0
    """The sink stays blocked once, for the time that this many words take."""
    reset: bool = False
    """Whether the bench first runs for a while, resets in mid-word, and starts afresh."""
    misframe: bool = False
    """Whether a framed core is also sent frames of every wrong kind."""
    seed: int = 0

    @classmethod
    def rough(cls, seed: int = 0, words: int = 8) -> "Traffic":
        """Traffic with every hardship. A run of few `words` is blocked for a shorter time."""
        block = min(4, words // 2)
        return cls(pause=0.25, stall=0.25, block=block, reset=True, misframe=True, seed=seed)


@dataclass(frozen=True)
class Script:
    """A run, as every engine plays it.

    The source offers the next beat whenever bit 0 of the clock's mood is set, and holds it until it
    is taken; between beats it drives the inverse of the next one. The sink is ready when bit 1 is
    set. Reset is high on clock 0 and on `reset_clock`, and makes the source start again.
    """

    frames: list[Frame]
    beats: list[int]
    """The beats of the frames, each above a bit that is set where the core has a whole word."""
    moods: list[int]
    """The pauses and stalls of each clock, which repeat when the list runs out."""
    block: range
    """The clocks on which the sink is not ready, whatever the mood."""
    reset_clock: int
    expected: int
    """How many beats should come out."""
    patience: int
    """The run ends after this many clocks with no beat out, or with a beat too many."""
    linger: int
    """How many clocks the bench watches for a beat too many."""


def schedule(core: Core, frames: list[Frame], traffic: Traffic) -> Script:
    rng, frames = np.random.default_rng(traffic.seed), list(frames)
    offers, accepts = rng.random((2, 1021)) >= [[traffic.pause], [traffic.stall]]
    through = core.cycles_per_word + core.latency + 2
    reset_clock = int(rng.integers(2, 2 * through + 1)) if traffic.reset else 0
    block_start = reset_clock + int(rng.integers(1, 2 * through))
    block = range(block_start, block_start + traffic.block * through)
    slowdown = 4 / ((1 - traffic.pause) * (1 - traffic.stall))
    if traffic.misframe and core.interface.flags_length:
        for _ in range(1 + len(frames) // 32):
            for frame in wrong_frames(core.interface, rng):
                frames.insert(rng.integers(len(frames) + 1), frame)
    beats = []
    for frame in frames:
        complete = min(len(frame.beats), core.takes.beats)
        beats += [beat << 1 | (index == complete) for index, beat in enumerate(frame.beats, 1)]
    # Nothing need come out while the rest of a long frame is dropped.
    through += max((len(frame.beats) for frame in frames if frame.wrong), default=0)
    return Script(
        frames=frames,
        beats=beats,
        moods=(offers + 2 * accepts).tolist(),
        block=block,
        reset_clock=reset_clock,
        expected=sum(frame.gives.beats for frame in frames),
        patience=int(slowdown * (through + 32)) + len(block),
        linger=min(through, 256) + 8,
    )
