"""What the user asks for. The command line's design options are made from these groups."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, fields
from typing import Any

from majlogic.gen import limits
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options.code import CodeOptions
from majlogic.gen.options.decoder import DecoderOptions
from majlogic.gen.options.option import Option, option
from majlogic.gen.options.ports import PortOptions
from majlogic.gen.target import TARGETS
from majlogic.gen.wording import either


@dataclass(frozen=True, kw_only=True)
class Options(PortOptions, DecoderOptions, CodeOptions):
    """The design options, named as on the command line. One left at None is chosen for the user.

    Every design takes those of `GENERAL`. A code and an architecture each list which others they
    take, and the designer refuses the rest.
    """

    target: str | None = option(
        "What the logic is shaped for, by default the device or else ice40", choices=tuple(TARGETS)
    )
    name: str | None = option("What the modules' names begin with.", "NAME", str)

    def __post_init__(self) -> None:
        for name, value in self.given().items():
            _, _, _, bounds, choices = OFFERED[name]
            if choices and value not in choices:
                raise InputError(f"{flag(name)} must be one of {', '.join(choices)}, not {value!r}")
            if bounds and not (isinstance(value, int) and bounds[0] <= value <= bounds[1]):
                raise InputError(f"{flag(name)} must be {bounds[0]} to {bounds[1]}, not {value!r}")
        pattern = rf"[A-Za-z_]\w{{0,{limits.NAME - 1}}}"
        if self.name is not None and not re.fullmatch(pattern, self.name, re.ASCII):
            raise InputError(
                f"--name must be up to {limits.NAME} letters, digits and underscores "
                f"that do not start with a digit, not {self.name!r}"
            )

    def given(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        values = ((each, getattr(self, each.name)) for each in fields(self))
        return {each.name: value for each, value in values if value != each.default}

    @property
    def names_a_decoder(self) -> bool:
        """Whether the user has chosen a kind of decoder, which may then correct less."""
        named = self.method or self.partition or self.burst or self.soft
        return bool(named) or self.form in ("type1", "type2")

    def written(self) -> dict[str, str | int | bool]:
        """The given options as they are stored, polynomials and masks in hexadecimal.

        A matrix has the name of its copy in a bundle, so that no path of this machine is stored.
        """
        given = self.given()
        return {
            name: hex(value) if OFFERED[name].type is str and isinstance(value, int) else value
            for name, value in given.items()
        } | {name: copy for name, copy in MATRIX_FILES.items() if name in given}

    def require(self, subject: str, **allowed: Collection[object]) -> None:
        """Raise if one of the named options was given a value that the subject does not have."""
        for name, values in allowed.items():
            if (value := self.given().get(name)) not in (None, *values):
                raise OptionError(
                    f"{flag(name)} must be {_valid(values)} for {subject}, not {value}", option=name
                )


OFFERED: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Options)}

MATRIX_FILES = {"parity_check": "parity_check.txt", "generator": "generator.txt"}
"""The options that name a matrix's file, and what its copy in a bundle is called."""

CODE_OPTIONS = frozenset(each.name for each in fields(CodeOptions))
PORT_OPTIONS = frozenset(each.name for each in fields(PortOptions))

GENERAL = PORT_OPTIONS | {
    "method",
    "form",
    "width",
    "pipeline",
    "optimize",
    "output",
    "target",
    "name",
}


def _valid(values: Collection[object]) -> str:
    if isinstance(values, range) and len(values) > 2:
        return f"{values[0]} to {values[-1]}"
    return either(values) if len(values) < 4 else f"one of {', '.join(map(str, values))}"


def flag(name: str) -> str:
    """The option as it is typed."""
    return "--" + name.replace("_", "-")


def command_words(options: Mapping[str, object]) -> list[str]:
    """The options as the words of a command line."""
    pairs = ([flag(name)] + [str(value)] * (value is not True) for name, value in options.items())
    return [word for pair in pairs for word in pair]
