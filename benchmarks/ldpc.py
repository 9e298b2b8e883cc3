"""LDPC codes. Each part prints a Markdown table.

rates   word error rates beside floating-point sum-product, and the speed of `curve`
curves  the same over a range of noise; redraws docs/images/ldpc.png
noise   the share of pure noise that min-sum accepts with no test for it
choice  min-sum beside the certified decoders on small random matrices, and which is chosen
ice40   the WiMAX decoder on an HX8K, beside the best open core
ecp5    the Wi-Fi decoder with 81 lanes on an ECP5
scale   the time and memory of `generate`, for presets and for far larger matrices. The memory is
        never less than this script's own, which a child inherits
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from _script import Row, parser, print_table
from matplotlib.figure import Figure
from numba import njit
from sparse_codes import alist, random_rows, written

import majlogic
from majlogic.sim import stimulus
from majlogic.sim.engines import Bench
from majlogic.sim.models import model

PLOT = Path(__file__).resolve().parents[1] / "docs" / "images" / "ldpc.png"
POINTS = [
    ("ccsds-tc-128-64", 5, 4.5),
    ("ccsds-tc-512-256", 5, 3.25),
    ("ccsds-ar4ja-2048-1024", 5, 2),
    ("wifi-648-324", 5, 2.5),
    ("wifi-1944-1620", 5, 3.75),
    ("ft8-174-91", 5, 3.75),
    ("wimax-576-288", 4, 2.75),
]
PEER_EFFICIENCY = 0.00060
"""That of dshekhalev/FEC's WiMAX (576,288) decoder at 10 passes, with the same tools."""


def samples(design: majlogic.Design, decibels: float, words: int) -> tuple[np.ndarray, float]:
    """Random codewords as +1 and -1 with Gaussian noise, and the noise's variance."""
    code, rng = design.code, np.random.default_rng(0)
    sent = majlogic.encode(design, stimulus.messages(design, words, rng))
    variance = code.n / (2 * code.k * 10 ** (decibels / 10))
    return 1 - 2.0 * sent + variance**0.5 * rng.standard_normal(sent.shape), variance


def noise_words(design: majlogic.Design, words: int) -> np.ndarray:
    drawn = np.random.default_rng(0).normal(0, (np.pi / 2) ** 0.5, (words, design.code.n))
    return design.word.alphabet.quantise(drawn)


@njit
def sum_product_loses(ratios: np.ndarray, starts: np.ndarray, columns: np.ndarray) -> bool:
    """Whether 50 layered passes miss the word of zeros. Floating point treats all words alike."""
    messages, tangents = np.zeros(len(columns)), np.zeros(len(columns))
    for _ in range(50):
        for row in range(len(starts) - 1):
            product = 1.0
            for edge in range(starts[row], starts[row + 1]):
                ratios[columns[edge]] -= messages[edge]
                tangents[edge] = 1 - 2 / (1 + np.exp(ratios[columns[edge]])) or 1e-30
                product *= tangents[edge]
            for edge in range(starts[row], starts[row + 1]):
                others = min(max(product / tangents[edge], 1e-15 - 1), 1 - 1e-15)
                messages[edge] = np.log((1 + others) / (1 - others))
                ratios[columns[edge]] += messages[edge]
        for row in range(len(starts) - 1):
            odd = False
            for edge in range(starts[row], starts[row + 1]):
                odd ^= ratios[columns[edge]] < 0
            if odd:
                break
        if not odd:
            break
    return bool(ratios.min() <= 0)


def sum_product(design: majlogic.Design, decibels: float, errors: int) -> tuple[int, int]:
    """The words lost and sent. It stops after so many errors, or 4 million edges for each."""
    code, rng, rows = design.code, np.random.default_rng(0), design.code.matrix.split(1).layers
    starts = np.cumsum([0, *map(len, rows)])
    columns = np.array([column for row in rows for column, _ in row])
    variance, lost, words = code.n / (2 * code.k * 10 ** (decibels / 10)), 0, 0
    while lost < errors and words * len(columns) < 4e6 * errors:
        ratios = np.zeros(code.matrix.columns)
        ratios[code.sent] = rng.normal(1, variance**0.5, code.n) * 2 / variance
        lost, words = lost + sum_product_loses(ratios, starts, columns), words + 1
    return lost, words


