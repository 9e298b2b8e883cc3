"""The SECDED and DECTED codes. Users store these words, so their format must never change."""

import hashlib

import pytest

import majlogic
from majlogic.gen.codes.catalogue import FAMILIES, lookup
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.families.memory import DATA_BITS, SEARCHED, columns


def check_bits(name):
    """Those of each data bit alone, bit 0 first."""
    code = lookup(name)
    assert [row >> code.n - code.k for row in code.rows] == [1 << b for b in range(code.k)][::-1]
    return [row % (1 << code.n - code.k) for row in reversed(code.rows)]


@pytest.mark.parametrize(
    ("name", "pinned"),
    [
        ("secded-39-32", "313234385152545861626468131516191a1c232526292a2c434546494a4c070b"),
        (
            "secded-72-64",
            "70b0d0e0070b0d0e31323438515254586162646891929498a1a2a4a8c1c2c4c8"
            "131516191a1c232526292a2c434546494a4c838586898a8cf1f2f4f81f2f4f8f",
        ),
    ],
)
def test_the_common_codes_keep_their_columns(name, pinned):
    assert bytes(check_bits(name)).hex() == pinned


def test_every_secded_code_keeps_its_columns_which_are_distinct_and_of_odd_weight():
    every = [columns(k, SEARCHED.get(k, ())) for k in DATA_BITS]
    for k, member, chosen in zip(DATA_BITS, FAMILIES["secded"].members(), every, strict=True):
        r = member.n - k
        assert len(set(chosen)) == k and max(chosen) < 2**r
        assert {column.bit_count() for column in chosen} <= {3, 5, 7, 9, 11}
        # Hamming's bound, for a code of distance 4 and one check bit fewer.
        assert 2 ** (r - 2) < k + r - 1
    assert hashlib.sha256(repr(every).encode()).hexdigest()[:16] == "32da60ff504848d0"


@pytest.mark.parametrize(
    ("name", "generator"),
    # The textbook generators, in octal.
    [("dected-16-7", 0o721), ("dected-27-16", 0o3551), ("dected-45-32", 0o12471)],
)
def test_a_dected_word_is_a_multiple_of_the_bch_generator_and_its_parity(name, generator):
    code = lookup(name)
    assert code.rows[-1] == generator << 1 | generator.bit_count() % 2
    assert distance(code) == (6, True)


def test_the_dected_codes_keep_their_generators():
    sizes = ("79-64", "145-128", "275-256", "533-512", "1047-1024")
    assert [lookup(f"dected-{size}").rows[-1] >> 1 for size in sizes] == [
        0o41567,
        0o267543,
        0o1112711,
        0o4014167,
        0o22202661,
    ]


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("secded-71-64", "secded-72-64"),
        ("secded-2061-2048", "secded-1036-1024"),
        ("secded-4-1", "secded-8-4"),
        ("dected-78-64", "dected-79-64"),
    ],
)
def test_a_wrong_size_points_to_the_code_that_holds_the_data(name, nearest):
    with pytest.raises(majlogic.InputError, match=f"the nearest is {nearest}$"):
        majlogic.design(name)
