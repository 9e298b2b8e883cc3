"""Files of words, read a batch at a time so that memory does not grow with the file."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, groupby, islice
from typing import BinaryIO, NamedTuple, TypeVar

import numpy as np

from majlogic.formats import images, memories
from majlogic.formats.forms import FileFormat
from majlogic.formats.layout import Entries, entries, skip_titles
from majlogic.formats.lines import LineError, read_lines
from majlogic.formats.notation import ERASED, Notation
from majlogic.formats.quoting import quoted, typography
from majlogic.formats.raw import read_raw
from majlogic.formats.soft_values import HARD_BITS, soft_values
from majlogic.gen import limits
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet

TEXT = FileFormat()

_BATCH_POSITIONS = 1 << 20
_BATCH_WORDS = 1 << 14
_STREAM_PIECE = 1 << 16

_LONGEST_LINE = 4 * limits.LINE_BYTES
"""The most positions that a line can hold, and so the length of a stream's words."""

_LINES_JUDGED = 256
"""How many lines are read ahead to see whether a file is of another form than was said."""

T = TypeVar("T")


class Batch(NamedTuple):
    """A row for each word, in wire order. An erased position holds 0."""

    words: np.ndarray
    erased: np.ndarray


def read_words(
    stream: BinaryIO,
    length: int,
    alphabet: Alphabet,
    file: FileFormat = TEXT,
    *,
    no_erasures: str | None = None,
    shortest: int | None = None,
) -> Iterator[Batch]:
    """Yield the words of a file in batches.

    `no_erasures`, if given, is why an erasure cannot be taken. With `shortest`, a word may have
    from that many positions to `length`; the words of one batch are all as long.
    """
    file.check(alphabet)
    hexadecimal = file.form in ("hex", "coe") or (file.form == "memb" and alphabet != BIT)
    notation = Notation(
        length,
        alphabet,
        hexadecimal,
        shortest,
        decimals=file.gain is not None,
        lsb_first=file.lsb_first,
    )
    size = 1 if stream.isatty() else max(1, min(_BATCH_WORDS, _BATCH_POSITIONS // length))
    arrays = _arrays(stream, notation, file, size, no_erasures)
    if isinstance(alphabet, SoftAlphabet):
        arrays = soft_values(arrays, alphabet, file)
    for words in arrays:
        words = words[:, ::-1] if file.low_first else words
        erased = words == ERASED if words.dtype == np.int64 else np.zeros(words.shape, bool)
        yield Batch(np.where(erased, 0, words), erased)


def read_stream(
    stream: BinaryIO, alphabet: Alphabet, file: FileFormat = TEXT
) -> Iterator[np.ndarray]:
    """Yield the bits or soft values of a file that holds no words of a fixed length.

    Each array has one dimension. It is a line of a text file or, if `file.is_raw`, the next piece
    of the file, which may end anywhere.
    """
    if file.low_first or (file.form == "coe" and alphabet == BIT):
        option = "--low-first" if file.low_first else "--from coe"
        raise InputError(f"{option} is for words of a fixed length, not for a stream")
    longest = _STREAM_PIECE if file.is_raw else _LONGEST_LINE
    no_erasures = "a stream cannot have one; with --soft, give 0"
    for batch in read_words(stream, longest, alphabet, file, no_erasures=no_erasures, shortest=1):
        yield from batch.words


def _arrays(
    stream: BinaryIO, notation: Notation, file: FileFormat, size: int, no_erasures: str | None
) -> Iterator[np.ndarray]:
    """Yield up to `size` words at a time, with their values as the file has them."""
    form = file.form
    if file.is_raw:
        yield from read_raw(_raw_bytes(stream, form), notation, file, size)
        return
    # Nothing that is being typed is read ahead.
    ahead = 1 if stream.isatty() else _LINES_JUDGED
    if form == "coe":
        found = images.coe_numbers(read_lines(stream), notation)
    else:
        first, lines = _peek(read_lines(stream), ahead)
        images.refuse_images(first)
        found = entries(skip_titles(lines, notation), notation)
    if form in ("hex", "memb"):
        head, found = _peek(memories.without_addresses(found), ahead)
        if notation.alphabet == BIT and notation.length == _LONGEST_LINE:
            # In a stream, the groups of digits on a line simply follow one another.
            found = ((line, text.replace(" ", ""), listed) for line, text, listed in found)
        elif form == "hex" and head and ahead > 1:
            if memories.is_dump([text for _, text, _ in head[:2]], notation):
                dump = (memories.dump_bytes(line, text) for line, text, _ in found)
                yield from read_raw(dump, notation, file, size)
                return
            memories.refuse_pieces(head, notation)
    if form != "text":
        found = memories.cells(found, notation, form)
    for _, rows in groupby(_rows(found, notation, form, no_erasures), len):
        while batch := list(islice(rows, size)):
            yield np.array(batch)


def _raw_bytes(stream: BinaryIO, form: str) -> Iterator[bytes]:
    if form == "bytes":
        return images.hex_bytes(read_lines(stream))
    if form == "ihex":
        return images.ihex_bytes(read_lines(stream))
    return iter(partial(getattr(stream, "read1", stream.read), 1 << 16), b"")


def _peek(items: Iterator[T], count: int) -> tuple[list[T], Iterator[T]]:
    """The first few items, and all the items again."""
    first = list(islice(items, count))
    return first, chain(first, items)


def _rows(
    found: Entries, notation: Notation, form: str, no_erasures: str | None
) -> Iterator[np.ndarray]:
    """The positions of each word. In a memory's file they run on from line to line."""
    length, lengths, unit = notation.length, notation.lengths, f"{notation.alphabet.unit}s"
    held: list[int] = []
    for index, (line, text, listed) in enumerate(found):
        try:
            row = notation.read(text, listed=listed)
            if no_erasures and "?" in text:
                raise InputError(f"? marks an erasure, but {no_erasures}")
            if len(row) in lengths and not held:
                yield row
            elif form != "text" and len(lengths) == 1:
                held += row.tolist()
                whole = len(held) - len(held) % length
                yield from np.array(held[:whole], row.dtype).reshape(-1, length)
                del held[:whole]
            else:
                needed = f"{lengths[0]} to {length}" if len(lengths) > 1 else length
                raise InputError(f"{quoted(text)} has {len(row)} {unit} where {needed} are needed")
        except InputError as error:
            hint = "" if index or listed or form != "text" else _other_form(text, notation)
            raise LineError(line, f"{error}{hint}{typography(text)}") from None
    if held:
        raise LineError(line, f"the last word ends after {len(held)} of its {length} {unit}")


def _other_form(text: str, notation: Notation) -> str:
    """The option for a file whose first word is bad as text, if it looks like a memory's."""
    alphabet, bits = notation.alphabet, notation.alphabet.bits
    if not re.fullmatch(r"[@0-9a-fA-F_\s]+", text):
        return ""
    if isinstance(alphabet, SoftAlphabet) and re.fullmatch(f"[01]{{{notation.length}}}", text):
        return f"; {HARD_BITS}"
    if text[0] == "@":
        return "; give --from hex or --from memb for a file with addresses"
    cell = notation.length if alphabet == BIT else bits
    if re.fullmatch(rf"(?:[01]{{{cell}}}\s*)+", text.replace("_", "")):
        return "; give --from memb if this is for $readmemb"
    digits = "".join(text.split())
    whole_line = alphabet != BIT and len(digits) == notation.length * notation.digits
    if whole_line or (alphabet == BIT and not digits.strip("01_")):
        return ""
    return "; give --from hex if this is for $readmemh or from xxd -p"
