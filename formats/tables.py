"""TOML as people save it, and the typed values in its tables."""

import difflib
import logging
import re
import tomllib
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from majlogic.formats.lines import LineError
from majlogic.formats.quoting import quoted
from majlogic.gen import limits
from majlogic.gen.errors import InputError

_log = logging.getLogger("majlogic")

TYPESET = str.maketrans(
    "\u2018\u2019\u201c\u201d\u2212\u2013\u00a0\u2009\u202f\u3000",
    "''\"\"--    ",
    "\ufeff\u200b\x1a",
) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""Translates what word processors and web pages put in place of plain characters."""

# A name may hold no control, no line break, and no mark that reverses the text after it.
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_SLASH_COMMENT = re.compile(r"""^((?:[^"'#/\n]|"[^"\n]*"|'[^'\n]*')*+)//""", re.MULTILINE)
_TITLE = re.compile(r"\s*((\w[\w-]*+)[^=\n]*)\n")


class Table:
    """A TOML table whose keys may have any letter case, and `-` for `_`."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values: dict[str, Any] = {}
        for written, value in values.items():
            key = re.sub(r"[- ]", "_", written.strip().lower())
            if key in self.values:
                raise InputError(f"the key {quoted(key)} is given twice; keep one")
            self.values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                close = difflib.get_close_matches(key[: limits.NAME], keys, n=1)
                hint = f" (did you mean {close[0]}?)" if close else ""
                raise InputError(
                    f"unknown key {quoted(key)}{hint}; the keys here are {', '.join(keys)}"
                )

    def text(self, key: str, longest: int = limits.NAME) -> str:
        """One line of text, which is empty if the key is absent."""
        value = self.values.get(key, "")
        if not (isinstance(value, str) and len(value.strip()) <= longest):
            raise InputError(
                f"{key} must be up to {longest} characters in quotes, not {quoted(value)}"
            )
        if _CONTROL.search(line := value.translate(TYPESET).strip()):
            raise InputError(f"{key} must be one line of printable text, not {quoted(value)}")
        return line

    def integer(self, key: str, low: int, high: int = limits.CYCLIC_LENGTH) -> int | None:
        if key not in self:
            return None
        value = self.values[key]
        if isinstance(value, str | float) and re.fullmatch(r"\s*-?\d{1,9}(\.0)?\s*", str(value)):
            value = int(float(value))
        if type(value) is not int or not low <= value <= high:
            raise InputError(f"{key} must be a whole number, {low} to {high}, not {quoted(value)}")
        return value

    def flag(self, key: str) -> bool:
        value = self.values.get(key, False)
        if not isinstance(value, bool):
            raise InputError(f"{key} must be true or false, not {quoted(value)}")
        return value

    def table(self, key: str) -> "Table":
        """A table within this one. A string in its place names a code of the catalogue."""
        value = self.values.get(key)
        if not isinstance(value, dict | str):
            raise InputError(f"a table [{key}] is needed")
        return Table(value if isinstance(value, dict) else {"code": value})


def parse_table(text: str, keys: Collection[str]) -> Table:
    """The table in a text. A first line without `=` is a title, unless it begins with a key."""
    with suppress(InputError):
        return Table(_parse(text))
    # These repairs move no line, so that an error still names the right one.
    text = _SLASH_COMMENT.sub(r"\1#", re.sub(r"(?m)^```\w*$", "", text.translate(TYPESET)))
    title = _TITLE.match(text)
    if not title or title[2].lower().replace("-", "_") in keys:
        return Table(_parse(text))
    table = Table(_parse(f"{text[: title.start(1)]}#{text[title.start(1) :]}"))
    _log.warning("skipped %s as a title", quoted(title[1]))
    return table


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        raise LineError(
            int(place[1]) if place else text.rstrip().count("\n") + 1,
            f"this is not TOML ({str(error).partition(' (at ')[0][:80].lower()}); "
            "write key = value, with text, polynomials and rows in quotes, "
            "or put # before the line",
        ) from None
    except (RecursionError, ValueError):
        raise InputError("holds a list nested too deeply or a number too long for TOML") from None
