"""The codes that protect memories: SECDED (Hsiao's odd-weight columns) and DECTED.

The columns of a `secded` code are the format of users' stored words, and must never change.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from itertools import count

from majlogic.gen.algebra.field import default_field
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.families.bch import bch
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

DATA_BITS = range(4, 1025)

Shape = tuple[int, ...]
"""The weight of each nibble of a column, the lowest nibble first."""

SEARCHED: dict[int, tuple[Shape, ...]] = {
    8: ((2, 1), (3, 0)),
    16: ((3, 0), (2, 1)),
    32: ((1, 2), (2, 1), (3, 0)),
    64: ((1, 4), (4, 1)),
    128: ((1, 4, 0), (1, 3, 1), (2, 2, 1)),
    256: ((0, 3, 2), (1, 4, 0), (2, 3, 0), (1, 3, 1), (2, 2, 1)),
    512: (
        (0, 4, 1), (1, 4, 0), (1, 1, 3), (2, 3, 0), (3, 2, 0), (1, 3, 1), (3, 1, 1), (1, 2, 2),
        (2, 2, 1),
    ),
    1024: ((0, 4, 3), (1, 4, 2)),
}  # fmt: skip
"""For common sizes, the shapes of the heaviest columns that `benchmarks/columns.py` found best."""


def secded_checks(k: int) -> int:
    """The fewest check bits that leave k columns of odd weight besides their own."""
    return next(r for r in count(3) if (1 << r - 1) - r >= k)


@cache
def shapes(r: int) -> dict[Shape, list[int]]:
    """Group the columns of odd weight from 3 up by shape, the lightest and rarest first."""
    found = defaultdict(list)
    for column in range(1 << r):
        if column.bit_count() in range(3, r + 1, 2):
            found[tuple((column >> low & 15).bit_count() for low in range(0, r, 4))].append(column)
    return dict(sorted(found.items(), key=lambda item: (sum(item[0]), len(item[1]), item[0])))


def columns(k: int, heaviest: tuple[Shape, ...] = ()) -> list[int]:
    """The syndrome of an error in each data bit, bit 0 first.

    Shapes are taken whole, so that a few weights tell whether a syndrome is a column. They come
    in the order of `shapes`. If `heaviest` is given, it replaces all the shapes of its weight.
    """
    by_shape = shapes(secded_checks(k))
    order = [shape for shape in by_shape if not heaviest or sum(shape) < sum(heaviest[0])]
    return [column for shape in (*order, *heaviest) for column in by_shape[shape]][:k]


def secded(
    k: int, heaviest: tuple[Shape, ...], name: str, options: Options | None = None
) -> BinaryCode:
    """Build the Hsiao code whose words are k data bits above the check bits."""
    r = secded_checks(k)
    rows = [1 << r + bit | column for bit, column in enumerate(columns(k, heaviest))]
    return BinaryCode(
        name=name,
        title="Hsiao code, which corrects one error and detects two",
        notes=(f"A word is the {k} data bits, and below them the {r} check bits.",),
        length=k + r,
        rows=tuple(reversed(rows)),
        distance=4,
    )


def dected_degree(k: int) -> int:
    """The degree of the smallest field whose two-error BCH code holds k bits."""
    return next(m for m in count(4) if k + 2 * m < 1 << m)


def dected(k: int, name: str, options: Options | None = None) -> BinaryCode:
    """A shortened two-error BCH code with overall parity. It is parallel unless given a width."""
    m = dected_degree(k)
    return replace(
        bch(default_field(m), 5, name, k + 2 * m).extended(),
        name=name,
        title="Extended BCH code, which corrects two errors and detects three",
        notes=(
            f"A word is the {k} data bits, then the {2 * m} check bits of bch-{k + 2 * m}-{k}, "
            "and lowest a bit that makes the parity even.",
        ),
        defaults=(("form", "parallel"),),
    )


def _secded_member(k: int) -> Member:
    return Member(k + secded_checks(k), k, partial(secded, k, SEARCHED.get(k, ())))


def _dected_member(k: int) -> Member:
    return Member(k + 2 * dected_degree(k) + 1, k, partial(dected, k))


def _family(prefix: str, member: Callable[[int], Member]) -> Family:
    """Make a family that has one code for each number of data bits."""

    def of_size(n: int, k: int, name: str, options: Options) -> Code:
        nearest = member(min(max(k, DATA_BITS[0]), DATA_BITS[-1]))
        if (n, k) != (nearest.n, nearest.k):
            raise InputError(
                f"{name} is not a {prefix.upper()} code ({DATA_BITS[0]} to {DATA_BITS[-1]} data "
                f"bits, and the fewest check bits); the nearest is {prefix}-{nearest.n}-{nearest.k}"
            )
        return nearest.build(name, options)

    return Family(prefix, prefix.upper(), lambda: map(member, DATA_BITS), of_size=of_size)


_FAMILIES = (_family("secded", _secded_member), _family("dected", _dected_member))

_LISTED = (
    "secded-22-16", "secded-39-32", "secded-72-64", "secded-137-128", "dected-45-32",
    "dected-79-64",
)  # fmt: skip

SECTION = Section(_FAMILIES, _LISTED)
