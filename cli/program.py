"""The `majlogic` program: its commands, and how a run ends."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from types import FrameType
from typing import Any

import click

import majlogic
from majlogic.cli.reporting import reporting, say

# In the order of a project's life. Each is the `command` of a module in `commands`.
COMMANDS = (
    "list", "find", "show", "encode", "decode", "curve", "generate", "memory", "simulate", "prove",
    "synth", "build", "flash", "selftest", "boards", "tools", "completion",
)  # fmt: skip

FAILED, BAD_INPUT = 1, 2
# What a shell reports for a program that a signal ended.
_SIGNALLED, _CLOSED_PIPE = 128, 141


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            return import_module(f"majlogic.cli.commands.{cmd_name}").command
        if ctx.resilient_parsing:
            return None
        ctx.fail(f"{cmd_name[:100]!r} is not a command; the commands are {', '.join(COMMANDS)}")

    def invoke(self, ctx: click.Context) -> Any:
        """End quietly where click would write "Aborted!" or give the status of a failed check."""
        try:
            with reporting():
                return super().invoke(ctx)
        except KeyboardInterrupt:
            ctx.exit(_SIGNALLED + signal.SIGINT)
        except BrokenPipeError:
            _drop_output()
            ctx.exit(_CLOSED_PIPE)


@click.group(
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="majlogic", message="%(prog)s %(version)s")
def program() -> None:
    """Turn an error-correcting code into a checked FPGA decoder.

    Exit status: 0 done, 1 a check or a tool failed, 2 bad input.

    \b
    Examples:
      majlogic show bch-15-7
      majlogic generate ds-73-45 --form parallel -o core
      majlogic generate --help
    """


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    # The matrices are small, and each further thread would reserve memory of its own.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Amaranth warns of every part of a core that an interruption leaves unfinished.
    warnings.filterwarnings("ignore", ".* created but never used")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    endings = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    # A signal that is ignored, as under nohup, stays so.
    caught = [ending for ending in endings if signal.getsignal(ending) == signal.SIG_DFL]
    for ending in caught:
        signal.signal(ending, _unwind)
    try:
        return _run(arguments)
    finally:
        for ending in caught:
            signal.signal(ending, signal.SIG_DFL)


def _run(arguments: Sequence[str] | None) -> int:
    try:
        return program.main(arguments, "majlogic", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_INPUT
    except click.Abort:
        return _SIGNALLED + signal.SIGINT
    except click.UsageError as error:
        return _ending(BAD_INPUT, _usage(error))
    except majlogic.InputError as error:
        return _ending(BAD_INPUT, str(error))
    except majlogic.ToolError as error:
        return _ending(FAILED, str(error))
    except MemoryError:
        return _ending(FAILED, "there is not enough memory for this job")
    except OSError as error:
        _drop_output()
        place = f"{error.filename}: " if error.filename else ""
        return _ending(FAILED, f"{place}{error.strerror or error}")


def _usage(error: click.UsageError) -> str:
    """Reword click's message as one sentence, in the style of majlogic's own."""
    message = " ".join(error.format_message().split()).rstrip(".")
    message = message.replace(". Did you", "; did you").replace(". Choose", "; choose")
    if len(message) > 400:
        message = f"{message[:150]} ... {message[-200:]}"
    where = error.ctx.command_path if error.ctx else "majlogic"
    return f"{message[:1].lower()}{message[1:]} (see `{where} --help`)"


def _ending(status: int, message: str) -> int:
    say(f"error: {message}")
    return status


def _unwind(number: int, frame: FrameType | None) -> None:
    """Leave by an exception, so that scratch files are removed and child programs ended."""
    raise SystemExit(_SIGNALLED + number)


def _drop_output() -> None:
    """Discard output that cannot be written, or Python would complain again as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
