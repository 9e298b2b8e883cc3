"""Seeded messages, and damage to their words."""

import numpy as np

from majlogic.gen.design import Design
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.sim.models import Model
from majlogic.sim.models.base import dtype


def messages(design: Design, count: int, rng: np.random.Generator) -> np.ndarray:
    """Random messages, none of them all zeros."""
    alphabet = design.code.message_alphabet
    values = alphabet.values
    drawn = rng.integers(values.start, values.stop, (count, design.code.k), dtype(alphabet))
    drawn[~drawn.any(axis=1), -1] = values[0] or values[-1]
    return drawn


def damage(
    design: Design,
    words: np.ndarray,
    errors: np.ndarray | int,
    rng: np.random.Generator,
    erasures: np.ndarray | int = 0,
) -> tuple[np.ndarray, np.ndarray]:
    """Strike each word with a pattern of the size `errors`, and erase `erasures` other positions.

    Returns the words and their erasure marks. An erased position holds a random value.
    """
    values = design.code.alphabet.values
    size = values.stop - values.start
    sizes, gaps = (np.broadcast_to(each, len(words)) for each in (errors, erasures))
    changed, erased = design.guarantee.draw(sizes, gaps, rng)
    offsets = changed * rng.integers(1, size, words.shape)
    offsets += erased * rng.integers(0, size, words.shape)
    return ((words + offsets - values.start) % size + values.start).astype(words.dtype), erased


def near_blank(
    design: Design, count: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Words of nearly all ones and their erasure marks, on both sides of the limit of `--blank`."""
    most = design.blank or 0
    zeros = np.resize([most, most + 1, 0, rng.integers(most + 1), 2 * most + 2], count)[:, None]
    traded = rng.integers(0, zeros + 1) * design.erasures
    rank = rng.random((count, design.code.n)).argsort()
    erased = (rank >= zeros - traded) & (rank < zeros + traded + rng.integers(2) * (traded > 0))
    return np.where(erased, rng.integers(2, size=rank.shape), rank >= zeros - traded), erased


def as_taken(design: Design, words: np.ndarray) -> np.ndarray:
    """Words of the wire as the decoder takes them: for a soft one, as sure as can be."""
    return design.word.alphabet.at_full_strength(words)


def assortment(model: Model, count: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Received words and their erasure marks: clean, within the guarantee, past it, and noise."""
    design, t = model.design, model.design.guarantee.reach
    errors = np.resize([t, 0, t + 1, -1, t, t + 2, -1, design.code.n // 2], count)
    errors = np.where(errors < 0, rng.integers(0, t + 1, count), errors)
    # Every erased pair takes the place of an error, and an odd one out tips some over the edge.
    traded = rng.integers(0, errors + 1) * design.erasures
    erasures = 2 * traded + rng.integers(0, 2, count) * (traded > 0)
    sent = model.encode(messages(design, count, rng))
    words, erased = damage(design, sent, errors - traded, rng, erasures)
    if isinstance(alphabet := design.word.alphabet, SoftAlphabet):
        words = _soften(alphabet, design.code.k / design.code.n, sent, words, rng)
    if design.blank is not None:
        blank, erased[2::3] = near_blank(design, len(words[2::3]), rng)
        words[2::3] = as_taken(design, blank)
    return words, erased


def _soften(
    alphabet: SoftAlphabet,
    rate: float,
    sent: np.ndarray,
    damaged: np.ndarray,
    rng: np.random.Generator,
) -> np.ndarray:
    """Soft values: mostly of a Gaussian channel, from quiet to hopeless, and then the corners.

    Those are equal magnitudes, small ones that tie and vanish, and any values at all.
    """
    values, shape = alphabet.values, sent.shape
    deviation = np.sqrt(0.5 / rate / 10 ** rng.uniform(0, 0.6, (len(sent), 1)))
    noisy = 1 - 2.0 * sent + deviation * rng.standard_normal(shape)
    gaussian, equal = alphabet.quantise(noisy), alphabet.at_full_strength(damaged)
    kinds = [
        *(gaussian, equal, gaussian, np.rint(noisy).astype(np.int64), gaussian),
        *(np.rint(noisy * len(values)).astype(np.int64), gaussian),
        *(rng.integers(values.start, values.stop, shape), gaussian),
    ]
    return np.choose(np.arange(len(sent))[:, None] % len(kinds), kinds).clip(values[0], values[-1])
