"""The line with which `generate` ends."""

import re
from unittest import mock

import pytest
from command_line import run

from majlogic.export import testbench


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "start", "placed_cells"),
    [
        # The cells are those of `majlogic synth` on an iCE40 HX8K.
        ("secded-39-32", "Corrects any 1 bit error in a word; 1 clock a word;", 119),
        ("realrm-16-11", "Corrects any 1 ", 623),
    ],
)
def test_it_tells_what_is_corrected_how_fast_and_at_what_size(code, start, placed_cells, tmp_path):
    with mock.patch.object(testbench, "_MOST_WORDS", 4):
        outcome = run("generate", code, "-o", tmp_path)
    assert all(line.startswith(str(tmp_path)) for line in outcome.lines)
    last = outcome.err.splitlines()[-1]
    assert last.startswith(start)
    cells = int(re.search(r"a word; an estimated (\d+) logic cells", last)[1])
    assert cells == pytest.approx(placed_cells, rel=0.4)
