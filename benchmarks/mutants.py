"""How long each named circuit's testbench takes in Icarus, and how many wrong gates it catches.

Usage: python benchmarks/mutants.py [--mutants N] [--clocks N] [CODE ...]

Each core is broken into single-bit gates, and the shipped testbench runs in Verilator on a seeded
sample of its mutants. Those that pass are then simulated beside the core, under other words and
traffic; any that differs from it there was missed. The rest are taken to change nothing.
"""

import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import _script
from netlist_mutants import Gates

import majlogic
from majlogic.sim import tools
from support import NAMED_CIRCUITS

PARTS = ("decoder", "encoder")


def icarus_seconds(folder: Path, stem: str) -> float:
    """Measure the processor time to compile the testbench and run it."""
    before = os.times()
    sources = [f"{stem}_{part}.v" for part in ("tb", *PARTS)]
    tools.run("iverilog", "-g2005", "-o", "tb", *sources, folder=folder)
    output = tools.run("vvp", "-n", "tb", folder=folder).stdout
    assert output.splitlines()[-1].startswith("PASS"), output
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def mutate(design: majlogic.Design, folder: Path, count: int, clocks: int) -> tuple[int, int, int]:
    """Count the mutants that were tried, caught and missed."""
    stem = design.stem
    gates, mutants = {}, {}
    for part in PARTS:
        gates[part] = Gates((folder / f"{stem}_{part}.v").read_text(), folder)
        mutants[part] = gates[part].mutants(count if part == "decoder" else count // 4)
        text = gates[part].verilog(f"{stem}_{part}", mutants[part])
        (folder / f"{part}.v").write_text(text.replace("mutant=%d", f"{part}=%d"))
    tools.run(
        *("verilator", "--binary", "-fno-dfg", "-Wno-fatal", "--top-module", f"{stem}_tb"),
        *("-MAKEFLAGS", "OPT_FAST=-O1 OPT_GLOBAL=-O1", "-o", "tb"),
        *(f"{stem}_tb.v", "decoder.v", "encoder.v"),
        folder=folder,
    )

    def passes(**chosen: int) -> bool:
        arguments = [f"+{part}={chosen.get(part, -1)}" for part in PARTS]
        output = tools.run(folder / "obj_dir" / "tb", *arguments, folder=folder).stdout
        (verdict,) = re.findall(r"(?m)^(PASS|FAIL)", output)
        return verdict == "PASS"

    assert passes(), "the gates fail with no mutation"
    tried = caught = missed = 0
    for part in PARTS:
        passed = [m for index, m in enumerate(mutants[part]) if passes(**{part: index})]
        tried += len(mutants[part])
        caught += len(mutants[part]) - len(passed)
        missed += len(gates[part].changing(passed, design, part, clocks))
    return tried, caught, missed


def table(circuits: list[tuple[str, str]], count: int, clocks: int) -> Iterator[_script.Row]:
    yield ["circuit", "form", "Icarus, s", "mutants", "caught", "missed", "no change seen", "share"]
    for code, method in circuits:
        design = majlogic.design(code, method=method)
        with tempfile.TemporaryDirectory() as scratch:
            majlogic.generate(design, folder := Path(scratch))
            seconds = icarus_seconds(folder, design.stem)
            tried, caught, missed = mutate(design, folder, count, clocks)
        counts = (
            tried,
            caught,
            missed,
            tried - caught - missed,
            f"{caught / (caught + missed):.1%}",
        )
        yield [f"`{code}` {method}", design.form, f"{seconds:.1f}", *counts]


if __name__ == "__main__":
    parser = _script.parser(__doc__)
    parser.add_argument("codes", nargs="*", metavar="CODE")
    parser.add_argument("--mutants", type=int, default=200, help="of each decoder")
    parser.add_argument("--clocks", type=int, default=300_000, help="beside the core")
    arguments = parser.parse_args()
    chosen = [each for each in NAMED_CIRCUITS if not arguments.codes or each[0] in arguments.codes]
    job = (chosen, arguments.mutants, arguments.clocks)
    _script.print_table(table(*(([("hamming-7-4", "scr")], 4, 100) if arguments.quick else job)))
