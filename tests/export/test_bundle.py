"""What a bundle holds, that it can be made again, and that it is written whole or not at all."""

import json
import os
import re
import shlex
from unittest import mock

import bundles
import command_line
import pytest

import majlogic
from majlogic.export import bundle
from support import ROOT, design

OWN = 'name = "link"\npoly = "x^4+x+1"\nlength = 15\nmask = "101010000010010"\n'


def _contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_the_manifest_names_the_files_and_their_modules(tmp_path):
    folder = tmp_path / "a folder"
    said = command_line.run("generate", "bch-15-7", "--form", "type2", "-o", folder, "--json").json
    assert sorted(said.pop("files")) == sorted(str(folder / name) for name in _contents(folder))
    manifest = json.loads((folder / "manifest.json").read_text())
    assert manifest == said
    code = {"name": "bch-15-7", "n": 15, "k": 7, "t": 2, "method": "one-step", "form": "type2"}
    assert manifest.items() >= (code | {"gates": 1, "checks": 4}).items()
    for part, suffix in (("decoder", "decoder"), ("encoder", "encoder"), ("testbench", "tb")):
        assert manifest[part]["file"] == f"bch_15_7_{suffix}.v"
        text = (folder / manifest[part]["file"]).read_text()
        assert re.search(rf"^module {manifest[part]['module']}\b", text, re.M)
        assert "majlogic generate bch-15-7 --form type2 -o ." in text
        assert "This generated file is yours" in text
    assert (folder / "formal" / "bch_15_7_decoder.sby").is_file()


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["RM_15_5", "--method", "scr", "--erasures", "--width", "3"],
        ["--poly", "x^3 + x + 1", "--length", "7", "--extend", "--name", "mine"],
        ["my code.toml", "--shorten", "3", "--form", "parallel"],
        ["rs-7-3", "--field", "x^3+x^2+1", "--first-root", "0"],
    ],
)
def test_the_command_in_the_header_makes_the_same_bytes_in_another_process(
    arguments, tmp_path, monkeypatch
):
    (tmp_path / "my code.toml").write_text(OWN)
    arguments = [tmp_path / word if word.endswith(".toml") else word for word in arguments]
    folder = tmp_path / "core"
    manifest = command_line.run("generate", *arguments, "-o", folder, "--json").json
    first = _contents(folder)
    for name, content in first.items():
        assert os.fsencode(tmp_path) not in content, name
        assert os.fsencode(ROOT) not in content, name
        if name not in (manifest["source"], "bundle.sha256"):
            (folder / name).unlink()

    (command,) = re.findall(r"Command: +majlogic (.*)", first[manifest["decoder"]["file"]].decode())
    monkeypatch.setenv("PYTHONHASHSEED", "12345")
    bundles.run(folder, *command_line.PROGRAM, *shlex.split(command))
    assert _contents(folder) == first


def test_a_name_reaches_every_module_and_file(tmp_path):
    manifest = bundles.write(design("hamming-7-4", name="Uplink"), tmp_path)
    assert manifest["decoder"]["module"] == "Uplink_decoder"
    for name, content in _contents(tmp_path).items():
        assert b"hamming_7_4" not in name.encode() + content, name
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")


@pytest.mark.parametrize("fault", [KeyboardInterrupt, majlogic.ToolError])
def test_a_failure_leaves_the_folder_as_it_was(fault, tmp_path):
    (tmp_path / "manifest.json").write_text("mine")
    with mock.patch.object(bundle, "certificate_files", side_effect=fault):
        for folder in (tmp_path, tmp_path / "new" / "core"):
            with pytest.raises(fault):
                majlogic.generate(design("hamming-7-4"), folder, force=True)
    assert [path.name for path in tmp_path.iterdir()] == ["manifest.json"]
    assert (tmp_path / "manifest.json").read_text() == "mine"


def test_other_files_in_the_folder_are_kept(tmp_path):
    (tmp_path / "top.v").write_text("mine")
    written = majlogic.generate(design("hamming-7-4"), tmp_path)
    assert _contents(tmp_path).keys() == {
        "top.v",
        *(path.relative_to(tmp_path).as_posix() for path in written),
    }
    assert (tmp_path / "top.v").read_text() == "mine"


def test_what_is_in_the_way_is_named_and_nothing_is_written(tmp_path):
    (tmp_path / "timing.svg").mkdir()
    (tmp_path / "file").touch()
    assert "is a folder" in command_line.run("generate", "hamming-7-4", "-o", tmp_path).refusal
    inside = tmp_path / "file" / "core"
    assert "is a file" in command_line.run("generate", "hamming-7-4", "-o", inside).refusal
    unknown = ("--device", "z80", "-o", tmp_path / "core")
    assert "z80" in command_line.run("generate", "hamming-7-4", *unknown).refusal
    assert sorted(path.name for path in tmp_path.iterdir()) == ["file", "timing.svg"]


@pytest.mark.slow
def test_a_long_code_is_drawn_and_checked_in_summary(tmp_path):
    bundles.write(design("ds-1057-813", method="iterative"), tmp_path, words=4)
    for name in ("datasheet.md", "diagram.svg", "timing.svg", "ds_1057_813.c"):
        assert (tmp_path / name).stat().st_size < 60_000, name
    assert "with 16 errors" in (tmp_path / "datasheet.md").read_text(encoding="utf-8")
    assert bundles.run(tmp_path, command_line.PROGRAM[0], "check_certificate.py").startswith("PASS")
