"""How long the proofs take, and how far they reach.

python benchmarks/proofs.py [named] [speed] [large] [symbols]
"""

import time
from collections.abc import Iterable, Iterator
from typing import Any

import _script

import majlogic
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


def table(chosen: Iterable[Job]) -> Iterator[_script.Row]:
    yield ["code", "options", "seconds", "CPU seconds of Python", "not proved"]
    for code, options, limit in chosen:
        start, work = time.monotonic(), time.process_time()
        proof = majlogic.prove(majlogic.design(code, **options), timeout=limit)
        left = [f"{p.name} ({p.result})" for p in proof.properties if p.result != "proved"]
        stated = ", ".join(f"{name} {value}" for name, value in options.items())
        seconds = (round(time.monotonic() - start), round(time.process_time() - work))
        yield [code, stated, *seconds, ", ".join(left)]


if __name__ == "__main__":
    arguments = _script.parser(__doc__, ("named", "speed", "large", "symbols")).parse_args()
    every = (job for group in arguments.parts for job in jobs(group))
    _script.print_table(table([("secded-13-8", {}, 120)] if arguments.quick else every))
