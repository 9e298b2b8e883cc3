"""Files of frames that have any length: each line of text is one, and all of a raw file is one."""

import json
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from majlogic.formats.forms import BYTE_FORMS, FileFormat
from majlogic.formats.notation import Notation
from majlogic.formats.raw import write_raw
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError

Pieces = Iterator[np.ndarray]


def read_frames(
    pieces: Pieces, alphabet: Alphabet, file: FileFormat, unpadded: Callable[[int], int]
) -> Iterator[Pieces]:
    """Group what `read_stream` yields into frames. Use up each frame before the next.

    `unpadded` gives the length of a frame from that of the bytes that its bits were packed in.
    """
    if not file.is_raw:
        yield from (iter([line]) for line in pieces)
    elif (first := next(pieces, None)) is not None:
        is_packed = alphabet == BIT and file.form in BYTE_FORMS
        yield _trim(first, pieces, unpadded if is_packed else int)


def _trim(piece: np.ndarray, later: Pieces, unpadded: Callable[[int], int]) -> Pieces:
    before = 0
    for following in later:
        yield piece
        piece, before = following, before + len(piece)
    yield piece[: unpadded(before + len(piece)) - before]


class FrameWriter:
    """Writes each frame of bits as its pieces come, in the same form as a whole word."""

    def __init__(self, write: Callable[[bytes], object], file: FileFormat) -> None:
        self._write, self._file, self._frames = write, file, 0

    def word(self, pieces: Iterable[np.ndarray]) -> None:
        self._bits(pieces, '"')
        self._end('"', "")

    def answer(self, pieces: Iterable[np.ndarray], status: Callable[[], tuple[bool, int]]) -> None:
        """Write a result. `status` then gives whether it failed, and its count of errors."""
        self._bits(pieces, '{"word": "')
        failed, errors = status()
        verdict = "failed" if failed else "corrected" if errors else "ok"
        fields = json.dumps({"status": verdict, "count": errors})
        self._end(f'", {fields[1:]}', f"\t{verdict}\t{errors}")

    def finish(self) -> None:
        if self._file.form == "json":
            self._write(b"\n]\n" if self._frames else b"[]\n")

    def _bits(self, pieces: Iterable[np.ndarray], opening: str) -> None:
        file, held, length = self._file, np.zeros(0, np.uint8), 0
        if file.form == "json":
            self._write(f"{',' if self._frames else '['}\n  {opening}".encode())
        self._frames += 1
        unit = {"binary": 8, "hex": 8 if file.lsb_first else 4}.get(file.form, 1)
        for piece in pieces:
            bits, length = np.concatenate([held, piece]), length + len(piece)
            whole, held = np.split(bits, [len(bits) - len(bits) % unit])
            self._spell(whole)
        if len(held) and file.form == "hex":
            raise InputError(
                f"frame {self._frames} gives {length} bits, and hexadecimal digits would not show "
                f"that length, as it is no multiple of {unit}; give --to text"
            )
        self._spell(held)

    def _spell(self, bits: np.ndarray) -> None:
        if not len(bits):
            return
        if self._file.is_raw:
            self._write(write_raw(bits[None], BIT, self._file).tobytes())
        elif self._file.form == "hex":
            digits = write_raw(bits[None], BIT, self._file).tobytes().hex()
            self._write(digits[: len(bits) // 4].encode())
        else:
            self._write(Notation(len(bits), BIT).write(bits[None])[0].encode())

    def _end(self, in_json: str, in_text: str) -> None:
        if not self._file.is_raw:
            self._write((in_json if self._file.form == "json" else f"{in_text}\n").encode())
