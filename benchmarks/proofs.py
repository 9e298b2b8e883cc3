"""How long the proofs take, and how far they reach.

python benchmarks/proofs.py [named] [speed] [large] [symbols]
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import majlogic

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "helpers"))
from support import NAMED_CIRCUITS

Job = tuple[str, dict[str, Any], int]
"""A code, its options, and the time limit in seconds."""

SYMBOLS: list[tuple[str, dict[str, Any]]] = [
    ("bch-15-7", {"method": "berlekamp-massey"}),
    ("bch-31-16", {"method": "berlekamp-massey"}),
    ("ds-273-191", {"form": "serial"}),
    ("rs-7-3", {}),
    ("rs-7-3", {"erasures": True}),
    ("rs-15-11", {}),
    ("rs-255-223", {}),
    ("justesen-42-3", {}),
    ("concat-120-44", {}),
    ("realrm-4-1", {"bits": 2}),
    ("realrm-4-1", {}),
    ("realrm-16-11", {}),
]


def in_each_form(code: str, limit: int, **options: Any) -> Iterator[Job]:
    for form in majlogic.CHOICES["form"]:
        try:
            majlogic.design(code, form=form, **options)
        except majlogic.InputError:
            continue
        yield code, {**options, "form": form}, limit


def jobs(group: str) -> Iterator[Job]:
    if group == "large":
        for optimize in ("area", "speed"):
            yield from in_each_form("ds-273-191", 600, method="one-step", optimize=optimize)
    elif group == "symbols":
        yield from ((code, options, 600) for code, options in SYMBOLS)
    else:
        optimize = {"named": "area", "speed": "speed"}[group]
        for code, method in NAMED_CIRCUITS:
            yield from in_each_form(code, 120, method=method, optimize=optimize)


def main() -> None:
    print(
        "| code | options | seconds | CPU seconds of Python | not proved |\n|---|---|--:|--:|---|"
    )
    for group in sys.argv[1:] or ("named", "speed", "large", "symbols"):
        for code, options, limit in jobs(group):
            start, work = time.monotonic(), time.process_time()
            proof = majlogic.prove(majlogic.design(code, **options), timeout=limit)
            left = [f"{p.name} ({p.result})" for p in proof.properties if p.result != "proved"]
            print(
                f"| {code} | {', '.join(f'{name} {value}' for name, value in options.items())} "
                f"| {time.monotonic() - start:.0f} | {time.process_time() - work:.0f} "
                f"| {', '.join(left)} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
