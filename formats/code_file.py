"""A file that describes a code: TOML for a code of any kind, or a bare matrix."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from majlogic.formats.lines import read_text
from majlogic.formats.link import link_defaults, quote_marker
from majlogic.formats.matrices import Matrix, from_rows, read_matrix
from majlogic.formats.numerals import bit_string
from majlogic.formats.polynomials import parse_polynomial, top_term
from majlogic.formats.quoting import quoted
from majlogic.formats.tables import Table, parse_table
from majlogic.gen import limits
from majlogic.gen.codes import catalogue, matrices, own_codes
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.concatenated import concatenate
from majlogic.gen.codes.masks import MASK_NAMES, with_named_mask
from majlogic.gen.codes.reed_solomon import ReedSolomonCode, reed_solomon
from majlogic.gen.decoders.layered.choice import as_sparse, sparse_code
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options, flag

_ALWAYS = ("name", "title", "n", "k")
_BINARY = ("mask", "shorten", "extend", "lsb_first")
_FIELD = ("field", "first_root", "root_step")
_WIRE = ("basis", "shorten", "shorten_at", "interleave", "mask")

# The key that defines a code, and the others that may stand with it.
_DEFINITIONS = {
    "poly": ("length", "crc", *_BINARY),
    "generator": ("length", *_BINARY),
    "parity_check": ("length", "message", *_BINARY),
    "code": (*_FIELD, *_WIRE, "extend", "lsb_first", "puncture", "tail", "data_bits"),
    "outer": ("inner",),
}
_KEYS = tuple(dict.fromkeys(chain(_ALWAYS, _DEFINITIONS, *_DEFINITIONS.values())))


def read_code(path: Path, options: Options) -> Code:
    """The code of a TOML file."""
    with inside(str(path)):
        code = table_code(_table(path), options)
        return as_sparse(code, options) or code


def table_code(table: Table, options: Options) -> Code:
    """The code that a TOML file's top table defines."""
    if given := [option for option in options.given() if option in _FIELD]:
        raise InputError(f"{flag(given[0])} does not apply to a code from a file; leave it out")
    if "parity_check" not in table:
        refuse_message(options.message)
    link = link_defaults(table)
    if "puncture" in link:
        link["puncture"] = parse_puncture(link["puncture"])
    code = _code(table, options, nested=False)
    code = replace(code, defaults=tuple((dict(code.defaults) | link).items()))
    name = table.text("name") or code.name
    return replace(code, name=name, title=table.text("title", 200) or code.title)


def read_matrix_code(path: Path, key: str, options: Options) -> Code:
    """The code of a file that holds its `generator` or `parity_check` matrix, as the key says."""
    with inside(str(path)):
        return own_code(read_matrix(path), key, options)


def own_code(matrix: Matrix, key: str, options: Options) -> Code:
    """The code of a matrix, which is kept sparse if min-sum is to decode it."""
    if key == "parity_check" and (code := sparse_code(*matrix, options)):
        return code
    if matrix.n > matrices.LONGEST:
        raise InputError(f"a generator may have up to {matrices.LONGEST} columns, not {matrix.n}")
    return matrix_code(matrix, key, options.message)


def matrix_code(matrix: Matrix, key: str, message: str | None) -> BinaryCode:
    """The code of a `generator` or a `parity_check` matrix, as the key says."""
    if key == "parity_check":
        return matrices.from_parity_check(*matrix, message)
    refuse_message(message)
    return matrices.from_generator(*matrix)


def parse_message(value: Any) -> str:
    """Return `first`, `last`, `earliest`, or the message's positions with commas between."""
    text = ",".join(map(str, value)) if isinstance(value, list | tuple | range) else str(value)
    text = ",".join(text.lower().replace(",", " ").split())
    if not re.fullmatch(r"first|last|earliest|[0-9]{1,9}(,[0-9]{1,9})*", text):
        raise InputError(
            f"--message must be first, last, earliest or positions like 0,1,4, not {quoted(value)}"
        )
    return text


def parse_puncture(value: Any) -> str:
    """Return the digits of a pattern, which may be a number or a list, or have commas between."""
    return re.sub(r"[ ,_]", "", str(list(value) if isinstance(value, tuple) else value).strip("[]"))


def refuse_message(message: str | None) -> None:
    if message is not None:
        raise InputError("--message goes with a parity-check matrix alone; leave it out")


def _table(path: Path) -> Table:
    try:
        return parse_table(quote_marker(read_text(path)), _KEYS)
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
def inside(place: str) -> Iterator[None]:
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
        return _implied_code(table, options, nested=nested)
    table.allow((*_ALWAYS, *given, *_DEFINITIONS[given[0]]))
    if given == ["outer"]:
        return _check_size(_concatenated_code(table), table)
    if given == ["code"]:
        return _catalogue_code(table.text("code"), table, options)
    return _check_size(_apply_keys(_binary_code(table, given[0], options), table), table)


