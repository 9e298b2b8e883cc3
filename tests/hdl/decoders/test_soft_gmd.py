"""Soft GMD: its model against Forney's bound and the hard decoder, and its cores against that."""

import pytest
from soft_checks import (
    assert_c_agrees,
    assert_favours_no_codeword,
    assert_restores_up_to,
    checker_verdict,
)
from soft_words import gaussian

import majlogic
from majlogic.sim.campaign import campaign
from support import design, need


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "distance"), [("concat-49-9", 20), ("concat-120-40", 24), ("justesen-42-9", 10)]
)
def test_words_within_the_designed_distance_are_restored(code, distance):
    assert_restores_up_to(design(code, soft=4), distance)
    assert_favours_no_codeword(design(code, soft=4, false_accept=1), 2000)


def test_soft_values_lose_far_fewer_words_than_their_hard_decisions():
    soft, hard = design("concat-120-44", soft=4), design("concat-120-44")
    messages, _, values = gaussian(soft, 5, 2000)
    by_soft, by_hard = (
        majlogic.decode(soft, values),
        majlogic.decode(hard, (values < 0).astype("u1")),
    )
    lost = [(d.failed | (d.words != messages).any(axis=1)).sum() for d in (by_soft, by_hard)]
    assert 10 * lost[0] < lost[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("concat-49-9", {"soft": 4, "width": 3, "correct": 9}),
        ("justesen-42-12", {"soft": 2, "width": 42, "optimize": "speed", "output": "codeword"}),
        ("justesen-42-18", {"soft": 8, "shorten": 6, "width": 4, "optimize": "speed"}),
    ],
)
def test_the_verilog_and_the_c_model_agree_with_the_model(code, options, tmp_path):
    need("iverilog")
    made = design(code, **options)
    assert campaign(made, engine="icarus", words=27).corrected
    assert_c_agrees(made, tmp_path)


def test_the_checker_refuses_a_missing_trial_or_a_greater_distance(tmp_path):
    made = design("concat-49-9", soft=4)
    assert "generalized distance below 20" in checker_verdict(made, tmp_path)
    assert "no trial erases 2" in checker_verdict(made, tmp_path, erased=[0, 4])
    assert "only the distance 20" in checker_verdict(made, tmp_path, distance=21)
