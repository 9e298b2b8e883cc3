"""The manual's commands and examples run, and its links lead somewhere.

A page's blocks run in order, in one scratch folder. `sh` and `python` blocks run; `console` and
`py` blocks, which are slow or need a board, do not. A `toml` block that starts with `# NAME.toml`
is saved under that name. A command that ends in `# prints: TEXT` must print that text, apart from
its white space.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import command_line
import pytest

from support import ROOT, need

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))
PRINTS = re.compile(r"^(?:.*\\\n)*.*# prints: (.*)$", re.M)
MARK = "----printed----"


def run(folder, *command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    result = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        input="",
    )
    assert result.returncode == 0, f"{command[-1]}\n{result.stdout}{result.stderr}"
    return result.stdout


def run_block(folder, text):
    """Run a shell block, and compare what each command prints with what its comment says."""
    stated = re.findall(PRINTS, text)
    marked = re.sub(PRINTS, lambda line: f"echo {MARK}\n{line[0]}\necho {MARK}", text)
    printed = run(folder, "bash", "-eo", "pipefail", "-c", marked).split(MARK)[1::2]
    assert [each.split() for each in printed] == [each.split() for each in stated]


def test_a_wrong_answer_in_the_manual_is_noticed(tmp_path):
    run_block(tmp_path, "echo unchecked\necho one \\\n  two  # prints: one   two\n")
    with pytest.raises(AssertionError):
        run_block(tmp_path, "echo one  # prints: two\n")


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_a_pages_commands_run(page, tmp_path):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.M | re.S)
    for language, text in blocks:
        if language == "toml" and (name := re.match(r"# (\S+\.toml)\n", text)):
            (tmp_path / name[1]).write_text(text, encoding="utf-8")
        elif language == "sh":
            need("bash", *["iverilog"] * ("icarus" in text or "iverilog" in text))
            need(*["verilator"] * ("verilator" in text))
            run_block(tmp_path, text)
    if script := "\n".join(text for language, text in blocks if language == "python"):
        run(tmp_path, sys.executable, "-c", script)


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_runs(example, tmp_path):
    run(tmp_path, sys.executable, str(example))


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    linked = {}
    for page in PAGES:
        targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text(encoding="utf-8"))
        linked[page] = {(page.parent / target).resolve() for target in targets}
        assert [path for path in linked[page] if not path.exists()] == []
    assert set(PAGES[1:]) <= linked[PAGES[0]]


def test_every_link_to_a_section_finds_its_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.M)
        return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}

    lost = [
        f"{page.name}: {file}#{anchor}"
        for page in PAGES
        for file, anchor in re.findall(
            r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text(encoding="utf-8")
        )
        if anchor not in anchors(page.parent / file if file else page)
    ]
    assert lost == []


def test_each_of_the_papers_circuits_is_made_as_its_row_says():
    page = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
    section = page.partition("## Each circuit and example")[2].partition("\n## ")[0]
    rows = re.findall(r"\| `([^`]+)` \|$", section, re.M)
    assert len(rows) > 20
    for code, *words in map(str.split, rows):
        manifest = command_line.run("show", code, *words, "--json").json
        for option in ("method", "form"):
            if f"--{option}" in words:
                assert manifest[option] == words[words.index(f"--{option}") + 1]
