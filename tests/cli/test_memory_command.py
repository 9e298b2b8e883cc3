"""What `memory` says of a code that makes none."""

import command_line
import pytest


@pytest.mark.parametrize("name", ["rs-15-11", "realrm-8-4"])
def test_a_code_of_symbols_is_refused_for_what_it_is(name, tmp_path):
    outcome = command_line.run("memory", name, "--depth", "4", "-o", tmp_path / "ram")
    assert outcome.refusal.startswith("a memory needs a binary code")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (["hamming-7-4", "--randomiser", "ccsds"], "without --randomiser"),
        (["hamming-7-4", "--marker", "0xeb90"], "not a link"),
        (["conv-7-5"], "decoded in parallel"),
    ],
)
def test_a_binary_code_is_not_told_to_be_binary(code, cause, tmp_path):
    assert cause in command_line.run("memory", *code, "--depth", "4", "-o", tmp_path).refusal
