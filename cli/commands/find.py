from dataclasses import asdict
from typing import Any

import click

import majlogic
from majlogic.cli.parameters import json_option
from majlogic.cli.printing import print_json, print_table


@click.command("find")
@click.option("--data-bits", type=int, required=True, metavar="K", help="Bits in a message.")
@click.option("--correct", type=int, required=True, metavar="T", help="Errors to correct.")
@click.option("--detect", type=int, metavar="E", help="Errors to correct or flag. Default T.")
@click.option("--soft", type=int, metavar="B", help="Add LDPC codes, for soft values of B bits.")
@click.option("--all", "everything", is_flag=True, help="Also list the designs that are left out.")
@click.option("--measure", is_flag=True, help="Place and route each design, which takes minutes.")
@click.option("--device", default="ice40-hx8k", metavar="D", help="The device for --measure.")
@json_option
def command(everything: bool, as_json: bool, **wanted: Any) -> None:
    """Find the codes that fit a message, with their costs.

    A design is left out if another is as good in check bits, cells and throughput.

    \b
    Examples:
      majlogic find --data-bits 64 --correct 1 --detect 2
      majlogic find --data-bits 32 --correct 2
    """
    found = [each for each in majlogic.find(**wanted) if everything or not each.beaten]
    if as_json:
        print_json([asdict(candidate) for candidate in found])
        return
    heading = ("design", "n", "t", "detects", "check bits", "cells", "MHz", "clocks a word")
    print_table((*heading, "latency", "method"), map(_row, found))
    if any(candidate.estimated for candidate in found):
        why = (
            "which did not fit the device"
            if wanted["measure"]
            else "and --measure places and routes"
        )
        click.echo(f"~ marks an estimate for an iCE40 HX8K, {why}.")
    if wanted["soft"] is None:
        click.echo(
            "With --soft 5, LDPC codes are offered too. They correct more, but certify no t."
        )


def _row(c: Any) -> list[object]:
    options = (f"--{name} {value}".removesuffix(" True") for name, value in c.options.items())
    cost = (f"{'~' if c.estimated else ''}{figure:.0f}" for figure in (c.cells, c.fmax_mhz))
    code = (" ".join([c.name, *options]), c.n, c.t or "-", c.detects or "-", c.check_bits)
    return [*code, *cost, c.cycles_per_word, c.latency, c.method]
