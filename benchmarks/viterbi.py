"""Convolutional codes. Each part prints a Markdown table.

rates      bit error rates at the default traceback and at the deepest, and the speed of `curve`
ice40      decoders on an HX8K, beside the best open core
endurance  one frame of 10^8 bits through the Verilog in Verilator, against the model
"""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from _script import Row, parser, print_table

import majlogic
from majlogic.gen import limits
from majlogic.gen.options import command_words
from majlogic.hdl.cores import decoder
from majlogic.hdl.verilog import convert
from majlogic.sim import tools
from majlogic.sim.curves.channels import CHANNELS
from majlogic.sim.models.viterbi import StreamDecoder, StreamEncoder

POINTS = [("ccsds-conv", 3), ("dvb-s-3-4", 4), ("dvb-s-7-8", 5), ("conv-23-35", 4)]
POINTS += [("conv-133-171-165", 2.5), ("conv-561-753", 2.5)]

FULL_RATE = {"soft": 4, "width": 2, "optimize": "speed"}
CORES: list[tuple[str, dict[str, Any], bool]] = [
    ("ccsds-conv", FULL_RATE, False),
    ("ccsds-conv", FULL_RATE, True),
    ("ccsds-conv", {"soft": 4, "optimize": "area"}, True),
    ("dvb-s-3-4", FULL_RATE, True),
]
"""Each has a code, its options, and whether it is measured with backpressure."""

PEER_EFFICIENCY = 0.0337
"""That of dshekhalev/FEC's decoder of constraint length 7, with the same tools."""

PIECE = 1 << 20


def rates(quick: bool) -> Iterator[Row]:
    yield ["code", "Eb/N0", "traceback", "bit error rate", f"at {limits.TRACEBACK:,}", "Mbit/s"]
    for name, decibels in POINTS[:1] if quick else POINTS:
        design, words = majlogic.design(name, soft=4), 20 if quick else 10_000
        majlogic.decode(design, "1 1")  # The model's kernel is loaded before the clock starts.
        start = time.process_time()
        # A curve of a soft design measures the hard one too, so both count as work.
        usual, hard = majlogic.curve(design, levels=[decibels], words=words, jobs=1).curves
        bits = words * (usual.message_bits + hard.message_bits)
        speed = bits / (time.process_time() - start) / 1e6
        deep = majlogic.design(name, soft=4, traceback=limits.TRACEBACK)
        best = majlogic.curve(deep, levels=[decibels], words=words, jobs=1).curves[0]
        errors = (f"{each.points[0].bit.value:.2e}" for each in (usual, best))
        yield [f"`{name}`", decibels, design.plan.traceback, *errors, f"{speed:.1f}"]


def stream(design: majlogic.Design, bits: int, stalls: int = 0) -> tuple[int, list[int]]:
    """Send a noisy frame through the Verilog, and require the model's bits and status.

    Returns the clocks from the first bit to the last, and the wrong bits in each piece.
    """
    code, lanes, rng = design.code, design.width, np.random.default_rng(0)
    sender, golden = StreamEncoder(code), StreamDecoder(design.plan)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "dut.v").write_text(convert(decoder(design), "dut"))
        shutil.copy(Path(__file__).with_name("viterbi_stream.cpp"), folder)
        build = ("--cc", "--exe", "--build", "-O3", "-MAKEFLAGS", "OPT_FAST=-O2")
        tools.run("verilator", *build, "dut.v", "viterbi_stream.cpp", folder=folder)
        messages, expected, spare = [], [], np.zeros(0, np.int8)
        with (folder / "beats").open("wb") as beats:
            for start in range(0, bits, PIECE):
                message = rng.integers(0, 2, min(PIECE, bits - start), np.uint8)
                values = CHANNELS["gaussian"].soft_values(sender.push(message), 4, 3, 0.5, rng)
                values = np.concatenate([spare, values])
                values, spare = np.split(values, [len(values) - len(values) % lanes])
                beats.write(((values.reshape(-1, lanes) & 15) @ [16, 1][-lanes:]).astype("u1").data)
                messages.append(message)
                expected.append(golden.push(values))
        expected.append(golden.finish())
        with (folder / "beats").open("rb") as beats:
            program = [folder / "obj_dir" / "Vdut", str(stalls)]
            done = subprocess.run(program, stdin=beats, capture_output=True, check=True)
    clocks, failed, errors = map(int, done.stderr.split())
    given = np.frombuffer(done.stdout, np.uint8)
    if (failed, errors) != golden.status() or not np.array_equal(given, np.concatenate(expected)):
        raise SystemExit(f"the decoder of {code.name} differs from its model")
    pieces = np.split(given, range(PIECE, bits, PIECE))
    return clocks, [int((a != b).sum()) for a, b in zip(pieces, messages, strict=True)]


def ice40(quick: bool) -> Iterator[Row]:
    yield ["design", "backpressure", "cells", "RAMs", "MHz", "clocks a bit", "efficiency", "ratio"]
    for name, options, stalls in [("conv-7-5", FULL_RATE, False)] if quick else CORES:
        design, bits = majlogic.design(name, **options), 96_000
        clocks = stream(design, bits)[0] / bits
        connect = ["status", "backpressure"] if stalls else ["status"]
        cost = majlogic.synthesize(
            design, bare=True, connect=connect, seed=1 if quick else (1, 2, 3)
        )
        efficiency = (cost.fmax_mhz or 0) / clocks / cost.cells
        yield [
            f"`{' '.join([name, *command_words(options)])}`",
            "yes" if stalls else "no",
            *(cost.cells, cost.brams, f"{cost.fmax_mhz:.0f}", f"{clocks:.2f}"),
            *(f"{efficiency:.4f}", f"{efficiency / PEER_EFFICIENCY:.2f}"),
        ]


def endurance(quick: bool) -> Iterator[Row]:
    yield ["bits", "stalls", "clocks", "bit error rate, first half", "second half"]
    design = majlogic.design("conv-7-5" if quick else "ccsds-conv", **FULL_RATE)
    for bits, stalls in [(2 * PIECE, 64)] if quick else [(96 * PIECE, 0), (4 * PIECE, 64)]:
        clocks, wrong = stream(design, bits, stalls)
        halves = (f"{2 * sum(half) / bits:.2e}" for half in np.split(np.array(wrong), 2))
        yield [bits, f"{stalls / 256:.0%}", clocks, *halves]


PARTS = {"rates": rates, "ice40": ice40, "endurance": endurance}

if __name__ == "__main__":
    arguments = parser(__doc__, PARTS).parse_args()
    for part in arguments.parts[:1] if arguments.quick else arguments.parts:
        print_table(PARTS[part](arguments.quick))
