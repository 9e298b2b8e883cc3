"""The Hadamard decoder: its model against a search of the codewords, and its cores against that."""

from itertools import product

import numpy as np
import pytest
from soft_checks import (
    assert_c_agrees,
    assert_favours_no_codeword,
    assert_restores_up_to,
    checker_verdict,
)
from soft_words import gaussian, word_error_rate

import majlogic
from majlogic.sim.campaign import campaign
from support import design, need


@pytest.mark.parametrize(
    ("code", "distance"),
    [("rm-32-6", 16), ("rm-31-6", 15), ("mlen-15-4", 8), ("qr-format", 7), ("hqc-rm17", 64)],
)
def test_the_chosen_decoder_finds_a_nearest_codeword(code, distance):
    made = design(code, soft=4, output="codeword", false_accept=1)
    codewords = majlogic.encode(made, np.array(list(product((0, 1), repeat=made.code.k)), np.uint8))
    _, sent, values = gaussian(made, -2, 300)
    decoded, clipped = majlogic.decode(made, values), values.clip(-7, 7)
    assert made.method == "hadamard"
    assert (decoded.words != sent).any()
    correlations = np.where(decoded.words, -clipped, clipped).sum(axis=1)
    assert np.array_equal(correlations, (clipped @ np.where(codewords, -1, 1).T).max(axis=1))
    assert np.array_equal(decoded.errors, (decoded.words != (values < 0)).sum(axis=1))
    assert_restores_up_to(design(code, soft=4), distance, 60)
    assert_favours_no_codeword(design(code, soft=4, false_accept=1), 3000)


@pytest.mark.slow
def test_it_reaches_its_error_rate():
    assert word_error_rate(design("rm-32-6", soft=4, false_accept=1), 4, 100_000) <= 0.0034


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("rm-32-6", {"soft": 4, "optimize": "speed"}),
        ("mlen-7-3", {"soft": 2, "output": "codeword", "width": 7}),
        ("qr-format", {"soft": 8, "width": 4, "correct": 3}),
        ("mlen-15-4", {"soft": 3}),
    ],
)
def test_the_verilog_and_the_c_model_agree_with_the_model(code, options, tmp_path):
    need("iverilog")
    made = design(code, **options)
    assert campaign(made, engine="icarus", words=45).corrected
    assert_c_agrees(made, tmp_path)


def test_the_checker_refuses_another_code_or_a_greater_distance(tmp_path):
    made = design("rm-16-5", soft=4)
    assert "generalized distance below 8" in checker_verdict(made, tmp_path)
    assert "distance is 8" in checker_verdict(made, tmp_path, distance=9)
    assert "is not sent as" in checker_verdict(made, tmp_path, points=[1, 0, *range(2, 16)])


def test_a_code_of_higher_order_is_refused():
    with pytest.raises(majlogic.InputError, match="first-order Reed-Muller"):
        design("rm-32-16", soft=4, method="hadamard")