def our_curve(design: majlogic.Design, levels: list[float], **limits: int) -> Any:
    return majlogic.curve(design, channel="gaussian", levels=levels, jobs=1, **limits).curves[0]


def rates(quick: bool) -> Iterator[Row]:
    yield ["code", "bits", "Eb/N0", "words", "lost", "passes", "words a second", "sum-product"]
    for name, soft, decibels in POINTS[: 1 if quick else None]:
        design = majlogic.design(name, soft=soft)
        passes = model(design).passes(
            design.word.alphabet.quantise(samples(design, decibels, 500)[0])
        )
        start = time.process_time()
        (point,) = our_curve(design, [decibels], errors=1 if quick else 100).points
        speed = int(float(f"{point.words / (time.process_time() - start):.2g}"))
        lost, words = sum_product(design, decibels, 1 if quick else 30)
        figures = point.words, f"{point.word.value:.1e}", f"{passes.mean():.1f}", speed
        yield [f"`{name}`", soft, decibels, *figures, f"{lost / words:.1e} ({lost} lost)"]


def curves(quick: bool) -> Iterator[Row]:
    yield ["code", "Eb/N0", "min-sum", "sum-product"]
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes, errors = figure.subplots(), 1 if quick else 30
    for number, (name, soft, last) in enumerate(POINTS[: 1 if quick else 5]):
        design = majlogic.design(name, soft=soft)
        step = 0.25 if design.code.n > 1000 else 0.5
        levels = [last - step * before for before in (3, 2, 1, 0)]
        ours = [point.word.value for point in our_curve(design, levels, errors=errors).points]
        counts = [sum_product(design, level, errors) for level in levels]
        # Fewer than five lost words say too little to be drawn.
        floating = [lost / words if lost >= 5 else np.nan for lost, words in counts]
        axes.semilogy(levels, ours, "o-", color=f"C{number}", label=name)
        axes.semilogy(levels, floating, "x:", color=f"C{number}")
        for level, *both in zip(levels, ours, floating, strict=True):
            yield [f"`{name}`", level, *(f"{rate:.1e}" for rate in both)]
    axes.set(xlabel="Eb/N0 in dB", ylabel="word error rate")
    axes.set_title("5-bit min-sum, 20 passes (solid); floating-point sum-product, 50 (dotted)")
    axes.grid(which="both", color="0.92")
    figure.legend(loc="outside lower center", ncols=3)
    if not quick:
        figure.savefig(PLOT, dpi=90)


def random_design(folder: Path, n: int, checks: int, **options: Any) -> majlogic.Design:
    """The design of a random matrix with three ones in most columns."""
    return majlogic.design(written(folder, "h.alist", alist(random_rows(n, checks), n)), **options)


def noise(quick: bool) -> Iterator[Row]:
    yield ["n", "check bits", *(f"{bits} bits" for bits in (2, 4, 6))]
    sizes = [(96, 48), (48, 24), (72, 48), (192, 48), (384, 48), (128, 64)]
    with tempfile.TemporaryDirectory() as folder:
        for n, checks in sizes[: 1 if quick else None]:
            options = {"method": "min-sum", "passes": 64, "false_accept": 1}
            designs = (random_design(Path(folder), n, checks, soft=b, **options) for b in (2, 4, 6))
            answers = (majlogic.decode(d, noise_words(d, 100 if quick else 5000)) for d in designs)
            yield [n, checks, *(f"{1 - answer.failed.mean():.2g}" for answer in answers)]


def choice(quick: bool) -> Iterator[Row]:
    yield ["n", "check bits", "input", "min-sum", "certified", "its method", "chosen"]
    with tempfile.TemporaryDirectory() as folder:
        for n, checks in [(32, 16), (48, 24), (64, 32), (96, 48)][: 1 if quick else None]:
            for soft, decibels in ((None, 7), (4, 4.5))[: 1 if quick else None]:
                # A mask keeps min-sum out, and changes no error rate.
                designs = [
                    random_design(Path(folder), n, checks, soft=soft, **options)
                    for options in ({"method": "min-sum"}, {"mask": 1}, {})
                ]
                found = (our_curve(d, [decibels], words=3000).points[0] for d in designs[:2])
                lost = (f"{point.word.value:.1e}" for point in found)
                yield [n, checks, soft or "hard", *lost, designs[1].method, designs[2].method]


