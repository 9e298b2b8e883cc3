"""The values of a link's options, as people type them."""

import re
from typing import Any

from majlogic.formats.polynomials import parse_polynomial
from majlogic.formats.quoting import quoted
from majlogic.formats.tables import Table
from majlogic.gen.algebra import poly
from majlogic.gen.errors import InputError

_LONGEST_MARKER = 64
_LONGEST_REGISTER = 64


def parse_marker(value: Any) -> str:
    """Return `none`, or `0x` and the marker's hexadecimal digits with any leading zeros."""
    if type(value) is int and value > 0:
        value = f"{value:x}"
        if len(value) % 2:
            raise InputError(
                f"the marker 0x{value} may have lost a leading zero, since it was given as a "
                "number; give its digits in quotes"
            )
    text = re.sub(r"[\s_]", "", str(value).lower())
    if text == "none":
        return text
    if not re.fullmatch(f"(0x)?[0-9a-f]{{2,{_LONGEST_MARKER}}}", text):
        raise InputError(
            f"--marker must be 2 to {_LONGEST_MARKER} hexadecimal digits, such as 0x1acffc1d, "
            f"not {quoted(value)}"
        )
    if re.fullmatch("(0b)?[01]{8,}", text):
        raise InputError(
            f"--marker is hexadecimal, but {text} looks like bits; write four bits as one digit, "
            "or put 0x in front if these are the digits"
        )
    return "0x" + text.removeprefix("0x")


def quote_marker(toml: str) -> str:
    """Put a bare marker in quotes. As a TOML number it would lose its leading zeros."""
    return re.sub(r"(?im)^([ \t]*marker[ \t]*=[ \t]*)(\w+)", r'\1"\2"', toml)


def parse_randomiser(value: Any) -> str:
    """Return `none`, `ccsds`, or a polynomial and a seed in hexadecimal with a colon between."""
    text = str(value).strip().lower()
    if text in ("none", "ccsds"):
        return text
    written, _, start = text.rpartition(":")
    if not written or not re.fullmatch(r"0x[0-9a-f]{1,99}|0b[01]{1,99}|1", start.strip()):
        raise InputError(
            "--randomiser must be ccsds, or POLY:SEED such as x^8+x^7+x^5+x^3+1:0xff, "
            f"not {quoted(value)}"
        )
    polynomial, seed = parse_polynomial(written), int(start, 0)
    if not 1 <= (degree := poly.degree(polynomial)) <= _LONGEST_REGISTER or polynomial % 2 == 0:
        raise InputError(
            f"the polynomial of --randomiser must have the term 1 and a degree of 1 to "
            f"{_LONGEST_REGISTER}, which {written} does not"
        )
    if not 0 < seed < 1 << degree:
        raise InputError(
            f"the seed of --randomiser is its first {degree} bits, so it must be 0x1 to "
            f"{(1 << degree) - 1:#x}, not {start}"
        )
    return f"{polynomial:#x}:{seed:#x}"


LINK_PARSERS = {
    "marker": parse_marker,
    "randomiser": parse_randomiser,
    "convolutional": lambda name: str(name).strip().lower(),
}


def link_defaults(table: Table) -> dict[str, Any]:
    """Take a link's keys out of a code file's table. Options of the same names override them."""
    found: dict[str, Any] = {
        key: parse(table.values[key]) for key, parse in LINK_PARSERS.items() if key in table
    }
    if "marker_errors" in table:
        found["marker_errors"] = table.integer("marker_errors", 0, _LONGEST_MARKER)
    if table.flag("differential"):
        found["differential"] = True
    if "convolutional" in table and "puncture" in table:
        found["puncture"] = table.values["puncture"]
    for key in (*found, "differential"):
        table.values.pop(key, None)
    return found
