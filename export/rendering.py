"""Filling in the Jinja2 templates that lie under this folder."""

import json
import textwrap
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from majlogic.export import origin, text
from majlogic.gen.blank import describe_blank
from majlogic.gen.design import Design
from majlogic.gen.wording import counted


def render(template: str, design: Design, **values: Any) -> str:
    """Fill in a template. Every template sees `design`, `code`, `stem` and `header`."""
    return (
        _environment()
        .get_template(template)
        .render(design=design, code=design.code, stem=design.stem, header=header(design), **values)
    )


def header(design: Design) -> list[str]:
    """The lines that open each generated file, fit for any kind of comment."""
    code = design.code
    title = f", {code.title}" if code.title else ""
    return [
        text.comment(line)
        for line in (
            f"Code:      {code.name}{title}; n = {code.n}, k = {code.k}",
            f"Design:    {design.method}, {design.form}",
            f"Guarantee: {design.guarantee.sentence(code.alphabet.unit)}",
            *(f"           {sentence}" for sentence in describe_blank(design)),
            f"Made by:   majlogic {version('majlogic')}; to make it again, run in this folder",
            f"Command:   {origin.command(design)}",
            "Licence:   This generated file is yours, to use, change and license as you wish.",
        )
    ]


def _array(values: Iterable[object], indent: int = 4) -> str:
    """Wrap the items of a C initialiser. An empty one is not C99, so it gets a zero."""
    margin = " " * indent
    items = ", ".join(map(str, values)) or "0"
    return textwrap.fill(items, 100, initial_indent=margin, subsequent_indent=margin)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "array": _array,
        "comment": text.comment,
        "counted": counted,
        "markdown": text.markdown,
        "printable": text.printable,
        "quoted": json.dumps,
        "xml": text.xml,
    }
    return environment
