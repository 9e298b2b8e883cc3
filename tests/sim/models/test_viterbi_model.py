"""The Viterbi model, against a search of all paths and against its certificate."""

from itertools import combinations, product

import convolutional_oracle as oracle
import numpy as np
import pytest

import support
from majlogic.sim.models import model

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(24))
def test_a_short_frame_is_decoded_to_the_nearest_path(seed):
    rng = np.random.default_rng(seed)
    soft = [None, 3, 4, 8][seed // 2 % 4]
    design = oracle.random_design(rng, soft=soft, tail=["none", "zero"][seed % 2])
    messages = np.array(list(product((0, 1), repeat=rng.integers(1, 8))))
    codewords = np.array([oracle.encode(design, message) for message in messages])
    assert (model(design).encode(messages) == codewords).all()

    received = oracle.noisy(design, codewords[rng.integers(len(messages), size=50)], rng, 1.2)
    values = np.maximum(received, 1 - (1 << soft - 1)) if soft else 1 - 2 * received.astype(int)
    decoded = model(design).decode(received)
    chosen = decoded.words @ (1 << np.arange(messages.shape[1])[::-1])
    correlations = values @ (1 - 2 * codewords.astype(int)).T
    assert (correlations[np.arange(50), chosen] == correlations.max(axis=1)).all()
    assert (decoded.errors == (codewords[chosen] != (values < 0)).sum(axis=1)).all()
    assert not decoded.failed.any()


@pytest.mark.parametrize(
    ("name", "options", "bits", "t"),
    [
        ("conv-7-5", {"tail": "zero"}, 60, 2),
        ("conv-7-5", {"tail": "zero", "traceback": 6}, 40, 1),
        ("conv-15-17", {"traceback": 18}, 60, 2),
        ("conv-15-17", {"tail": "zero", "puncture": "1110"}, 90, 1),
        ("conv-7-5n", {"tail": "biting", "data_bits": 24}, 24, 2),
        ("conv-7-5-7", {"tail": "biting", "data_bits": 31, "puncture": "11110"}, 31, 1),
    ],
)
def test_every_pattern_of_t_errors_is_corrected(name, options, bits, t):
    design = support.design(name, **options)
    assert design.t == t
    rng = np.random.default_rng(1)
    length = design.code.word_length(bits)
    places = np.array(list(combinations(range(length), t)))
    messages = rng.integers(0, 2, (len(places), bits), np.uint8)
    received = model(design).encode(messages)
    received[np.arange(len(places))[:, None], places] ^= 1
    sure = bits - design.guarantee.unguarded
    assert (model(design).decode(received).words == messages)[:, :sure].all()


def test_a_short_traceback_does_lose_what_the_certificate_leaves_out():
    golden = model(support.design("conv-7-5", tail="zero", traceback=4))
    places = np.array(list(combinations(range(44), golden.design.t + 1)))
    messages = np.random.default_rng(0).integers(0, 2, (len(places), 20), np.uint8)
    received = golden.encode(messages)
    received[np.arange(len(places))[:, None], places] ^= 1
    assert golden.design.t < 2
    assert (golden.decode(received).words != messages).any()


@pytest.mark.parametrize("seed", range(12))
def test_pieces_of_any_size_give_what_the_whole_frame_does(seed):
    rng = np.random.default_rng(seed)
    design = oracle.random_design(rng, longest=6, soft=4, tail=["none", "zero"][seed % 2])
    golden = model(design)
    message = rng.integers(0, 2, 700, np.uint8)
    encoder = golden.encoding()
    pieces = np.split(message, np.sort(rng.integers(700, size=9)))
    word = np.concatenate([*map(encoder.push, pieces), encoder.finish()])
    assert word.tolist() == oracle.encode(design, message).tolist()

    for length in (*range(1, 12), len(word) - 1, len(word)):
        received, decoder = oracle.noisy(design, word[:length], rng), golden.decoding()
        pieces = np.split(received, np.sort(rng.integers(length, size=9)))
        bits = np.concatenate([*map(decoder.push, pieces), decoder.finish()])
        whole = golden.decode(received[None])
        assert bits.tolist() == whole.words[0].tolist()
        assert (decoder.failed, decoder.errors) == (whole.failed[0], whole.errors[0])


def test_only_a_frame_of_an_impossible_length_fails():
    golden = model(support.design("wifi-conv-3-4"))
    possible = {len(golden.encode(np.ones((1, bits), np.uint8))[0]) for bits in range(1, 30)}
    for length in range(1, 40):
        assert golden.decode(np.zeros((1, length), np.uint8)).failed[0] == (length not in possible)


def test_no_message_is_favoured():
    """Hard decisions make many ties, so a rule that leans one way changes the rate a lot."""
    golden, rng = model(support.design("dvb-s-1-2")), np.random.default_rng(0)
    flips = rng.random((1, 1_000_000)) < 0.06
    messages = np.array(
        [np.zeros(500_000), np.ones(500_000), rng.integers(0, 2, 500_000)], np.uint8
    )
    wrong = (golden.decode(golden.encode(messages) ^ flips).words != messages).sum(axis=1)
    assert 1000 < wrong.min() <= wrong.max() < 1.15 * wrong.min()


def test_a_stream_that_is_joined_in_the_middle_is_soon_right():
    golden, rng = model(support.design("ccsds-conv")), np.random.default_rng(0)
    messages = rng.integers(0, 2, (50, 400), np.uint8)
    decoded = golden.decode(golden.encode(messages)[:, 200:])
    assert (decoded.words[:, 30:] == messages[:, 130:]).all()


def test_the_count_of_errors_saturates():
    noise = np.random.default_rng(0).integers(0, 2, (1, 1_200_000), np.uint8)
    assert model(support.design("conv-7-5")).decode(noise).errors.tolist() == [65535]


def test_noise_is_rejected_where_frames_have_one_length():
    design, rng = support.design("gsm-xcch", soft=4), np.random.default_rng(0)
    golden = model(design)
    noise = np.rint(5 * rng.standard_normal((400, 456))).clip(-7, 7).astype(int)
    assert golden.decode(noise).failed.mean() > 0.95
    sent = golden.encode(rng.integers(0, 2, (400, 224), np.uint8))
    assert golden.decode(oracle.noisy(design, sent, rng, 0.6)).failed.mean() < 0.01


@pytest.mark.parametrize(
    ("name", "decibels", "most"),
    [("ccsds-conv", 3, 6e-4), ("dvb-s-3-4", 4, 8e-4), ("dvb-s-7-8", 5, 9e-4)],
)
def test_the_bit_error_rate_is_near_that_of_maximum_likelihood(name, decibels, most):
    design, rng = support.design(name, soft=4), np.random.default_rng(0)
    golden, messages = model(design), rng.integers(0, 2, (1, 1_500_000), np.uint8)
    deviation = (2 * design.code.rate * 10 ** (decibels / 10)) ** -0.5
    received = oracle.noisy(design, golden.encode(messages), rng, deviation)
    assert most / 3 < (golden.decode(received).words != messages).mean() < most
