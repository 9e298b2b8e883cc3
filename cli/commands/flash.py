from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.commands.build import build_options
from majlogic.cli.parameters import CodeCommand, Request
from majlogic.cli.printing import print_json


@click.command("flash", cls=CodeCommand)
@build_options
@click.option("--to-flash", is_flag=True, help="Write flash memory, which outlasts power-off.")
@click.option(
    "--programmer", metavar="P", help="iceprog or openFPGALoader. Default: the one installed."
)
def command(request: Request, board: str, folder: Path | None, as_json: bool, **how: Any) -> None:
    """Build if need be, and program a board.

    The bitstream goes to SRAM where the board allows. Follow it with `majlogic selftest`.

    \b
    Example:
      majlogic flash ds-73-45 --board icebreaker
    """
    made = majlogic.flash(request.design(buildable=True), board, folder, **how)
    if as_json:
        print_json(asdict(made))
    else:
        click.echo(f"Programmed {made.board} with {made.bitstream}")
