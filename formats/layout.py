"""Where the words stand in a file: below its titles, a line each or in lists."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from majlogic.formats.lines import LineError, Lines
from majlogic.formats.notation import Notation
from majlogic.formats.numerals import fields, whole_number
from majlogic.formats.quoting import quoted
from majlogic.gen import limits
from majlogic.gen.codes.code import BIT
from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet

Entries = Iterator[tuple[int, str, bool]]
"""The line and the text of each word, and whether it is a list of positions."""

_log = logging.getLogger("majlogic")

_TITLE_LINES = 8
# Text is a word of letters that is no number, unknown bit or value, or else a rule of dashes.
_TEXT = re.compile(r"\b(?!(?:[a-fxz]+|true|false|nan|inf)\b)[^\W\d]+\b|[-=*~]{3}")

_OPENING = re.compile(r"(?:[A-Za-z_][\w \[\]:.]{0,200}=\s*)?(?:(?:np\.|numpy\.)?array|')?[\[({]")
_NUMPY = re.compile(r"(?:np\.|numpy\.)?array(?=\()|dtype=[\w.']+|np\.\w+\(([^()]*)\)")
_ITEM = re.compile(r"""\"[^"]*"|'[^']*'|[\[({\])}]|[^\s,;\[({\])}]+""")


def skip_titles(lines: Lines, notation: Notation) -> Lines:
    """Drop the titles above the first word. Text with no word below it is refused."""
    titles: list[tuple[int, str]] = []
    for number, line in lines:
        if _numbers_columns(line, notation):
            _refuse_header(number, line, lines, notation)
        if not _is_title(line, notation):
            for at, title in titles:
                _log.warning("line %d: skipped %s as a title", at, quoted(title))
            return chain([(number, line)], lines)
        titles.append((number, line))
        if len(titles) > _TITLE_LINES:
            break
    if titles:
        word = f"a word of {notation.length} {notation.alphabet.unit}s"
        raise LineError(titles[0][0], f"{quoted(titles[0][1])} is not {word}")
    return lines


def _numbers_columns(line: str, notation: Notation) -> bool:
    """Whether the line is 0,1,2,... as pandas writes it. Our own output has spaces instead."""
    items = fields(line)
    parted = isinstance(notation.alphabet, SoftAlphabet) or re.search("[,;\t]", line)
    return bool(parted) and len(items) > 2 and items == list(map(str, range(len(items))))


def _refuse_header(number: int, line: str, below: Lines, notation: Notation) -> None:
    """Raise if the header could as well be a word, or stands over a column of row numbers."""
    if line[0] in ",;":
        raise LineError(number, "the first column numbers the rows; save it with index=False")
    if (notation.alphabet != BIT or notation.hexadecimal) and next(below, None):
        raise LineError(
            number,
            f"{quoted(line)} could be a word or the columns' numbers, as pandas writes them; "
            "put # before a header, or [ ] round a word",
        )


def _is_title(line: str, notation: Notation) -> bool:
    """Whether the line numbers the columns, or holds text and less than half a word."""
    if (opening := _OPENING.match(line)) and (opening[0] not in "([" or "np." in line):
        return False
    items = fields(line)
    name = "".join(items[:1]).rstrip("0123456789")
    columns = [{f"{name}{i + first}" for i in range(len(items))} for first in (0, 1)]
    if len(items) > 2 and set(items) in columns:
        # Names like b0 and b1 could be hexadecimal numbers.
        is_bits = notation.alphabet == BIT and not notation.hexadecimal
        return is_bits or bool(re.search("[g-z]|[a-f]{2}", name))
    rest, texts = _TEXT.subn(" ", " ".join(items))
    held = sum(_positions(item.strip("[](){}=:"), notation) for item in rest.split())
    return texts > 0 and 2 * held < notation.lengths[0]


def _positions(item: str, notation: Notation) -> int:
    """How many positions of a word the item could be."""
    try:
        return len(replace(notation, shortest=1, lsb_first=False).read(item))
    except InputError:
        return int(whole_number(item) in (0, 1))


def entries(lines: Lines, notation: Notation) -> Entries:
    """Yield each line, each innermost list, or each item in a list of whole words."""
    for number, line in lines:
        if opening := _OPENING.match(line):
            opened = (number, line[opening.end() - 1 :])
            yield from _list_entries(number, chain([opened], lines), notation)
        else:
            yield number, line, False


def _list_entries(first: int, lines: Lines, notation: Notation) -> Entries:
    """Yield the words of one list, which takes as many lines as it needs."""
    depth, start, of_words = 0, first, False
    held: list[str] = []
    for number, line in lines:
        for item in _ITEM.findall(_NUMPY.sub(r"\1", line)):
            if not depth and item not in "[({":
                raise LineError(number, "text follows the end of a list; put # before a comment")
            if item in "[({])}":
                depth += 1 if item in "[({" else -1
                if held:
                    yield start, " ".join(held), held[0][0] not in "\"'"
                held, of_words = [], False
            elif of_words := of_words or (not held and _is_word(item, notation)):
                yield number, item, item[0] not in "\"'"
            else:
                start = start if held else number
                held.append(item)
        if not depth:
            return
        if len(held) > limits.LINE_BYTES:
            raise LineError(start, f"a list is past the limit of {limits.LINE_BYTES} items")
    raise LineError(first, "this list is never closed; end it with its bracket")


def _is_word(item: str, notation: Notation) -> bool:
    """Whether an item of a list is a word of its own. A short number is one word's bit or byte."""
    shown = len(item) + 2 * notation.hexadecimal >= min(notation.digits + 2, notation.length)
    shown &= not notation.shortest
    try:
        return (shown or item[0] in "\"'") and len(notation.read(item)) in notation.lengths
    except InputError:
        return False
