import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.commands.prove import print_proof, require_proved
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json


def _choice(*values: str) -> click.Choice[str]:
    return click.Choice(values, case_sensitive=False)


@click.command("memory", cls=CodeCommand, usage="CODE --depth D -o DIR")
@click.option("--depth", type=int, required=True, metavar="D", help="The number of words.")
@click.option(
    "--init",
    type=PATH,
    metavar="FILE",
    help="The contents at power-up: ELF, Intel hex, S-records or raw little-endian bytes. "
    "The image's lowest address is word 0.",
)
@click.option(
    "--from",
    "read_as",
    type=_choice("binary", "ihex", "srec", "elf", "hex", "bytes"),
    metavar="FORM",
    help="The form of that file: hex for the words of $readmemh, or bytes for objcopy -O verilog. "
    "The forms binary, ihex, srec and elf are recognised without it.",
)
@click.option(
    "--on-reset",
    type=_choice("clear", "keep"),
    help="What a reset does to the words. The default is clear, or keep with --init.",
)
@click.option("--read-port", is_flag=True, help="Add a second port that only reads.")
@click.option(
    "--bus",
    type=_choice("wishbone", "axi-lite"),
    help="Put the RAM on a bus, with registers, a C header and an interrupt.",
)
@click.option("-o", "--out", type=PATH, required=True, metavar="DIR", help="The bundle's folder.")
@click.option("--prove", is_flag=True, help="Then prove the bundle, as `prove --bundle` does.")
@force_option
@json_option
def command(request: Request, out: Path, prove: bool, as_json: bool, **choices: Any) -> None:
    """Write a RAM that corrects its errors, with its testbench and datasheet.

    The words are stored with --mask stuck where the code has that mask, so that a dead bus fails.
    Give --mask 0 for plain codewords.

    The command prints the files that it wrote. With --json it prints the manifest, with those as
    "files" and any "proof".

    \b
    Examples:
      majlogic memory secded-39-32 --depth 1024 -o ram --prove
      majlogic memory secded-39-32 --depth 4096 --bus wishbone --init boot.elf -o ram
    """
    if "width" in request.options:
        raise click.UsageError("--width does not apply to a memory, which takes whole words")
    parallel = replace(request, options={"form": "parallel"} | request.options)
    try:
        design = parallel.design(buildable=True)
    except majlogic.InputError:
        # A code of symbols has no parallel form, and is better refused for what it is.
        if (design := request.design()).code.kind == "binary":
            raise
    files = majlogic.generate(design, out, **choices)
    if not as_json:
        click.echo("\n".join(map(str, files)))
    proof = majlogic.prove(out, traces=out / "traces") if prove else None
    if as_json:
        fields = json.loads((out / "manifest.json").read_bytes()) | {"files": files}
        print_json(fields | ({"proof": proof.as_json()} if proof else {}))
    elif proof:
        print_proof(proof)
    if proof:
        require_proved(proof)
