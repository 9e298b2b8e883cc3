"""Verilator's strictest lint on the cores of the whole catalogue, for area and for speed.

python benchmarks/lint.py [CODE ...]
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import _script

import majlogic
from majlogic.hdl.verilog import convert

LINT = ["verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "core.v"]


def complaints(design: majlogic.Design, folder: Path) -> str:
    found = ""
    for part in (majlogic.encoder, majlogic.decoder):
        (folder / "core.v").write_text(convert(part(design), "core"))
        found += subprocess.run(LINT, cwd=folder, capture_output=True, text=True).stderr
    return found


def main(names: list[str]) -> int:
    faulty = 0
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            for optimize in ("area", "speed"):
                found = complaints(majlogic.design(name, optimize=optimize), Path(scratch))
                print(name, optimize, found or "silent", flush=True)
                faulty += bool(found)
    return min(faulty, 1)


if __name__ == "__main__":
    parser = _script.parser(__doc__)
    parser.add_argument("codes", nargs="*", metavar="CODE")
    arguments = parser.parse_args()
    listed = [
        code["name"] for code in sorted(majlogic.list_codes(), key=lambda code: code["n"] or 0)
    ]
    sys.exit(main(["hamming-7-4"] if arguments.quick else arguments.codes or listed))
