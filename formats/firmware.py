"""Reading what a protected memory holds at power-up, from an image in any usual form."""

import json
import re
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from elftools.common.exceptions import ELFError

from majlogic.formats.images import bincopy, read_records
from majlogic.formats.lines import LineError, read_lines
from majlogic.formats.quoting import quoted
from majlogic.gen.errors import InputError

FORMS = ("binary", "ihex", "srec", "elf", "hex", "bytes")

_LARGEST_FILE = 1 << 28

_ELF_MAGIC = b"\x7fELF"

_NUMBER = re.compile(r"@?[0-9a-f][0-9a-f_]*", re.IGNORECASE)


def read_image(path: Path, form: str | None, *, width: int, depth: int) -> list[int]:
    """The first words of a memory that holds the image. With no `form`, the file shows its own."""
    if form not in (None, *FORMS):
        raise InputError(f"--from must be one of {', '.join(FORMS)}, not {form!r}")
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
        if len(data) > _LARGEST_FILE:
            raise InputError(f"it is larger than the limit of {_LARGEST_FILE:,} bytes")
        form = form or _form_of(data, path)
        if form == "hex":
            return check_words(_readmemh(data, width, depth), width=width, depth=depth)
        return words_of(_flatten(data, form, width, depth), width=width, depth=depth)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def words_of(data: bytes, *, width: int, depth: int) -> list[int]:
    """The little-endian words in some bytes. Each word takes a whole number of bytes."""
    size = _bytes_in(width)
    _check_fit(-(-len(data) // size), depth)
    words = (int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size))
    return check_words(words, width=width, depth=depth)


def check_words(words: Iterable[int], *, width: int, depth: int) -> list[int]:
    """The words as a list, if they fit the memory."""
    listed = list(words)
    if not listed:
        raise InputError("the image holds no data")
    _check_fit(len(listed), depth)
    for address, word in enumerate(listed):
        if word >> width:
            raise InputError(f"word {address} is {word:#x}, which does not fit in {width} bits")
    return listed


def _bytes_in(width: int) -> int:
    return -(-width // 8)


def _check_fit(words: int, depth: int) -> None:
    if words > depth:
        raise InputError(f"the image spans {words:,} words, and --depth is {depth:,}")


def _form_of(data: bytes, path: Path) -> str:
    """Text is never taken for raw bytes, unless its name ends in `.bin`."""
    if data.startswith(_ELF_MAGIC):
        return "elf"
    text = data.decode(json.detect_encoding(data), errors="replace")
    is_text = not re.search(r"[\0-\x08\x0e-\x19]", text) and text.count("\ufffd") * 20 < len(text)
    # Small numbers in raw words would pass for UTF-16 or UTF-32, which need their byte-order mark.
    is_text &= b"\0" not in data or data.startswith((b"\xff\xfe", b"\xfe\xff"))
    # Raw firmware may hold a record among its strings, but does not begin with one.
    find = re.search if is_text else re.match
    for form, record in (("ihex", r":[0-9A-F]{10,}"), ("srec", r"S\d[0-9A-F]{8,}")):
        if find(rf"(?i)(?<!\S){record}(?!\S)", text):
            return form
    if not is_text or path.suffix.lower() == ".bin":
        return "binary"
    raise InputError(
        "this is text, but not Intel hex or S-records; give --from hex for the words of $readmemh, "
        "--from bytes for objcopy -O verilog, or --from binary for raw bytes"
    )


def _flatten(data: bytes, form: str, width: int, depth: int) -> bytes:
    """The bytes from the word with the lowest address on, with zeros in the gaps."""
    if form == "binary":
        return data
    image = bincopy.BinFile()
    try:
        if form == "elf":
            image.add_elf(data)
        elif form == "bytes":
            _add_bytes(image, data)
        else:
            image = read_records(read_lines(BytesIO(data)), form)
    except (bincopy.Error, ELFError) as error:
        raise InputError(f"this is not a valid image for --from {form}: {error}") from None
    if not len(image):
        return b""
    size = _bytes_in(width)
    # A processor finds each byte in the lane that its address gives.
    start = image.minimum_address - (image.minimum_address % size if size.bit_count() == 1 else 0)
    _check_fit(-((start - image.maximum_address) // size), depth)
    return bytes(image.as_binary(minimum_address=start, padding=b"\0"))


def _add_bytes(image: Any, data: bytes) -> None:
    fields = list(_fields(data))
    for line, field in fields:
        if len(field) != 2 and not field.startswith("@"):
            raise LineError(line, f"{quoted(field)} is not a byte; for words, give --from hex")
    # Bytes that come before any address start at 0.
    text = " ".join(field for _, field in fields)
    if any(not field.startswith("@") for _, field in fields):
        image.add_verilog_vmem(text if text.startswith("@") else f"@0 {text}")


def _readmemh(data: bytes, width: int, depth: int) -> list[int]:
    """The words as `$readmemh` places them. An `@` gives the address of a word in the memory."""
    fields = list(_fields(data))
    numbers = [(line, field) for line, field in fields if not field.startswith("@")]
    shares_lines = len({line for line, _ in numbers}) < len(numbers)
    if width > 8 and shares_lines and all(len(field) == 2 for _, field in numbers):
        raise InputError(
            "its numbers look like bytes, as objcopy -O verilog writes them; give --from bytes, "
            "or put each word on a line of its own"
        )
    words, address = dict[int, int](), 0
    for line, field in fields:
        value = int(field.lstrip("@").replace("_", ""), 16)
        if field.startswith("@"):
            address = value
        elif address >= depth:
            raise LineError(line, f"this is word {address:#x}, and --depth is {depth:,}")
        else:
            words[address], address = value, address + 1
    return [words.get(at, 0) for at in range(max(words, default=-1) + 1)]


def _fields(data: bytes) -> Iterator[tuple[int, str]]:
    """Each number or address of a file for `$readmemh`, with its line."""
    for line, text in read_lines(BytesIO(data)):
        for field in text.split():
            if not _NUMBER.fullmatch(field):
                raise LineError(line, f"{quoted(field)} is not a hexadecimal number or an @address")
            yield line, field
