"""The manual's reference has each design option."""

import re

import majlogic
from support import ROOT


def test_each_design_option_has_one_row_in_the_reference():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    section = page.partition("## Design options")[2].partition("\n## ")[0]
    first_cells = re.findall(r"^\| (`--.*?) \| ", section, re.M)
    listed = [name.replace("-", "_") for name in re.findall(r"--([a-z-]+)", " ".join(first_cells))]
    assert sorted(listed) == sorted(majlogic.OPTIONS)
