"""The golden model of `--blank`, in front of the model of any binary decoder."""

import numpy as np

from majlogic.gen.design import Design
from majlogic.sim.models.base import Decoded, Model


def count_zeros(
    design: Design, words: np.ndarray, erased: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """For each word, its zeros outside the erasures, and whether it is an erased sector."""
    marks = np.zeros(words.shape, bool) if erased is None else erased.astype(bool)
    is_zero = words >= 0 if design.word.alphabet.signed else words == 0
    zeros = np.count_nonzero(is_zero & ~marks, axis=1)
    most = -1 if design.blank is None else 2 * design.blank
    return zeros, 2 * zeros + np.count_nonzero(marks, axis=1) <= most


class BlankModel(Model):
    def __init__(self, design: Design, inner: Model) -> None:
        super().__init__(design)
        self._inner = inner

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return self._inner.encode(messages)

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        found = self._inner.decode(words, erased)
        zeros, blank = count_zeros(self.design, words, erased)
        errors = np.where(blank, zeros, found.errors)
        return Decoded(found.words | blank[:, None], found.failed & ~blank, errors)
