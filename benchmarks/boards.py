"""Bitstreams of the self-test: their size and clock rate, and whether they pass it.

    python benchmarks/boards.py [boards] [circuits] [kinds]

Each iCE40 bitstream is unpacked into a netlist and tested over a pseudo-terminal, which needs
IceStorm and Verilator. Exits with 1 if any build or test fails.
"""

import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import majlogic

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "helpers"))
import virtual_board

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


def table(rows: list[tuple[str, str, dict]]) -> bool:
    print("| board | design | cells | block RAMs | MHz | board's MHz | bitstream in Verilator |")
    print("|---" * 7 + "|")
    passed = True
    for board, code, options in rows:
        flags = "".join(f" --{key} {value}" for key, value in options.items())
        try:
            with tempfile.TemporaryDirectory() as folder:
                made = majlogic.build(majlogic.design(code, **options), board, folder)
                result = (
                    f"{made.cells} of {made.device_cells} | {made.brams} | {made.fmax_mhz:.0f} "
                    f"| {made.clock_mhz:g} | {try_out(asdict(made))}"
                )
        except majlogic.ToolError as error:
            result, passed = f"FAILED: {error}", False
        print(f"| `{board}` | `{code}{flags}` | {result} |", flush=True)
    print()
    return passed


if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(TABLES):
        raise SystemExit(__doc__)
    outcomes = [table(TABLES[part]) for part in sys.argv[1:] or TABLES]
    raise SystemExit(not all(outcomes))
