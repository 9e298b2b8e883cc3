"""What every golden model offers.

Words travel in batches: an array with a row for each word and a column for each position, in wire
order. Bits and field symbols are `uint8`, symbols above 8 bits `uint16`, and samples `int64`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from majlogic.gen.codes.code import Alphabet
from majlogic.gen.design import Design


def dtype(alphabet: Alphabet) -> type[np.integer]:
    return np.int64 if alphabet.signed else np.uint8 if alphabet.bits <= 8 else np.uint16


@dataclass(frozen=True)
class Decoded:
    """A decoder's answers to a batch."""

    words: np.ndarray
    """The messages or codewords, as `--output` says. A failed row may hold anything."""
    failed: np.ndarray
    errors: np.ndarray
    """How many positions were changed, erased ones aside; 0 where failed."""

    def __len__(self) -> int:
        return len(self.words)

    def differences(self, other: "Decoded") -> np.ndarray:
        """The indices at which the answers differ, leaving out the words that failed."""
        wrong_word = (self.words != other.words).any(axis=1) & ~self.failed
        return np.flatnonzero(
            wrong_word | (self.failed != other.failed) | (self.errors != other.errors)
        )


class Model(ABC):
    def __init__(self, design: Design) -> None:
        self.design = design

    @abstractmethod
    def encode(self, messages: np.ndarray) -> np.ndarray:
        """The word on the wire for each message."""

    @abstractmethod
    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        """Decode each word. What a word holds where `erased` is true makes no difference."""
