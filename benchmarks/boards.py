"""Bitstreams of the self-test: their size and clock rate, and whether they pass it.

    python benchmarks/boards.py [boards] [circuits] [kinds]

Each iCE40 bitstream is unpacked into a netlist and tested over a pseudo-terminal, which needs
IceStorm and Verilator. The first build or test that fails ends the script.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import asdict

import _script
import virtual_board

import majlogic
from support import NAMED_CIRCUITS

TABLES = {
    "boards": [(board["name"], "ds-73-45", {}) for board in majlogic.list_boards()["boards"]],
    "circuits": [("icebreaker", code, {"method": method}) for code, method in NAMED_CIRCUITS],
    "kinds": [
        ("icebreaker", "ds-273-191", {}),
        ("icebreaker", "ols-32-16", {"form": "parallel"}),
        ("icebreaker", "dvb-rs", {}),
        ("icebreaker", "concat-120-44", {}),
        ("icebreaker", "realrm-16-11", {}),
    ],
}


def try_out(made: dict) -> str:
    if made["bitstream"].suffix != ".bin":
        return "not run"
    with virtual_board.from_bitstream(made).running() as running:
        verdict = majlogic.selftest(running.port, words=16, run_words=16, timeout=600)
    if not verdict.passed:
        raise majlogic.ToolError("; ".join(verdict.faults))
    return "passes"


def table(designs: list[tuple[str, str, dict]]) -> Iterator[_script.Row]:
    yield ["board", "design", "cells", "block RAMs", "MHz", "board's MHz", "in Verilator"]
    for board, code, options in designs:
        flags = "".join(f" --{key} {value}" for key, value in options.items())
        with tempfile.TemporaryDirectory() as folder:
            made = majlogic.build(majlogic.design(code, **options), board, folder)
            size = (f"{made.cells} of {made.device_cells}", made.brams)
            clocks = (round(made.fmax_mhz), round(made.clock_mhz))
            yield [f"`{board}`", f"`{code}{flags}`", *size, *clocks, try_out(asdict(made))]


if __name__ == "__main__":
    arguments = _script.parser(__doc__, TABLES).parse_args()
    quick = [[("icestick", "hamming-7-4", {})]]
    for designs in quick if arguments.quick else map(TABLES.__getitem__, arguments.parts):
        _script.print_table(table(designs))
