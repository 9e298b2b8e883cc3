import re
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json


def _levels(ctx: click.Context, param: click.Parameter, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(x) for x in re.split(r"[\s,;]+", text.strip())]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of numbers like 0.01,0.02") from None


@click.command("curve", cls=CodeCommand, usage="CODE...", several_methods=True)
@click.option(
    "--beside",
    multiple=True,
    metavar="CODE",
    help="One more code to compare with, which takes none of the design options. It may repeat.",
)
@click.option(
    "--channel",
    type=click.Choice(["bsc", "erasure", "gaussian"], case_sensitive=False),
    help="Binary symmetric, erasure or Gaussian. Default gaussian with --soft, and otherwise bsc.",
)
@click.option(
    "--levels", callback=_levels, metavar="A,B,...", help="Probabilities, or Eb/N0 in dB."
)
@click.option("--words", type=int, metavar="N", help="Send at most N words at each level.")
@click.option("--errors", type=int, metavar="N", help="Send words at each level until N are lost.")
@click.option(
    "--down-to",
    type=float,
    metavar="RATE",
    help="Choose the levels, and go on until the word error rate is below RATE.",
)
@click.option(
    "--seed", type=int, default=0, metavar="N", help="The seed of messages and noise. Default 0."
)
@click.option(
    "--gain-at",
    type=float,
    metavar="RATE",
    help="Give the gains in dB at this word error rate. Default 0.001 with --soft.",
)
@click.option("--jobs", type=int, metavar="N", help="Use N processes. Default: one for each core.")
@click.option("--cluster", metavar="ADDRESS", help="Have this Dask scheduler do the work.")
@click.option(
    "-o",
    "--plot",
    type=PATH,
    metavar="FILE",
    help="Write a .png, .svg or .pdf plot with a .csv file beside it, or a .csv file alone.",
)
@click.option("--resume", is_flag=True, help="Go on from the results in the .csv file of -o.")
@force_option
@json_option
def command(
    request: Request, beside: tuple[str, ...], plot: Path | None, as_json: bool, **sweep: Any
) -> None:
    """Measure error rates against channel quality.

    The table grows as the levels finish. An interrupted run keeps its results in the files of -o.

    \b
    Examples:
      majlogic curve bch-15-7 golay-23-12 --words 2000 -o rates.csv
      majlogic curve ds-73-45 --method one-step --method iterative --levels 0.03,0.05 --words 500
      majlogic curve ds-21-11 --soft 4 --down-to 1e-3
    """
    designs = [
        majlogic.design(code, **request.options | {"method": method})
        for code in request.codes or [None]
        for method in request.options.get("method", [None])
    ]
    designs += map(majlogic.design, beside)
    curves = majlogic.curve(designs, output=plot, echo=None if as_json else click.echo, **sweep)
    if as_json:
        print_json(curves.rows())
