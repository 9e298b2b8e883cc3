"""The self-test of a decoder whose words differ in their time."""

import pytest
import virtual_board
from command_line import run

from support import design


@pytest.mark.slow
def test_a_board_with_an_ldpc_decoder_agrees_with_the_model():
    made = design("ccsds-tc-128-64", soft=4, passes=3, lanes=2)
    with virtual_board.from_design(made).running() as running:
        assert running.first_light() == "pass"
        sizes = ("--words", 9, "--run-words", 20, "--timeout", 120)
        errors = ("--errors", 2, "--errors", 40)
        verdict = run("selftest", "--port", running.port, *sizes, *errors, "--json").json
    few, many = verdict["runs"]
    assert verdict["passed"] and verdict["corrected"] and verdict["failed"]
    assert (few["restored"], many["flagged"]) == (20, 20)
