"""The cyclic codes of Murad and Fuja's Table 1, which one-step decoding leaves short."""

from functools import partial
from typing import NamedTuple

from majlogic.gen.algebra import bits, poly
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.options import Options


class _Row(NamedTuple):
    n: int
    generator: int
    letter: str
    partitions: tuple[str, ...]
    """A string for each partition, whose characters name the subcodes of positions 1 to n - 1.

    A dot marks a position that is in no subcode, and position 0 is in all of them.
    """


# The partitions of more than two subcodes come from our search, the others from the paper.
_TABLE = (
    _Row(
        21,
        0x1F531,
        "",
        (
            "baabbaabaababaabbabb",
            "aabbabbbbaababbbbbbb",
            "abbbabbbbbababbbbbbb",
            "babbbbbbbabbbbbbbbbb",
            "baabbabbaaaaababbabb",
            "baabbaabbababaabbabb",
            "bbabbaababbabaabbbbb",
            "babbbbabbabbbabbbbbb",
            "adgfaggbgdegeggccgbf",
            "cdfbcffbfdefeffaa.bb",
        ),
    ),
    _Row(21, 0x2DED, "", ("bbaabbbabbbaabbabbbb", "abababababababababab", "baababbabbabababbabb")),
    _Row(21, 0xA19, "a", ("abbbabbbabbbababbbbb",)),
    _Row(21, 0x985, "b", ("bbbbabbabbbabaabbbbb",)),
    _Row(21, 0xE3F, "c", ("baababbaababbabbabaa",)),
    _Row(21, 0xFC7, "d", ("baababbabbabbaababaa",)),
    _Row(23, 0x149F, "a", ("babbbabbabbbaabbbabbbb", "abbbabbabababbbabbabbb")),
    _Row(23, 0x1F25, "b", ("bbbaabbbabbabbbababbbb", "bbabbbabababbabbbaabbb")),
    _Row(
        24,
        0xB66D,
        "",
        ("bbabababbabbbabbabbabbb", "baabbaabbabaabbaabbaabb", "bababaabbabababbabababb"),
    ),
    _Row(
        28,
        0x4A3ED7,
        "a",
        (
            "bbbababbbbabbbabbbbababbbbb",
            "bbabbbbbabbbbbbbbabbbbbbbbb",
            "abbbabbabbbbabbabbabbbabbbb",
            "bbbbabbabbbabbbabbbbbabbbbb",
        ),
    ),
    _Row(
        28,
        0x75BE29,
        "b",
        (
            "bbbabbbaababbbbabbbbbabbbbb",
            "bbbbbbbbabbbbbabbabbbbbbbbb",
            "bbbaabbbbababbbbaabbbbabbbb",
            "bbbabbbbababbbbabbbbbabbbbb",
        ),
    ),
    _Row(31, 0x2F2D3D, "", ("ababbbabbbbbbbabbbbbbbbbbbbbbb",)),
)


def _build(row: _Row, name: str, options: Options) -> BinaryCode:
    return cyclic_code(
        name,
        row.n,
        row.generator,
        title="Cyclic code of Murad and Fuja's table",
        methods=("common-symbol", "threshold", "multi-step"),
        partitions=tuple(map(_subcodes, row.partitions)),
    )


def _subcodes(labels: str) -> tuple[int, ...]:
    return tuple(
        bits.from_positions(p for p, label in enumerate(labels, 1) if label == name)
        for name in sorted(set(labels) - {"."})
    )


def _members() -> list[Member]:
    return [
        Member(row.n, row.n - poly.degree(row.generator), partial(_build, row), row.letter)
        for row in _TABLE
    ]


_FAMILY = Family("cyclic", "tabled cyclic", _members)

_FAMILIES = (_FAMILY,)

_LISTED = tuple(map(_FAMILY.name, _members()))

SECTION = Section(_FAMILIES, _LISTED)
