"""The arguments and options that several commands share."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import click
from click.shell_completion import CompletionItem

import majlogic


class _Path(click.Path):
    """Refuses the empty name, which an unset variable gives and which would mean this folder."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":
            self.fail("the path is empty; for this folder, give .", param, ctx)
        return super().convert(value, param, ctx)


PATH = _Path(path_type=Path, readable=False)

_READ_FORMS = ("text", "hex", "memb", "coe", "binary", "bytes", "ihex", "bits", "f32", "u8")


def _design_options(*, several_methods: bool) -> list[click.Option]:
    made = []
    for name, option in majlogic.OPTIONS.items():
        details: dict[str, Any] = {"is_flag": True, "help": option.help}
        if option.choices:
            several = several_methods and name == "method"
            text = f"{option.help}: {', '.join(option.choices)}."
            text += " Repeat it to compare." if several else ""
            kind = click.Choice(option.choices, case_sensitive=False)
            details = {"type": kind, "metavar": name.upper(), "multiple": several, "help": text}
        elif option.metavar:
            details = {"type": option.type, "metavar": option.metavar, "help": option.help}
        made.append(click.Option([f"--{name.replace('_', '-')}"], **details))
    return made


@dataclass(frozen=True)
class Request:
    """The codes and design options on a command line. Planning waits until it is asked for."""

    codes: tuple[str, ...]
    options: dict[str, Any]

    @property
    def empty(self) -> bool:
        return not self.codes and not self.options

    def design(self, *, buildable: bool = False) -> "majlogic.Design":
        if len(self.codes) > 1:
            raise click.UsageError(f"{self.codes[1]!r} is one argument too many")
        return majlogic.design(*self.codes, buildable=buildable, **self.options)

    def with_file(self) -> tuple["Request", str | None]:
        """Split off a FILE, which follows the code, or comes first if an option gives that."""
        at = 0 if self.options.keys() & {"poly", "parity_check", "generator"} else 1
        if len(self.codes) <= at:
            return self, None
        return replace(self, codes=self.codes[:-1]), self.codes[-1]


class CodeCommand(click.Command):
    """A command that takes a code. Its function gets that and the design options as `request`."""

    def __init__(
        self, *args: Any, usage: str = "CODE", several_methods: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self._usage = usage
        self._design_options = _design_options(several_methods=several_methods)
        self.params += self._design_options
        self.params.append(click.Argument(["codes"], nargs=-1, shell_complete=_complete_code))

    def invoke(self, ctx: click.Context) -> Any:
        values = {str(o.name): ctx.params.pop(str(o.name)) for o in self._design_options}
        given = {name: v for name, v in values.items() if v not in (None, ()) and v is not False}
        ctx.params["request"] = Request(ctx.params.pop("codes"), given)
        return super().invoke(ctx)

    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [self._usage, "[OPTIONS]"]

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        every = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        own = [option for option in every if option not in self._design_options]
        for title, options in (("Options", own), ("Design options", self._design_options)):
            with formatter.section(title):
                formatter.write_dl([r for option in options if (r := option.get_help_record(ctx))])
        formatter.write_paragraph()
        formatter.write_text(
            "CODE is a name that `majlogic list` shows, a TOML file or an alist file."
        )


def _complete_code(ctx: click.Context, _: click.Parameter, typed: str) -> list[CompletionItem]:
    names = [code["name"] for code in majlogic.list_codes()]
    matches = [CompletionItem(name) for name in names if name.startswith(typed.lower())]
    follows_code = ctx.params.get("codes") and ctx.command.name != "curve"
    return matches if matches and not follows_code else [CompletionItem(typed, type="file")]


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON value.")


def word_options(function: Callable[..., Any]) -> Any:
    """Add the options of a command that reads received words."""
    gain = click.option(
        "--gain",
        metavar="G",
        help="With --soft: multiply the input's values by G, then round and clip them. auto finds "
        "G, and is the default for f32 and u8. Give -auto or a negative G if positive means 1.",
    )
    return gain(file_options(function))


def file_options(function: Callable[..., Any]) -> Any:
    """Add the options that say how a file is read, and how the results are printed."""
    for option in (
        json_option,
        click.option(
            "--check-step",
            type=int,
            metavar="B",
            help="Bytes from one sector's check bytes to the next's. By default they touch.",
        ),
        click.option(
            "--check-at",
            type=int,
            metavar="A",
            help="Where the first sector's check bytes lie in a page's spare area.",
        ),
        click.option(
            "--page",
            metavar="D+S",
            help="The words lie in raw NAND pages of D data bytes and S spare bytes.",
        ),
        click.option(
            "--low-first", is_flag=True, help="Words and messages are written lowest power first."
        ),
        click.option(
            "--to",
            type=click.Choice(["text", "hex", "binary", "bits"], case_sensitive=False),
            metavar="FORM",
            help="How words are printed: text (default), hex, binary (raw bytes), or bits "
            "(a byte for each bit).",
        ),
        click.option("--binary", is_flag=True, help="Short for --from binary."),
        click.option("--hex", "is_hex", is_flag=True, help="Short for --from hex."),
        click.option(
            "--from",
            "read_as",
            type=click.Choice(_READ_FORMS, case_sensitive=False),
            metavar="FORM",
            help="The input's form: text (default, a word to a line), hex ($readmemh or xxd -p), "
            "memb ($readmemb), coe, binary (raw bytes), bytes (objcopy -O verilog), ihex, bits (a "
            "byte for each bit), or a demodulator's f32 or u8.",
        ),
    ):
        function = option(function)
    return function


def word_streams(
    file: str | None,
    *,
    read_as: str | None,
    is_hex: bool,
    binary: bool,
    to: str | None,
    as_json: bool,
    **others: Any,
) -> dict[str, Any]:
    """The arguments of `encode_file` and `decode_file` that `word_options` stand for."""
    if is_hex and binary:
        raise click.UsageError("give either --hex or --binary, not both")
    short = "hex" if is_hex else "binary" if binary else None
    if short and read_as not in (None, short):
        raise click.UsageError(f"give either --{short} or --from {read_as}, not both")
    if to and as_json:
        raise click.UsageError("give either --to or --json, not both")
    if file in (None, "-") and sys.stdin is None:
        raise click.UsageError("standard input is closed; give a FILE of words")
    source: str | BinaryIO = sys.stdin.buffer if file is None or file == "-" else file
    return {
        "source": source,
        "target": sys.stdout.buffer,
        "read_as": read_as or short,
        "write_as": "json" if as_json else to,
        **others,
    }
