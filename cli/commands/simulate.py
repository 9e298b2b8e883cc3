from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.parameters import PATH, CodeCommand, Request, word_options, word_streams
from majlogic.cli.printing import print_json


@click.command("simulate", cls=CodeCommand, usage="CODE [FILE]")
@click.option(
    "--engine",
    type=click.Choice(["amaranth", "icarus", "verilator"], case_sensitive=False),
    help="The simulator. Default amaranth; the others run the exported Verilog. The campaign of a "
    "slow Viterbi decoder or link runs in verilator if that is installed.",
)
@click.option("--vcd", type=PATH, metavar="FILE", help="Record the decoder's waveforms.")
@click.option(
    "--words", type=click.IntRange(1, 10**6), metavar="N", help="How many random words to send."
)
@click.option(
    "--seed", type=click.IntRange(0), metavar="N", help="The random words' seed. Default 0."
)
@word_options
def command(
    request: Request,
    engine: str | None,
    vcd: Path | None,
    words: int | None,
    seed: int | None,
    **forms: Any,
) -> None:
    """Run the RTL cycle by cycle.

    With FILE, or - for standard input, it prints what decode prints, though a failed word's data
    may differ. Without one, it runs a campaign: it compares the cores with the golden model on
    random words, with stalls, a reset and more than t errors.

    \b
    Examples:
      majlogic simulate bch-15-7 --words 100
      echo 100000011101011 | majlogic simulate bch-15-7 - --vcd word.vcd
    """
    request, file = request.with_file()
    if file is not None:
        if words is not None or seed is not None:
            raise click.UsageError("--words and --seed are for a campaign, which takes no FILE")
        streams = word_streams(file, **forms)
        design = request.design(buildable=True)
        majlogic.decode_file(design, **streams, engine=engine or "amaranth", vcd=vcd)
        return
    if any(v is not None and v is not False for name, v in forms.items() if name != "as_json"):
        raise click.UsageError(
            "--from, --to and the other options for words need a FILE, or - for standard input"
        )
    design = request.design(buildable=True)
    report = majlogic.campaign(design, engine=engine, words=words, seed=seed or 0, vcd=vcd)
    if forms["as_json"]:
        print_json({"passed": True, **asdict(report)})
        return
    click.echo(
        f"PASS {design.code.name} in {report.engine}: {report.words} words agree with the model "
        f"({report.ok} ok, {report.corrected} corrected, {report.failed} flagged); "
        f"{report.cycles_per_word} clocks a word, latency {report.latency}"
    )
