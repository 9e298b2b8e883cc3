"""Writing words and a decoder's answers, a batch at a time."""

import json
from collections.abc import Callable, Iterable

import numpy as np

from majlogic.formats.forms import FileFormat
from majlogic.formats.notation import Notation
from majlogic.formats.raw import write_raw
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError


class ResultWriter:
    """Writes words and results in the form of a `file`."""

    def __init__(
        self, write: Callable[[bytes], object], length: int, alphabet: Alphabet, file: FileFormat
    ) -> None:
        file.check(alphabet)
        self._write, self._alphabet, self._file, self._form = write, alphabet, file, file.form
        self._notation = Notation(length, alphabet, hexadecimal=file.form == "hex")
        self._listing = False
        self._unpaged: list[np.ndarray] = []

    def words(self, words: np.ndarray) -> None:
        if self._file.is_raw:
            self._bytes(words)
        elif self._form == "json":
            self._items(self._spell(words))
        else:
            self._lines(self._spell(words))

    def answers(
        self, words: np.ndarray, failed: np.ndarray, errors: np.ndarray, had_erasures: np.ndarray
    ) -> None:
        if self._file.is_raw:
            self.words(words)
            return
        changed = (errors > 0) | had_erasures
        status = np.where(failed, "failed", np.where(changed, "corrected", "ok")).tolist()
        rows = zip(self._spell(words), status, errors.tolist(), strict=True)
        if self._form == "json":
            self._items(dict(zip(("word", "status", "count"), row, strict=True)) for row in rows)
        else:
            self._lines("{}\t{}\t{}".format(*row) for row in rows)

    def finish(self) -> None:
        if self._unpaged and self._file.pages:
            raise InputError(
                f"the data ends after {len(self._unpaged)} of the last page's "
                f"{len(self._file.pages.places)} sectors; pad it to whole pages, as with FF"
            )
        if self._form == "json":
            self._write(b"\n]\n" if self._listing else b"[]\n")

    def _spell(self, words: np.ndarray) -> list[str]:
        words = words[:, ::-1] if self._file.low_first else words
        if self._form == "hex" and self._file.lsb_first and self._alphabet == BIT:
            return [row.tobytes().hex() for row in write_raw(words, BIT, self._file)]
        return self._notation.write(words)

    def _bytes(self, words: np.ndarray) -> None:
        words = words[:, ::-1] if self._file.low_first else words
        rows = write_raw(words, self._alphabet, self._file)
        if pages := self._file.pages:
            if rows.shape[1] < pages.places.shape[1]:
                raise InputError("--page takes no shortened sector; pad the data, as with FF")
            waiting = [*self._unpaged, *rows]
            whole = len(waiting) - len(waiting) % len(pages.places)
            rows, self._unpaged = pages.pages(np.array(waiting[:whole])), waiting[whole:]
        self._write(rows.tobytes())

    def _lines(self, lines: Iterable[str]) -> None:
        self._write("".join(f"{line}\n" for line in lines).encode())

    def _items(self, items: Iterable[object]) -> None:
        lead, self._listing = ",\n  " if self._listing else "[\n  ", True
        self._write((lead + ",\n  ".join(map(json.dumps, items))).encode())
