"""What is in a folder survives a write that fails, and a write that succeeds elsewhere in it."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from majlogic import InputError
from majlogic.sim.staging import staged_file, staged_folder

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes and links")


def _contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_text()
        for path in folder.rglob("*")
    }


@pytest.mark.parametrize("fault", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("failing", ["a.v", "b.v", "c.v", "d.v"])
def test_a_move_that_fails_undoes_those_before_it(failing, fault, tmp_path, monkeypatch):
    for name in ("a.v", "d.v"):
        (tmp_path / name).write_text(f"my {name}")
    before, replace = _contents(tmp_path), Path.replace

    def replace_or_fail(source, target):
        if source.name == target.name == failing:
            raise fault
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", replace_or_fail)
    with pytest.raises(fault), staged_folder(tmp_path) as scratch:
        (scratch / "c").mkdir()
        for name in ("a.v", "b.v", "c/c.v", "d.v"):
            (scratch / name).write_text("new")
    assert _contents(tmp_path) == before


@posix
def test_a_link_is_followed(tmp_path):
    (tmp_path / "wave.vcd").write_text("old")
    (tmp_path / "link").symlink_to("wave.vcd")
    with staged_file(tmp_path / "link") as scratch:
        scratch.write_text("new")
    assert (tmp_path / "link").is_symlink()
    assert _contents(tmp_path) == {"link": "new", "wave.vcd": "new"}


@posix
def test_a_pipe_is_written_to_and_never_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        heard = pool.submit(pipe.read_text)
        with staged_file(pipe) as scratch:
            scratch.write_text("new")
        assert heard.result() == "new"
    with pytest.raises(InputError, match="is a pipe"), staged_folder(tmp_path) as scratch:
        (scratch / "pipe").write_text("new")
    assert pipe.is_fifo()


def test_files_are_made_in_a_folder_of_ordinary_permissions(tmp_path):
    # On Windows a file keeps the permissions of the folder in which it was made.
    (tmp_path / "ordinary").mkdir()
    with staged_folder(tmp_path) as scratch:
        modes = {path.stat().st_mode for path in (scratch, scratch.parent, tmp_path / "ordinary")}
    assert len(modes) == 1
