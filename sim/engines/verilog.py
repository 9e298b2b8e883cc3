"""Icarus and Verilator, on the exported Verilog inside bench.v."""

import shutil
import tempfile
from abc import ABC, abstractmethod
from importlib import resources
from pathlib import Path

from majlogic.gen import progress
from majlogic.hdl.core import Core
from majlogic.hdl.verilog import convert
from majlogic.sim import tools
from majlogic.sim.adapter import adapter_verilog, needs_adapter
from majlogic.sim.engines.record import FAULTS, Log
from majlogic.sim.engines.traffic import Script
from majlogic.sim.engines.verilate import verilate

Command = tuple[Path, tuple[str, ...]]
"""A program and its arguments."""


class _Simulator(ABC):
    program: str

    def __init__(self, core: Core, verilog: str | None = None) -> None:
        tools.require(self.program)
        streams = core.interface.as_streams
        taken, given = (streams.fields(inputs=side) for side in (True, False))
        self._macros = [
            f"-DIN_WIDTH={sum(port.width for port in taken)}",
            f"-DOUT_WIDTH={sum(port.width for port in given)}",
            f"-DSTATUS_WIDTH={sum(port.width for port in given if port.carries == 'word')}",
            *["-DKNOWN_AT_START"] * core.shell.target.initial_values,
        ]
        self._scratch = tempfile.TemporaryDirectory(prefix="majlogic-")
        self._folder = Path(self._scratch.name)
        self._built: dict[bool, Command] = {}
        text = verilog or convert(core, "dut")
        if needs_adapter(core):
            text += adapter_verilog(core, "dut", "dut_streams")
        (self._folder / "dut.v").write_text(text, encoding="utf-8")
        (self._folder / "instance.vh").write_text(_instance(core), encoding="utf-8")
        for name in ("bench.v", "bench.cpp"):
            (self._folder / name).write_bytes((resources.files(__package__) / name).read_bytes())

    def close(self) -> None:
        self._scratch.cleanup()

    @abstractmethod
    def _build(self, waves: bool) -> Command: ...

    def play(self, script: Script, vcd: Path | None) -> Log:
        numbers = [len(script.beats), script.expected, script.patience, script.linger]
        numbers += [script.block.start, script.block.stop, script.reset_clock, len(script.moods)]
        lines = [*map(str, numbers + script.moods), *(f"{beat:x}" for beat in script.beats), "0\n"]
        (self._folder / "script.txt").write_bytes("\n".join(lines).encode())
        waves = vcd is not None
        if waves not in self._built:
            with progress.task(f"Compiling in {self.program}"):
                self._built[waves] = self._build(waves)
        program, arguments = self._built[waves]
        with progress.task("Simulating"):
            tools.run(program, *arguments, *["+vcd"] * waves, folder=self._folder)
        if vcd:
            shutil.move(self._folder / "waves.vcd", vcd)
        return self._read_log()

    def _read_log(self) -> Log:
        log = Log()
        with (self._folder / "log.txt").open(encoding="ascii") as lines:
            for event, *values in map(str.split, lines):
                if event == "out":
                    log.given.append((int(values[0]), int(values[1], 16)))
                elif event == "in":
                    log.taken.append(int(values[0]))
                elif event == "reset":
                    log = Log()
                else:
                    return Log(fault=f"{FAULTS[event]}, at clock {values[0]}")
        return log


def _instance(core: Core) -> str:
    """The part of bench.v that names the core's ports."""
    streams = core.interface.as_streams
    taken, given = (
        ", ".join(port.name for port in reversed(streams.fields(inputs=side)))
        for side in (True, False)
    )
    lines = [
        f"wire [{port.width - 1}:0] {port.name};"
        for port in streams.ports
        if "." not in port.member or port.carries
    ]
    lines += [f"assign {{{taken}}} = s_fields;", f"assign m_fields = {{{given}}};"]
    names = [port.name for port in (*streams.controls, *streams.ports)]
    if needs_adapter(core):
        module, names = "dut_streams", [*names, "fault"]
    else:
        module, lines = "dut", [*lines, "assign fault = 0;"]
    return "\n".join([*lines, f"{module} core ({', '.join(f'.{n}({n})' for n in names)});\n"])


class Icarus(_Simulator):
    program = "iverilog"

    def _build(self, waves: bool) -> Command:
        arguments = ["-g2005", *self._macros, "-o", "bench.vvp", "bench.v", "dut.v"]
        tools.run("iverilog", *arguments, folder=self._folder)
        return tools.require("vvp"), ("-n", "bench.vvp")


class Verilator(_Simulator):
    program = "verilator"

    def _build(self, waves: bool) -> Command:
        files = ("bench.v", "dut.v", "bench.cpp")
        return verilate(self._folder, "bench", *self._macros, *files, waves=waves), ()
