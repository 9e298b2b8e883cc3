"""What the status of a soft decoder means: noise is flagged, and what is promised is not."""

import json
from pathlib import Path

import bundles
import numpy as np
import pytest
from c_model import CModel
from command_line import run
from soft_words import gaussian, noise, word_error_rate

import majlogic
from majlogic.export.manifest import read_design
from majlogic.sim.engines import Bench
from support import design, need

ONE_OF_EACH = ["golay24", "ds-73-45", "rm-16-5", "concat-49-9"]


def accepted_noise(made, count):
    return 1 - majlogic.decode(made, noise(made.code.n, made.options.soft, count)).failed.mean()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "most_noise", "decibels", "most_lost"),
    [
        ("golay24", 0.6, 4, 0.008),
        ("pocsag", 0.3, 4.5, 0.014),
        ("ds-73-45", 0.065, 4, 0.012),
        ("ds-273-191", 0.065, 3.5, 0.003),
    ],
)
def test_by_default_little_noise_is_accepted_and_few_words_are_lost(
    name, most_noise, decibels, most_lost
):
    made = design(name, soft=4)
    assert accepted_noise(made, 1000) <= most_noise
    assert word_error_rate(made, decibels, 10_000) <= most_lost


@pytest.mark.parametrize("name", ONE_OF_EACH)
def test_the_share_that_is_asked_for_holds(name):
    assert accepted_noise(design(name, soft=4, false_accept=0.03), 2000) <= 0.03
    assert accepted_noise(design(name, soft=4, false_accept=1), 200) > 0.6


@pytest.mark.parametrize("name", [*ONE_OF_EACH, "hamming-7-4"])
def test_a_word_with_more_zeros_than_check_bits_fails(name):
    made = design(name, soft=4)
    n, k = made.code.n, made.code.k
    words = np.where(np.arange(n) < np.array([[1], [n - k + 1], [n]]), 0, 7)
    assert majlogic.decode(made, words).failed.tolist() == [False, True, True]


def test_min_sum_keeps_any_result_within_the_hard_decoders_reach():
    # Four errors at full strength are more of the word than the ratio allows.
    words = np.full((2, 73), 7)
    words[0, [3, 20, 41, 66]] = words[1, [3, 20, 41, 57, 66]] = -7
    decoded = majlogic.decode(design("ds-73-45", soft=4), words)
    assert not decoded.words.any()
    assert decoded.failed.tolist() == [False, True]
    # This code's hard decoder corrects one error more than a vote on the ring's checks would.
    assert design("eg-63-13", soft=4, method="min-sum").guarantee.noise_test.changes == 11


@pytest.mark.parametrize(("name", "hard_share"), [("eg-15-7", 121 / 256), ("ds-21-11", 232 / 1024)])
def test_min_sum_on_a_short_code_gains_and_accepts_less_noise_than_the_votes(name, hard_share):
    made = design(name, soft=4, method="min-sum")
    messages, _, values = gaussian(made, 4, 3000)
    hard = majlogic.decode(design(name), (values < 0).astype(int))
    assert accepted_noise(made, 3000) < hard_share
    assert (
        word_error_rate(made, 4, 3000)
        < 0.7 * (hard.failed | (hard.words != messages).any(1)).mean()
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dmr-emb", {"optimize": "speed", "width": 16, "weakest": 2}),
        ("ds-21-11", {"method": "min-sum", "width": 8}),
        ("rm-16-5", {"width": 3}),
        ("justesen-42-9", {"optimize": "speed", "width": 7}),
    ],
)
@pytest.mark.slow
def test_a_rejected_word_still_gives_its_best_codeword(name, options, tmp_path):
    need("iverilog")
    made = design(name, soft=4, **options)
    values = gaussian(made, -1, 24)[2]
    untested = majlogic.decode(design(name, soft=4, **options | {"false_accept": 1}), values)
    found, expected = ~untested.failed, majlogic.decode(made, values)
    assert 2 < (expected.failed & found).sum() < found.sum() - 2
    with Bench(majlogic.decoder(made), "icarus") as bench:
        in_verilog = bench.run(values).decoded
    for decoded in (expected, in_verilog, CModel(made, tmp_path).decode(values)):
        assert not decoded.differences(expected).size
        assert np.array_equal(decoded.words[found], untested.words[found])


@pytest.mark.slow
@pytest.mark.parametrize("name", [*ONE_OF_EACH, "darc", "pocsag"])
@pytest.mark.parametrize("most", [0, 12, 1000])
def test_correct_takes_any_number_and_flags_only_what_changes_more(name, most):
    values = gaussian(design(name, soft=4), 2, 30)[2]
    usual, limited = (
        majlogic.decode(design(name, soft=4, **more), values) for more in ({}, {"correct": most})
    )
    assert np.array_equal(limited.failed, usual.failed | (usual.errors > most))


@pytest.mark.slow
@pytest.mark.parametrize(("options", "share"), [({}, 0.34), ({"false_accept": 1}, 1)])
def test_the_bundle_says_what_is_accepted_and_has_no_idle_logic(options, share, tmp_path):
    manifest = bundles.write(design("rm-16-5", soft=3, **options), tmp_path)
    sheet = (tmp_path / "datasheet.md").read_text()
    assert manifest["false_accept"] == pytest.approx(share, abs=0.001)
    assert ("at most 34% of pure noise" if share < 1 else "any pure noise") in sheet
    assert "Any other word" not in sheet
    assert ("noise_gate" in (tmp_path / manifest["decoder"]["file"]).read_text()) == (share < 1)


@pytest.mark.parametrize(
    ("arguments", "refusal"),
    [
        ("golay24 --false-accept 0.1", "--false-accept needs --soft"),
        ("concat-49-9 --false-accept 0.1", "--false-accept needs --soft"),
        ("golay24 --soft 4 --false-accept 5", "must be above 0 and at most 1, not 5"),
        ("ds-73-45 --soft 4 --method min-sum --false-accept 0.001", "must be at least 0.0043"),
    ],
)
def test_a_share_that_does_not_fit_is_refused(arguments, refusal):
    assert refusal in run("show", *arguments.split()).refusal


def test_a_bundle_that_was_stored_before_the_test_existed_has_none():
    folder = Path(__file__).parents[2] / "released/bundles/soft_ring"
    made, stored = read_design(folder), json.loads((folder / "manifest.json").read_bytes())
    assert not majlogic.decode(made, np.zeros((1, 7), int)).failed.any()
    assert majlogic.decoder(made).latency == stored["decoder"]["latency"]
