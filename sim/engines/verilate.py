"""Compiling Verilog and a C++ main into a program, with Verilator."""

from functools import cache
from pathlib import Path

from majlogic.sim import tools


def verilate(folder: Path, top: str, *arguments: str, waves: bool = False) -> Path:
    """Compile the program. `arguments` are the files, relative to the folder, and any macros."""
    objects = folder / ("traced" if waves else "plain")
    objects.mkdir(exist_ok=True)
    library = _library(waves)
    for name, content in library.items():
        (objects / name).write_bytes(content)
    # Optimising the C++ takes far longer than most runs.
    make = ["OPT_FAST=-O0", "OPT_GLOBAL=-O0", *(f"--old-file={name}" for name in library)]
    version = tools.run("verilator", "--version", folder=folder).stdout
    tools.run(
        "verilator",
        # Version 5's data-flow optimiser spends minutes on a large network of XORs.
        *["-fno-dfg"] * (not version.startswith("Verilator 4")),
        *("--cc", "--exe", "--build", "-j", "2", "-Wno-fatal", "--top-module", top),
        # Each C++ file costs a second for its headers alone.
        *("--output-split", "200000", "--output-split-cfuncs", "20000"),
        *("-MAKEFLAGS", " ".join(make), "--Mdir", objects.name, *["--trace"] * waves),
        *arguments,
        folder=folder,
    )
    library |= {file.name: file.read_bytes() for file in objects.glob("verilated*.o")}
    return objects / f"V{top}"


@cache
def _library(waves: bool) -> dict[str, bytes]:
    """Verilator's own object files, kept from the first build: they take longer than most cores."""
    return {}
