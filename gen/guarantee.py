"""What a decoder is sure to do. Proofs, campaigns, curves and the datasheet all read it here."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import combinations
from typing import ClassVar

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.wording import counted


@dataclass(frozen=True, kw_only=True)
class Guarantee(ABC):
    """A set of error patterns that are always corrected, graded by a size such as their weight."""

    size_name: ClassVar[str]
    """What the manual calls `reach`."""
    provable: ClassVar[bool] = True
    """Whether `prove` tries to prove a decoder's answers."""
    otherwise: ClassVar[str] = (
        "Any other word raises `failed`. A word with more errors can lie near another codeword, "
        "and is then decoded as that one."
    )
    """What a datasheet says of the words that are not covered."""

    n: int
    reach: int
    """The largest size that the certificate covers."""
    spared: int = 0
    """The last positions of a word in which the patterns have no error."""

    @property
    def sure(self) -> int:
        """The largest size that is corrected, which the user may have set below `reach`."""
        return self.reach

    @property
    def codewords(self) -> int:
        """How many codewords a word holds, each of which is corrected by itself."""
        return 1

    def stated(self) -> dict[str, int]:
        """The fields that a manifest and a certificate need beside t."""
        return {}

    @abstractmethod
    def sentence(self, unit: str) -> str:
        """A sentence on what is corrected and accepted. `unit` is what one position is called."""

    def damage(self, size: int) -> str:
        """The patterns of one size, in words such as "2 errors"."""
        return counted(size, "error")

    def draw(
        self, sizes: np.ndarray, erasures: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """For each size and number of erasures, random rows of wrong and of erased positions."""
        rank = rng.permuted(np.broadcast_to(np.arange(self.n), (len(sizes), self.n)), axis=1)
        wrong = rank < sizes[:, None]
        return wrong, ~wrong & (rank < (sizes + erasures)[:, None])

    @abstractmethod
    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        """Every pattern up to the largest size at which there are at most `most`, and that size."""

    @abstractmethod
    def miss_rate(self, chance: float, *, erased: bool) -> float:
        """The share of words not covered, if each position is wrong or erased by this chance."""


@dataclass(frozen=True, kw_only=True)
class BoundedDistance(Guarantee):
    """Any `reach` errors are corrected, or e errors and s erasures that weigh as much."""

    size_name: ClassVar[str] = "t"

    accepted: int
    """A result is accepted only at e changes and s erasures with 2e + s at most this."""
    erasures: bool = False

    @property
    def corrected(self) -> int:
        """A word of e errors and s erasures is corrected if 2e + s is at most this."""
        return self.accepted if self.accepted // 2 <= self.reach else 2 * self.reach

    @property
    def sure(self) -> int:
        return self.corrected // 2

    def sentence(self, unit: str) -> str:
        corrects = f"Corrects any {counted(self.sure, f'{unit} error')} in a word"
        if self.accepted // 2 >= self.n:
            return f"{corrects}; accepts no result that is not a codeword."
        aside = ", erased ones aside" if self.erasures else ""
        return f"{corrects}; accepts only a codeword at most {self.accepted // 2} away{aside}."

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        n, weight = self.n, 0
        while weight < self.reach and pattern_count(n, weight + 1) <= most:
            weight += 1
        patterns = np.zeros((pattern_count(n, weight) if weight else 0, n), np.uint8)
        places = (found for size in range(weight + 1) for found in combinations(range(n), size))
        for pattern, positions in zip(patterns, places, strict=False):
            pattern[list(positions)] = 1
        return patterns, weight

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        return binomial_tail(self.n, self.corrected if erased else self.sure, chance)


@dataclass(frozen=True, kw_only=True)
class WithinNoise(BoundedDistance):
    """Under noise and `reach` errors of any size, each result sample stays within its bound."""

    noise: int
    tolerance: int
    """A sample that is further than this from the result's codeword counts as changed."""
    bounds: tuple[int, ...]
    """For each message sample, the most that it is off."""


@dataclass(frozen=True, kw_only=True)
class Interleaved(BoundedDistance):
    """Position p belongs to codeword p mod `depth`, and every size and bound is a codeword's."""

    depth: int

    @property
    def codewords(self) -> int:
        return self.depth

    @property
    def _each(self) -> BoundedDistance:
        return BoundedDistance(n=self.n // self.depth, reach=self.reach, accepted=self.accepted)

    def stated(self) -> dict[str, int]:
        return {"interleave": self.depth}

    def sentence(self, unit: str) -> str:
        aside = ", erased ones aside" if self.erasures else ""
        return (
            f"Corrects any {counted(self.sure, f'{unit} error')} in each of {self.depth} "
            f"interleaved codewords, so any burst of {counted(self.sure * self.depth, unit)}; "
            f"accepts only codewords that are each at most {self.accepted // 2} away{aside}."
        )

    def damage(self, size: int) -> str:
        return f"{counted(size, 'error')} in a codeword"

    def draw(
        self, sizes: np.ndarray, erasures: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """One codeword gets the pattern's size, and each other as much or less.

        Past the reach it is then often a single codeword that fails the word.
        """
        shape = (len(sizes), self.depth)
        worst = np.arange(self.depth) == rng.integers(self.depth, size=(len(sizes), 1))
        share = np.where(worst | (rng.random((len(sizes), 1)) < 0.5), 1, rng.random(shape))
        counts = ((each[:, None] * share).astype(int).ravel() for each in (sizes, erasures))
        wrong, erased = (
            marks.reshape(*shape, self._each.n).swapaxes(1, 2).reshape(len(sizes), self.n)
            for marks in self._each.draw(next(counts), next(counts), rng)
        )
        return wrong, erased

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        each, size = self._each.patterns(int(most ** (1 / self.depth)))
        chosen = np.indices([len(each)] * self.depth).reshape(self.depth, -1).T
        return each[chosen].swapaxes(1, 2).reshape(len(chosen), self.n), size

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        return binomial_tail(self.depth, 0, self._each.miss_rate(chance, erased=erased))


@dataclass(frozen=True, kw_only=True)
class Burst(Guarantee):
    """Any errors within `reach` adjacent positions are corrected, and all else is flagged.

    A burst does not wrap round from the end of a word to its start.
    """

    size_name: ClassVar[str] = "the longest burst"

    def sentence(self, unit: str) -> str:
        return (
            f"Corrects any burst of up to {counted(self.reach, unit)} in a word; "
            "accepts only a codeword plus such a burst."
        )

    def stated(self) -> dict[str, int]:
        return {"burst": self.reach}

    def damage(self, size: int) -> str:
        return f"a burst of {size}"

    def draw(
        self, sizes: np.ndarray, erasures: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        spans = np.minimum(sizes, self.n)[:, None]
        at = np.arange(self.n) - rng.integers(0, self.n - spans + 1)
        struck = (at == 0) | (at == spans - 1) | (rng.random(at.shape) < 0.5)
        return struck & (at >= 0) & (at < spans), np.zeros(at.shape, bool)

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        found, span = [0], 0
        while span < self.reach and len(found) + ((self.n - span) << max(span - 1, 0)) <= most:
            shapes = range(1 << span | 1, 2 << span, 2)
            found += [shape << at for shape in shapes for at in range(self.n - span)]
            span += 1
        return bits.to_array(found if span else [], self.n), span

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        # The first and the last error of a longer span are given, and all outside them is clean.
        outside = range(self.n - self.reach)
        return math.fsum((count + 1) * chance**2 * (1 - chance) ** count for count in outside)


def binomial_tail(trials: int, most: int, chance: float) -> float:
    """The probability of more than `most` successes."""
    if most >= trials or chance <= 0:
        return 0.0
    if chance >= 1:
        return 1.0
    # In logarithms: the binomial coefficients of a long code overflow a float.
    terms = (
        math.lgamma(trials + 1)
        - math.lgamma(count + 1)
        - math.lgamma(trials - count + 1)
        + count * math.log(chance)
        + (trials - count) * math.log1p(-chance)
        for count in range(most + 1, trials + 1)
    )
    return min(1.0, math.fsum(map(math.exp, terms)))
