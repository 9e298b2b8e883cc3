"""Requests past the limits, and runs that are cut short."""

import signal
import subprocess
import sys
import time

import pytest
from command_line import PROGRAM

import majlogic

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and signals")

CAP = 512 << 20


def capped(*arguments, folder):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))

    return subprocess.run(
        [*PROGRAM, *arguments], cwd=folder, capture_output=True, text=True, preexec_fn=cap
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("show --poly x+1 --length 1000000000", "--length must be 2 to 65535"),
        ("show --poly x^99999999999+1 --length 15", "8192"),
        ("show hamming-1048575-1048555", "hamming-8191-8178"),
        ("generate bch-15-7 --width 1000000000 -o out", "--width must be 1 to 1024"),
        ("generate bch-15-7 --pipeline 1000000000 -o out", "--pipeline must be 0 to 64"),
        ("generate eg-8191-5812 --method multi-step -o out", "238,328 checks"),
        ("prove eg-8191-5812 --method multi-step", "238,328 checks"),
        ("synth eg-8191-5812 --method multi-step", "238,328 checks"),
        ("show huge.toml", "limit"),
        ("decode bch-15-7 huge.toml", "line 1"),
    ],
)
def test_a_request_past_a_limit_is_refused_under_a_memory_cap(arguments, message, tmp_path):
    with (tmp_path / "huge.toml").open("wb") as file:
        file.write(b"1" * (2 << 20))
        file.truncate(2 * CAP)
    result = capped(*arguments.split(), folder=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr.splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["huge.toml"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_command_leaves_the_folder_as_it_was(ending, tmp_path):
    majlogic.simulate("bch-15-7", "0" * 15, vcd=tmp_path / "wave.vcd")
    earlier = (tmp_path / "wave.vcd").read_text()
    command = [*PROGRAM, "simulate", "bch-15-7", "-", "--vcd", "wave.vcd"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as child:
        while len(list(tmp_path.iterdir())) < 2:
            assert child.poll() is None
            time.sleep(0.05)
        time.sleep(0.2)
        child.send_signal(ending)
        assert "Traceback" not in child.stderr.read()
    assert child.returncode == 128 + ending
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"wave.vcd": earlier}


INTERRUPTED = """
import sys
from majlogic.cli import main
from majlogic.hdl.counter import Counter

def interrupt(self, platform):
    raise KeyboardInterrupt

Counter.elaborate = interrupt
sys.exit(main(sys.argv[1:]))
"""


@pytest.mark.slow
def test_an_interruption_in_the_middle_of_a_core_prints_nothing(tmp_path):
    command = [sys.executable, "-c", INTERRUPTED, "generate", "rs-15-11", "-o", tmp_path / "core"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 130
    assert [line for line in done.stderr.splitlines() if not line.startswith("majlogic: ")] == []
