"""The self-test of a word that is several codewords."""

import pytest
import virtual_board
from command_line import run

from support import design


@pytest.mark.slow
def test_errors_that_fall_in_different_codewords_need_not_be_flagged():
    made = design("rs-15-11", interleave=2, correct=1, width=2)
    with virtual_board.from_design(made).running() as running:
        assert running.first_light() == "pass"
        sizes = ("--words", 24, "--run-words", 100, "--timeout", 60)
        errors = ("--errors", 1, "--errors", 2, "--errors", 3)
        verdict = run("selftest", "--port", running.port, *sizes, *errors, "--json").json
    one, two, three = verdict["runs"]
    assert verdict["passed"]
    assert (one["restored"], three["flagged"]) == (100, 100)
    assert two["restored"] + two["flagged"] == 100
    assert min(two["restored"], two["flagged"]) > 0
