import click
from click.shell_completion import get_completion_class


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"], case_sensitive=False))
@click.pass_context
def command(ctx: click.Context, shell: str) -> None:
    """Print the completion script for a shell.

    Save it, and source it from the shell's start-up file.

    \b
    Example:
      majlogic completion bash > majlogic-completion.bash
    """
    completion = get_completion_class(shell)
    assert completion, "click knows each shell on offer"
    click.echo(completion(ctx.find_root().command, {}, "majlogic", "_MAJLOGIC_COMPLETE").source())
