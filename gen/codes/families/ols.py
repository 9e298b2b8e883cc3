"""Orthogonal Latin square codes (Hsiao, Bossen and Chien), for memories.

The data bits fill a square row by row. There is a check bit for each row, each column, and each
symbol of 2t - 2 orthogonal Latin squares, so that 2t checks meet only in any one data bit.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import isqrt

from majlogic.gen.algebra import bits, latin_squares
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.options import Options

DATA_BITS = range(4, 257)
CORRECTS = range(1, 5)


def side(k: int, t: int) -> int:
    """The order of the smallest square that holds k bits and has enough orthogonal mates."""
    return next(m for m in count(isqrt(k - 1) + 1) if len(latin_squares.cells(m)[0]) >= 2 * t)


def ols(k: int, t: int, trim: bool, name: str, options: Options | None = None) -> BinaryCode:
    """Build the code.

    With `trim`, a check bit that covers no data bit is left out, not sent as 0.
    """
    m, lines = side(k, t), _lines(k, t, trim)
    r = len(lines)
    checks = tuple(line << r | 1 << r - 1 - i for i, line in enumerate(lines))
    rows = tuple(
        1 << r + bit | bits.from_positions(r - 1 - i for i in range(r) if lines[i] >> bit & 1)
        for bit in reversed(range(k))
    )
    notes = [
        f"The {k} data bits come first and fill a square of side {m} row by row. The check "
        "bits follow: the rows', the columns', then those of each Latin square's symbols."
    ]
    if idle := lines.count(0):
        notes.append(
            f"Check bits that cover no data bit and are always 0: {idle}. "
            f"ols-{k + r - idle}-{k} leaves them out."
        )
    return BinaryCode(
        name=name,
        title=f"Orthogonal Latin square code of order {m}",
        notes=tuple(notes),
        length=k + r,
        rows=rows,
        distance=2 * t + 1,
        methods=("one-step",),
        orthogonal_checks=checks,
    )


def _lines(k: int, t: int, trim: bool) -> list[int]:
    """The data bits of each check, the first being the most significant."""
    m = side(k, t)
    lines = [0] * (2 * t * m)
    for index, cell in enumerate(latin_squares.cells(m)[:k]):
        for place, symbol in enumerate(cell[: 2 * t]):
            lines[place * m + symbol] |= 1 << k - 1 - index
    return list(filter(None, lines)) if trim else lines


def _members() -> Iterator[Member]:
    for k in DATA_BITS:
        for t in CORRECTS:
            m = side(k, t)
            yield Member(k + 2 * t * m, k, partial(ols, k, t, False))
            if m <= k <= m * (m - 1):
                yield Member(k + (2 * t - 1) * m - (-k // m), k, partial(ols, k, t, True))


_FAMILIES = (Family("ols", "orthogonal Latin square", _members),)

_LISTED = (
    "ols-24-16", "ols-32-16", "ols-44-32", "ols-58-32", "ols-80-64", "ols-96-64", "ols-112-64",
    "ols-128-64", "ols-175-128", "ols-320-256",
)  # fmt: skip

SECTION = Section(_FAMILIES, _LISTED)
