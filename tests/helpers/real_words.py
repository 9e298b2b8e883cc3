"""Designs and received words for the tests of the real-number codes."""

import numpy as np

from majlogic.gen import designer
from majlogic.gen.codes import catalogue
from majlogic.gen.options import Options
from majlogic.sim import stimulus

FAMILY = [catalogue.FAMILIES["realrm"].name(m) for m in catalogue.FAMILIES["realrm"].members()]


def design(name, **given):
    options = Options(**given)
    return designer.design(catalogue.lookup(name, options), options)


def messages(design, count, rng):
    """Random messages. Every other one is at full scale, where sums are largest."""
    values = design.code.message_alphabet.values
    drawn = stimulus.messages(design, count, rng)
    drawn[::2] = rng.choice([values[0], values[-1]], drawn[::2].shape)
    return drawn


def errors(design, count, weight, rng):
    """Rows of `weight` errors, all of different sizes, from half of full scale up to it."""
    code = design.code
    rows = np.zeros((count, code.n), np.int64)
    for row in rows:
        sizes = code.peak - rng.choice(code.peak // 2, weight, replace=False)
        row[rng.choice(code.n, weight, replace=False)] = sizes * rng.choice([-1, 1], weight)
    return rows


def noise(design, count, rng):
    """Noise at its bound, which is where it does the most harm."""
    return design.options.noise * rng.choice([-1, 1], (count, design.code.n))


def hostile(design, count, rng):
    """Words that a port can carry and a channel should not give: a quarter of each sort."""
    code, part = design.code, count // 4
    low, high = code.alphabet.values[0], code.alphabet.values[-1]
    # Each check at its largest, of either sign.
    rails = np.zeros((part, code.n), np.int64)
    for word in rails:
        for check in design.plan.votes[rng.integers(code.k)].checks:
            way = rng.choice([-1, 1])
            for position, sign in check:
                word[position] = high if sign == way else low
    # Codewords, but of messages with a sample just out of range.
    past = messages(design, part, rng)
    past[np.arange(part), rng.integers(code.k, size=part)] = rng.choice(
        [1 << code.bits - 1, -1 - (1 << code.bits - 1)], part
    )
    # Few small errors of equal sizes, which make votes tie.
    ties = messages(design, part, rng) @ code.matrix
    size = 1 + 3 * (design.options.noise or 0)
    ties += (
        size * rng.integers(-1, 2, ties.shape) * (rng.random(ties.shape) < design.t / code.n + 0.1)
    )
    anything = rng.integers(low, high, (part, code.n), endpoint=True)
    return np.concatenate([rails, past @ code.matrix, ties, anything]).clip(low, high)


def assorted(design, count, rng):
    """Half hostile words; half codewords with noise and up to one error too many."""
    half = count // 2
    weights = np.resize(np.arange(min(design.correct + 1, design.code.peak // 2), -1, -1), half)
    words = messages(design, half, rng) @ design.code.matrix
    words += np.concatenate([errors(design, 1, weight, rng) for weight in weights])
    if design.options.noise:
        words += noise(design, half, rng)
    return np.concatenate([words, hostile(design, half, rng)])
