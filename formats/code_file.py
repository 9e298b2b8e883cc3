"""A file that describes a code: TOML for a code of any kind, or a bare matrix."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from majlogic.formats.matrices import Matrix, from_rows, read_matrix
from majlogic.formats.numerals import bit_string
from majlogic.formats.polynomials import parse_polynomial
from majlogic.formats.quoting import quoted
from majlogic.formats.tables import Table, read_table
from majlogic.gen import limits
from majlogic.gen.codes import catalogue, matrices, own_codes
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.concatenated import concatenate
from majlogic.gen.codes.masks import MASK_NAMES, with_named_mask
from majlogic.gen.codes.reed_solomon import ReedSolomonCode, reed_solomon
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options, flag

_log = logging.getLogger("majlogic")

_ALWAYS = ("name", "title", "n", "k")
_BINARY = ("mask", "shorten", "extend")
_FIELD = ("field", "first_root", "root_step")
_WIRE = ("basis", "shorten", "shorten_at", "interleave", "mask")

# The key that defines a code, and the others that may stand with it.
_DEFINITIONS = {
    "poly": ("length", *_BINARY),
    "generator": ("length", *_BINARY),
    "parity_check": ("length", "message", *_BINARY),
    "code": (*_FIELD, *_WIRE, "extend"),
    "outer": ("inner",),
}
_KEYS = tuple(dict.fromkeys(chain(_ALWAYS, _DEFINITIONS, *_DEFINITIONS.values())))


def read_code(path: Path, options: Options) -> Code:
    """The code of a TOML file."""
    if given := [option for option in options.given() if option in _FIELD]:
        raise InputError(f"{flag(given[0])} does not apply to a code from a file; leave it out")
    with _inside(str(path)):
        table = _table(path)
        if "parity_check" not in table:
            refuse_message(options)
        code = _code(table, options, nested=False)
        name = table.text("name") or code.name
        return replace(code, name=name, title=table.text("title", 200) or code.title)


def read_matrix_code(path: Path, key: str, options: Options) -> BinaryCode:
    """The code of a file that holds its `generator` or `parity_check` matrix, as the key says."""
    with _inside(str(path)):
        if key == "parity_check":
            return matrices.from_parity_check(*read_matrix(path), options.message)
        refuse_message(options)
        return matrices.from_generator(*read_matrix(path))


def parse_message(value: Any) -> str:
    """`first`, `last`, or the positions of the message with commas between."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple | range) else str(value)
    text = ",".join(text.lower().replace(",", " ").split())
    if not re.fullmatch(r"first|last|[0-9]{1,9}(,[0-9]{1,9})*", text):
        raise InputError(
            f"--message must be first, last or positions like 0,1,4, not {quoted(value)}"
        )
    return text


def refuse_message(options: Options) -> None:
    if options.message is not None:
        raise InputError("--message goes with a parity-check matrix alone; leave it out")


def _table(path: Path) -> Table:
    try:
        return read_table(path)
    except InputError as error:
        refusal = error
    if path.suffix.lower() != ".toml":
        with suppress(InputError):
            rows, n = read_matrix(path)
            refusal = InputError(
                f"this matrix of {len(rows)} by {n} could be a generator or parity checks; "
                "give it as --generator FILE or --parity-check FILE"
            )
    raise refusal


@contextmanager
def _inside(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place if place.isprintable() else quoted(place)}: {error}") from None


def _code(table: Table, options: Options, *, nested: bool) -> Code:
    table.allow(_KEYS)
    given = [key for key in _DEFINITIONS if key in table]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} each define the code; keep one")
    if not given:
        return _undefined(table, options, nested=nested)
    table.allow((*_ALWAYS, *given, *_DEFINITIONS[given[0]]))
    if given == ["outer"]:
        return _checked(_concatenated(table), table)
    if given == ["code"]:
        return _named(table.text("code"), table, options)
    return _checked(_adjusted(_binary(table, given[0], options), table), table)


def _undefined(table: Table, options: Options, *, nested: bool) -> Code:
    """With no defining key, a table holds a name from the catalogue or a Reed-Solomon code."""
    n, k = table.integer("n", 1), table.integer("k", 0)
    if n is not None and k is not None and (nested or any(key in table for key in _FIELD)):
        table.allow((*_ALWAYS, *_FIELD, *_WIRE))
        code = reed_solomon(table.text("name") or f"rs-{n}-{k}", n, k, **_field(table))
        return _adjusted(code, table)
    if nested and "name" in table:
        table.allow((*_ALWAYS, *_DEFINITIONS["code"]))
        return _named(table.text("name"), table, options)
    raise InputError(
        "no code is defined; give poly with length, generator, parity_check, "
        "code with a name, n and k with field, or the tables [outer] and [inner]"
    )


