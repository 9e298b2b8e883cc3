"""Words as raw bytes.

A binary word starts a new byte, and the padding of its last byte is not read. Any other position is
little-endian, in the fewest of 1, 2, 4 or 8 bytes. The forms `bits`, `f32` and `u8` have one value
of their own type for each position.
"""

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np

from majlogic.formats.forms import FileFormat
from majlogic.formats.notation import Notation
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError

_TYPES = {"bits": "u1", "u8": "u1", "f32": "<f4"}


def read_raw(
    chunks: Iterable[bytes], notation: Notation, file: FileFormat, batch: int
) -> Iterator[np.ndarray]:
    """Yield rows of values, `batch` at a time. If words vary in length, the last may be short."""
    length, alphabet = notation.length, notation.alphabet
    unit, packed = _unit(alphabet, file), alphabet == BIT and file.form != "bits"
    size = -(-length // 8) if packed else length * unit.itemsize
    valid = (BIT if file.form == "bits" else alphabet).values
    is_scaled = file.gain is not None or file.form in ("f32", "u8")
    if file.pages:
        chunks = map(file.pages.words, _whole_blocks(chunks, file.pages.size, 1))
    done = 0
    for block in _whole_blocks(chunks, size, batch):
        if len(block) < size:
            length = length - 8 * (size - len(block)) if packed else len(block) // unit.itemsize
            if length not in notation.lengths or len(block) % unit.itemsize:
                raise InputError(
                    f"word {done + 1} ends after {len(block)} of its {size} bytes; "
                    "raw bytes must be a whole number of words"
                )
        words = np.frombuffer(block, unit).reshape(max(1, len(block) // size), -1)
        if packed:
            words = np.unpackbits(words, axis=1, count=length, bitorder=_order(file))
        elif not is_scaled and (bad := (words < valid[0]) | (words > valid[-1])).any():
            raise InputError(
                f"word {done + bad.any(axis=1).argmax() + 1}: each value must be "
                f"{valid[0]} to {valid[-1]}, not {words[bad][0]}{notation.scaling_advice}"
            )
        done += len(words)
        yield words


def _whole_blocks(chunks: Iterable[bytes], size: int, count: int) -> Iterator[bytes]:
    """Regroup bytes into blocks of up to `count` items of a size. Any bytes left over come last."""
    held = bytearray()
    for chunk in chunks:
        held += chunk
        while len(held) >= count * size:
            yield bytes(held[: count * size])
            del held[: count * size]
    whole = len(held) - len(held) % size
    yield from filter(None, (bytes(held[:whole]), bytes(held[whole:])))


def write_raw(words: np.ndarray, alphabet: Alphabet, file: FileFormat) -> np.ndarray:
    """The raw bytes of the words, in a row for each."""
    if alphabet == BIT and file.form != "bits":
        padded = np.pad(words, ((0, 0), (0, -words.shape[1] % 8)), constant_values=file.padding_bit)
        return np.packbits(padded, axis=1, bitorder=_order(file))
    return np.ascontiguousarray(words, _unit(alphabet, file)).view(np.uint8)


def _order(file: FileFormat) -> Literal["little", "big"]:
    return "little" if file.lsb_first else "big"


def _unit(alphabet: Alphabet, file: FileFormat) -> np.dtype:
    size = next(size for size in (1, 2, 4, 8) if alphabet.bits <= 8 * size)
    return np.dtype(_TYPES.get(file.form, f"<{'i' if alphabet.signed else 'u'}{size}"))
