import click

import majlogic
from majlogic.cli.parameters import json_option
from majlogic.cli.printing import print_json, print_table


@click.command("boards")
@json_option
def command(as_json: bool) -> None:
    """List the boards for build, and the devices for synth.

    \b
    Example:
      majlogic boards
    """
    known = majlogic.list_boards()
    if as_json:
        print_json(known)
        return
    rows = [
        (b["name"], b["device"], f"{b['clock_mhz']:g}", b["loads_to"], ", ".join(b["programmers"]))
        for b in known["boards"]
    ]
    print_table(("board", "device", "MHz", "loads to", "programmer"), rows)
    click.echo()
    print_table(
        ("device", "family", "part", "cells", "target"),
        ([value or "-" for value in device.values()] for device in known["devices"]),
    )
