"""Counting what became of the words that were sent."""

from dataclasses import astuple, dataclass
from operator import add

import numpy as np


@dataclass(frozen=True)
class Tally:
    """Counts that add up from batch to batch. They are all that a resumed run needs."""

    words: int = 0
    flagged: int = 0
    undetected: int = 0
    damage: float = 0.0
    """The sum over the words of the share of their message bits that is wrong."""
    damage_squared: float = 0.0

    @classmethod
    def of(cls, failed: np.ndarray, damage: np.ndarray) -> "Tally":
        """Count a batch, given each word's flag and the share of its message bits that is wrong."""
        return cls(
            words=len(failed),
            flagged=int(failed.sum()),
            undetected=int(np.count_nonzero(damage[~failed])),
            damage=float(damage.sum()),
            damage_squared=float(np.square(damage).sum()),
        )

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*map(add, astuple(self), astuple(other)))

    @property
    def lost(self) -> int:
        return self.flagged + self.undetected
