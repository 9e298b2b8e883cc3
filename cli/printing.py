"""Results, on standard output."""

import json
from collections.abc import Iterable, Sequence

import click


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=2, default=str))


def print_table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, with columns of numbers aligned to the right and the others to the left."""
    cells = [[str(cell) for cell in row] for row in (heading, *rows)]
    columns = []
    for title, *values in zip(*cells, strict=True):
        width = max(map(len, [title, *values]))
        numeric = all(value.lstrip("~").replace(".", "").isdigit() for value in values)
        columns.append([(str.rjust if numeric else str.ljust)(v, width) for v in (title, *values)])
    click.echo("\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True)))
