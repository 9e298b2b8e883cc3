"""Error rates, and how fast they are measured. Each part prints a Markdown table.

    python benchmarks/curves.py [speed] [jobs] [deep] [iterative]

speed      words a second of processor time through encoder, channel, decoder and tally
jobs       the seconds of one command on one core and on two; run it on an idle machine
deep       the seconds of the manual's curve down to 1e-6, on two cores
iterative  what the Verilog of the DARC decoder makes of words with more than t errors
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator

import _script
import numpy as np

import majlogic
from majlogic.sim import stimulus
from majlogic.sim.curves import CHANNELS
from majlogic.sim.curves.choice import transmission
from majlogic.sim.engines import Bench

# At each level, about one word in a hundred is lost. A soft design's level is Eb/N0 in dB.
SPEED = [
    ("hamming-7-4", {}, 0.023),
    ("bch-15-7", {}, 0.03),
    ("golay-23-12", {}, 0.037),
    ("rm-31-16", {}, 0.027),
    ("ds-73-45", {}, 0.018),
    ("ds-73-45", {"soft": 4}, 4),
    ("darc", {}, 0.013),
    ("darc", {"method": "iterative"}, 0.013),
    ("rs-15-11", {}, 0.008),
    ("concat-120-44", {}, 0.035),
    ("dvb-rs", {}, 0.0022),
]


def speed(quick: bool) -> Iterator[_script.Row]:
    yield ["code", "method", "level", "words a second"]
    words = 2000 if quick else 100_000
    for name, options, level in SPEED[:1] if quick else SPEED:
        design = majlogic.design(name, **options)
        sender, rng = transmission(design), np.random.default_rng(0)
        channel = CHANNELS["gaussian" if "soft" in options else "bsc"]
        sender.send(channel, level, 10, rng)
        batch, start = min(words, (1 << 21) // sender.sent_bits), time.process_time()
        sent = sum(sender.send(channel, level, batch, rng).words for _ in range(words // batch))
        rate = float(f"{sent / (time.process_time() - start):.2g}")
        yield [f"`{name}`", design.method, level, round(rate)]


def jobs(quick: bool) -> Iterator[_script.Row]:
    yield ["jobs", "seconds", "processor seconds", "speed-up"]
    command = f"ds-73-45 --soft 4 --levels 4,5,6 --words {100 if quick else 2_000_000} --jobs"
    runs = [run_curve(f"{command} {count}") for count in (1, 2)]
    if runs[0][2] != runs[1][2]:
        raise SystemExit("two processes gave other figures than one")
    for count, (seconds, processor, _) in enumerate(runs, 1):
        yield [count, f"{seconds:.1f}", f"{processor:.1f}", f"{runs[0][0] / seconds:.2f}"]


def deep(quick: bool) -> Iterator[_script.Row]:
    yield ["command", "seconds", "processor seconds"]
    command = "hamming-7-4 --down-to 0.1" if quick else "ds-73-45 --soft 4 --down-to 1e-6 --jobs 2"
    yield [f"`curve {command}`", *map(round, run_curve(command)[:2])]


def run_curve(arguments: str) -> tuple[float, float, bytes]:
    """Run the command, and return its seconds, its processor seconds and its table."""
    before = os.times()
    table = subprocess.check_output([sys.executable, "-m", "majlogic", "curve", *arguments.split()])
    after = os.times()
    return after.elapsed - before.elapsed, sum(after[2:4]) - sum(before[2:4]), table


def iterative(quick: bool) -> Iterator[_script.Row]:
    yield ["errors", "words", "restored", "flagged", "wrong"]
    name, engine, words = ("ds-21-11", "amaranth", 1) if quick else ("darc", "verilator", 5000)
    design = majlogic.design(name, method="iterative")
    with Bench(majlogic.decoder(design), engine) as bench:
        for errors in range(design.t, design.t + (1 if quick else 6)):
            rng = np.random.default_rng(errors)
            sent = stimulus.messages(design, words, rng)
            received, _ = stimulus.damage(design, majlogic.encode(design, sent), errors, rng)
            decoded = bench.run(received).decoded
            if majlogic.decode(design, received).differences(decoded).size:
                raise SystemExit(f"the Verilog differs from the model at {errors} errors")
            right = (decoded.words == sent).all(axis=1)
            counts = (right & ~decoded.failed, decoded.failed, ~right & ~decoded.failed)
            yield [errors, words, *(f"{marks.mean():.2%}" for marks in counts)]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (speed, jobs, deep, iterative)}
    arguments = _script.parser(__doc__, parts).parse_args()
    for part in arguments.parts:
        _script.print_table(parts[part](arguments.quick))