def simulated(design: majlogic.Design, decibels: float, words: int, engine: str) -> list[float]:
    """The clocks a word of the exported Verilog, on noise and on words of the channel."""
    channel = design.word.alphabet.quantise(samples(design, decibels, words)[0])
    with Bench(majlogic.decoder(design), engine) as bench:
        runs = [bench.run(values) for values in (noise_words(design, 4), channel)]
    if len(majlogic.decode(design, channel).differences(runs[1].decoded)):
        raise SystemExit("the Verilog differs from the model")
    return [runs[0].cycles_per_word, runs[1].clocks / words]


def ice40(quick: bool) -> Iterator[Row]:
    yield ["ports", "cells", "block RAMs", "MHz", "clocks", "Mbit/s", "ratio", "at 3 dB: Mbit/s"]
    if quick:
        design = majlogic.design("ccsds-tc-128-64", soft=4, passes=2, lanes=2)
        yield ["not placed", "", "", "", simulated(design, 3, 2, "icarus")[0], "", "", ""]
        return
    design = majlogic.design("wimax-576-288", soft=4, passes=10, optimize="speed")
    worst, mean = simulated(design, 3, 1000, "verilator")
    for title, more in (("always ready", []), ("backpressure", ["backpressure"])):
        cost = majlogic.synthesize(design, bare=True, connect=["status", *more], seed=(1, 2, 3))
        rate = design.code.k * cost.fmax_mhz / worst
        figures = (rate, rate / cost.cells / PEER_EFFICIENCY, rate * worst / mean)
        yield [
            title,
            cost.cells,
            cost.brams,
            round(cost.fmax_mhz),
            worst,
            *map("{:.1f}".format, figures),
        ]
    (point,) = our_curve(design, [3], errors=100).points
    print(f"\nAt 3 dB it loses {point.word.value:.1e} of its words.")


def ecp5(quick: bool) -> Iterator[Row]:
    yield ["cells", "block RAMs", "MHz", "clocks", "Mbit/s", "at 4 dB: Mbit/s"]
    if quick:
        return
    options = {"soft": 5, "lanes": 81, "passes": 10, "width": 27, "target": "ecp5"}
    design = majlogic.design("wifi-1944-1620", **options)
    worst, mean = simulated(design, 4, 200, "verilator")
    cost = majlogic.synthesize(design, "ecp5-85f", bare=True, connect=["status", "backpressure"])
    speeds = (f"{design.code.k * cost.fmax_mhz / clocks:.0f}" for clocks in (worst, mean))
    yield [cost.cells, cost.brams, round(cost.fmax_mhz), worst, *speeds]


def scale(quick: bool) -> Iterator[Row]:
    yield ["code", "status", "CPU seconds", "MiB"]
    with tempfile.TemporaryDirectory() as scratch:
        folder, codes = Path(scratch), ["ft8-174-91"]
        if not quick:
            codes += ["wifi-1944-1620", "ccsds-ar4ja-2048-1024", "ccsds-c2-8160-7136"]
            layers = map(dict, majlogic.design("wifi-1944-972").code.matrix.layers)
            rows = (
                " ".join(str(10 * x[at] if at in x else -1) for at in range(24)) for x in layers
            )
            codes.append(written(folder, "wifi-19440.qc", "24 12 810\n" + "\n".join(rows)).name)
            for n in (20_000, 64_000):
                codes.append(
                    written(folder, f"random-{n}.alist", alist(random_rows(n, n // 2), n)).name
                )
        for number, code in enumerate(codes):
            command = [sys.executable, "-m", "majlogic", "generate", code, "--soft", "5"]
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            child = subprocess.Popen([*command, "-o", f"bundle{number}"], cwd=folder, **quiet)
            _, status, usage = os.wait4(child.pid, 0)
            seconds = f"{usage.ru_utime + usage.ru_stime:.1f}"
            yield [f"`{code}`", os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss >> 10]


PARTS = {part.__name__: part for part in (rates, curves, noise, choice, ice40, ecp5, scale)}

if __name__ == "__main__":
    arguments = parser(__doc__, PARTS).parse_args()
    for part in arguments.parts:
        print_table(PARTS[part](arguments.quick))
