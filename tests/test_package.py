"""The package as a stranger installs it: outside the checkout, from a wheel or a git URL."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from support import ROOT, need

FOLDERS = ("api", "boards", "cli", "export", "formal", "formats", "gen", "hdl", "sim")


def call(*arguments, **options):
    return subprocess.run(
        [*map(str, arguments)], check=True, capture_output=True, text=True, **options
    ).stdout


def first_screen():
    """The arguments of each command above the README's first heading."""
    screen = (ROOT / "README.md").read_text(encoding="utf-8").partition("\n## ")[0]
    return re.findall(r"majlogic (.* -o \w+)", screen)


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, copy)
    return copy


@pytest.mark.slow
@pytest.mark.parametrize("way", ["wheel", "git"])
def test_the_installed_package_runs_the_readmes_first_screen(way, source, tmp_path):
    pip = (sys.executable, "-m", "pip")
    if way == "wheel":
        call(*pip, "wheel", "--no-deps", "-w", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        need("git")
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org")
        for step in (["init"], ["add", "."], ["commit", "-m", "Copy"]):
            call(*git, *step)
        package = f"git+{source.as_uri()}"
    site = tmp_path / "site packages"
    call(*pip, "install", "--no-deps", "--target", site, package)

    # The dependencies are this environment's; -S keeps its editable majlogic out of sight.
    path = os.pathsep.join([str(site), *(p for p in sys.path if p.endswith("site-packages"))])
    options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": path}}
    program = (sys.executable, "-S", "-m", "majlogic")
    assert "darc" in call(*program, "list", **options)
    assert "PASS" in call(*program, "simulate", "hamming-7-4", "--words", 8, **options)
    lines = first_screen()
    assert len(lines) == 8
    for line in lines:
        call(*program, *shlex.split(line), **options)
        assert list((tmp_path / line.split()[-1]).glob("*.v"))
    call(*program, "generate", "bch-15-7", "-o", "my core", **options)
    manifest = json.loads((tmp_path / "my core" / "manifest.json").read_text())
    assert (
        "module bch_15_7_decoder"
        in (tmp_path / "my core" / manifest["decoder"]["file"]).read_text()
    )

    data = {p.relative_to(source / f) for f in FOLDERS[1:] for p in (source / f).rglob("*.*")}
    installed = {
        p.relative_to(site / "majlogic" / f)
        for f in FOLDERS[1:]
        for p in (site / "majlogic" / f).rglob("*.*")
    }
    assert data <= installed
