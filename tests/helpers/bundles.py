"""Bundles whose testbenches are short, and running them."""

import subprocess
from unittest import mock

import majlogic
import support
from majlogic.export import testbench


def write(design, folder, words=48):
    """The bundle, with so many words in its testbench. Returns the manifest."""
    with mock.patch.object(testbench, "_MOST_WORDS", words):
        majlogic.generate(design, folder)
    return majlogic.manifest(design)


def run(folder, *command, status=0, **settings):
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=600, check=False, **settings
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def sources(manifest):
    return [manifest[part]["file"] for part in ("testbench", "encoder", "decoder")]


def icarus(folder, manifest, *flags, status=0):
    """The lines that the testbench prints."""
    support.need("iverilog")
    run(folder, "iverilog", "-g2005", *flags, "-o", "tb", *sources(manifest))
    return run(folder, "vvp", "-n", "tb", status=status).splitlines()
