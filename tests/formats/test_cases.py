"""Inputs like those that users bring, each with the output that it must give."""

import pytest
from command_line import run

from support import shared_path


@pytest.mark.slow
@pytest.mark.parametrize("folder", ["cases", "dumps"])
def test_each_reference_case_prints_its_answer(folder, monkeypatch):
    table = shared_path(f"{folder}/cases.tsv")
    monkeypatch.chdir(table.parent)
    rows = [line.split("\t") for line in table.read_text(encoding="utf-8").splitlines()]
    assert rows
    for arguments, answer in rows:
        outcome = run("decode", *arguments.split())
        assert outcome.raw == table.with_name(answer).read_bytes(), (arguments, outcome.err)
