"""The options of the commands that write files."""

import click

force_option = click.option(
    "--force", is_flag=True, help="Replace files that majlogic did not write, or that were edited."
)
