"""Firmware images: Intel hex, the bytes of `objcopy -O verilog`, and Xilinx's `.coe` files."""

import re
from collections.abc import Iterator
from typing import Any

import lazy_loader

from majlogic.formats.layout import Entries
from majlogic.formats.lines import LineError, Lines
from majlogic.formats.memories import dump_bytes, without_addresses
from majlogic.formats.notation import Notation
from majlogic.formats.numerals import fields
from majlogic.formats.quoting import quoted
from majlogic.gen.codes.code import BIT
from majlogic.gen.errors import InputError

bincopy = lazy_loader.load("bincopy")

_RECORD = re.compile(r"(?i):[0-9a-f]{10,}")
_RADIX = re.compile(r"(?i)(?:memory_initialization_)?radix\s*=\s*(\w*)")
_VECTOR = re.compile(r"(?i)(?:memory_initialization_vector|coefdata)\s*=")
_DIGITS = {2: "[01]+", 8: "[0-7]+", 10: "-?[0-9]{1,4000}", 16: "[0-9a-f]+"}


def refuse_images(head: list[tuple[int, str]]) -> None:
    """Raise if a file that is to be read as words begins like Intel hex or a `.coe` file."""
    for number, line in head:
        if _RECORD.fullmatch(line):
            raise LineError(number, "this is a record of Intel hex; give --from ihex")
        if _RADIX.match(line) or _VECTOR.match(line):
            raise LineError(number, "this is a .coe file; give --from coe")


def hex_bytes(lines: Lines) -> Iterator[bytes]:
    """Yield the bytes on each line, where each is two hexadecimal digits."""
    for number, line, _ in without_addresses((number, line, False) for number, line in lines):
        if " " in line and any(len(item) != 2 for item in line.split()):
            raise LineError(number, f"{quoted(line)} is not bytes of two digits each; try --hex")
        yield dump_bytes(number, line)


def read_records(lines: Lines, form: str) -> Any:
    """Read Intel hex (`ihex`) or S-records (`srec`) into a `bincopy.BinFile`."""
    image, records = bincopy.BinFile(), [line.upper() for _, line in lines]
    try:
        # An Intel hex record depends on those before it, so all are added at once.
        (image.add_ihex if form == "ihex" else image.add_srec)("\n".join(records))
    except bincopy.Error as error:
        raise InputError(f"this is not a valid image for --from {form}: {error!s:.200}") from None
    except ValueError:
        raise InputError("a record has a character that is not a hexadecimal digit") from None
    if form == "ihex" and records and records[-1][7:9] != "01":
        raise InputError("it does not end with the record :00000001FF, so it may be cut short")
    return image


def ihex_bytes(lines: Lines) -> Iterator[bytes]:
    """Yield the data of an Intel hex file, from its lowest address. It must have no gap."""
    image = read_records(lines, "ihex")
    if len(image.segments) > 1:
        raise InputError(
            f"the image has a gap from the address {image.segments[0].maximum_address:#x}; "
            "fill it, as objcopy --gap-fill 0xff does"
        )
    yield from (bytes(segment.data) for segment in image.segments)


def coe_numbers(lines: Lines, notation: Notation) -> Entries:
    """Yield each line of a `.coe` file's vector, with its numbers as `$readmemh` takes them."""
    radix, in_vector, ended = 0, False, False
    for number, line in lines:
        # A semicolon ends a statement, and whatever follows it on the line is a comment.
        text, semicolon, _ = line.partition(";")
        if stated := _RADIX.match(text):
            if stated[1] not in map(str, _DIGITS):
                raise LineError(
                    number, f"the radix must be 2, 8, 10 or 16, not {quoted(stated[1])}"
                )
            radix = int(stated[1])
        elif opening := _VECTOR.match(text):
            text, in_vector = text[opening.end() :], True
        if in_vector and text:
            if ended or not radix:
                raise LineError(number, "a .coe file has a radix, then one vector up to its ;")
            numbers = [_hexadecimal(item, radix, notation, number) for item in fields(text)]
            yield number, " ".join(numbers), False
            ended = bool(semicolon)
    if not in_vector:
        raise InputError("no line of the .coe file begins with memory_initialization_vector=")


def _hexadecimal(item: str, radix: int, notation: Notation, line: int) -> str:
    if not re.fullmatch(_DIGITS[radix], item) or (item[0] == "-" and not notation.alphabet.signed):
        raise LineError(line, f"{quoted(item)} is not a number of the radix {radix}")
    value, alphabet = int(item, radix), notation.alphabet
    if alphabet != BIT and value >> alphabet.bits > 0:
        raise LineError(line, f"{quoted(item)} is not a {alphabet.unit} of {alphabet.bits} bits")
    return str(hex(value)) if value < 0 else f"{value:0{notation.digits}x}"
