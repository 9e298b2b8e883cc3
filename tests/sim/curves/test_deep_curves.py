"""Long runs: when a point ends, who does the work, and what an interruption leaves."""

import csv
import os
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from command_line import PROGRAM, run

import majlogic
from majlogic import InputError
from majlogic.sim.curves import transmission, workers
from support import design

SWEEP = {"levels": [0.01, 0.05], "errors": 200, "seed": 5}


def _curve(**options):
    return majlogic.curve(design("bch-15-7"), **SWEEP | {"jobs": 1} | options)


def _rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_errors_lifts_the_limit_on_words_unless_words_gives_one():
    rare, common = _curve().curves[0].points
    assert rare.words > 200_000 > common.words
    assert 200 <= rare.tally.lost < 300
    assert [point.words for point in _curve(words=1234).curves[0].points] == [1234, 1234]


@pytest.mark.parametrize("channel", ["bsc", "erasure", "gaussian"])
@pytest.mark.parametrize("has_formula", [True, False])
def test_down_to_ends_at_the_first_level_that_is_surely_below(channel, has_formula, monkeypatch):
    if not has_formula:
        monkeypatch.setattr(
            transmission.BlockTransmission, "formula", transmission.Transmission.formula
        )
    curves = _curve(levels=None, errors=None, down_to=1e-3, channel=channel)
    *others, last = curves.curves[0].points[:: 1 if channel == "gaussian" else -1]
    assert last.word.high < 1e-3 <= min(point.word.high for point in others)
    assert min(point.tally.lost for point in others) >= 30
    assert others[0].word.value > 0.1


def test_the_soft_default_is_the_gaussian_channel():
    rows = run("curve", "ds-21-11", "--soft", 4, "--levels", 2, "--words", 10, "--json").json
    assert {row["channel"] for row in rows} == {"gaussian"}


def test_any_executor_gives_the_same_figures():
    with ThreadPoolExecutor(3) as pool:
        assert _curve(executor=pool, jobs=3) == _curve()


@pytest.mark.slow
def test_processes_give_the_same_figures(monkeypatch):
    alone = _curve()
    monkeypatch.setattr(workers, "_LocalWorkers", workers.Workers)
    assert _curve(jobs=2) == alone


@pytest.mark.slow
def test_a_dask_cluster_does_the_work_and_gives_the_same_figures():
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(host="127.0.0.1", **settings) as cluster:
        assert _curve(cluster=cluster.scheduler_address, jobs=None) == _curve()
        assert cluster.scheduler.n_tasks > 10


def test_an_interrupted_run_keeps_its_results_and_resumes_to_the_same(tmp_path, monkeypatch):
    whole, send, batches, lines = _curve(output=tmp_path / "whole.csv"), workers.send, [], []

    def interrupt_the_sixth(batch):
        batches.append(batch)
        if len(batches) == 6:
            raise KeyboardInterrupt
        return send(batch)

    monkeypatch.setattr(workers, "send", interrupt_the_sixth)
    with pytest.raises(KeyboardInterrupt):
        _curve(output=tmp_path / "rates.csv", echo=lines.append)
    (row,) = _rows(tmp_path / "rates.csv")
    assert int(row["words"]) == batches[5].start == int(lines[-1].split()[1])

    assert _curve(output=tmp_path / "rates.csv", resume=True) == whole
    assert batches[6] == batches[5]
    assert (tmp_path / "rates.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


def test_a_resumed_run_keeps_the_levels_that_it_was_not_asked_for(tmp_path):
    for level in (0.1234567891, 0.2):
        curves = _curve(levels=[level], output=tmp_path / "rates.csv", resume=True)
    assert [point.level for point in curves.curves[0].points] == [0.1234567891, 0.2]


def test_the_results_of_another_sweep_are_not_resumed(tmp_path):
    code, table = tmp_path / "link.toml", tmp_path / "rates.csv"
    code.write_text('name = "link"\npoly = "x^3+x+1"\nlength = 7\n')
    command = ("curve", code, "--levels", 0.1, "--words", 10, "-o", table, "--resume")
    assert run(*command).status == run(*command).status == 0
    before = table.read_text()
    assert "--seed 0" in run(*command, "--seed", 1).refusal
    assert "other design options" in run(*command, "--correct", 0).refusal
    code.write_text(code.read_text().replace("+x+", "+x^2+"))
    assert "another code" in run(*command).refusal
    assert table.read_text() == before
    table.write_text(before.replace("sum_flagged", "other"))
    assert "columns of counts" in run(*command).refusal


@pytest.mark.slow
@pytest.mark.parametrize("mine", ["rates.csv", "rates.png", "rates.pdf", "rates.svg"])
def test_a_users_file_is_replaced_only_with_force(mine, tmp_path):
    (tmp_path / mine).write_text("mine")
    sweep = {"levels": [0.2], "output": tmp_path / mine}
    with pytest.raises(InputError, match=f"{mine} would be replaced"):
        _curve(**sweep)
    assert (tmp_path / mine).read_text() == "mine"
    _curve(**sweep, force=True)
    _curve(**sweep)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs POSIX signals")
def test_ctrl_c_ends_the_program_and_its_workers_quietly(tmp_path):
    table = tmp_path / "rates.csv"
    command = [*PROGRAM, "curve", "bch-15-7", "--levels", "1e-9", "--errors", "1", "--jobs", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # A shell that runs the tests in the background has them ignore Ctrl-C.
    pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*command, "-o", table], start_new_session=True, **pipes) as child:
        try:
            while child.poll() is None and not (
                table.exists() and int(_rows(table)[0]["words"]) > 1e6
            ):
                time.sleep(0.1)
        finally:
            os.killpg(child.pid, signal.SIGINT)
        # The pipes close only when the workers have gone too.
        out, err = child.communicate(timeout=50)
    assert (child.returncode, "Traceback" in err) == (130, False), err
    assert out.split()[-7] == _rows(table)[0]["words"]
