import click

import majlogic
from majlogic.cli.parameters import json_option
from majlogic.cli.printing import print_json, print_table


@click.command("tools")
@json_option
def command(as_json: bool) -> None:
    """List the outside programs, and how to get missing ones.

    \b
    Example:
      majlogic tools
    """
    tools = majlogic.list_tools()
    if as_json:
        print_json(tools)
        return
    print_table(
        ("program", "found at"),
        ((tool["name"], tool["path"] or f"missing: {tool['install']}") for tool in tools),
    )
