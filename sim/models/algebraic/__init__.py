"""The golden model of the algebraic decoders, for BCH and Reed-Solomon codes alike."""

from typing import Any

import numpy as np

from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.sim.models.algebraic.bch import BchModel
from majlogic.sim.models.algebraic.reed_solomon import Codec, ReedSolomonModel
from majlogic.sim.models.base import Decoded, Model

__all__ = ["AlgebraicModel", "Codec"]

_BATCH_POSITIONS = 1 << 18


class AlgebraicModel(Model):
    """With `--variable`, the rows of a batch may all leave out some leading positions."""

    def __init__(self, design: Design[Any, AlgebraicPlan]) -> None:
        super().__init__(design)
        self._whole = BchModel(design) if design.plan.binary else ReedSolomonModel(design)
        self._filler = design.code.filler

    def encode(self, messages: np.ndarray) -> np.ndarray:
        unsent = self._unsent(messages, self.design.code.k)
        return self._whole.encode(_fill(messages, unsent, self._filler))[:, unsent:]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        n = self.design.code.n
        unsent, size = self._unsent(words, n), _BATCH_POSITIONS // n
        marks = np.zeros(words.shape, bool) if erased is None else erased.astype(bool)
        words, marks = _fill(words, unsent, self._filler), _fill(marks, unsent, 0)
        parts = [
            self._whole.decode(words[at : at + size], marks[at : at + size])
            for at in range(0, max(len(words), 1), size)
        ]
        results = np.concatenate([part.words for part in parts])
        strayed = (results[:, :unsent] != self._filler).any(axis=1)
        failed = np.concatenate([part.failed for part in parts]) | strayed
        errors = np.concatenate([part.errors for part in parts]) * ~failed
        return Decoded(results[:, unsent:], failed, errors)

    def _unsent(self, rows: np.ndarray, length: int) -> int:
        most = (self.design.code.k - 1) * self.design.options.variable
        if not 0 <= (unsent := length - rows.shape[1]) <= most:
            least = f"{length - most} to " if most else ""
            raise InputError(f"a row must have {least}{length} positions, not {rows.shape[1]}")
        return unsent


def _fill(rows: np.ndarray, count: int, value: int) -> np.ndarray:
    return np.pad(rows, ((0, 0), (count, 0)), constant_values=value) if count else rows
