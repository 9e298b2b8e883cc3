"""Soft values from a Gaussian channel, worked out apart from the package's own."""

import numpy as np

import majlogic


def gaussian(design, decibels, count, seed=0, gain=1):
    """Random messages, their words, and the values that a decoder gets."""
    code, bits, rng = design.code, design.options.soft, np.random.default_rng(seed)
    messages = rng.integers(2, size=(count, code.k), dtype=np.uint8)
    sent = majlogic.encode(design, messages)
    variance = code.n / code.k / 10 ** (decibels / 10) / 2
    samples = np.where(sent, -1, 1) + rng.normal(0, variance**0.5, sent.shape)
    samples *= gain
    values = np.round(samples * 2 ** (bits - 2)).clip(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
    return messages, sent, values.astype(int)


def word_error_rate(design, decibels, count):
    messages, _, values = gaussian(design, decibels, count)
    decoded = majlogic.decode(design, values)
    return (decoded.failed | (decoded.words != messages).any(axis=1)).mean()


def noise(n, bits, count, seed=0):
    """Words of pure Gaussian noise, whose mean magnitude is half of the range."""
    samples = np.random.default_rng(seed).normal(0, (np.pi / 2) ** 0.5, (count, n))
    surest = 2 ** (bits - 1) - 1
    return np.round(samples * 2 ** (bits - 2)).clip(-surest, surest).astype(int)
