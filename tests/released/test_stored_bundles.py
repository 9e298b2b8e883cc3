"""Bundles of release 0.1.0 whose files would now be refused, or read otherwise, still open.

Each folder of `bundles/` holds the manifest and the code's file as that release wrote them.
`words.json` has the words that it gave for each message with a single 1.
"""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from command_line import run

import majlogic
from majlogic.export.manifest import read_design

BUNDLES = Path(__file__).with_name("bundles")
WORDS = json.loads((BUNDLES / "words.json").read_bytes())


def unit_words(design):
    return majlogic.encode(design, np.eye(design.code.k, dtype=int)).tolist()


@pytest.mark.parametrize("name", WORDS)
def test_a_stored_bundle_keeps_its_code(name):
    assert unit_words(read_design(BUNDLES / name)) == WORDS[name]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "t"), [("lowered_by_ports", 2), ("soft_without_bursts", 1), ("deep_pipeline", 6)]
)
def test_a_bundle_opens_although_its_options_are_now_refused(name, t):
    manifest = json.loads((BUNDLES / name / "manifest.json").read_bytes())
    with pytest.raises(majlogic.InputError):
        majlogic.design(manifest["source"], **manifest["options"])
    assert read_design(BUNDLES / name).t == t


@pytest.mark.slow
def test_a_stored_bundle_is_proved(tmp_path):
    shutil.copytree(BUNDLES / "identity_first", tmp_path / "bundle")
    assert run("prove", "--bundle", tmp_path / "bundle").status == 0


@pytest.mark.parametrize(
    ("name", "advice", "option", "edit"),
    [
        ("identity_first", "--message earliest", {"message": "earliest"}, None),
        ("identity_first_toml", "--message earliest", {"message": "earliest"}, None),
        ("crc_option", "--crc 12", {"crc": 12}, None),
        ("crc_key", "crc = 12", {}, lambda text: text + "crc = 12"),
        (
            "contradicting_key",
            "delete the key first_root",
            {},
            lambda text: text.replace("first_root = 1", ""),
        ),
        ("key_as_title", "put # before the line", {}, lambda text: "#" + text),
        (
            "matlab_blocks",
            "a line of its own with no ; inside",
            {},
            lambda text: text.replace("; ", " ").replace("] [", "]\n["),
        ),
        (
            "transposed_alist",
            "write the matrix as 7 rows of bits",
            {},
            lambda _: "101001\n011010\n110011\n110100\n011101\n101110\n000111\n",
        ),
    ],
)
def test_the_refusal_of_a_stored_file_names_the_edit_that_keeps_its_code(
    name, advice, option, edit, tmp_path, monkeypatch
):
    monkeypatch.chdir(shutil.copytree(BUNDLES / name, tmp_path / name))
    manifest = json.loads(Path("manifest.json").read_bytes())
    assert advice in run(*shlex.split(manifest["command"])[1:]).refusal
    if edit:
        file = Path(manifest["source"] or manifest["options"]["generator"])
        file.write_text(edit(file.read_text()))
    design = majlogic.design(manifest["source"], **manifest["options"], **option)
    assert unit_words(design) == WORDS[name]
