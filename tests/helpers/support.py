"""What many tests need."""

import json
import os
from functools import cache
from pathlib import Path

import pytest

import majlogic
from majlogic.sim import tools

ROOT = Path(__file__).resolve().parents[2]

# The circuits that the papers draw, as a code and a method.
NAMED_CIRCUITS = [
    ("bch-15-7", "one-step"),
    ("mlen-15-4", "one-step"),
    ("ds-21-11", "one-step"),
    ("ds-73-45", "one-step"),
    ("hamming-7-4", "multi-step"),
    ("hamming-7-4", "scr"),
    ("rm-31-16", "multi-step"),
    ("rm-31-16", "scr"),
    ("bch-15-5", "one-step"),
    ("bch-15-5", "multi-step"),
    ("golay-23-12", "scr"),
    ("golay-23-12", "scr-trap"),
    ("cyclic-21-8", "common-symbol"),
]


def shared_path(path):
    """A reference file in the folder beside the project. Without it, the test is skipped."""
    file = ROOT.parent / "shared" / path
    if not file.exists():
        pytest.skip(f"the reference file {path} is not beside the project")
    return file


def shared(path):
    """The values in a JSON reference file."""
    return json.loads(shared_path(path).read_text(encoding="utf-8"))


def need(*programs):
    """Skip the test where a program is absent. In CI that is a failure."""
    for program in programs:
        if not tools.locate(program):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


@cache
def design(code=None, **options):
    return majlogic.design(code, **options)
