"""Each benchmark still runs, on the one tiny row of its `--quick`."""

import re
import subprocess
import sys

import pytest

from support import ROOT, need

SCRIPTS = sorted((ROOT / "benchmarks").glob("[!_]*.py"))


@pytest.mark.slow
@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_a_benchmark_prints_its_quick_row(script, tmp_path):
    need("iverilog", "verilator", "icebox_vlog")
    command = [sys.executable, script, "--quick"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"\d", done.stdout.strip().splitlines()[-1])
