"""Turning a name, a polynomial or a file into a code."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from majlogic.formats.code_file import (
    inside,
    own_code,
    parse_message,
    parse_puncture,
    read_code,
    read_matrix_code,
    refuse_message,
)
from majlogic.formats.link import LINK_PARSERS
from majlogic.formats.matrices import array_text, parse_matrix
from majlogic.formats.polynomials import parse_polynomial, top_term
from majlogic.formats.quoting import quoted
from majlogic.formats.sparse import is_qc, read_qc
from majlogic.gen import limits
from majlogic.gen.codes import catalogue
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.masks import MASK_NAMES
from majlogic.gen.codes.own_codes import from_polynomial
from majlogic.gen.errors import InputError
from majlogic.gen.options import MATRIX_FILES, OFFERED, Options, flag


def read_options(given: Mapping[str, Any]) -> Options:
    """Parse the options' values, as typed or stored. None stands for an option left out."""
    for name in given:
        if name not in OFFERED:
            raise InputError(f"{name!r} is not a design option; they are {', '.join(OFFERED)}")
    values = {name: value for name, value in given.items() if value is not None}
    parsers: dict[str, Callable[[Any], object]] = {
        "poly": parse_polynomial,
        "field": parse_polynomial,
        "mask": _mask,
        "blank": _blank,
        "message": parse_message,
        **LINK_PARSERS,
        "puncture": parse_puncture,
    } | dict.fromkeys(MATRIX_FILES, _path_or_rows)
    values |= {name: parse(values[name]) for name, parse in parsers.items() if name in values}
    return Options(**values)


def typed_options(given: Mapping[str, Any]) -> Options:
    """The options as a user gives them, where a `poly` may need its `crc` to be unambiguous."""
    options = read_options(given)
    if options.poly is None or options.crc is not None:
        return options
    # A bundle stores the polynomial as a number, and so has to state its degree.
    return replace(options, crc=top_term(given["poly"], options.length, "--crc "))


def _path_or_rows(value: Any) -> str:
    """The path of a matrix's file or, for an array, the text of such a file."""
    return str(value) if isinstance(value, str | os.PathLike) else array_text(value)


def matrix_source(value: str) -> Path | bytes:
    """The file that a matrix's option names, or the rows that the option holds itself."""
    return value.encode() if "\n" in value else Path(value)


def _blank(value: Any) -> str:
    if not re.fullmatch(r"[0-9]{1,9}|none", text := str(value).strip().lower()):
        raise InputError(f"--blank must be a number of zeros, or none, not {quoted(value)}")
    return text


def _mask(value: Any) -> int | str:
    text = hex(value) if type(value) is int else str(value).strip()
    if text.lower() in MASK_NAMES:
        return text.lower()
    # Plain digits of 0 and 1 could be bits as well as a decimal number.
    if not re.fullmatch(
        r"(?i)0x(_?[\da-f])+|0b(_?[01])+|[01]|(?![01]+$)[1-9]\d{0,99}", text, re.ASCII
    ):
        raise InputError(
            "--mask must be a number like 0xfc, 0b11111100 or 252, or ones or stuck, "
            f"not {quoted(text)}"
        )
    return int(text.replace("_", ""), 0)


def load(source: str | None, options: Options) -> Code:
    """Find or read the code. The designer applies `--shorten` and the like afterwards."""
    defining = [name for name in ("poly", *MATRIX_FILES) if name in options.given()]
    named = [] if source is None else [f"the code {quoted(source)}"]
    ways = [*named, *map(flag, defining)]
    if not ways:
        raise InputError(
            "name a code such as bch-15-7 or a TOML file, "
            "or give --poly, --parity-check or --generator"
        )
    if len(ways) > 1:
        raise InputError(f"give either {ways[0]} or {ways[1]}, not both")
    if options.poly is not None:
        refuse_message(options.message)
        return from_polynomial(options.poly, options.length, "--length", options.crc)
    if stray := [name for name in ("length", "crc") if name in options.given()]:
        raise InputError(f"{flag(stray[0])} goes with --poly, not with {ways[0]}; leave it out")
    if source is None:
        key = defining[0]
        if isinstance(matrix := matrix_source(options.given()[key]), Path):
            if is_qc(matrix):
                raise InputError(
                    f"give a .qc file in place of the code's name, without {flag(key)}"
                )
            return read_matrix_code(matrix, key, options)
        return own_code(parse_matrix(matrix.decode()), key, options)
    if not (path := file_of(source, options)):
        refuse_message(options.message)
        return catalogue.lookup(source, options)
    if is_alist(path):
        return read_matrix_code(path, "parity_check", options)
    if is_qc(path):
        with inside(str(path)):
            return read_qc(path, options.message)
    return read_code(path, options)


def is_alist(path: Path) -> bool:
    """Whether a file that stands for a code is a parity-check matrix, and not TOML."""
    return path.suffix.lower() == ".alist"


def file_of(source: str, options: Options) -> Path | None:
    """The file that the source stands for, or None if it is to be taken as a name."""
    if any(mark in source for mark in "./\\"):
        return Path(source)
    if len(source) > limits.NAME or not source.isprintable():
        raise InputError(f"{quoted(source)} is not a code's name; `majlogic list` shows some")
    if Path(source).is_file():
        # Names come first, so that a stray file never changes what a name means.
        try:
            catalogue.lookup(source, options)
        except InputError:
            return Path(source)
    return None
