"""Turning batches of words into the beats that carry them, and back."""

from collections.abc import Sequence

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.interface import Framing
from majlogic.sim.models.base import dtype


def to_beats(words: np.ndarray, framing: Framing) -> list[int]:
    """The beats of all words, one word after another."""
    kind = dtype(framing.alphabet)
    padded = np.pad(np.asarray(words, kind), ((0, 0), (0, framing.padding)))
    digits = padded[:, :, None] >> np.arange(framing.alphabet.bits, dtype=kind)[::-1] & 1
    return bits.from_array(digits.astype(np.uint8).reshape(-1, framing.width))


def from_beats(beats: Sequence[int], framing: Framing) -> np.ndarray:
    """The inverse of `to_beats`. The padding is dropped."""
    size = framing.alphabet.bits
    weights = (1 << np.arange(size)[::-1]).astype(dtype(framing.alphabet))
    if framing.alphabet.signed:
        weights[0] = -weights[0]
    values = bits.to_array(beats, framing.width).reshape(-1, size) @ weights
    words = values.reshape(-1, framing.beats * framing.lanes)[:, : framing.length]
    return words.astype(dtype(framing.alphabet))
