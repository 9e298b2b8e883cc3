"""The papers' tables, measured. Each part prints a Markdown table.

    python benchmarks/tables.py PART [CODE ...]

planning   time and memory to plan and certify each row of the sequential-reduction tables
own        the same for cyclic codes up to length 63 that are given as bare polynomials
rtl        one word with t errors through the exported Verilog of each row, in Verilator
patterns   every pattern up to t through the Verilog of ds-73-45, in the parallel form
circuits   cells and clock rate of the named circuits
rows       the same for two short geometry codes, by stages and by the tree
symbols    the same for the common-symbol table
standards  the same for the binary standards of under 1000 bits
"""

import multiprocessing
import resource
import time
from collections.abc import Iterator
from itertools import combinations, islice
from typing import Any

import _script
import numpy as np
from _script import Row

import majlogic
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.families import cyclic, standards
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.sim.engines import Bench

ROWS = (
    "pg-85-68", "pg-341-195", "eg-1023-288", "pg-1365-483", "eg-2047-232", "eg-4095-3302",
    "pg-4681-3105", "eg-8191-5812",
)  # fmt: skip
OWN = (
    "bch-31-21", "bch-31-16", "bch-31-11", "cyclic-28-6a", "cyclic-31-10", "bch-63-51", "bch-63-45",
    "bch-63-39", "bch-63-36", "bch-63-30", "bch-63-24", "bch-63-18", "bch-63-10", "bch-63-7",
)  # fmt: skip
CIRCUITS = {
    "bch-15-7": ("one-step",),
    "mlen-15-4": ("one-step",),
    "ds-21-11": ("one-step",),
    "ds-73-45": ("one-step",),
    "hamming-7-4": ("multi-step", "scr"),
    "bch-15-5": ("one-step", "multi-step"),
    "rm-31-16": ("multi-step", "scr"),
    "golay-23-12": ("scr", "scr-trap", "threshold"),
    "cyclic-21-8": ("common-symbol",),
}


def planning(names: list[str]) -> Iterator[Row]:
    yield ["code", "t", "gates", "checks", "XORs", "seconds", "MiB"]
    for name in names or ROWS:
        made = _in_a_new_process(code=name, method="scr")
        yield [name, *(made[key] for key in ("t", "gates", "checks", "xors", "seconds", "mib"))]


def own(names: list[str]) -> Iterator[Row]:
    yield ["polynomial of", "t by distance", "t", "method", "seconds"]
    for name in names or OWN:
        code = lookup(name)
        made = _in_a_new_process(poly=code.polynomial, length=code.n)
        yield [name, (distance(code)[0] - 1) // 2, made["t"], made["method"], made["seconds"]]


def rtl(names: list[str]) -> Iterator[Row]:
    yield ["code", "errors", "result", "clocks a word", "seconds to export, compile and run"]
    for name in names or ROWS:
        design, start = majlogic.design(name, method="scr"), time.perf_counter()
        places = np.random.default_rng(0).choice(design.code.n, (1, design.t), replace=False)
        core = majlogic.decoder(design)
        with Bench(core, "verilator") as bench:
            _require_corrected(design, bench, places)
        seconds = round(time.perf_counter() - start)
        yield [name, design.t, "corrected", core.cycles_per_word, seconds]


def patterns(names: list[str]) -> Iterator[Row]:
    yield ["code", "t", "patterns corrected"]
    for name in names or ["ds-73-45"]:
        design, count = majlogic.design(name, method="one-step", form="parallel"), 0
        with Bench(majlogic.decoder(design), "verilator") as bench:
            for weight in range(design.t + 1):
                chosen = combinations(range(design.code.n), weight)
                while batch := list(islice(chosen, 20_000)):
                    _require_corrected(design, bench, np.array(batch, np.intp))
                    count += len(batch)
        yield [name, design.t, count]


def circuits(names: list[str]) -> Iterator[Row]:
    return _costs([(name, method) for name in names or CIRCUITS for method in CIRCUITS[name]])


def rows(names: list[str]) -> Iterator[Row]:
    small = ("rm-63-42", "pg-85-68")
    return _costs([(name, method) for name in names or small for method in ("multi-step", "scr")])


def symbols(names: list[str]) -> Iterator[Row]:
    return _costs([(name, None) for name in names or cyclic.SECTION.listed])


def presets(names: list[str]) -> Iterator[Row]:
    short = [code["name"] for code in majlogic.list_codes() if code["n"] < 1000]
    names = names or [name for name in short if name in standards.SECTION.presets]
    return _costs([(name, None) for name in names])


def _costs(designs: list[tuple[str, str | None]]) -> Iterator[Row]:
    plan = ("code", "method", "form", "t", "gates", "checks")
    yield [*plan, "clocks a word", "cells", "RAMs", "MHz"]
    for name, method in designs:
        design = majlogic.design(name, method=method)
        facts = majlogic.manifest(design)
        row = [name, *(facts[key] for key in ("method", "form", "t", "gates", "checks"))]
        row.append(facts["decoder"]["cycles_per_word"])
        try:
            cost = majlogic.synthesize(design)
        except (majlogic.InputError, majlogic.ToolError) as error:
            yield [*row, error, "", ""]
        else:
            yield [*row, cost.cells, cost.brams, round(cost.fmax_mhz)]


def _require_corrected(design: majlogic.Design, bench: Bench, places: np.ndarray) -> None:
    """Send a random codeword with each row of error positions, and expect it back."""
    messages = np.random.default_rng(1).integers(0, 2, (len(places), design.code.k), np.uint8)
    words = majlogic.encode(design, messages)
    words[np.arange(len(places))[:, None], places] ^= 1
    decoded = bench.run(words).decoded
    if (decoded.words != messages).any() or (decoded.errors != places.shape[1]).any():
        raise SystemExit(f"{design.code.name} left a word uncorrected")


def _in_a_new_process(**options: Any) -> dict[str, Any]:
    """Plan in a new process, so that nothing is cached and the peak memory is this design's."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_plan_and_time, kwds=options)


def _plan_and_time(**options: Any) -> dict[str, Any]:
    start = time.process_time()
    design = majlogic.design(**options)
    seconds, plan = time.process_time() - start, design.plan
    sums = plan.sums() if isinstance(plan, MajorityPlan) else ()
    return {
        "t": design.t,
        "method": design.method,
        "gates": plan.gate_count,
        "checks": plan.check_count,
        "xors": sum(total.check.bit_count() + len(total.taps) - 1 for total in sums),
        "seconds": f"{seconds:.1f}",
        "mib": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
    }


PARTS = {part.__name__: part for part in (planning, own, rtl, patterns, circuits, rows, symbols)}
PARTS["standards"] = presets

if __name__ == "__main__":
    parser = _script.parser(__doc__)
    parser.add_argument("part", choices=PARTS, nargs="?", default="planning")
    parser.add_argument("codes", nargs="*")
    arguments = parser.parse_args()
    _script.print_table(
        PARTS[arguments.part](["hamming-7-4"] if arguments.quick else arguments.codes)
    )
