from pathlib import Path
from typing import TYPE_CHECKING

import click

import majlogic
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json, print_table

if TYPE_CHECKING:
    from majlogic._proofs import Proof


@click.command("prove", cls=CodeCommand, usage="(CODE | --bundle DIR)")
@click.option("--bundle", type=PATH, metavar="DIR", help="Prove the Verilog files in this folder.")
@click.option(
    "--timeout",
    type=float,
    default=600,
    metavar="SECONDS",
    help="The time limit of the whole run. Default 600.",
)
@click.option(
    "--traces",
    type=PATH,
    metavar="DIR",
    help="Where counterexamples go. Default: traces, in the bundle or the current folder.",
)
@json_option
def command(
    request: Request, bundle: Path | None, timeout: float, traces: Path | None, as_json: bool
) -> None:
    """Prove the exported Verilog formally.

    The exit status is 1 unless every property is proved in full.

    \b
    Examples:
      majlogic prove bch-15-7 --form type1
      majlogic prove --bundle core --json
    """
    if bundle and not request.empty:
        raise click.UsageError("--bundle takes no CODE or design option; its manifest holds them")
    if not 0 < timeout <= 1e6:
        raise click.UsageError(f"--timeout must be above 0 and at most 1000000, not {timeout:g}")
    subject = bundle or request.design(buildable=True)
    proof = majlogic.prove(subject, timeout=timeout, traces=traces or Path(bundle or "", "traces"))
    if as_json:
        print_json(proof.as_json())
    else:
        print_proof(proof)
    require_proved(proof)


def print_proof(proof: "Proof") -> None:
    print_table(
        ("property", "result", "seconds", "detail"),
        (
            (
                claim.name,
                f"proved to depth {claim.depth}" if claim.depth else claim.result,
                f"{claim.seconds:.1f}",
                claim.detail + (f" (trace: {claim.trace})" if claim.trace else ""),
            )
            for claim in proof.properties
        ),
    )


def require_proved(proof: "Proof") -> None:
    if not proof.proved:
        left = [f"{p.name} is {p.result}" for p in proof.properties if p.result != "proved"]
        raise majlogic.ToolError(f"not proved: {', '.join(left)}")
