"""Running a core cycle by cycle, in Amaranth's simulator or as exported Verilog."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

import numpy as np

from majlogic.gen.errors import InputError
from majlogic.gen.interface import Interface
from majlogic.hdl.core import Core
from majlogic.hdl.ports import with_shell
from majlogic.sim.engines.frames import Frame, frames_of
from majlogic.sim.engines.native import Native
from majlogic.sim.engines.record import Run, check_run
from majlogic.sim.engines.traffic import Traffic, schedule
from majlogic.sim.engines.verilog import Icarus, Verilator
from majlogic.sim.models import Decoded
from majlogic.sim.staging import staged_waveform

__all__ = ["ENGINES", "Bench", "Run", "Traffic", "run"]

ENGINES: dict[str, type[Native | Icarus | Verilator]] = {
    "amaranth": Native,
    "icarus": Icarus,
    "verilator": Verilator,
}


class Bench:
    """A core in a simulator, built once for any number of runs. Use it as a context manager.

    The core gets the ports that its design asks for.
    `verilog` stands in for the core's own export, and must name its module `dut`.
    """

    def __init__(self, core: Core, engine: str = "amaranth", verilog: str | None = None) -> None:
        if engine not in ENGINES:
            raise InputError(f"--engine must be one of {', '.join(ENGINES)}, not {engine!r}")
        self._core, self._result_length = with_shell(core), core.result_length
        self.streams = self._core.interface.as_streams
        self._engine = ENGINES[engine](self._core, verilog)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._engine.close()

    def run(
        self,
        words: np.ndarray,
        erased: np.ndarray | None = None,
        *,
        unsent: np.ndarray | None = None,
        traffic: Traffic | None = None,
        vcd: Path | str | None = None,
    ) -> Run:
        """Send the words from reset. Raises ToolError if the core breaks a rule of the streams.

        Where words vary in length, the rows may be shorter, and `unsent` says how many more of
        its first positions each frame leaves out.
        """
        streams, traffic = self._streams_for(words.shape[1]), traffic or Traffic()
        frames = frames_of(streams, words, erased, unsent, np.random.default_rng(traffic.seed))
        seen = self._play(streams, frames, traffic, vcd)
        missing = streams.takes.length - words.shape[1]
        return replace(seen, decoded=replace(seen.decoded, words=seen.words[:, missing:]))

    def run_frames(
        self,
        frames: Sequence[np.ndarray],
        *,
        traffic: Traffic | None = None,
        vcd: Path | str | None = None,
    ) -> list[Decoded]:
        """As `run`, for frames of any lengths. Each has an answer of its own, with one row."""
        traffic = traffic or Traffic()
        rng = np.random.default_rng(traffic.seed)
        sent = [frames_of(self._streams_for(len(f)), f[None], None, None, rng)[0] for f in frames]
        seen = self._play(self._streams_for(max(map(len, frames))), sent, traffic, vcd).decoded
        return [
            Decoded(seen.words[[at], -frame.gives.length :], seen.failed[[at]], seen.errors[[at]])
            for at, frame in enumerate(sent)
        ]

    def _streams_for(self, length: int) -> Interface:
        return self.streams.sized(length, self._result_length)

    def _play(
        self, streams: Interface, frames: list[Frame], traffic: Traffic, vcd: Path | str | None
    ) -> Run:
        script = schedule(self._core, frames, traffic)
        with staged_waveform(vcd) as waveform:
            log = self._engine.play(script, waveform)
        return check_run(streams, script, log, fixed_timing=self._core.fixed_timing)


def run(
    core: Core,
    words: np.ndarray,
    erased: np.ndarray | None = None,
    *,
    engine: str = "amaranth",
    traffic: Traffic | None = None,
    vcd: Path | str | None = None,
) -> Run:
    """One run on a bench of its own."""
    with Bench(core, engine) as bench:
        return bench.run(words, erased, traffic=traffic, vcd=vcd)
