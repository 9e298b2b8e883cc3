import json
from dataclasses import replace
from pathlib import Path

import click

import majlogic
from majlogic.cli.commands.prove import print_proof, require_proved
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json


@click.command("memory", cls=CodeCommand, usage="CODE --depth D -o DIR")
@click.option("--depth", type=int, required=True, metavar="D", help="Words in the memory.")
@click.option("-o", "--out", type=PATH, required=True, metavar="DIR", help="The bundle's folder.")
@click.option("--prove", is_flag=True, help="Then prove the bundle, as `prove --bundle` does.")
@force_option
@json_option
def command(
    request: Request, depth: int, out: Path, prove: bool, force: bool, as_json: bool
) -> None:
    """Write a RAM that corrects its errors, with its testbench.

    It prints the files. The JSON value is the manifest, with those as "files" and any "proof".

    \b
    Example:
      majlogic memory secded-39-32 --depth 1024 -o ram --prove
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
    files = majlogic.generate(design, out, depth=depth, force=force)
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
