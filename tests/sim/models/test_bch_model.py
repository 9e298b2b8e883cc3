"""The golden model of the BCH codes, against `bchlib`, `galois` and plain search."""

import itertools
from contextlib import suppress

import numpy as np
import pytest

from majlogic.gen.algebra import bits
from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design

METHOD = "berlekamp-massey"


def _designed_errors(n):
    """For each k of a narrow-sense code, the largest t for which alpha^1 to alpha^2t are roots."""
    roots, found = set(), {}
    for t in range(1, n // 2 + 1):
        roots |= {(2 * t - 1 << i) % n for i in range(n.bit_length())}
        found[n - len(roots)] = t
    return found


@pytest.mark.parametrize("n", [7, 15, 31, 63, 127, 255])
def test_every_code_reaches_its_designed_distance(n):
    rng = np.random.default_rng(n)
    for k, t in _designed_errors(n).items():
        # The repetition code of 255 bits is past the algebraic decoder's 64 errors.
        made = design(f"bch-{n}-{k}", **{"method": METHOD} if t <= 64 else {})
        golden, sent = model(made), stimulus.messages(made, 20, rng)
        decoded = golden.decode(stimulus.damage(made, golden.encode(sent), t, rng)[0])
        assert made.t >= t
        assert (decoded.words == sent).all()
        assert (decoded.errors == t).all()


@pytest.mark.parametrize(
    ("size", "t", "field"), [(16, 2, 0x11D), (25, 3, 0x171), (512, 8, 0x201B), (1024, 24, 0x402B)]
)
def test_it_agrees_with_bchlib(size, t, field):
    oracle = pytest.importorskip("bchlib").BCH(t, field)
    n = 8 * size + oracle.ecc_bits
    made = design(f"bch-{n}-{8 * size}", field=field, method=METHOD)
    golden = model(made)
    words, _ = stimulus.assortment(golden, 400 if t < 8 else 32, np.random.default_rng(1))
    decoded = golden.decode(words)
    assert 0 < decoded.failed.sum() < len(words)
    for at, packed in enumerate(np.packbits(words, axis=1)):
        data, checks = bytearray(packed[:size]), bytearray(packed[size:])
        count = oracle.decode(data, checks)
        assert (count < 0, max(count, 0)) == (decoded.failed[at], decoded.errors[at])
        if count >= 0:
            oracle.correct(data, checks)
            assert data == np.packbits(decoded.words[at]).tobytes()


@pytest.mark.parametrize(("n", "d", "first_root"), [(31, 7, 1), (21, 5, 1), (31, 5, 7)])
def test_a_polynomial_from_galois_is_decoded_as_galois_does(n, d, first_root):
    galois = pytest.importorskip("galois")
    gf = galois.GF(2, compile="python-calculate")
    extension = galois.GF(32 if n == 31 else 64, compile="python-calculate")
    oracle = galois.BCH(n, d=d, c=first_root, field=gf, extension_field=extension)
    made = design(poly=int(oracle.generator_poly), length=n, method=METHOD, correct=d // 2)
    golden = model(made)
    words, _ = stimulus.assortment(golden, 40, np.random.default_rng(2))
    decoded = golden.decode(words)
    messages = words[:, : oracle.k].copy()
    for message, word in zip(messages, words, strict=True):
        # With a first root other than 1, galois raises where an error's value is not a bit.
        with suppress(ValueError):
            message[:] = oracle.decode(gf(word))
    near = (np.array(oracle.encode(gf(messages))) != words).sum(axis=1) <= d // 2
    assert 0 < near.sum() < len(words)
    assert (decoded.failed == ~near).all()
    assert (decoded.words == messages)[near].all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "t"),
    [
        ("bch-15-5", {}, 3),
        ("bch-15-5", {"correct": 1, "erasures": True}, 3),
        ("bch-31-21", {"shorten": 14}, 2),
        ("bch-15-7", {"shorten": 2, "extend": True, "mask": 0x2A53, "erasures": True}, 2),
        # The further root 1.
        (None, {"poly": 0x273, "length": 15}, 2),
        # The roots alpha^7 to alpha^10 of GF(32), shortened.
        (None, {"poly": 0xE309, "length": 31, "shorten": 9, "erasures": True}, 2),
        # A length that is not primitive, and a repeated factor.
        (None, {"poly": 0x1D7, "length": 17}, 1),
        (None, {"poly": 0x105, "length": 30, "shorten": 16}, 1),
    ],
)
def test_a_word_is_accepted_exactly_when_a_codeword_is_near(name, options, t):
    made = design(name, method=METHOD, **options)
    golden, rng = model(made), np.random.default_rng(6)
    messages = np.array(list(itertools.product((0, 1), repeat=made.code.k)), np.uint8)
    codewords = messages @ bits.to_array(list(made.code.rows), made.code.n) % 2
    codewords ^= bits.to_array([made.code.mask], made.code.n)
    words, erased = stimulus.assortment(golden, 1500, rng)
    changes = ((words[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * options.get("correct", t)
    decoded = golden.decode(words, erased)
    assert made.t == t
    assert (decoded.failed == ~near).all()
    assert (decoded.words == messages[changes.argmin(axis=1)])[near].all()
    assert (decoded.errors == np.where(near, changes.min(axis=1), 0)).all()
