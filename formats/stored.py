"""The code and the options of a stored bundle, as the release that wrote it meant them.

This is the one place that migrates a bundle. Format 1 is that of release 0.1.0.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from majlogic.formats import code_file, sources
from majlogic.formats.lines import read_text
from majlogic.formats.matrices import parse_matrix
from majlogic.formats.polynomials import parse_polynomial
from majlogic.formats.tables import TYPESET, Table, parse_table
from majlogic.gen.codes import catalogue
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

FORMAT = 2
"""The format of today's manifests. It rises when a field goes, or a field or a default changes."""


def load_stored(
    source: str | None, options: Options, manifest: Mapping[str, Any]
) -> tuple[Code, Options]:
    """The code of a bundle, and the options that ask today for what its manifest asked for."""
    if manifest["format"] == FORMAT:
        return sources.load(source, options), options
    code = _code_of_format_1(source, options)
    return code, replace(options, **defaults_of_format_1(code, options, manifest))


def defaults_of_format_1(
    code: Code, options: Options, manifest: Mapping[str, Any]
) -> dict[str, Any]:
    """The options whose defaults have changed since, with the values that they had."""
    defaults: dict[str, Any] = {}
    if options.parity_check and options.message is None:
        defaults["message"] = "earliest"
    if "memory" in manifest and options.mask is None:
        defaults["mask"] = 0
    if options.soft:
        defaults["false_accept"] = 1
    if "blank" in dict(code.defaults):
        defaults["blank"] = "none"
    if (method := manifest.get("method")) in ("berlekamp-massey", "chase"):
        defaults["optimize"] = options.optimize or "area"
    if method == "chase" and options.weakest is None and manifest.get("t", 0) > 6:
        defaults["weakest"] = min(manifest["distance"] - manifest["t"] - 1, 8)
    return defaults


def _code_of_format_1(source: str | None, options: Options) -> Code:
    file = options.parity_check or options.generator or sources.file_of(source or "", options)
    if not file:
        return sources.load(source, options)
    path = Path(file)
    with code_file.inside(str(path)):
        text = read_text(path)
        if source and not sources.is_alist(path):
            # Any first line without `=` was a title, even one that began with a key.
            table = parse_table(text, keys=())
            return code_file.table_code(_migrate_table(table), options)
        # There were no %{ blocks, and fences, typography and empty first cells were passed over.
        text = re.sub(r"(?m)(?:%|^```).*|^[,;]+", "", text.translate(TYPESET))
        matrix = parse_matrix(text, strict=False)
        if options.generator:
            return code_file.matrix_code(matrix, "generator", None)
        return code_file.matrix_code(matrix, "parity_check", options.message or "earliest")


def _migrate_table(table: Table) -> Table:
    """Add or drop the keys without which the table would now be refused as ambiguous."""
    values = table.values
    if "poly" in table:
        values["crc"] = parse_polynomial(values["poly"]).bit_length() - 1
    if "parity_check" in table:
        values.setdefault("message", "earliest")
    # Inside [outer], a name without n and k stood for `code`.
    name = table.text("code") or ("" if "n" in table and "k" in table else table.text("name"))
    if name and not values.keys() & {"poly", "generator", "parity_check", "outer"}:
        with suppress(InputError):
            code = catalogue.lookup(name, Options(**code_file.field_keys(table)))
            if isinstance(code, ReedSolomonCode):
                for key in code_file.contradicting_keys(code, table):
                    del values[key]
    for part in ("outer", "inner"):
        if part in table:
            values[part] = _migrate_table(table.table(part)).values
    return table
