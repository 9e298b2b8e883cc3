"""Chase's decoder: its model against a search of the codewords, and its cores against the model."""

from dataclasses import replace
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


def chase(code, soft=4, **options):
    return design(code, method="chase", soft=soft, **options)


@pytest.mark.parametrize(
    ("code", "options"),
    [("dmr-emb", {"weakest": 3}), ("bch-15-7", {"mask": 0x4D2}), ("dmr-slot-type", {})],
)
def test_the_result_is_the_nearest_codeword_that_any_subset_of_flips_reaches(code, options):
    made = chase(code, output="codeword", false_accept=1, **options)
    codewords = majlogic.encode(made, np.array(list(product((0, 1), repeat=made.code.k)), np.uint8))
    _, _, values = gaussian(made, 0, 300)
    decoded = majlogic.decode(made, values)
    for row, word, failed in zip(values.clip(-7, 7), decoded.words, decoded.failed, strict=True):
        unlike = codewords != (row < 0)
        surer = np.argsort(abs(row), kind="stable")[options.get("weakest", 4) :]
        metrics = (unlike @ abs(row))[unlike[:, surer].sum(axis=1) <= made.t]
        assert failed == (not metrics.size)
        assert failed or (word != (row < 0)) @ abs(row) == metrics.min()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options", "distance"),
    [("golay24", {}, 8), ("golay23", {}, 7), ("pocsag", {}, 6), ("golay24", {"weakest": 2}, 6)],
)
def test_words_within_the_generalized_distance_are_restored(code, options, distance):
    assert_restores_up_to(chase(code, **options), distance)


@pytest.mark.slow
def test_a_strong_code_gets_a_quick_hard_decoder_and_trials_in_triples():
    usual, smallest = design("p25-nid", soft=4), design("p25-nid", soft=4, optimize="area")
    assert majlogic.decoder(usual).cycles_per_word <= 2000
    assert (usual.t, smallest.t, smallest.plan.trials) == (11, 11, 256)
    assert_restores_up_to(usual, 21, 60)


@pytest.mark.slow
@pytest.mark.parametrize("code", ["dmr-emb", "hamming-15-11"])
def test_trials_in_triples_are_alike_in_the_verilog_the_c_and_the_model(code, tmp_path):
    need("iverilog")
    made = chase(code, false_accept=1, output="codeword")
    made = replace(made, plan=replace(made.plan, weakest=8, triples=2))
    assert campaign(made, engine="icarus", words=27).corrected
    assert_c_agrees(made, tmp_path)


@pytest.mark.parametrize("code", ["golay24", "qr-format"])
def test_ties_favour_no_codeword(code):
    assert_favours_no_codeword(chase(code, false_accept=1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "decibels", "most"), [("golay24", 4, 0.0032), ("pocsag", 4.5, 0.003)]
)
def test_it_reaches_its_error_rate(code, decibels, most):
    assert word_error_rate(design(code, soft=4, false_accept=1), decibels, 60_000) <= most


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("golay24", {"optimize": "speed", "width": 1}),
        ("dmr-emb", {"optimize": "speed", "width": 3, "mask": 0x8001, "soft": 3, "correct": 2}),
        ("hamming-7-4", {"output": "codeword", "soft": 2, "width": 7, "weakest": 2}),
        ("secded-13-8", {"weakest": 1, "soft": 8, "optimize": "speed"}),
        ("bch-42-18", {"weakest": 2, "soft": 5}),
    ],
)
def test_the_verilog_and_the_c_model_agree_with_the_model(code, options, tmp_path):
    need("iverilog")
    made = chase(code, **options)
    assert campaign(made, engine="icarus", words=27).corrected
    assert_c_agrees(made, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "hard"),
    [
        ("bch-15-7", "majority"),
        ("bch-63-36", "algebraic"),
        ("dected-27-16", "peterson"),
        ("golay24", "information_sets"),
        ("secded-22-16", "syndrome"),
    ],
)
def test_the_c_model_builds_under_a_name_of_the_users(code, hard, tmp_path):
    made = chase(code, name="hard", weakest=2)
    assert made.plan.hard.architecture == hard
    assert_c_agrees(made, tmp_path, count=27)


def test_the_checker_refuses_more_than_the_trials_prove(tmp_path):
    made = chase("golay23")
    assert "generalized distance below 7" in checker_verdict(made, tmp_path)
    assert "only the distance 7" in checker_verdict(made, tmp_path, distance=8)
    assert "only the distance 6" in checker_verdict(made, tmp_path, weakest=2)
    assert "not among the weakest" in checker_verdict(made, tmp_path, triples=2)
    assert "a codeword is odd" in checker_verdict(made, tmp_path, by_parity=True)


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        ("hamming-7-4", {"weakest": 8}, "--weakest must be 1 to 7"),
        ("golay24", {"form": "parallel"}, "--form must be serial"),
        ("bch-2047-2025", {}, "up to 1024 bits"),
    ],
)
def test_what_it_cannot_serve_is_refused_with_the_reason(code, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        chase(code, **options)
