"""`--vcd` replaces an earlier waveform of majlogic's, and no other file."""

import pytest
from command_line import run
from vcd.reader import TokenKind, tokenize

SIMULATIONS = [
    ("hamming-7-4 -", "1000101"),
    ("hamming-7-4 --words 1", ""),
    ("conv-7-5 -", "111011"),
    pytest.param("hamming-7-4 --marker 0x1acf --words 1", "", marks=pytest.mark.slow),
]


@pytest.mark.parametrize("content", ["1000101\n", "$date today $end\n$enddefinitions $end\n" * 9])
@pytest.mark.parametrize(("arguments", "words"), SIMULATIONS)
def test_a_file_of_the_user_stays(arguments, words, content, tmp_path):
    (file := tmp_path / "capture.vcd").write_text(content)
    outcome = run("simulate", *arguments.split(), "--vcd", file, stdin=words)
    assert "capture.vcd would be replaced" in outcome.refusal
    assert file.read_text() == content


def test_an_empty_file_and_an_earlier_waveform_are_replaced(tmp_path):
    (file := tmp_path / "wave.vcd").touch()
    waves = set()
    for word in ("1000101", "0100111"):
        assert run("simulate", "hamming-7-4", "-", "--vcd", file, stdin=word).status == 0
        with file.open("rb") as stream:
            tokens = list(tokenize(stream))
        waves.add(tuple(each.data for each in tokens if each.kind is TokenKind.CHANGE_VECTOR))
    assert len(waves) == 2


def test_a_campaign_refuses_an_option_for_files_whose_value_is_zero():
    assert "need a FILE" in run("simulate", "hamming-7-4", "--check-at", 0).err
