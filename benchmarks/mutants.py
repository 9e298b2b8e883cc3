"""How long each named circuit's testbench takes in Icarus, and how many wrong gates it catches.

Usage: python benchmarks/mutants.py [--mutants N] [--clocks N] [CODE ...]

Each core is broken into single-bit gates, and the shipped testbench runs in Verilator on a seeded
sample of its mutants. Those that pass are then simulated beside the core, under other words and
traffic; any that differs from it there was missed. The rest are taken to change nothing.
"""

import argparse
import os
import re
import sys
import tempfile
from pathlib import Path

import majlogic
from majlogic.sim import tools

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "helpers"))
from netlist_mutants import Gates

from support import NAMED_CIRCUITS

PARTS = ("decoder", "encoder")


def icarus_seconds(folder: Path, stem: str) -> float:
    """Processor time to compile and run."""
    before = os.times()
    sources = [f"{stem}_{part}.v" for part in ("tb", *PARTS)]
    tools.run("iverilog", "-g2005", "-o", "tb", *sources, folder=folder)
    output = tools.run("vvp", "-n", "tb", folder=folder).stdout
    assert output.splitlines()[-1].startswith("PASS"), output
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def mutate(design: majlogic.Design, folder: Path, count: int, clocks: int) -> tuple[int, int, int]:
    """How many mutants were tried, caught and missed."""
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("codes", nargs="*", metavar="CODE")
    parser.add_argument("--mutants", type=int, default=200, help="of each decoder")
    parser.add_argument("--clocks", type=int, default=300_000, help="beside the core")
    arguments = parser.parse_args()

    print("| circuit | form | Icarus, s | mutants | caught | missed | no change seen | share |")
    print("|---|---|---|---|---|---|---|---|")
    for code, method in NAMED_CIRCUITS:
        if arguments.codes and code not in arguments.codes:
            continue
        design = majlogic.design(code, method=method)
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            majlogic.generate(design, folder)
            seconds = icarus_seconds(folder, design.stem)
            tried, caught, missed = mutate(design, folder, arguments.mutants, arguments.clocks)
        print(
            f"| `{code}` {method} | {design.form} | {seconds:.1f} | {tried} | {caught} | {missed} "
            f"| {tried - caught - missed} | {caught / (caught + missed):.1%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
