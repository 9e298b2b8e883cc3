"""A convolutional encoder that shares nothing with the product's, and seeded random codes."""

from contextlib import suppress
from itertools import cycle

import numpy as np

import majlogic


def encode(design, message):
    """The word of a message, a bit at a time, from the name and the options alone."""
    written, options = design.source.split("-")[1:], design.options
    generators = [int(each.rstrip("n"), 8) for each in written]
    memory = max(generators).bit_length() - 1
    bits = [int(bit) for bit in message] + [0] * memory * (options.tail == "zero")
    earlier = bits[-memory:] if options.tail == "biting" else [0] * memory
    word, kept = [], cycle(options.puncture or "1")
    for bit in bits:
        register = int("".join(map(str, [bit, *earlier[::-1]])), 2)
        for generator, name in zip(generators, written, strict=True):
            if next(kept) == "1":
                word.append(((register & generator).bit_count() + name.endswith("n")) % 2)
        earlier = [*earlier[1:], bit]
    return np.array(word, np.uint8)


def random_design(rng, *, longest=9, **options):
    """Any generators, inversions and puncturing that are not refused."""
    while True:
        length, outputs = rng.integers(3, longest + 1), rng.integers(2, 5)
        names = [f"{g:o}" + "n" * rng.integers(2) for g in rng.integers(1, 1 << length, outputs)]
        pattern = "".join(rng.choice(list("0111"), rng.integers(1, 9)))
        with suppress(majlogic.InputError):
            return majlogic.design("-".join(["conv", *names]), puncture=pattern, **options)


def noisy(design, word, rng, deviation=0.8):
    """What a Gaussian channel and the design's quantiser make of a word."""
    samples = 1 - 2.0 * word + deviation * rng.standard_normal(word.shape)
    if not design.options.soft:
        return (samples < 0).astype(np.uint8)
    values = design.word.alphabet.values
    return np.rint(samples * len(values) / 4).clip(values[0], values[-1]).astype(np.int64)
