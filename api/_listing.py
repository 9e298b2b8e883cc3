"""Making the table behind `majlogic list`. Run `python -m majlogic._listing` to store it anew."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from majlogic._catalogue import TABLE
from majlogic._designs import design
from majlogic.gen.codes import catalogue
from majlogic.gen.design import Design
from majlogic.gen.designer import ARCHITECTURES
from majlogic.gen.errors import InputError


def listed_names() -> list[str]:
    """The families' members, a family at a time, and then the standards."""
    return [
        *(name for section in catalogue.SECTIONS for name in section.listed),
        *catalogue.PRESETS,
    ]


def groups() -> dict[str, list[str]]:
    """The names under each heading, in the order in which `majlogic list` prints them."""
    found = {"Standards": sorted(catalogue.PRESETS), "Usual choices": list(catalogue.USUAL)}
    for name in (name for section in catalogue.SECTIONS for name in section.listed):
        if name not in catalogue.USUAL:
            title = catalogue.FAMILIES[name.partition("-")[0]].title
            found.setdefault(f"{title[0].upper()}{title[1:]} codes", []).append(name)
    return found


def row(name: str) -> dict[str, Any]:
    needed = catalogue.EXAMPLE_OPTIONS.get(name, {})
    default = design(name, **needed)
    code = default.code
    return {
        "name": name,
        "n": code.n,
        "k": code.k,
        "t": default.t,
        "methods": [default.method, *_other_methods(name, default)],
        "title": code.title,
    }


def _other_methods(name: str, default: Design) -> Iterator[str]:
    """The other methods that certify, among those that each architecture thinks worth a try."""
    serving = (each for each in ARCHITECTURES.values() if isinstance(default.code, each.codes))
    for method in (method for each in serving for method in each.worth_listing(default.code)):
        if method != default.method:
            with suppress(InputError):
                yield design(name, method=method).method


if __name__ == "__main__":
    rows = ",\n".join(json.dumps(row(name)) for name in listed_names())
    headed = ",\n".join(f'"{title}": {json.dumps(names)}' for title, names in groups().items())
    text = f'{{"codes": [\n{rows}\n], "groups": {{\n{headed}\n}}}}\n'
    TABLE.write_text(text, encoding="utf-8", newline="\n")