def _implied_code(table: Table, options: Options, *, nested: bool) -> Code:
    """With no defining key, a table holds a name from the catalogue or a Reed-Solomon code."""
    n, k = table.integer("n", 1), table.integer("k", 0)
    if n is not None and k is not None and (nested or any(key in table for key in _FIELD)):
        table.allow((*_ALWAYS, *_FIELD, *_WIRE))
        code = reed_solomon(table.text("name") or f"rs-{n}-{k}", n, k, **field_keys(table))
        return _apply_keys(code, table)
    if nested and "name" in table:
        table.allow((*_ALWAYS, *_DEFINITIONS["code"]))
        return _catalogue_code(table.text("name"), table, options)
    raise InputError(
        "no code is defined; give poly with length, generator, parity_check, "
        "code with a name, n and k with field, or the tables [outer] and [inner]"
    )


def field_keys(table: Table) -> dict[str, Any]:
    return {
        "field": parse_polynomial(table.values["field"]) if "field" in table else None,
        "first_root": table.integer("first_root", -limits.CYCLIC_LENGTH),
        "root_step": table.integer("root_step", -limits.CYCLIC_LENGTH),
    }


def _catalogue_code(name: str, table: Table, options: Options) -> Code:
    code = catalogue.lookup(name, replace(options, **field_keys(table)))
    taken = code.options | ({"basis"} if isinstance(code, ReedSolomonCode) else set())
    table.allow((*_ALWAYS, "code", *(key for key in _DEFINITIONS["code"] if key in taken)))
    if isinstance(code, ReedSolomonCode):
        for key, fixed in contradicting_keys(code, table).items():
            raise InputError(
                f"{code.name} fixes {key} at {hex(fixed) if key == 'field' else fixed}; delete the "
                f"key {key} to keep that code, or give n, k and field in place of code"
            )
    return _check_size(_apply_keys(code, table), table)


def contradicting_keys(code: ReedSolomonCode, table: Table) -> dict[str, int]:
    """The keys that ask for another field or other roots than a preset has, with its values."""
    fixed = dict(zip(_FIELD, (code.field.polynomial, code.first_root, code.root_step), strict=True))
    given = field_keys(table)
    return {key: value for key, value in fixed.items() if given[key] not in (None, value)}


def _concatenated_code(table: Table) -> Code:
    parts: list[Any] = []
    for key in ("outer", "inner"):
        part = table.table(key)
        with inside(f"[{key}]"):
            if "outer" in part:
                raise InputError("cannot itself be a concatenated code")
            if "lsb_first" in part:
                raise InputError("lsb_first is for a whole word, not for a part; leave it out")
            parts.append(_code(part, Options(), nested=True))
    return concatenate(table.text("name") or "concat", *parts)


def _binary_code(table: Table, key: str, options: Options) -> BinaryCode:
    length = table.integer("length", 2)
    if key == "poly":
        written = table.values[key]
        crc = table.integer("crc", 1, limits.LENGTH) or top_term(written, length, "crc = ")
        return own_codes.from_polynomial(parse_polynomial(written), length, "a length", crc)
    stated = parse_message(table.values["message"]) if "message" in table else None
    return matrix_code(_matrix(table.values[key], key, length), key, options.message or stated)


def _matrix(value: Any, key: str, length: int | None) -> Matrix:
    if isinstance(value, str) and "\n" in value:
        value = [line for line in re.sub(r"(#|//).*", "", value).splitlines() if line.strip()]
    if not isinstance(value, list) or not value:
        raise InputError(f'{key} must be a list of rows like ["1011", "0110"], not {quoted(value)}')
    written = []
    for number, row in enumerate(value, 1):
        with inside(place := f"row {number} of {key}"):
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


def _apply_keys(code: Code, table: Table) -> Code:
    """Alter the code by each key, as the option of that name does. The mask comes last."""
    if isinstance(code, ReedSolomonCode) and "basis" in table:
        code = code.in_basis(_matrix(table.values["basis"], "basis", code.field.m).rows)
    options = Options(
        shorten=table.integer("shorten", 0, code.k - 1) or 0,
        extend=table.flag("extend"),
        lsb_first=table.flag("lsb_first"),
        shorten_at=table.text("shorten_at").lower() or None,
        interleave=table.integer("interleave", 1),
        puncture=parse_puncture(table.values["puncture"]) if "puncture" in table else None,
        tail=table.text("tail").lower() or None,
        data_bits=table.integer("data_bits", 1),
        **field_keys(table),
    )
    code = code.adjusted(options)
    if "mask" not in table:
        return code
    mask = table.values["mask"]
    if mask in MASK_NAMES:
        return with_named_mask(code, Options(mask=mask))
    with inside("mask"):
        written = _bits(hex(mask) if type(mask) is int else mask)
        digits = bit_string(written, code.n * code.alphabet.bits)
    return code.adjusted(Options(mask=int(digits, 2)))


def _check_size(code: Code, table: Table) -> Code:
    for key, actual in (("n", code.n), ("k", code.k)):
        if (stated := table.integer(key, 0)) not in (None, actual):
            raise InputError(f"{key} is given as {stated}, but the code has {key} = {actual}")
    return code
