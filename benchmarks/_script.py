"""What the benchmarks share: their command line, their tables and the tests' helpers."""

import argparse
import sys
from collections.abc import Collection, Iterable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "helpers"))

Row = list[object]


def parser(doc: str | None, parts: Collection[str] = ()) -> argparse.ArgumentParser:
    """Make a parser with `--quick`, and with a list of `parts` to run if the script has any."""
    made = argparse.ArgumentParser(description=doc, formatter_class=argparse.RawTextHelpFormatter)
    made.add_argument("--quick", action="store_true", help="run one tiny row, as a check")
    if parts:

        def known(part: str) -> str:
            return part if part in parts else made.error(f"the parts are {', '.join(parts)}")

        made.add_argument("parts", nargs="*", type=known, default=list(parts), metavar="PART")
    return made


def print_table(rows: Iterable[Row]) -> None:
    """Print Markdown as the rows come. The first row is the heading."""
    for number, row in enumerate(rows):
        cells = [f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
        if not number:
            print("|---" * len(row) + "|")
    print()
