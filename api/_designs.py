"""Making a design from a code's name, and describing it."""

import os
from dataclasses import replace
from typing import Any

from majlogic.formats.sources import load, typed_options
from majlogic.gen import designer, progress
from majlogic.gen.design import Design


def design(
    code: str | os.PathLike[str] | None = None, *, buildable: bool = False, **options: Any
) -> Design:
    """Plan and certify a decoder.

    Args:
        code: A name such as `"bch-15-7"`, a TOML file's path, or None with `poly` and `length`.
        buildable: Refuse a design that is too large to build, which otherwise still has its model.
        options: Those of the command line, with `_` for `-`; `majlogic.OPTIONS` lists them.
            `parity_check` and `generator` take an array as well as a path.
    """
    source = None if code is None else os.fspath(code)
    chosen = typed_options(options)
    with progress.task("Planning and certifying"):
        made = designer.design(load(source, chosen), chosen, buildable=buildable)
    return replace(made, source=source)


def as_design(subject: Design | str | os.PathLike[str]) -> Design:
    """The design itself, or the default design of a code that is given by its name or file."""
    return design(subject) if isinstance(subject, str | os.PathLike) else subject


def describe(design: Design) -> list[str]:
    """Describe the code and the `design`, and say why it corrects t errors, as lines."""
    from majlogic.export.manifest import manifest

    code, facts = design.code, manifest(design)
    lines = [f"{code.name}: {code.title}" if code.title else code.name, *code.notes, ""]
    erasures = ", with erasures" if design.erasures else ""
    lines += [
        f"Code:     n = {code.n}, k = {code.k}, t = {design.t}",
        f"Method:   {design.method}, gates {facts['gates']}, checks {facts['checks']}",
        f"Form:     {design.form}, width {design.width}, pipeline {design.pipeline}, "
        f"optimized for {design.optimize}",
        f"Output:   {design.output}, changes accepted {design.correct}{erasures}",
    ]
    lines += [
        "{}:  in {in_width}, out {out_width} bits wide, clocks a word {cycles_per_word}, "
        "latency {latency}".format(part.title(), **facts[part])
        for part in ("decoder", "encoder")
    ]
    return [*lines, "", *designer.explain(design)]
