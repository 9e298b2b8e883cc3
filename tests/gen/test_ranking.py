"""The designer's choice among the decoders of a cyclic code."""

import json

import numpy as np
import pytest
from binary_trials import assert_corrects, random_patterns

import majlogic
from majlogic.export.manifest import read_design
from majlogic.gen.codes.families.bch import designed_distances
from majlogic.gen.decoders.majority.architecture import Majority
from support import design


def test_the_designed_distances_are_those_of_the_textbook_table():
    table = {57: 1, 51: 2, 45: 3, 39: 4, 36: 5, 30: 6, 24: 7, 18: 10, 16: 11, 10: 13, 7: 15, 1: 31}
    assert {63 - checks: distance // 2 for checks, distance in designed_distances(6)} == table


@pytest.mark.parametrize(
    ("name", "t"), [("bch-63-16", 11), ("bch-255-131", 18), ("bch-4200-4096", 8)]
)
def test_a_bch_code_reaches_its_t_with_no_search_and_no_warning(name, t, monkeypatch, caplog):
    monkeypatch.setattr(Majority, "designs", lambda *_: pytest.fail("the votes were searched"))
    made = majlogic.design(name)
    assert (made.t, made.width, caplog.text) == (t, 1, "")
    assert_corrects(made, random_patterns(made.code.n, t, 5))


def test_speed_ranks_the_parallel_form_with_the_serial_ones():
    made = design("bch-127-113", shorten=49, optimize="speed")
    assert (made.t, made.method, made.form) == (2, "peterson", "parallel")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "cause", "full", "reduced"),
    [
        ("bch-127-64", {"syndrome": True}, "--syndrome", 10, 3),
        ("golay24", {"variable": True, "framed": True}, "--variable", 3, 2),
        ("bch-63-16", {"ports": "plain"}, "--ports plain", 11, 7),
        ("bch-63-16", {"pipeline": 3}, "--pipeline 3", 11, 7),
    ],
)
def test_an_option_that_names_no_decoder_never_lowers_t(
    name, options, cause, full, reduced, caplog
):
    told = f"^{cause} would lower t from {full} to {reduced}, .* --correct {reduced}$"
    with pytest.raises(majlogic.InputError, match=told):
        majlogic.design(name, **options)
    assert majlogic.design(name, correct=reduced, **options).t == reduced
    assert caplog.text == ""


@pytest.mark.parametrize(
    ("name", "options", "told"),
    [
        ("nand-512-4", {"pipeline": 3}, "--pipeline must be 0 to 2"),
        ("rm-32-6", {"soft": 4, "pipeline": 3}, "--pipeline must be 0"),
        ("rds", {"soft": 4}, "--soft does not go with the --burst 5 of rds; .* name a --method"),
        ("secded-39-32", {"variable": True, "framed": True}, "--variable needs berlekamp-massey"),
        ("golay24", {"method": "chase"}, "chase needs --soft"),
    ],
)
def test_an_option_that_cannot_be_had_is_refused_by_its_name(name, options, told):
    with pytest.raises(majlogic.InputError, match=f"^{told}"):
        majlogic.design(name, **options)


def test_a_named_method_gives_up_a_standards_bursts():
    assert majlogic.design("rds", soft=4, method="chase").options.burst is None


@pytest.mark.slow
@pytest.mark.parametrize(("n", "checks"), [(60, 18), (700, 22)])
def test_any_matrix_with_distinct_columns_corrects_one_error(n, checks, tmp_path):
    rng = np.random.default_rng(n)
    numbers = rng.choice(1 << checks, n - checks - 1, replace=False)
    # Two columns that differ in one bit keep the distance at 3.
    numbers = [*numbers, numbers[0] ^ 1, *(1 << np.arange(checks))]
    np.savetxt(tmp_path / "h.txt", np.array(numbers) >> np.arange(checks)[:, None] & 1, "%d")
    made = majlogic.design(parity_check=tmp_path / "h.txt")
    assert made.t == 1
    assert_corrects(made, np.eye(n, dtype=np.uint8)[:: n // 20])


def test_a_deep_pipeline_is_kept_where_votes_reach_t(caplog):
    made = majlogic.design("bch-31-16", pipeline=4)
    assert (made.t, made.pipeline, caplog.text) == (3, 4, "")


def test_a_named_circuit_may_correct_less_and_the_warning_names_it(caplog):
    assert majlogic.design("bch-63-16", form="type1").t == 7
    assert "without --form type1, berlekamp-massey reaches 11" in caplog.text


def test_a_long_code_past_the_largest_t_is_refused_unless_the_rest_is_given_up():
    name = f"bch-9000-{9000 - 65 * 14 + 7}"
    with pytest.raises(majlogic.InputError, match="give --correct 64"):
        design(name)
    assert design(name, correct=64).t == 64


@pytest.mark.parametrize(
    ("options", "width"), [({"method": "peterson", "correct": 2}, 4148), ({"burst": 5}, 1)]
)
def test_a_standards_width_gives_way_to_a_method_that_has_its_own(options, width):
    assert design("nand-512-4", **options).width == width


@pytest.mark.slow
def test_plain_ports_are_not_blamed_for_another_option():
    with pytest.raises(majlogic.InputError, match=r"^--correct must be 0 to 1"):
        design("secded-39-32", ports="plain", correct=2)


def test_votes_win_where_they_pass_the_bch_bound():
    assert (design("golay-23-12").t, design("golay-23-12", method="berlekamp-massey").t) == (3, 2)


@pytest.mark.parametrize(("name", "t"), [("bch-255-207", 6), ("secded-39-32", 1)])
def test_too_large_a_correct_is_refused_with_the_largest_t(name, t):
    with pytest.raises(majlogic.InputError, match=f"--correct must be 0 to {t} "):
        design(name, correct=t + 1)


@pytest.mark.parametrize(
    ("source", "options", "stated"),
    [
        ("bch-255-131", {}, {"name": "bch-255-131", "n": 255, "k": 131, "t": 3, "method": "scr"}),
        (
            "hamming-255-247",
            {"shorten": 246},
            {"name": "hamming-255-247-s246", "n": 9, "k": 1, "t": 1, "method": "scr"},
        ),
    ],
)
def test_a_stored_bundle_keeps_its_lower_t(source, options, stated, tmp_path):
    shape = {"form": "type2", "width": 1, "pipeline": 0, "correct": stated["t"]}
    fields = {"format": 1, "source": source, "options": options} | stated | shape
    (tmp_path / "manifest.json").write_text(json.dumps(fields))
    assert read_design(tmp_path).t == stated["t"] < design(source, **options).t
