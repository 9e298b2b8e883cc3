from dataclasses import asdict, astuple
from typing import Any

import click

import majlogic
from majlogic.cli.commands.build import baud_option
from majlogic.cli.parameters import CodeCommand, Request, json_option
from majlogic.cli.printing import print_json, print_table

_COUNT = click.IntRange(1, 10**12)


@click.command("selftest", cls=CodeCommand, usage="[CODE]")
@click.option(
    "--port", required=True, metavar="P", help="The serial port, such as /dev/ttyUSB1 or COM4."
)
@click.option("--words", type=_COUNT, metavar="N", help="Words to compare with the model.")
@click.option(
    "--errors",
    type=int,
    multiple=True,
    metavar="E",
    help="Have the board put E errors in words of its own. It may repeat. Default 0 to t + 1.",
)
@click.option("--run-words", type=_COUNT, metavar="N", help="Words for each value of --errors.")
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="The words' seed. Default 0."
)
@baud_option
@click.option(
    "--timeout",
    type=float,
    default=2.0,
    metavar="S",
    help="Seconds to wait for a reply. Default 2.",
)
@json_option
def command(request: Request, port: str, as_json: bool, **how: Any) -> None:
    """Test the decoder on a running board.

    The board says which design it holds; with CODE, it must be that one. Its answers are compared
    with the golden model, and then it decodes words of its own at full rate.

    \b
    Examples:
      majlogic selftest --port /dev/ttyUSB1
      majlogic selftest --port /dev/ttyUSB1 --errors 4 --run-words 1000000
    """
    verdict = majlogic.selftest(port, None if request.empty else request.design(), **how)
    if as_json:
        print_json(asdict(verdict))
    else:
        click.echo(
            f"The board holds {verdict.design}. LEDs: {verdict.leds}.\n"
            f"Sent {verdict.words} words: {verdict.ok} ok, {verdict.corrected} corrected, "
            f"{verdict.failed} failed; {verdict.mismatches} answers differ from the model.\n"
            "Its own words, at full rate:"
        )
        print_table(("errors", "words", "restored", "flagged", "wrong"), map(astuple, verdict.runs))
        if verdict.repeats:
            click.echo(f"Requests sent again after a lost frame: {verdict.repeats}")
        click.echo("PASS" if verdict.passed else "FAIL")
    if not verdict.passed:
        raise majlogic.ToolError("; ".join(verdict.faults))
