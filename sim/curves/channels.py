"""The channels. Each treats every bit on the wire alike, and has no memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet


@dataclass(frozen=True, kw_only=True)
class Channel:
    """A channel whose quality is one number, its level."""

    title: str
    level: str
    """What a level is, as a column's heading."""
    axis: str
    limits: tuple[float, float]
    grid: tuple[float, ...]
    """Round levels, the noisiest first, from which a sweep is picked if the user gives none."""
    hit_rate: Callable[[float, float], float]
    """The chance that a bit is hit, from the level and the code's rate."""
    erases: bool = False
    """Whether a bit that is hit is erased, rather than inverted."""
    deviation: Callable[[float, float], float] | None = None
    """The standard deviation of the noise on +1 or -1. None if the channel gives only bits."""
    logarithmic: bool = True

    def check(self, level: float) -> None:
        low, high = self.limits
        if not low <= level <= high:
            raise InputError(
                f"{self.level} must be {low:g} to {high:g} on the {self.title}, not {level:g}"
            )

    def wrong_rate(self, level: float, code_rate: float = 1) -> float:
        """The chance that a bit is wrong, if an erased one has to be guessed."""
        return self.hit_rate(level, code_rate) / (2 if self.erases else 1)

    def hits(
        self, shape: tuple[int, ...], level: float, code_rate: float, rng: np.random.Generator
    ) -> np.ndarray:
        """Mark the bits that are inverted or erased. They are few, so their places are drawn."""
        hit = np.zeros(math.prod(shape), bool)
        count = rng.binomial(hit.size, self.hit_rate(level, code_rate))
        hit[rng.choice(hit.size, count, replace=False, shuffle=False)] = True
        return hit.reshape(shape)

    def soft_values(
        self, sent: np.ndarray, bits: int, level: float, code_rate: float, rng: np.random.Generator
    ) -> np.ndarray:
        """The soft values that arrive for bits. Without noise, each is sure or, if erased, zero."""
        signs = 1 - 2 * sent.astype(np.int8)
        if self.deviation:
            samples = rng.standard_normal(sent.shape, np.float32)
            samples *= self.deviation(level, code_rate)
            samples += signs
            return SoftAlphabet(bits).quantise(samples)
        sure = SoftAlphabet(bits).at_full_strength(sent)
        hits = self.hits(sent.shape, level, code_rate, rng)
        return np.where(hits, 0 if self.erases else -sure, sure)


def _deviation(decibels: float, code_rate: float) -> float:
    # A message bit's energy is spread over 1 / rate bits on the wire.
    return (2 * code_rate * 10 ** (decibels / 10)) ** -0.5


def _antipodal(decibels: float, code_rate: float) -> float:
    return math.erfc(math.sqrt(0.5) / _deviation(decibels, code_rate)) / 2


_DECADE = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
_PROBABILITIES = tuple(float(f"{step}e{power}") for power in range(-9, 0) for step in _DECADE)[::-1]

CHANNELS = {
    "bsc": Channel(
        title="binary symmetric channel",
        level="p",
        axis="probability that a bit is inverted",
        limits=(1e-15, 1),
        grid=tuple(p for p in _PROBABILITIES if p <= 0.4),
        hit_rate=lambda p, code_rate: p,
    ),
    "erasure": Channel(
        title="binary erasure channel",
        level="p",
        axis="probability that a bit is erased",
        limits=(1e-15, 1),
        grid=_PROBABILITIES,
        hit_rate=lambda p, code_rate: p,
        erases=True,
    ),
    "gaussian": Channel(
        title="Gaussian channel",
        level="Eb/N0",
        axis="Eb/N0 in dB",
        limits=(-30, 60),
        grid=tuple(quarter / 4 for quarter in range(120)),
        hit_rate=_antipodal,
        deviation=_deviation,
        logarithmic=False,
    ),
}
