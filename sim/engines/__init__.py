"""Running a core cycle by cycle, in Amaranth's simulator or as exported Verilog."""

from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np

from majlogic.gen.errors import InputError
from majlogic.hdl.core import Core
from majlogic.hdl.ports import shelled
from majlogic.sim.engines.frames import frames_of
from majlogic.sim.engines.native import Native
from majlogic.sim.engines.record import Run, checked
from majlogic.sim.engines.traffic import Traffic, schedule
from majlogic.sim.engines.verilog import Icarus, Verilator
from majlogic.sim.staging import staged_file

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
        self._core = shelled(core)
        self.streams = self._core.interface.as_streams
        self._engine = ENGINES[engine](self._core, verilog)

    def __enter__(self) -> "Bench":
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
        streams, traffic = self.streams, traffic or Traffic()
        frames = frames_of(streams, words, erased, unsent, np.random.default_rng(traffic.seed))
        script = schedule(self._core, frames, traffic)
        with staged_file(Path(vcd)) if vcd else nullcontext() as waveform:
            log = self._engine.play(script, waveform)
        seen = checked(streams, script, log, fixed_timing=self._core.fixed_timing)
        missing = streams.takes.length - words.shape[1]
        return replace(seen, decoded=replace(seen.decoded, words=seen.words[:, missing:]))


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
