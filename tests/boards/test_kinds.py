"""The self-test's gateware can be written for the kinds of code whose words are not blocks."""

import pytest

from majlogic.boards.gateware import tester
from majlogic.hdl.verilog import convert_component
from support import design


@pytest.mark.slow
def test_frames_of_any_length_are_tested_at_one_length():
    text = convert_component(tester.Tester(design("conv-7-5"), divisor=8), "selftest")
    assert "ends a frame at the core's nominal length" in text
