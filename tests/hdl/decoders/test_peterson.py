"""Peterson's decoder as exported Verilog, against searches of all the codewords."""

import numpy as np
import pytest
from binary_trials import (
    assert_corrects,
    assert_keeps_the_promise,
    every_pattern,
    random_messages,
    random_patterns,
    verilog_decoder,
)

import majlogic
from majlogic.sim.engines import run
from support import design, need


def peterson(code=None, **options):
    return design(code, method="peterson", **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options", "t"),
    [
        ("hamming-15-11", {"shorten": 3}, 1),
        ("bch-15-7", {}, 2),
        ("bch-15-7", {"extend": True, "mask": 0x9A31, "pipeline": 2}, 2),
        ("bch-18-8", {"correct": 1, "extend": True}, 1),
        ("bch-15-5", {"pipeline": 20}, 3),
        ("bch-22-7", {"extend": True, "optimize": "speed"}, 3),
        ("bch-31-11", {"shorten": 5, "correct": 3}, 3),
        ("golay-23-12", {"shorten": 2}, 2),
        (None, {"poly": 0x11021, "length": 24}, 1),
    ],
)
def test_a_word_is_accepted_exactly_when_it_is_near_a_codeword(code, options, t):
    made = peterson(code, **options)
    with verilog_decoder(made) as decode:
        assert_corrects(made, every_pattern(made.code.n, t)[::-7], decode)
        assert_keeps_the_promise(made, t, 150, decode)


@pytest.mark.parametrize("code", ["hamming-7-4", "bch-15-7", "bch-15-5"])
def test_every_syndrome_gets_the_answer_of_the_nearest_codeword(code):
    made = peterson(code, shorten=1, output="codeword")
    n, k = made.code.n, made.code.k
    every = (np.arange(1 << n)[:, None] >> np.arange(n)[::-1] & 1).astype(np.uint8)
    codewords = majlogic.encode(made, every[: 1 << k, n - k :])
    received = every[: 1 << n - k] ^ codewords[-1]
    distances = (received[:, None] != codewords).sum(axis=2)
    near = distances.min(axis=1) <= made.t
    with verilog_decoder(made) as decode:
        decoded = decode(received)
    assert np.array_equal(decoded.failed, ~near)
    assert np.array_equal(decoded.errors, distances.min(axis=1) * near)
    assert np.array_equal(decoded.words[near], codewords[distances.argmin(axis=1)][near])


@pytest.mark.slow
@pytest.mark.parametrize(("code", "options"), [("bch-15-7", {"extend": True}), ("bch-15-5", {})])
def test_errors_and_erasures_are_accepted_up_to_twice_t(code, options):
    need("iverilog")
    made, rng = peterson(code, erasures=True, **options), np.random.default_rng(3)
    n, k = made.code.n, made.code.k
    messages = (np.arange(1 << k)[:, None] >> np.arange(k) & 1).astype(np.uint8)
    codewords = majlogic.encode(made, messages)
    erased = rng.random((300, n)) < 0.15
    wrong = rng.random((300, n)) < np.where(erased, 0.5, 0.1)
    received = rng.choice(codewords, 300) ^ wrong
    changes = ((received[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * made.t
    decoded = run(majlogic.decoder(made), received, erased, engine="icarus").decoded
    assert 0 < near.sum() < len(near)
    assert np.array_equal(decoded.failed, ~near)
    assert np.array_equal(decoded.errors, changes.min(axis=1) * near)
    assert np.array_equal(decoded.words[near], messages[changes.argmin(axis=1)][near])


def test_a_memory_word_is_decoded_each_clock_and_three_errors_are_flagged():
    made = design("bch-127-113", shorten=49, extend=True, form="parallel")
    assert (made.method, majlogic.decoder(made).cycles_per_word) == ("peterson", 1)
    words = majlogic.encode(made, random_messages(made, 100))
    with verilog_decoder(made) as decode:
        assert_corrects(made, random_patterns(79, 2, 100), decode)
        assert decode(words ^ random_patterns(79, 3, 100)).failed.all()


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        ("bch-63-39", {}, "allows 4; use --method berlekamp-massey, or give --correct 3"),
        ("bch-15-7", {"width": 4}, "--width does not apply to peterson"),
        ("bch-15-7", {"form": "type1"}, "--form must be parallel"),
        ("bch-9000-8972", {}, "up to 8192 bits"),
        ("ols-32-16", {}, "needs a cyclic"),
    ],
)
def test_what_it_cannot_serve_is_refused_with_the_reason(code, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        peterson(code, **options)
