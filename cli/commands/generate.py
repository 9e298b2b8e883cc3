import json
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json


@click.command("generate", cls=CodeCommand, usage="CODE -o DIR")
@click.option("-o", "--out", type=PATH, required=True, metavar="DIR", help="The bundle's folder.")
@click.option(
    "--device", metavar="D", help="Measure the decoder on this device, for the datasheet."
)
@click.option("--liberty", type=PATH, metavar="FILE", help="The cell library of --device asic.")
@force_option
@json_option
def command(request: Request, out: Path, as_json: bool, **how: Any) -> None:
    """Write the bundle: Verilog, testbench, datasheet and more.

    It prints the files, and ends with one line on standard error: what the decoder corrects, its
    clocks a word and its size. The JSON value is the manifest, with the files as "files".

    \b
    Example:
      majlogic generate ds-21-11 --form parallel --name link -o core
    """
    design = request.design(buildable=True)
    summary: list[str] = []
    files = majlogic.generate(design, out, echo=summary.append, **how)
    if as_json:
        # The design that was written may follow the device's target.
        manifest = json.loads((out / "manifest.json").read_text(encoding="utf-8"))
        print_json(manifest | {"files": files})
    else:
        click.echo("\n".join(map(str, files)))
        click.echo(summary[0], err=True)
