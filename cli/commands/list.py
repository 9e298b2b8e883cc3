from typing import Any

import click

import majlogic
from majlogic._catalogue import list_groups
from majlogic.cli.parameters import json_option
from majlogic.cli.printing import print_json, print_table


@click.command("list")
@click.argument("search", required=False, default="")
@json_option
def command(search: str, as_json: bool) -> None:
    """List the catalogue of codes, the standards first.

    With SEARCH, only the codes with that text in their name, title or methods are listed. A
    family has more members than are listed, and each of them can be used by its name.

    \b
    Examples:
      majlogic list
      majlogic list golay --json
    """
    codes = {
        code["name"]: code
        for code in majlogic.list_codes()
        if search.lower() in " ".join([code["name"], code["title"], *code["methods"]]).lower()
    }
    if as_json:
        print_json(list(codes.values()))
        return
    if not codes:
        click.echo(f"No listed code has {search!r} in its name, title or methods.", err=True)
    gap = ""
    for heading, names in list_groups().items():
        if group := [codes[name] for name in names if name in codes]:
            click.echo(f"{gap}{heading}")
            print_table(("name", "n", "k", "t", "code", "methods"), map(_row, group))
            gap = "\n"


def _row(code: dict[str, Any]) -> list[object]:
    return [*(code[key] for key in ("name", "n", "k", "t", "title")), ", ".join(code["methods"])]
