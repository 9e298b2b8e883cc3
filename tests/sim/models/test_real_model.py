"""The golden model of the real-number codes, judged by what was sent."""

import itertools

import numpy as np
import pytest
import real_words
from real_words import FAMILY, design

import support
from majlogic.gen.errors import InputError
from majlogic.sim.models import model

METHODS = ["median", "plurality"]


@pytest.fixture
def rng():
    return np.random.default_rng(4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", FAMILY)
def test_t_errors_leave_the_exact_message_even_if_they_are_equal(name, method, rng):
    made = design(name, method=method)
    golden, sent = model(made), real_words.messages(made, 100, rng)
    errors = real_words.errors(made, 100, made.t, rng)
    errors[50:] = np.sign(errors[50:]) * made.code.peak
    decoded = golden.decode(golden.encode(sent) + errors)
    assert (decoded.words == sent).all()
    assert not decoded.failed.any()
    assert (decoded.errors == made.t).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", FAMILY)
def test_noise_moves_no_sample_past_its_bound(name, method, rng):
    made = design(name, method=method, bits=32, noise=5)
    golden, sent = model(made), real_words.messages(made, 100, rng)
    damage = real_words.errors(made, 100, made.t, rng) + real_words.noise(made, 100, rng)
    decoded = golden.decode(golden.encode(sent) + damage)
    assert (abs(decoded.words - sent) <= made.plan.certificate.bounds).all()
    moved = golden.encode(decoded.words) - golden.encode(sent)
    assert abs(moved).max() <= made.plan.certificate.codeword_bound
    assert not decoded.failed.any()
    assert (decoded.errors == made.t).all()


@pytest.mark.parametrize("method", METHODS)
def test_the_bounds_hold_for_all_extreme_noise_and_errors_near_the_thresholds(method):
    made = design("realrm-8-4", method=method, noise=1)
    golden, sent = model(made), np.array([[300, -7, 90, 41]])
    noise = np.array(list(itertools.product([-1, 1], repeat=8)))
    errors = np.kron(np.arange(-30, 31)[:, None], np.eye(8, dtype=int))
    decoded = golden.decode(golden.encode(sent) + (noise[:, None] + errors).reshape(-1, 8))
    worst = abs(decoded.words - sent).max(axis=0)
    assert (worst <= made.plan.certificate.bounds).all()
    assert worst[-1] == made.plan.certificate.bounds[-1]
    assert not decoded.failed.any()


@pytest.mark.parametrize("name", ["realrm-8-4", "realrm-16-5", "realrm-16-11", "realrm-64-22"])
def test_plurality_corrects_two_fewer_than_the_distance_if_their_sizes_differ(name, rng):
    made = design(name, method="plurality")
    golden, sent = model(made), real_words.messages(made, 400, rng)
    weight = made.code.distance - 2
    # The sizes 1, 2, 3... make two errors in one check look like a third as often as can be.
    sizes = np.r_[1 : weight + 1, [0] * (made.code.n - weight)]
    errors = rng.permuted(sizes * rng.choice([-1, 1], (400, made.code.n)), axis=1)
    decoded = golden.decode(golden.encode(sent) + errors)
    assert (decoded.words == sent).all()
    assert (decoded.errors == weight).all()


def test_a_tie_fails_although_one_choice_is_within_reach(rng):
    made = design("realrm-16-11", method="plurality")
    word = model(made).encode(real_words.messages(made, 2, rng)[1:])
    word[0, [0, 8]] += 40
    assert model(made).decode(word).failed.all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("options", [{}, {"noise": 2}, {"correct": 1}, {"bits": 3}])
def test_the_status_tells_how_far_the_word_is_from_the_result(method, options, rng):
    made = design("realrm-16-5", method=method, **options)
    golden, words = model(made), real_words.assorted(made, 800, rng)
    decoded = golden.decode(words)
    rebuilt, good = golden.encode(decoded.words), ~decoded.failed
    changed = (abs(words - rebuilt) > made.plan.certificate.tolerance).sum(axis=1)
    assert good.any() and not good.all()
    assert (decoded.errors == changed * good).all()
    assert decoded.errors.max() == made.correct
    whole = model(design("realrm-16-5", method=method, output="codeword", **options)).decode(words)
    assert (whole.words == rebuilt).all()


def test_a_codeword_of_a_message_out_of_range_fails():
    made = design("realrm-16-11", bits=8)
    messages = np.concatenate([128 * np.eye(11, dtype=int), -129 * np.eye(11, dtype=int)])
    assert model(made).decode(messages @ made.code.matrix).failed.all()


def test_a_sample_out_of_range_is_refused():
    golden = model(design("realrm-4-3", bits=4))
    with pytest.raises(InputError, match="-8 to 7, not 8"):
        golden.encode(np.array([[0, 8, 0]]))
    with pytest.raises(InputError, match="-64 to 63, not -65"):
        golden.decode(np.array([[0, 0, -65, 0]]))


def test_the_recomputed_vectors():
    facts = support.shared("facts/real_reed_muller.json")["instances"][0]
    golden = {method: model(design("realrm-16-11", method=method)) for method in METHODS}
    assert golden["median"].encode(np.array([facts["message"]])).tolist() == [facts["codeword"]]
    *exact, noisy = facts["vectors"]
    for vector in exact:
        word = np.array([facts["codeword"]])
        for position, size in vector["errors"]:
            word[0, position] += size
        for method in METHODS:
            decoded = golden[method].decode(word)
            assert decoded.failed[0] == (vector.get(method) != "message")
            assert decoded.failed[0] or decoded.words[0].tolist() == facts["message"]
    decoded = model(design("realrm-16-11", noise=1)).decode(np.array([noisy["received"]]))
    assert (decoded.words[0].tolist(), decoded.errors[0]) == (noisy["lower_median_output"], 1)
