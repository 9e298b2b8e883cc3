"""The noise test's bound, against counts over every codeword of small codes."""

from itertools import product

import numpy as np
import pytest
from soft_words import noise

import majlogic
from majlogic.gen.errors import InputError
from majlogic.gen.soft.noise import noise_test
from majlogic.sim.models.soft import is_noise


def share_that_some_codeword_passes(name, test):
    design = majlogic.design(name)
    codewords = majlogic.encode(design, np.array(list(product([0, 1], repeat=design.code.k))))
    words = noise(test.n, test.alphabet.bits, 6000)
    nearest = codewords[(words @ (1 - 2.0 * codewords.T)).argmax(axis=1)]
    return 1 - is_noise(test, words, nearest).mean()


@pytest.mark.parametrize("bits", [2, 3, 4, 6])
@pytest.mark.parametrize("share", [0.02, 0.05, 0.3])
def test_the_bound_holds_for_maximum_likelihood_and_is_not_idle(bits, share):
    test = noise_test(n=32, k=6, bits=bits, false_accept=share, t=7, distance=16)
    assert share / 4 < share_that_some_codeword_passes("rm-32-6", test) < share + 0.005


@pytest.mark.parametrize(
    ("n", "k", "t", "share"), [(24, 12, 3, 2325 / 4096), (32, 21, 2, 529 / 2048), (73, 45, 4, 0.05)]
)
def test_the_default_is_the_hard_decoders_share_and_at_least_one_in_twenty(n, k, t, share):
    test = noise_test(n=n, k=k, bits=4, false_accept=None, t=t, distance=2 * t + 2)
    assert test.false_accept == share


@pytest.mark.parametrize(("n", "k", "decibels"), [(255, 223, 5.5), (1944, 1620, 3.75)])
def test_a_code_of_high_rate_keeps_its_good_words(n, k, decibels):
    deviation = (n / k / 2 / 10 ** (decibels / 10)) ** 0.5
    values = np.rint(np.random.default_rng(0).normal(4, 4 * deviation, (500, n))).clip(-7, 7)
    test = noise_test(n=n, k=k, bits=4, false_accept=None, t=0)
    assert is_noise(test, values, np.zeros(values.shape, np.uint8)).mean() < 0.005


def test_strong_words_get_no_more_changes_than_the_share_allows():
    # 6 changes reach a random word of a (1023,973) code with a chance of 1.4.
    test = noise_test(n=1023, k=973, bits=2, false_accept=None, t=5, distance=11)
    words = np.where(np.arange(1023) < np.array([[5], [6]]), -1, 1)
    assert is_noise(test, words, np.zeros(words.shape, np.uint8)).tolist() == [False, True]


def test_a_share_below_what_is_promised_is_refused_with_the_least():
    with pytest.raises(InputError, match=r"--false-accept must be at least 0\.23, not 0\.1"):
        noise_test(n=21, k=11, bits=4, false_accept=0.1, t=2)


@pytest.mark.parametrize("share", [0, -0.1, 5, float("nan")])
def test_a_share_lies_between_0_and_1(share):
    with pytest.raises(InputError, match="--false-accept must be above 0 and at most 1"):
        noise_test(n=21, k=11, bits=4, false_accept=share, t=2)
