"""Counting a file's results, for what `decode` says on standard error when it has ended."""

from dataclasses import dataclass, field

import numpy as np

from majlogic.formats.words import Batch
from majlogic.gen.codes.code import Alphabet
from majlogic.gen.wording import counted
from majlogic.sim.conventions import WORDS_TRIED
from majlogic.sim.models import Decoded


@dataclass
class Tally:
    """The counts so far. An erased word is one that gave all ones, as erased flash does."""

    alphabet: Alphabet
    words: int = 0
    erased: int = 0
    corrected: int = 0
    failed: int = 0
    most_changes: int = 0
    found_data: bool = False
    """Whether a word was accepted that is not all zeros or all ones, which fit any convention."""
    failures: list[Batch] = field(default_factory=list)
    """The first few words that failed, each by itself."""

    def add(self, decoded: Decoded, batch: Batch) -> None:
        accepted = ~decoded.failed
        erased = accepted & (decoded.words == self.alphabet.values[-1]).all(axis=1)
        self.words += len(decoded)
        self.erased += int(erased.sum())
        self.corrected += int((accepted & ~erased & (decoded.errors > 0)).sum())
        self.failed += int(decoded.failed.sum())
        self.most_changes = max(self.most_changes, int(decoded.errors[accepted].max(initial=0)))
        self.found_data |= bool(decoded.words[accepted & ~erased].any())
        for row in np.flatnonzero(decoded.failed)[: WORDS_TRIED - len(self.failures)]:
            self.failures.append(Batch(batch.words[[row]], batch.erased[[row]]))

    def first_failures(self) -> Batch:
        """The words of `failures` that are as long as the first, in one batch."""
        shape = self.failures[0].words.shape
        alike = [each for each in self.failures if each.words.shape == shape]
        return Batch(*map(np.concatenate, zip(*alike, strict=True)))

    def __str__(self) -> str:
        return (
            f"{counted(self.words, 'sector')}: {self.erased} erased, {self.corrected} corrected, "
            f"{self.failed} failed; most flips in one: {self.most_changes}"
        )
