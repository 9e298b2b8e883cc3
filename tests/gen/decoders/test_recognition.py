"""Finding the consecutive roots of a binary code's generator, and certifying them."""

from dataclasses import replace
from itertools import combinations
from math import gcd

import pytest

import majlogic
import support
from majlogic import InputError
from majlogic.gen import designer
from majlogic.gen.algebra.field import standard_field
from majlogic.gen.codes.binary import cyclic_code
from majlogic.gen.decoders.algebraic.certificate import certify
from majlogic.gen.decoders.algebraic.recognition import binary_plan
from support import design

METHOD = "berlekamp-massey"


def _longest_run(roots, n):
    starts = ((first, step) for first in roots for step in range(n) if gcd(step, n) == 1)
    return max(next(j for j in range(n) if (a + j * b) % n not in roots) for a, b in starts)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "m"), [(15, 4), (21, 6), (31, 5), (35, 12), (51, 8)])
def test_every_cyclic_code_gets_its_bch_bound(n, m):
    gf = standard_field(m)
    cosets = sorted({frozenset((j << i) % n for i in range(m)) for j in range(n)}, key=min)
    for chosen in (each for size in range(1, len(cosets)) for each in combinations(cosets, size)):
        roots = frozenset().union(*chosen)
        code = cyclic_code("c", n, gf.minimal_polynomial(j * gf.order // n for j in roots))
        if t := _longest_run(roots, n) // 2:
            assert certify(code, binary_plan(code, erasures=False)).t == t
        else:
            with pytest.raises(InputError, match="no two consecutive roots"):
                binary_plan(code, erasures=False)


def test_a_polynomial_is_found_on_its_own_field():
    # The Cospas-Sarsat generator, reversed: its roots are the inverses, on the reversed field.
    plan = design(poly=0x31E6D9, length=127, method=METHOD).plan
    assert (plan.field.polynomial, plan.roots, plan.residual) == (0x91, (1, 2, 3, 4, 5, 6), 1)


def test_a_crc_is_a_hamming_code_with_a_further_root():
    made = design(poly=0x11021, length=80, method=METHOD)
    assert (made.t, made.plan.field.m, made.plan.residual) == (1, 15, 0b11)


def test_a_code_past_the_limit_is_decoded_to_the_limit():
    assert design("bch-1023-443", method=METHOD).t == 64


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"roots": (1, 2, 3, 4, 5, 6)}, "alpha\\^5 is not a root"),
        ({"roots": (1, 2), "bound": 2}, "need not be a codeword"),
        ({"roots": (3, 4), "bound": 2}, "need not be a codeword"),
        ({"roots": (3, 6, 9, 12), "step": 3}, "same locator"),
        ({"field": standard_field(5)}, "is not a root"),
        ({"bound": 6}, "cannot settle"),
    ],
)
def test_the_certificate_refuses_a_wrong_plan(change, words):
    made = design("bch-15-7", method=METHOD)
    with pytest.raises(InputError, match=words):
        certify(made.code, replace(made.plan, **change))


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("ols-32-16", {}, "needs a cyclic or shortened cyclic code"),
        (None, {"poly": 0x104C11DB7, "length": 200}, "no two consecutive roots"),
        ("bch-63-16", {"correct": 12}, "--correct must be 0 to 11"),
        ("bch-63-16", {"ports": "plain"}, "plain needs a word each clock"),
        ("bch-63-16", {"form": "type1"}, "--form must be serial"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(name, options, words):
    with pytest.raises(InputError, match=words):
        majlogic.design(name, method=METHOD, **options)


def _shown_mask(name, **options):
    lines = designer.explain(design(name, method=METHOD, mask="ones", **options))
    return int(next(line for line in lines if line.startswith("Mask")).split()[-1], 16)


def test_the_mask_that_is_shown_makes_all_ones_a_codeword():
    mask = _shown_mask("bch-31-21", shorten=3, extend=True)
    made = design("bch-31-21", method=METHOD, shorten=3, extend=True, mask=mask)
    assert majlogic.encode(made, [1] * 18).all()


def test_the_mask_that_is_shown_is_that_of_linux():
    for preset in support.shared("presets.json"):
        if stored := preset.get("kernel_mask"):
            n, k = preset["n"], preset["k"]
            assert _shown_mask(f"bch-{n}-{k}") == int(stored, 16) >> 4 * len(stored) - (n - k)
