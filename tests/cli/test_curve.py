"""The `curve` command."""

import pytest
from command_line import run


@pytest.mark.slow
def test_it_prints_a_table_for_each_code_and_writes_the_plot(tmp_path):
    arguments = ["--levels", "1e-6, 0.1", "--words", 100, "-o", tmp_path / "rates.png"]
    lines = run("curve", "rs-7-3", "concat-49-9", *arguments).lines
    assert [line.split()[0] for line in lines if line] == [
        *("rs-7-3", "p", "1e-06", "0.1"),
        *("concat-49-9", "p", "1e-06", "0.1"),
    ]
    # With no error in 100 words, the table gives the top of the interval.
    assert lines[2].split()[1:4] == ["100", "<3.7e-02", "<3.7e-02"]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["rates.csv", "rates.png"]


def test_methods_are_compared_on_the_same_words():
    methods = ["--method", "naive", "--method", "gmd"]
    naive, gmd = run(
        "curve", "concat-49-9", *methods, "--levels", 0.1, "--words", 500, "--json"
    ).json
    assert (naive["design"], gmd["design"]) == ("concat-49-9 naive, t=5", "concat-49-9 gmd, t=9")
    assert gmd["word_high"] < naive["word_low"]


@pytest.mark.slow
def test_a_soft_design_is_drawn_with_its_hard_one_and_a_code_beside_them(tmp_path):
    soft = ("ds-21-11", "--soft", 4, "--method", "min-sum", "--beside", "rs-7-3")
    sweep = ("--channel", "gaussian", "--levels", "1,4", "--words", 1000, "--gain-at", 0.05)
    lines = run("curve", *soft, *sweep, "-o", tmp_path / "rates.svg").lines
    titles = [line.partition(",")[0] for line in lines if line.endswith("channel")]
    assert titles == ["ds-21-11 min-sum", "rs-7-3 berlekamp-massey", "ds-21-11 one-step"]
    assert "dB over hard decisions" in lines[4]
    assert " dB at 0.05" in (tmp_path / "rates.svg").read_text()


def test_it_takes_a_polynomial_in_place_of_a_code():
    arguments = ["--channel", "Gaussian", "--levels", "-2,4", "--words", 50, "--json"]
    rows = run("curve", "--poly", "x^3+x+1", "--length", 7, *arguments).json
    assert [(row["channel"], row["level"]) for row in rows] == [("gaussian", -2), ("gaussian", 4)]


def test_levels_that_are_not_numbers_are_refused():
    assert "list of numbers" in run("curve", "rs-7-3", "--levels", "low,high").refusal
