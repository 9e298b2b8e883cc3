"""Our cores beside the peers on the iCE40 HX8K: prints the tables and redraws the plot.

    python benchmarks/performance.py [TEXT...]

Each core is first seen to decode, against its model in Icarus. With TEXT, only the designs whose
names hold it are measured, and the plot is left alone.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from matplotlib import rc_context
from matplotlib.figure import Figure

import majlogic
from majlogic.gen.architecture import Estimate
from majlogic.gen.designer import architecture

PLOT = Path(__file__).resolve().parent.parent / "docs" / "images" / "throughput.svg"
SEEDS = (1, 2, 3)


class Peer(NamedTuple):
    """As measured with the same tools and device. `bits` are those of a message."""

    name: str
    bits: int
    check_bits: int
    cells: int
    brams: int
    mhz: float
    clocks: int
    efficiency: float


BCH_7 = Peer("bch_verilog (15,7)", 7, 8, 71, 0, 226, 16, 1.39)
BCH_11 = Peer("bch_verilog (21,11)", 11, 10, 72, 0, 182, 21, 1.32)
BCH_12 = Peer("bch_verilog (27,12)", 12, 15, 310, 0, 141, 28, 0.194)
BCH_16 = Peer("bch_verilog (31,16)", 16, 15, 297, 0, 122, 32, 0.206)
BCH_45 = Peer("bch_verilog (73,45)", 45, 28, 474, 0, 128, 73, 0.167)
BCH_45_WIDE = Peer("bch_verilog (73,45), 8 bits a clock", 45, 28, 1729, 0, 124, 11, 0.293)
BCH_64 = Peer("bch_verilog (78,64), 4 bits a clock", 64, 14, 434, 0, 206, 21, 1.44)
BCH_191 = Peer("FEC BCH (255,191)", 191, 64, 857, 1, 158, 255, 0.138)
BCH_191_WIDE = Peer("bch_verilog (255,191), 3 bits a clock", 191, 64, 1632, 0, 131, 85, 0.180)
BCH_P25 = Peer("bch_verilog (63,16)", 16, 47, 749, 0, 132, 86, 0.033)
NAND_4 = Peer("bch_verilog (4148,4096), 8 bits a clock", 4096, 52, 1949, 0, 148, 520, 0.599)
NAND_8 = Peer("bch_verilog (4200,4096), 8 bits a clock", 4096, 104, 3699, 0, 143, 526, 0.301)
RS_188 = Peer("FEC RS (204,188)", 1504, 128, 2125, 3, 104, 204, 0.362)
RS_239 = Peer("FEC RS (255,239)", 1912, 128, 2104, 3, 114, 255, 0.405)
RS_223 = Peer("FEC RS (255,223)", 1784, 256, 3892, 3, 102, 255, 0.183)
RS_514 = Peer("FEC RS (544,514)", 5140, 300, 4568, 13, 101, 544, 0.208)
GOLAY = Peer("FEC Golay (24,12), Chase on 4", 12, 12, 1758, 16, 120, 24, 0.034)
SECDED_32 = Peer("OpenTitan (39,32)", 32, 7, 132, 0, 159, 1, 38.6)
SECDED_64 = Peer("OpenTitan (72,64)", 64, 8, 249, 0, 123, 1, 31.7)


class Row(NamedTuple):
    code: str
    options: dict[str, Any]
    peer: Peer

    @property
    def label(self) -> str:
        flags = (f"--{name} {value}".removesuffix(" True") for name, value in self.options.items())
        return " ".join([self.code, *flags]).replace("_", "-")


PARALLEL = {"form": "parallel"}
COMBINATIONAL = {"ports": "plain", "pipeline": 0}
ROWS = [
    Row("secded-39-32", COMBINATIONAL, SECDED_32),
    Row("secded-72-64", COMBINATIONAL, SECDED_64),
    Row("dected-79-64", {}, BCH_64),
    Row("ols-96-64", PARALLEL, BCH_64),
    Row("bch-15-7", PARALLEL, BCH_7),
    Row("ds-73-45", PARALLEL, BCH_45_WIDE),
    Row("bch-15-7", {"width": 1}, BCH_7),
    Row("ds-21-11", {"width": 1}, BCH_11),
    Row("golay-23-12", {"width": 1}, BCH_12),
    Row("rm-31-16", {"width": 1}, BCH_16),
    Row("ds-73-45", {"width": 1}, BCH_45),
    Row("ds-273-191", {"width": 1}, BCH_191),
    Row("ds-273-191", {"width": 8}, BCH_191_WIDE),
    Row("bch-255-191", {"width": 1}, BCH_191),
    Row("bch-255-191", {"width": 8}, BCH_191_WIDE),
    Row("p25-nid", {"width": 1}, BCH_P25),
    Row("nand-512-4", {"width": 8}, NAND_4),
    Row("nand-512-8", {"width": 8}, NAND_8),
    Row("dvb-rs", {}, RS_188),
    Row("dvb-rs", {"ports": "axi"}, RS_188),
    Row("rs-255-239", {}, RS_239),
    Row("rs-255-239", {"width": 4}, RS_239),
    Row("ccsds-tm", {}, RS_223),
    Row("kp4", {}, RS_514),
    Row("golay24", {"soft": 4}, GOLAY),
    Row("golay24", {"soft": 4, "false_accept": 1}, GOLAY),
]


class Result(NamedTuple):
    row: Row
    check_bits: int
    bits: int
    clocks: int
    latency: int
    streaming: Any
    """The cost with the status in use and `m_axis_tready` tied high."""
    stalling: Any
    """The cost with backpressure as well."""
    estimate: Estimate | None
    """What `find` would print. It offers no soft decoder."""

    def rate(self, cost: Any) -> float:
        return self.bits / self.clocks * cost.fmax_mhz

    def efficiency(self, cost: Any) -> float:
        return self.rate(cost) / cost.cells


def measure(row: Row) -> Result:
    design = majlogic.design(row.code, optimize="speed", **row.options)
    report = majlogic.campaign(design, engine="icarus", words=24)
    code, size = design.code, design.code.alphabet.bits
    costs = (
        majlogic.synthesize(design, bare=True, connect=ports, seed=SEEDS)
        for ports in (["status"], ["status", "backpressure"])
    )
    timing = report.cycles_per_word, report.latency
    estimate = None if design.options.soft else architecture(design).forecast(design)
    return Result(row, (code.n - code.k) * size, code.k * size, *timing, *costs, estimate)


def table(heading: str, rows: list[list[object]]) -> None:
    print(f"| {heading} |\n" + "|---" * len(rows[0]) + "|")
    print(*("| " + " | ".join(map(str, cells)) + " |" for cells in rows), "", sep="\n")


def against_the_peer(result: Result) -> list[object]:
    peer, cost = result.row.peer, result.streaming
    ours = result.efficiency(cost)
    return [
        *(f"`{result.row.label}`", cost.cells, f"{cost.fmax_mhz:.0f}", f"{ours:.3g}"),
        *(peer.name, f"{peer.efficiency:.3g}", f"{ours / peer.efficiency:.3g}"),
        *(f"{cost.brams} / {peer.brams}", f"{result.check_bits} / {peer.check_bits}"),
        *(result.clocks, result.latency),
    ]


def with_backpressure(result: Result) -> list[object]:
    cost = result.stalling
    ours = result.efficiency(cost)
    return [
        *(f"`{result.row.label}`", cost.cells, cost.brams, f"{cost.fmax_mhz:.0f}", f"{ours:.3g}"),
        f"{ours / result.efficiency(result.streaming):.0%}",
        f"{ours / result.row.peer.efficiency:.3g}",
    ]


def estimate_errors(results: list[Result]) -> list[list[object]]:
    """How far the estimates lie from the placed cores, as shares of those."""
    errors = {
        "cells": {r.row.label: r.estimate.cells / r.streaming.cells - 1 for r in results},
        "MHz": {r.row.label: r.estimate.fmax_mhz / r.streaming.fmax_mhz - 1 for r in results},
    }
    return [
        [
            figure,
            f"{median(map(abs, shares.values())):.0%}",
            *(f"{shares[x]:+.0%}, `{x}`" for x in (f(shares, key=shares.get) for f in (min, max))),
        ]
        for figure, shares in errors.items()
    ]


def report(results: list[Result]) -> None:
    table(
        "design | cells | MHz | efficiency | peer | its efficiency | ratio "
        "| block RAMs, ours / its | check bits, ours / its | clocks a word | latency",
        list(map(against_the_peer, results)),
    )
    if streams := [result for result in results if result.row.options != COMBINATIONAL]:
        table(
            "design | cells | block RAMs | MHz | efficiency | share kept | ratio",
            list(map(with_backpressure, streams)),
        )
    if estimated := [result for result in results if result.estimate]:
        table("estimate | median error | lowest | highest", estimate_errors(estimated))


def plot(results: list[Result]) -> None:
    """Each point has its design's number, and a line leads from the core to its peer."""
    figure = Figure(figsize=(12, 6), layout="constrained")
    axes = figure.subplots()
    for number, result in enumerate(results, 1):
        peer = result.row.peer
        ours, stalling = ((c.cells, result.rate(c)) for c in (result.streaming, result.stalling))
        theirs = peer.cells, peer.bits / peer.clocks * peer.mhz
        axes.plot(*zip(ours, theirs, strict=True), color="0.8", linewidth=0.8, zorder=0)
        axes.plot(*zip(ours, stalling, strict=True), color="C0", linewidth=0.8, zorder=0)
        axes.scatter(*ours, 110, color="C0", zorder=2)
        axes.text(*ours, str(number), color="white", size=6.5, ha="center", va="center_baseline")
        axes.scatter(*stalling, 20, edgecolors="C0", facecolors="white")
        axes.scatter(*theirs, 20, marker="s", color="C3", zorder=4)
    names = ["majlogic", "majlogic with backpressure", "peer"]
    axes.legend(axes.collections[:3], names, loc="lower right")
    key = "\n".join(f"{number}: {result.row.label}" for number, result in enumerate(results, 1))
    axes.text(1.02, 1, key, transform=axes.transAxes, va="top", size=8, linespacing=1.7)
    axes.set(xscale="log", yscale="log", xlabel="logic cells", ylabel="message Mbit/s")
    axes.set_title("Throughput against cells on the iCE40 HX8K")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "majlogic"}):
        figure.savefig(PLOT, metadata={"Date": None})


if __name__ == "__main__":
    texts = ["secded-39-32"] if sys.argv[1:] == ["--quick"] else sys.argv[1:] or [""]
    wanted = [row for row in ROWS if any(text in row.label for text in texts)]
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(measure, wanted))
    report(results)
    if wanted == ROWS:
        plot(results)
