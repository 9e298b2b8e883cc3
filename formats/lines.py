"""The lines of a file that hold data, whichever editor or shell saved it."""

import io
import json
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from majlogic.gen import limits
from majlogic.gen.errors import InputError

Lines = Iterator[tuple[int, str]]
"""Lines with their numbers, from 1."""

_COMMENT = re.compile(r"(?:#|//).*|/\*.*?(?:\*/|(?P<open>$))")
# A cell that a spreadsheet could not work out or fit, which would pass for a comment.
_LOST_CELL = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL|SPILL)!|#+(?=[,;]))")


class LineError(InputError):
    """The input is bad at a known line."""

    def __init__(self, line: int, cause: object) -> None:
        super().__init__(f"line {line}: {cause}")


def read_text(path: Path) -> str:
    """Read the whole of a file that describes a code."""
    try:
        with path.open("rb") as file:
            data = file.read(limits.CODE_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > limits.CODE_FILE_BYTES:
        raise InputError(f"larger than the limit of {limits.CODE_FILE_BYTES} bytes")
    return re.sub(r"\r\n?", "\n", data.decode(json.detect_encoding(data), errors="replace"))


def read_lines(stream: BinaryIO) -> Lines:
    """Yield the lines that are not blank, without their `#`, `//` and `/* */` comments."""
    opened_at = 0
    for number, line in enumerate(_text_lines(stream), 1):
        if "\0" in line:
            raise LineError(number, "this is not text; give --from binary for raw bytes")
        if len(line) > limits.LINE_BYTES:
            raise LineError(number, f"longer than the limit of {limits.LINE_BYTES} bytes")
        if opened_at:
            _, closed, line = line.partition("*/")
            opened_at = 0 if closed else opened_at
        if lost := _LOST_CELL.match(line.lstrip(' "')):
            raise LineError(number, f"{lost[0][:9]} is a spreadsheet's error; put the value back")
        if ("#" in line or "/" in line) and (comments := [*_COMMENT.finditer(line)]):
            opened_at = number if comments[-1]["open"] is not None else 0
            line = _COMMENT.sub(" ", line)
        if line.strip().strip(' \t,;"'):
            yield number, line.strip()
    if opened_at:
        raise LineError(opened_at, "this /* comment is never closed; end it with */")


def _text_lines(stream: BinaryIO) -> Iterator[str]:
    """Yield each line as soon as it has come. A line past the limit is not read to its end."""
    source: Any = stream
    buffered = source if hasattr(source, "peek") else io.BufferedReader(source)
    text = io.TextIOWrapper(buffered, json.detect_encoding(buffered.peek(4)[:4]), "replace")
    try:
        for line in iter(partial(text.readline, limits.LINE_BYTES + 1), ""):
            yield line.removesuffix("\n")
    finally:
        # The wrappers would close the caller's stream.
        if not stream.closed and text.detach() is not stream:
            buffered.detach()
