"""Running a link's cores in a simulator."""

from dataclasses import replace
from math import ceil
from pathlib import Path
from typing import NamedTuple

import numpy as np

from majlogic.gen.errors import ToolError
from majlogic.sim.beats import from_beats, to_beats
from majlogic.sim.engines import Bench, Traffic
from majlogic.sim.engines.frames import Frame, frames_of, unpack
from majlogic.sim.engines.record import Log, check_run
from majlogic.sim.engines.traffic import schedule
from majlogic.sim.models import Decoded
from majlogic.sim.staging import staged_waveform


class Reception(NamedTuple):
    decoded: Decoded
    taken: list[int]
    """The clock on which the last beat of each frame's worth of the stream was taken."""
    given: list[int]
    """The clock of each result's last beat."""


class StreamBench(Bench):
    """A bench for either end of a link that is one stream."""

    def transmit(self, messages: np.ndarray, bits: int, traffic: Traffic) -> tuple[np.ndarray, int]:
        """Send messages that make so many bits. Return those in whole beats, and the clocks."""
        streams, gives = self.streams, self.streams.gives
        frames = frames_of(streams, messages, None, None, np.random.default_rng(0))
        beats = [beat << 1 for frame in frames for beat in frame.beats]
        log = self._play_stream(beats, bits // gives.lanes, traffic, None)
        fields = streams.fields(inputs=False)
        given = [unpack(fields, packed)["m_axis_tdata"] for _, packed in log.given]
        return from_beats(given, replace(gives, length=gives.lanes)).ravel(), log.given[-1][0]

    def receive(
        self, values: np.ndarray, frames: int, traffic: Traffic, vcd: Path | str | None = None
    ) -> Reception:
        """Send whole beats of values, in which the receiver must find just so many frames."""
        streams, takes, gives = self.streams, self.streams.takes, self.streams.gives
        beats = [beat << 1 for beat in to_beats(values[None], replace(takes, length=len(values)))]
        for end in range(takes.length, len(values) + 1, takes.length):
            beats[(end - 1) // takes.lanes] |= 1
        log = self._play_stream(beats, frames * gives.beats, traffic, vcd)
        given = [clock for clock, _ in log.given[gives.beats - 1 :: gives.beats]]
        script = schedule(self._core, [Frame([], 0, gives)] * frames, Traffic())
        run = check_run(streams, script, replace(log, taken=given))
        return Reception(run.decoded, log.taken, given)

    def _play_stream(
        self, beats: list[int], expected: int, traffic: Traffic, vcd: Path | str | None
    ) -> Log:
        core = self._core
        script = schedule(core, [], replace(traffic, misframe=False))
        # Nothing need come out for the whole length of the stream.
        patience = script.patience * (1 + ceil(len(beats) / core.takes.beats))
        linger = core.cycles_per_word + core.latency if core.has_status else script.linger
        script = replace(script, beats=beats, expected=expected, patience=patience, linger=linger)
        with staged_waveform(vcd) as waveform:
            log = self._engine.play(script, waveform)
        if log.fault:
            raise ToolError(log.fault)
        if len(log.given) != expected:
            raise ToolError(f"the core gave {len(log.given)} beats where {expected} were due")
        return log