def _field(table: Table) -> dict[str, Any]:
    return {
        "field": parse_polynomial(table.values["field"]) if "field" in table else None,
        "first_root": table.integer("first_root", -limits.CYCLIC_LENGTH),
        "root_step": table.integer("root_step", -limits.CYCLIC_LENGTH),
    }


def _named(name: str, table: Table, options: Options) -> Code:
    code = catalogue.lookup(name, replace(options, **_field(table)))
    taken = code.options | ({"basis"} if isinstance(code, ReedSolomonCode) else set())
    table.allow((*_ALWAYS, "code", *(key for key in _DEFINITIONS["code"] if key in taken)))
    if isinstance(code, ReedSolomonCode):
        _drop_fixed(code, table)
    return _checked(_adjusted(code, table), table)


def _drop_fixed(code: ReedSolomonCode, table: Table) -> None:
    """A key that contradicts its standard is only warned of, so that stored files still open."""
    fixed = dict(zip(_FIELD, (code.field.polynomial, code.first_root, code.root_step), strict=True))
    for key, value in _field(table).items():
        if value not in (None, fixed[key]):
            shown = hex(fixed[key]) if key == "field" else fixed[key]
            _log.warning("the key %s is ignored, since %s fixes it at %s", key, code.name, shown)
            del table.values[key]


def _concatenated(table: Table) -> Code:
    parts: list[Any] = []
    for key in ("outer", "inner"):
        part = table.table(key)
        with _inside(f"[{key}]"):
            if "outer" in part:
                raise InputError("cannot itself be a concatenated code")
            parts.append(_code(part, Options(), nested=True))
    return concatenate(table.text("name") or "concat", *parts)


def _binary(table: Table, key: str, options: Options) -> BinaryCode:
    length = table.integer("length", 2)
    if key == "poly":
        return own_codes.from_polynomial(parse_polynomial(table.values[key]), length, "a length")
    matrix = _matrix(table.values[key], key, length)
    if key == "generator":
        return matrices.from_generator(*matrix)
    stated = parse_message(table.values["message"]) if "message" in table else None
    return matrices.from_parity_check(*matrix, options.message or stated)


def _matrix(value: Any, key: str, length: int | None) -> Matrix:
    if isinstance(value, str) and "\n" in value:
        value = [line for line in re.sub(r"(#|//).*", "", value).splitlines() if line.strip()]
    if not isinstance(value, list) or not value:
        raise InputError(f'{key} must be a list of rows like ["1011", "0110"], not {quoted(value)}')
    written = []
    for number, row in enumerate(value, 1):
        with _inside(place := f"row {number} of {key}"):
            if isinstance(row, int):
                raise InputError("write it in quotes, since a number loses its leading zeros")
            written.append((place, _bits(row)))
    return from_rows(written, length)


def _bits(value: Any) -> str:
    if isinstance(value, list):
        value = " ".join(map(str, value))
    if not isinstance(value, str) or "?" in value:
        raise InputError(f'{quoted(value)} is not a string of bits like "1011"')
    return value


def _adjusted(code: Code, table: Table) -> Code:
    """The code as the keys alter it, each like the option of its name. The mask comes last."""
    if isinstance(code, ReedSolomonCode) and "basis" in table:
        code = code.in_basis(_matrix(table.values["basis"], "basis", code.field.m).rows)
    options = Options(
        shorten=table.integer("shorten", 0, code.k - 1) or 0,
        extend=table.flag("extend"),
        shorten_at=table.text("shorten_at").lower() or None,
        interleave=table.integer("interleave", 1),
        **_field(table),
    )
    code = code.adjusted(options)
    if "mask" not in table:
        return code
    mask = table.values["mask"]
    if mask in MASK_NAMES:
        return with_named_mask(code, Options(mask=mask))
    with _inside("mask"):
        written = _bits(hex(mask) if type(mask) is int else mask)
        digits = bit_string(written, code.n * code.alphabet.bits)
    return code.adjusted(Options(mask=int(digits, 2)))


def _checked(code: Code, table: Table) -> Code:
    for key, actual in (("n", code.n), ("k", code.k)):
        if (stated := table.integer(key, 0)) not in (None, actual):
            raise InputError(f"{key} is given as {stated}, but the code has {key} = {actual}")
    return code
