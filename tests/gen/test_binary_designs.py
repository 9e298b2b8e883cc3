"""What the options choose, and what they refuse."""

import pytest

import majlogic
from support import design


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        (
            "bch-15-7",
            {"correct": 3, "erasures": True},
            "--correct must be 0 to 2 for bch-15-7 with --erasures, not 3",
        ),
        ("bch-15-7", {"shorten": 7}, "--shorten must be 0 to 6"),
        ("bch-15-7", {"method": "gmd"}, "--method must be one of berlekamp-massey, chase"),
        ("bch-15-7", {"noise": 2}, "--noise does not apply"),
        ("bch-15-7", {"form": "parallel", "width": 4}, "--width does not apply"),
        ("bch-15-7", {"method": "one-step", "partition": 1}, "--partition belongs"),
        ("bch-15-7", {"pipeline": 65}, "--pipeline must be 0 to 64"),
        ("ols-32-16", {"form": "type1"}, "--form must be parallel or serial"),
        ("ols-32-16", {"method": "iterative"}, "iterative needs a cyclic code"),
        ("rm-31-16", {"method": "scr", "form": "type1"}, "--form must be type2"),
        ("hamming-7-4", {"method": "scr-trap", "form": "parallel"}, "--form must be type2"),
        ("hamming-7-4", {"method": "scr-trap", "extend": True}, "needs a perfect code"),
        ("hamming-7-4", {"method": "scr-trap", "erasures": True}, "--erasures does not apply"),
        ("secded-39-32", {"soft": 4, "erasures": True}, "--erasures does not go with --soft"),
        ("bch-15-7", {"burst": 2, "syndrome": True}, "--syndrome does not go with --burst"),
        ("ds-21-11", {"passes": 3}, "--passes needs --soft"),
    ],
)
def test_an_option_that_does_not_fit_is_refused_by_name(name, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        majlogic.design(name, **options)


def test_the_largest_t_comes_before_the_cost():
    assert design("bch-15-5", method="one-step").t == 2
    assert design("bch-15-5").t == design("bch-15-5", optimize="speed").t == 3


@pytest.mark.parametrize("name", ["bch-15-7", "ds-73-45", "rm-31-16", "golay-24-12", "ols-32-16"])
@pytest.mark.parametrize("width", [1, 5])
def test_a_core_for_speed_takes_a_beat_on_every_clock(name, width):
    made = design(name, optimize="speed", width=width)
    for core in (majlogic.decoder(made), majlogic.encoder(made)):
        assert core.cycles_per_word == -(-made.code.n // width)


def test_a_form_too_large_to_build_names_one_that_fits():
    with pytest.raises(majlogic.InputError, match=r"LUTs.*use --form type2"):
        majlogic.design("dti-4095-3367", method="one-step", form="parallel", buildable=True)


def test_show_prints_the_textbooks_checks_and_why_they_give_t():
    text = "\n".join(majlogic.describe(design("bch-15-7")))
    for check in ([3, 11, 12, 14], [1, 5, 13, 14], [0, 2, 6, 14], [7, 8, 10, 14]):
        assert " + ".join(f"e[{p}]" for p in check) in text
    assert "Why t = 2" in text
    assert "orthogonal" in text


def test_show_sets_sequential_reduction_beside_the_tree():
    rows = [line.split() for line in majlogic.describe(design("rm-31-16", method="scr"))]
    assert ["scr", "2", "12", "48", "2", "62"] in rows
    assert ["multi-step", "7", "36", "252", "1", "31"] in rows


def test_show_prints_shared_checks_once_and_what_each_gate_looks_for():
    lines = majlogic.describe(design("hamming-15-11", method="threshold", form="parallel"))
    assert sum("subcode 1: r[" in line for line in lines) == 4
    readings = {line.split()[-1] for line in lines if line.startswith("  it fires when they read")}
    assert len(readings) == 11
    assert all(reading.count("1") > 1 for reading in readings)
