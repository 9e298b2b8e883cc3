"""A bundle replaces the one before it, and never a file of the user's."""

import json
from unittest import mock

import pytest
from command_line import run

from majlogic.export import testbench

CODE = 'name = "link"\npoly = "x^3+x+1"\nlength = 7\n'


def _generate(folder, *arguments, command="generate"):
    with mock.patch.object(testbench, "_MOST_WORDS", 4):
        return run(command, *(arguments or ["hamming-7-4", "--name", "link"]), "-o", folder)


def _contents(folder):
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {name: path.is_file() and path.read_bytes() for name, path in paths.items()}


def _memory(folder, *more):
    return _generate(folder, "secded-13-8", "--depth", 4, *more, command="memory")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["link.c", "manifest.json", "bundle.sha256"])
def test_a_users_file_is_replaced_only_with_force(name, tmp_path):
    (tmp_path / name).write_text("{}")
    refusal = _generate(tmp_path).refusal
    assert name in refusal and "--force" in refusal
    assert _contents(tmp_path) == {name: b"{}"}
    assert _generate(tmp_path, "hamming-7-4", "--name", "link", "--force").status == 0
    assert (tmp_path / name).read_text() != "{}"


@pytest.mark.slow
def test_an_edited_file_is_neither_replaced_nor_removed(tmp_path):
    _generate(tmp_path)
    (tmp_path / "link_tb.v").write_text("mine")
    (tmp_path / "link.h").write_bytes((tmp_path / "link.h").read_bytes().replace(b"\n", b"\r\n"))
    assert _generate(tmp_path).refusal.startswith(f"{tmp_path / 'link_tb.v'} would be replaced")
    assert _generate(tmp_path, "hamming-7-4").status == 0
    assert [path.name for path in tmp_path.rglob("link*")] == ["link_tb.v"]


@pytest.mark.slow
@pytest.mark.parametrize("release", ["0.1.0", "today"])
def test_no_file_of_the_earlier_bundle_is_left(release, tmp_path):
    (code := tmp_path / "mine.toml").write_text(CODE)
    _generate(folder := tmp_path / "core", code)
    if release == "0.1.0":
        for added_since in ("bundle.sha256", "link_encoder.sdc"):
            (folder / added_since).unlink()
    (folder / "link.c").write_text("mine")
    assert _memory(folder).status == _memory(tmp_path / "fresh").status == 0
    assert _contents(folder) == _contents(tmp_path / "fresh") | {"link.c": b"mine"}


@pytest.mark.slow
def test_a_code_file_that_lies_where_its_copy_would_go_stays_the_users(tmp_path):
    (code := tmp_path / "link_code.toml").write_text(CODE)
    assert _generate(tmp_path, code).status == _generate(tmp_path, "hamming-7-4").status == 0
    assert code.read_text() == CODE


@pytest.mark.slow
def test_a_ledger_or_manifest_reaches_no_file_outside_its_folder(tmp_path):
    _generate(folder := tmp_path / "core")
    for file in list(folder.glob("link.[ch]")):
        file.rename(tmp_path / file.name)
    ledger, manifest = folder / "bundle.sha256", folder / "manifest.json"
    ledger.write_text(ledger.read_text().replace("  link.", "  ../link."))
    assert _memory(folder).status == 0
    ledger.unlink()
    stated = json.loads(manifest.read_text())
    manifest.write_text(json.dumps(stated | {"decoder": {"module": "../link_decoder"}}))
    assert _memory(folder, "--force").status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["core", "link.c", "link.h"]


def test_synth_keeps_nothing_over_a_users_file(tmp_path):
    (tmp_path / "used").mkdir()
    (tmp_path / "used" / "core.v").write_text("mine")
    assert "core.v would be replaced" in run("synth", "hamming-7-4", "--keep", tmp_path).refusal
