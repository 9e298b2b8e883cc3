from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json

baud_option = click.option(
    "--baud",
    type=click.IntRange(1, 10**8),
    default=115_200,
    metavar="N",
    help="The serial port's rate. Default 115200.",
)


def build_options(function: Callable[..., Any]) -> Any:
    for option in (
        json_option,
        force_option,
        click.option(
            "--seed",
            type=click.IntRange(0, 2**31 - 1),
            default=1,
            metavar="N",
            help="The placer's seed. Default 1.",
        ),
        baud_option,
        click.option(
            "-o",
            "folder",
            type=PATH,
            metavar="DIR",
            help="Where the files go. Default build/CODE-BOARD.",
        ),
        click.option(
            "--board",
            required=True,
            metavar="B",
            help="A name from `majlogic boards`, or a platform: MODULE:CLASS or FILE.py:CLASS.",
        ),
    ):
        function = option(function)
    return function


@click.command("build", cls=CodeCommand)
@build_options
def command(request: Request, board: str, folder: Path | None, as_json: bool, **how: Any) -> None:
    """Make a bitstream that tests a design on a board.

    It writes the bitstream, the logs and the utilisation. It fails if the design does not fit
    or misses the board's clock. It needs no board and no programmer.

    \b
    Example:
      majlogic build ds-73-45 --board icebreaker -o out
    """
    made = majlogic.build(request.design(buildable=True), board, folder, **how)
    if as_json:
        print_json(asdict(made))
        return
    click.echo(
        f"{made.bitstream}: {made.cells} of {made.device_cells} logic cells, "
        f"{made.brams} of {made.device_brams} block RAMs, "
        f"{made.fmax_mhz:.1f} MHz for a clock of {made.clock_mhz:g} MHz"
    )
