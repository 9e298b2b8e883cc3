"""A user's name and title stay text in every language of the bundle."""

import ast
import json
import re
import sys
from dataclasses import replace
from xml.etree import ElementTree

import bundles
import command_line
import pytest
import yaml
from c_model import FLAGS
from markdown_it import MarkdownIt

import majlogic
import support

AWKWARD = [
    'a "b" */ c /* d ??/',
    "`define X <b>&amp; ]]> \\",
    "9: [x] {y} #z $HOME $(x) | ü€",
    "{{ 1 + 1 }} {% x %} '''\"\"\" ```",
]


def _design(folder, text):
    path = folder / "code.toml"
    quoted = json.dumps(text, ensure_ascii=False)
    path.write_text(f'name = {quoted}\ntitle = {quoted}\ncode = "hamming-7-4"\n', encoding="utf-8")
    return majlogic.design(path)


def _without_comments(path, mark):
    lines = path.read_text(encoding="ascii").splitlines()
    return [line for line in lines if not line.lstrip().startswith(mark)]


@pytest.mark.slow
@pytest.mark.parametrize("text", AWKWARD)
def test_every_tool_reads_the_bundle_and_sees_the_name_as_it_was_given(text, tmp_path):
    support.need("gcc")
    design = _design(tmp_path, text)
    manifest, stem = bundles.write(design, tmp_path, words=8), design.stem
    assert re.fullmatch(r"[a-z]\w*", stem, re.ASCII)
    assert json.loads((tmp_path / "manifest.json").read_text())["name"] == text

    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")
    bundles.run(tmp_path, "gcc", *FLAGS, "-fsyntax-only", f"{stem}.c")
    assert ascii(text) in bundles.run(tmp_path, sys.executable, "check_certificate.py")
    core = yaml.safe_load((tmp_path / f"{stem}.core").read_text())
    assert core["name"] == f"majlogic:generated:{stem}:1"
    for picture in ("diagram.svg", "timing.svg"):
        assert ElementTree.parse(tmp_path / picture).findtext("{*}title").endswith(text)
    page = (tmp_path / "datasheet.md").read_text(encoding="utf-8")
    heading = MarkdownIt().enable("table").parse(page)[1]
    assert [(part.type, part.content) for part in heading.children] == [
        ("text", f"Encoder and decoder of {text}")
    ]


@pytest.mark.parametrize("name", ["string", "stdint", "Math", "unistd", "features"])
def test_a_name_whose_header_would_shadow_a_standard_one_is_refused(name, tmp_path):
    outcome = command_line.run("generate", "hamming-7-4", "--name", name, "-o", tmp_path / "core")
    assert f"shadow the standard header <{name.lower()}.h>" in outcome.refusal
    with pytest.raises(majlogic.InputError, match="give another --name"):
        majlogic.generate(_design(tmp_path, name), tmp_path / "core")
    assert not (tmp_path / "core").exists()


def test_an_empty_path_is_not_the_current_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "empty" in command_line.run("generate", "hamming-7-4", "-o", "").refusal
    with pytest.raises(majlogic.InputError, match="empty"):
        majlogic.generate(support.design("hamming-7-4"), "")
    assert list(tmp_path.iterdir()) == []


def test_no_name_changes_a_line_of_code(tmp_path):
    """The files are the same as under a plain name, even if a line break gets past the reader."""
    plain = support.design("hamming-7-4", name="x")
    text = "\nwire y;\r#error\u2028import os\n".join(AWKWARD)
    awkward = replace(plain, code=replace(plain.code, name=text, title=text))
    for folder, design in (("plain", plain), ("awkward", awkward)):
        bundles.write(design, tmp_path / folder, words=8)
    checked = 0
    for path in (tmp_path / "awkward").rglob("*"):
        twin = tmp_path / "plain" / path.relative_to(tmp_path / "awkward")
        if mark := {".v": "//", ".c": "//", ".h": "//", ".sdc": "#", ".sby": "#", ".vhd": "--"}.get(
            path.suffix
        ):
            assert _without_comments(path, mark) == _without_comments(twin, mark), path.name
            assert "\\\n" not in path.read_text()
            checked += 1
        elif path.suffix == ".py":
            assert ast.dump(ast.parse(path.read_bytes())) == ast.dump(ast.parse(twin.read_bytes()))
        elif path.suffix == ".core":
            both = [yaml.safe_load(file.read_text()) | {"description": ""} for file in (path, twin)]
            assert both[0] == both[1]
    assert checked >= 6
