"""Numbers and rows of bits, as Python, C, Verilog and spreadsheets write them."""

import re
from decimal import Decimal

from majlogic.formats.quoting import quoted
from majlogic.gen.errors import InputError

_SPACED = str.maketrans(dict.fromkeys(',;|"', " "))
_NO_FILLERS = str.maketrans("", "", ",;|\"'_")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_NUMERAL = re.compile(
    r"(-?)(?:0(?=[box])|([1-9][0-9]{0,5})'(s?))(b[01?]+|o[0-7]+|d[0-9]{1,4000}|[hx][0-9a-f]+)"
)
# Three digits after a point may be a group of thousands.
_DECIMAL = re.compile(r"[+-]?[0-9]{1,30}(\.(?![0-9]{3}$)[0-9]{0,30})?(e[+-]?[0-9]{1,2})?")


def fields(text: str) -> list[str]:
    """The pieces between separators, in lower case and without quotes or underscores."""
    pieces = text.lower().replace("_", "").translate(_SPACED).split()
    return [bare for piece in pieces if (bare := piece.strip("'"))] if "'" in text else pieces


def whole_number(field: str) -> int | None:
    """The value of `-12`, `0x0c`, `8'sh0c` or `1.2e+01`; None if it is not a whole number."""
    if (numeral := _NUMERAL.fullmatch(field)) and "?" not in field:
        minus, size, signed, digits = numeral.groups()
        value = int(digits[1:], _BASES[digits[0]])
        if size and value >> int(size):
            return None
        if signed and value >> int(size) - 1:
            value -= 1 << int(size)
        return -value if minus else value
    if not _DECIMAL.fullmatch(field):
        return {"true": 1, "false": 0}.get(field)
    number = Decimal(field)
    # A spreadsheet shows 1234567 as 1.23E+06, and the other digits are gone.
    rounded = int(number.as_tuple().exponent) > 0
    return int(number) if number == int(number) and not rounded else None


def bit_string(text: str, length: int | None) -> str:
    """Spell a word in `0`, `1` and `?`, first bit first. It must have `length` bits, if given."""
    digits = "".join(text.split()).translate(_NO_FILLERS)
    if digits.strip("01?"):
        digits = _bits_of_numbers(text, length)
    if length not in (None, len(digits)):
        raise InputError(f"{quoted(text)} has {len(digits)} bits where {length} are needed")
    return digits


def _bits_of_numbers(text: str, length: int | None) -> str:
    items = fields(text)
    joined = "".join(items)
    if (numeral := _NUMERAL.fullmatch(joined)) and not numeral[1]:
        base, digits = _BASES[numeral[4][0]], numeral[4][1:]
        size = int(numeral[2] or length or 0)
        if base == 2 and ("?" in digits or not size):
            return digits
        if not size:
            raise InputError(f"{quoted(text)} does not say how many bits it has; give length")
        if len(items) > 1 and not numeral[2] and base ** len(digits) < 1 << size:
            raise InputError(f"{quoted(text)} is not one number; put a word a line")
        if numeral[2] and int(digits, base) >> size:
            raise InputError(f"{quoted(text)} does not fit its {size} bits")
        return f"{int(digits, base):0{size}b}"
    values = list(map(whole_number, items))
    if len(items) > 1 and set(values) <= {0, 1}:
        return "".join(map(str, values))
    if re.match(r"0[xob]|\d+'", joined):
        raise InputError(f"{quoted(text)} is not a number like 0x5a, 0b1011010 or 7'h5a")
    stray = "".join(text.split()).translate(_NO_FILLERS).lstrip("01?")[0]
    hint = " (hexadecimal needs 0x)" if re.fullmatch(r"[0-9a-f]+", joined) else ""
    raise InputError(f"{quoted(text)} holds {stray!r}, where only the bits 0 and 1 can stand{hint}")
