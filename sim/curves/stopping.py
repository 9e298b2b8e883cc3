"""How many words a point takes, and in which batches."""

import math
from dataclasses import dataclass

from majlogic.sim.curves.results import Rate
from majlogic.sim.curves.tally import Tally

_DEFAULT_ERRORS, _DEFAULT_WORDS, _DEFAULT_BITS = 1000, 200_000, 1 << 25
_DOWN_TO_ERRORS = 30
_FEWEST_BITS, _MOST_BITS = 1 << 16, 1 << 22


@dataclass(frozen=True)
class StoppingRule:
    """A point ends after the first batch at which it has so many words or errors, or is deep."""

    words: float
    errors: float
    down_to: float
    sent_bits: int

    @classmethod
    def of(
        cls, words: int | None, errors: int | None, down_to: float | None, sent_bits: int
    ) -> "StoppingRule":
        """Turn the options of `curve` into the rule for words of so many bits."""
        if down_to:
            errors = errors or _DOWN_TO_ERRORS
        elif not (words or errors):
            words, errors = max(1, min(_DEFAULT_WORDS, _DEFAULT_BITS // sent_bits)), _DEFAULT_ERRORS
        return cls(words or math.inf, errors or math.inf, down_to or 0, sent_bits)

    def is_deep(self, tally: Tally) -> bool:
        """Whether the word error rate is below that of `--down-to`, with 95% confidence."""
        return self._depth(tally) > 1

    def ends(self, tally: Tally) -> bool:
        return tally.words >= self.words or tally.lost >= self.errors or self.is_deep(tally)

    def progress(self, tally: Tally) -> float:
        """Estimate the share of the point's words that has been sent."""
        return min(1, max(tally.words / self.words, tally.lost / self.errors, self._depth(tally)))

    def batch_words(self, start: int) -> int:
        """Batches grow with the words before them, so that few are sent past a point's end.

        The size must not depend on the workers, or the figures would.
        """
        bits = min(max(start * self.sent_bits // 4, _FEWEST_BITS), _MOST_BITS)
        return int(min(max(1, bits // self.sent_bits), self.words - start))

    def _depth(self, tally: Tally) -> float:
        return tally.words and self.down_to / Rate.of(tally.lost / tally.words, tally.words).high
