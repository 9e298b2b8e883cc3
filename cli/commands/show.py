import click

import majlogic
from majlogic.cli.parameters import CodeCommand, Request, json_option
from majlogic.cli.printing import print_json


@click.command("show", cls=CodeCommand)
@click.option("--trace", metavar="WORD", help="Follow this word through the decoder instead.")
@json_option
def command(request: Request, trace: str | None, as_json: bool) -> None:
    """Explain the code, its decoder and why that corrects t errors.

    The JSON value is the manifest.

    \b
    Examples:
      majlogic show ds-21-11
      majlogic show --poly 'x^8+x^7+x^6+x^4+1' --length 15 --json
      majlogic show bch-15-7 --form type1 --trace 100000011101011
    """
    design = request.design()
    steps = None if trace is None else majlogic.trace(design, trace)
    if as_json:
        print_json(majlogic.manifest(design) | ({} if steps is None else {"trace": steps}))
    else:
        click.echo("\n".join(majlogic.describe(design) if steps is None else steps))
