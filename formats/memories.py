"""Files for `$readmemh` and `$readmemb`, and the dumps of `xxd -p`."""

import re

from majlogic.formats.layout import Entries
from majlogic.formats.lines import LineError
from majlogic.formats.notation import Notation
from majlogic.formats.numerals import fields
from majlogic.formats.quoting import quoted
from majlogic.gen.codes.code import BIT

_ADDRESS = re.compile(r"@[0-9a-f]+")

_XXD_DIGITS = 60
"""The number of digits on every line of `xxd -p` but the last."""


def is_dump(first: list[str], notation: Notation) -> bool:
    """Whether a file that begins with these one or two lines is a dump of raw bytes."""
    alphabet, digits = notation.alphabet, notation.digits
    packed = notation.lsb_first or notation.length % 8 == 0
    whole_bytes = packed if alphabet == BIT else alphabet.signed or digits > 2
    if notation.shortest or not whole_bytes or not re.fullmatch(r"(?:[0-9a-f]{2})+", first[0]):
        return False
    size = len(first[0])
    if size == _XXD_DIGITS or 32 <= size <= digits // 2:
        return True
    # A number for `$readmemh` may have more zeros in front than it needs.
    too_large = len(first[0].lstrip("0")) > digits
    if len(first) == 1:
        return too_large or (size > digits and size % digits == 0)
    return too_large and size > 16


def dump_bytes(line: int, text: str) -> bytes:
    """The bytes on one line of a dump."""
    try:
        return bytes.fromhex(text)
    except ValueError:
        raise LineError(line, f"{quoted(text)} is not bytes of two hexadecimal digits") from None


def without_addresses(found: Entries) -> Entries:
    """The lines without their `@` addresses. These may start anywhere, but must leave no gap."""
    expected = None
    for line, text, listed in found:
        items = fields(text)
        for item in items:
            if not _ADDRESS.fullmatch(item):
                expected = (expected or 0) + 1
            elif expected in (None, address := int(item[1:], 16)):
                expected = address
            else:
                raise LineError(
                    line,
                    f"the address {item} is not the next one, @{expected:x}; fill the gap, or "
                    "delete the addresses to take the words in the file's order",
                )
        if numbers := [item for item in items if not _ADDRESS.fullmatch(item)]:
            yield line, " ".join(numbers), listed


def cells(found: Entries, notation: Notation, form: str) -> Entries:
    """Yield the numbers of a memory's file: each binary word by itself, or a line's positions."""
    for line, text, listed in found:
        items = text.split()
        if form == "memb":
            items = [_from_memb(item, notation, line) for item in items]
        if notation.alphabet == BIT:
            yield from ((line, item, False) for item in items)
        else:
            yield line, " ".join(items), listed


def refuse_pieces(head: list[tuple[int, str, bool]], notation: Notation) -> None:
    """Raise if the numbers on a file's first lines could as well be the pieces of wider ones."""
    rows = [[len(item.removeprefix("0x")) for item in text.split()] for _, text, _ in head]
    sizes = [size for row in rows for size in row]
    if len(sizes) < 2:
        return
    first, is_word = rows[0], notation.alphabet == BIT
    if notation.digits <= 2:
        is_symbol = not (is_word or notation.alphabet.signed or notation.shortest)
        if is_symbol and set(sizes) in ({4}, {8}) and sum(first) != 2 * notation.length:
            raise LineError(
                head[0][0],
                f"each number in {quoted(head[0][1])} could be one symbol or several; write each "
                "symbol as 2 digits, with spaces between",
            )
        return
    in_groups = len(first) > 1 and min(first) > 1 and sum(first) == notation.digits
    in_pieces = len(first) > 1 and set(first) in ({2}, {4}, {8}) and first[0] < notation.digits
    if set(sizes) == {2} or (is_word and (in_groups or in_pieces)):
        whole = "word" if is_word else notation.alphabet.unit
        raise LineError(
            head[0][0],
            f"each number in {quoted(head[0][1])} could be a {whole} or a piece of one; give "
            f"--from bytes if they are bytes, or write each {whole} as {notation.digits} digits",
        )


def _from_memb(item: str, notation: Notation, line: int) -> str:
    """The binary number as the notation reads it: a word's bits, or a position in hexadecimal."""
    if notation.alphabet == BIT:
        return item if notation.shortest else item.lstrip("0").zfill(notation.length)
    if not item.strip("?"):
        return "?"
    if item.strip("01") or int(item, 2) >> notation.alphabet.bits:
        unit = notation.alphabet.unit
        raise LineError(line, f"{quoted(item)} is not a {unit} of {notation.alphabet.bits} bits")
    return f"{int(item, 2):0{notation.digits}x}"
