"""Raw NAND pages: the data of all sectors, then a spare area that holds their check bytes."""

import re
from dataclasses import dataclass

import numpy as np

from majlogic.formats.quoting import quoted
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.errors import InputError


@dataclass(frozen=True, eq=False)
class Pages:
    """Where the words lie in a page."""

    size: int
    """The bytes in a page, with its spare area."""
    places: np.ndarray
    """A row for each sector, with the offset in the page of each byte of its word."""

    def words(self, pages: bytes) -> bytes:
        """Gather the words of whole pages."""
        if len(pages) % self.size:
            raise InputError(
                f"the last page ends after {len(pages)} of its {self.size} bytes; "
                "check --page, and that the dump has the spare areas"
            )
        return np.frombuffer(pages, np.uint8).reshape(-1, self.size)[:, self.places].tobytes()

    def pages(self, words: np.ndarray) -> np.ndarray:
        """Lay out rows of bytes, as many as fill whole pages. Other spare bytes stay erased."""
        pages = np.full((len(words) // len(self.places), self.size), 0xFF, np.uint8)
        pages[:, self.places] = words.reshape(-1, *self.places.shape)
        return pages


def page_layout(
    code: Code, page: str | None, check_at: int | None, check_step: int | None
) -> Pages | None:
    """The pages that `--page`, `--check-at` and `--check-step` describe, if they are given."""
    if page is None:
        if check_at is not None or check_step is not None:
            raise InputError("--check-at and --check-step go with --page, like --page 2048+64")
        return None
    if not (sizes := re.fullmatch(r"\s*([1-9]\d{0,5})\s*\+\s*(\d{1,6})\s*", str(page))):
        raise InputError(f"--page must be data and spare bytes, like 2048+64, not {quoted(page)}")
    data, spare = int(sizes[1]), int(sizes[2])
    sector, checks = _sector_bytes(code)
    if data % sector:
        raise InputError(f"--page must hold whole sectors of {sector} data bytes, not {data} bytes")
    count, step = data // sector, checks if check_step is None else check_step
    if step < checks:
        raise InputError(
            f"--check-step must be at least a sector's {checks} check bytes, not {step}"
        )
    latest = spare - (count - 1) * step - checks
    if latest < 0:
        raise InputError(
            f"the check bytes need {spare - latest} spare bytes, and --page has {spare}"
        )
    if check_at is None or not 0 <= check_at <= latest:
        raise InputError(
            f"--page needs --check-at, the offset of the first check byte in the spare area, "
            f"from 0 to {latest}"
        )
    index = np.arange(count)[:, None]
    places = [
        index * sector + np.arange(sector),
        data + check_at + index * step + np.arange(checks),
    ]
    return Pages(data + spare, np.hstack(places))


def _sector_bytes(code: Code) -> tuple[int, int]:
    """The numbers of data bytes and of check bytes in a word."""
    if isinstance(code, ReedSolomonCode) and code.alphabet.bits == 8:
        return code.k, code.n - code.k
    if isinstance(code, BinaryCode) and code.k % 8 == 0 and code.message_leads:
        return code.k // 8, -((code.k - code.n) // 8)
    raise InputError(f"--page needs a word that begins with whole data bytes, unlike {code.name}")
