"""Soft decisions on the Gaussian channel, with --soft 4. Each part prints a Markdown table.

rates    the noise that is accepted and the words that are lost, with and without the noise test
cost     cores on an iCE40 HX8K, with and without the noise test
trials   p25-nid with Chase's default trials, beside plain ones
input    what the width and the level of the soft values do to the rate
verilog  one point of the ds-273-191 curve from the exported Verilog, with its clocks a word
scaling  min-sum with its messages scaled otherwise
choice   min-sum beside chase where both fit, and which is chosen
"""

from collections.abc import Iterator
from dataclasses import replace

import _script
import numpy as np
from soft_words import gaussian, noise

import majlogic
from majlogic.sim.engines import Bench

RATES = [
    ("rm-32-6", 4, 100_000),
    ("golay24", 4, 100_000),
    ("pocsag", 4.5, 50_000),
    ("ds-73-45", 4, 100_000),
    ("ds-273-191", 3.5, 50_000),
]
ONE_STEP = [
    ("ds-7-3", 6, 100_000),
    ("eg-15-7", 5, 100_000),
    ("mlen-15-4", 5, 100_000),
    ("ds-21-11", 4.5, 100_000),
    ("mlen-31-5", 4, 50_000),
    ("eg-63-13", 4, 20_000),
    ("eg-63-37", 3.5, 50_000),
    ("ds-73-45", 3.5, 50_000),
    ("ds-273-191", 3.25, 10_000),
]
CORES = ["rm-32-6", "concat-49-9", "golay24", "ds-273-191"]


def points(rows: list[tuple[str, float, int]], quick: bool) -> list[tuple[str, float, int]]:
    return [(*rows[0][:2], 100)] if quick else rows


def share(flags: np.ndarray) -> str:
    return f"{flags.mean():.2g}"


def lost(design: majlogic.Design, decibels: float, words: int, gain: float = 1) -> str:
    messages, _, values = gaussian(design, decibels, words, gain=gain)
    decoded = majlogic.decode(design, values)
    return share(decoded.failed | (decoded.words != messages).any(axis=1))


def rates(quick: bool) -> Iterator[_script.Row]:
    yield [
        *("code", "Eb/N0", "noise, hard", "noise, soft"),
        *("lost, hard", "lost, soft", "not flagged", "lost, no test"),
    ]
    for name, decibels, words in points(RATES, quick):
        soft, hard = majlogic.design(name, soft=4), majlogic.design(name)
        messages, _, values = gaussian(soft, decibels, words)
        static = noise(soft.code.n, 4, words // 10)
        by_soft, by_hard = majlogic.decode(soft, values), majlogic.decode(hard, 1 * (values < 0))
        wrong, hard_wrong = ((each.words != messages).any(axis=1) for each in (by_soft, by_hard))
        yield [
            *(f"`{name}`", f"{decibels} dB"),
            share(~majlogic.decode(hard, 1 * (static < 0)).failed),
            share(~majlogic.decode(soft, static).failed),
            *map(share, (by_hard.failed | hard_wrong, by_soft.failed | wrong)),
            share(wrong & ~by_soft.failed),
            lost(majlogic.design(name, soft=4, false_accept=1), decibels, words),
        ]


def cost(quick: bool) -> Iterator[_script.Row]:
    yield ["code", "method", "cells", "RAMs", "MHz", "no test: cells", "RAMs", "MHz"]
    for name in ["mlen-7-3"] if quick else CORES:
        both = [majlogic.design(name, soft=4, false_accept=each) for each in (None, 1)]
        costs = [majlogic.synthesize(each, bare=True, connect=["status"]) for each in both]
        figures = [each for c in costs for each in (c.cells, c.brams, round(c.fmax_mhz))]
        yield [f"`{name}`", both[0].method, *figures]


def trials(quick: bool) -> Iterator[_script.Row]:
    yield ["options", "trials", "clocks a word", "lost at 3.5 dB"]
    for options in [{}] if quick else [{}, {"weakest": 6}, {"weakest": 8}]:
        design = majlogic.design("p25-nid", soft=4, **options)
        clocks = majlogic.decoder(design).cycles_per_word
        yield [
            options or "default",
            design.plan.trials,
            clocks,
            lost(design, 3.5, 10 if quick else 5000),
        ]


def input_(quick: bool) -> Iterator[_script.Row]:
    gains = (0.25, 0.5, 1, 2, 4)
    yield ["bits", *(f"x {gain:g}" for gain in gains)]
    for bits in (2,) if quick else (2, 3, 4, 6):
        design = majlogic.design("ds-73-45", soft=bits)
        yield [bits, *(lost(design, 4, 20 if quick else 20_000, gain) for gain in gains)]


def verilog(quick: bool) -> Iterator[_script.Row]:
    name, engine, words = (
        ("ds-21-11", "amaranth", 2) if quick else ("ds-273-191", "verilator", 10_000)
    )
    design = majlogic.design(name, soft=4, method="min-sum", optimize="speed")
    messages, _, values = gaussian(design, 3.5, words)
    with Bench(majlogic.decoder(design), engine) as bench:
        run = bench.run(values)
    if majlogic.decode(design, values).differences(run.decoded).size:
        raise SystemExit("the Verilog differs from the model")
    wrong = run.decoded.failed | (run.decoded.words != messages).any(axis=1)
    yield ["words at 3.5 dB", "lost", "mean clocks a word", "worst"]
    yield [words, share(wrong), round(run.clocks / words), run.cycles_per_word]


def scaling(quick: bool) -> Iterator[_script.Row]:
    yield ["code", "Eb/N0", "1/2", "1/4", "1/8"]
    for name, decibels, words in points([*ONE_STEP, ("ds-1057-813", 3.5, 3000)], quick):
        design = majlogic.design(name, soft=4, method="min-sum", false_accept=1)
        others = (replace(design, plan=replace(design.plan, shift=shift)) for shift in (1, 2, 3))
        yield [f"`{name}`", f"{decibels} dB", *(lost(each, decibels, words) for each in others)]


def choice(quick: bool) -> Iterator[_script.Row]:
    yield ["code", "Eb/N0", "min-sum", "chase", "chosen"]
    for name, decibels, words in points(ONE_STEP, quick):
        both = (majlogic.design(name, soft=4, method=method) for method in ("min-sum", "chase"))
        cells = [lost(design, decibels, words) for design in both]
        yield [f"`{name}`", f"{decibels} dB", *cells, majlogic.design(name, soft=4).method]


PARTS = {
    part.__name__.rstrip("_"): part
    for part in (rates, cost, trials, input_, verilog, scaling, choice)
}

if __name__ == "__main__":
    arguments = _script.parser(__doc__, PARTS).parse_args()
    for name in arguments.parts:
        _script.print_table(PARTS[name](arguments.quick))
