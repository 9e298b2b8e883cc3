from dataclasses import replace
from random import Random

import pytest

from majlogic.gen.algebra import linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.codes.distance import distance


def bare(name):
    """The code without what its family says of it."""
    return replace(lookup(name), distance=None)


@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("golay-23-12", 7),
        ("golay-24-12", 8),
        ("hamming-255-247", 3),
        ("bch-63-45", 7),
        ("bch-63-30", 13),
        ("rm-64-22", 16),
        ("ds-73-45", 10),
        ("ols-96-64", 5),
    ],
)
def test_the_distance_is_the_published_one(name, published):
    assert distance(bare(name)) == (published, True)


@pytest.mark.parametrize(("n", "k"), [(12, 4), (14, 10), (20, 10), (30, 13)])
def test_the_distance_of_a_random_code_is_its_least_weight(n, k):
    random = Random(n)
    for _ in range(5):
        rows = tuple(1 << n - 1 - bit | random.getrandbits(n - k) for bit in range(k))
        least = min(word.bit_count() for word in linear.all_sums(rows)[1:])
        assert distance(BinaryCode(name="random", length=n, rows=rows)) == (least, True)


def test_a_code_too_large_to_search_gets_the_bound_from_its_roots():
    assert distance(bare("bch-255-131")) == (37, False)
