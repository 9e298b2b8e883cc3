"""Polynomials over GF(2), as people type them."""

import re
import unicodedata
from functools import reduce

from majlogic.formats.quoting import quoted
from majlogic.gen import limits
from majlogic.gen.algebra import bits, poly
from majlogic.gen.errors import InputError

_SPELLINGS = "write it like x^4+x+1, 0x13, 0o23, 0b10011 or 4,1,0"

_NARROWEST_CRC = 16
"""The polynomials of narrower CRCs, read in full, are the generators of many everyday codes."""

# A formula pasted from a paper has typeset minus signs, circled pluses and dots.
_SIGNS = str.maketrans("-\u2212\u2013\u2295\u00b7\u22c5\u00d7", "++++***")
_LABEL = re.compile(r"^[a-z]\w*\s*(\([a-z]\))?\s*=\s*")
_PREFIXED = re.compile(r"0x[0-9a-f]+|0o[0-7]+|0b[01]+")
_VERILOG = re.compile(r"\d*'([hob])")
_EXPONENTS = re.compile(r"[\[({]?\s*(\d+(?:[\s,;]+\d+)+)[\s,;]*[\])}]?", re.ASCII)
_FACTORS = re.compile(r"(?:\([^()]+\)\*?)+")
_TERM = re.compile(r"1|([a-z])(?:(?:\^|\*\*)?(\d+))?", re.ASCII)


def parse_polynomial(text: str | int | list[int]) -> int:
    """The polynomial as an integer whose bit i is the coefficient of x^i."""
    if isinstance(text, list) and all(type(exponent) is int for exponent in text):
        text = str(text)
    if isinstance(text, bool) or not isinstance(text, str | int):
        raise InputError(f"{quoted(text)} is not a polynomial; {_SPELLINGS}")
    polynomial = text if isinstance(text, int) else _parse(text)
    if polynomial <= 0:
        raise InputError(f"a polynomial cannot be zero or negative; {_SPELLINGS}")
    _check_degree(poly.degree(polynomial))
    return polynomial


def top_term(written: str | int | list[int], length: int | None, option: str) -> int | None:
    """The degree of a generator that, as a number, could be a CRC's without its top term.

    It is None for any other generator. One that is in fact written as a number is refused.
    `option` is how the user would state the degree.
    """
    polynomial = parse_polynomial(written)
    if not isinstance(length, int) or length <= _NARROWEST_CRC:
        return None
    from amaranth.lib.crc import catalog

    known = [crc for name, crc in vars(catalog).items() if name.startswith("CRC")]
    for crc in sorted(known, key=lambda crc: -crc.crc_width):
        if not _NARROWEST_CRC <= (width := crc.crc_width) < length:
            continue
        if polynomial not in (crc.polynomial, bits.reverse(crc.polynomial, width)):
            continue
        degree = poly.degree(polynomial)
        if not isinstance(written, int) and _number(_plain(str(written))) is None:
            return degree
        reflected = (
            "" if polynomial == crc.polynomial else f"the reflection of {crc.polynomial:#x}, "
        )
        as_it_is = f", or add {option}{degree} if you mean {poly.text(polynomial)}"
        raise InputError(
            f"{polynomial:#x} is {reflected}the polynomial of a {width}-bit CRC without its term "
            f"x^{width}; for that CRC give {crc.polynomial:#x} with {option}{width}"
            + (as_it_is if polynomial & 1 else "")
        )
    return None


def _plain(text: str) -> str:
    """The text without typography, quotes, or a label like `g(x) =`."""
    plain = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS).strip(' \t\r\n"$.')
    return _LABEL.sub("", plain)


def _number(plain: str) -> int | None:
    """The value of a polynomial that is written as one number, or else None."""
    number = _VERILOG.sub(lambda base: "0" + base[1].replace("h", "x"), plain).replace("_", "")
    if _PREFIXED.fullmatch(number):
        return int(number, 0)
    return _bare_number(number) if re.fullmatch(r"[0-9]{2,}", number) else None


def _parse(text: str) -> int:
    plain = _plain(text)
    if (number := _number(plain)) is not None:
        return number
    if listed := _EXPONENTS.fullmatch(plain):
        return _from_exponents(re.findall(r"\d+", listed[1]), text)
    # Spaces go, except between digits, where they would join two numbers into one.
    formula = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(plain.split()))
    formula = re.sub(r"(\^|\*\*)[({](\d+)[)}]", r"^\2", formula)
    if len(set(re.findall(r"[a-z]", formula))) > 1:
        raise InputError(f"{quoted(text)} is not a polynomial in one variable; {_SPELLINGS}")
    sums = re.findall(r"\(([^()]+)\)", formula) if _FACTORS.fullmatch(formula) else [formula]
    factors = [_sum(terms, text) for terms in sums]
    _check_degree(sum(map(poly.degree, factors)))
    return reduce(poly.multiply, factors)


def _bare_number(digits: str) -> int:
    """Read digits that can only be decimal. Tables also print binary and octal with no prefix."""
    if set(digits) <= set("01"):
        hint = f"write 0b{digits[:40]} if it is binary with the highest power first"
    elif len(digits) > 20:
        hint = _SPELLINGS
    elif set(digits) <= set("01234567"):
        hint = f"write 0o{digits} if it is octal, or {int(digits):#x} if it is decimal"
    else:
        return int(digits)
    raise InputError(f"the polynomial {quoted(digits)} does not say its base; {hint}")


def _sum(formula: str, text: str) -> int:
    exponents = []
    for term in formula.split("+"):
        if not (match := _TERM.fullmatch(term)):
            raise InputError(f"{quoted(text)} is not a polynomial; {_SPELLINGS}")
        exponents.append(match[2] or ("1" if match[1] else "0"))
    return _from_exponents(exponents, text)


def _from_exponents(numerals: list[str], text: str) -> int:
    exponents = [int(numeral.lstrip("0")[:18] or 0) for numeral in numerals]
    _check_degree(max(exponents))
    polynomial = bits.from_positions(exponents)
    if polynomial.bit_count() < len(exponents):
        raise InputError(
            f"the polynomial {quoted(text)} repeats an exponent; name each power once, "
            "or write coefficients as a binary number like 0b10011"
        )
    return polynomial


def _check_degree(degree: int) -> None:
    if degree > limits.LENGTH:
        raise InputError(f"a polynomial's degree must be at most {limits.LENGTH}, not {degree}")
