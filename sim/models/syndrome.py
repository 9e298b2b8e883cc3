"""The golden model of single-error correction: a search of the columns, without the plan."""

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.design import Design
from majlogic.sim.models.base import Decoded
from majlogic.sim.models.binary import BinaryModel, Sums


class SyndromeModel(BinaryModel):
    def __init__(self, design: Design) -> None:
        super().__init__(design)
        code = design.code
        self._checks, self._readout = Sums(code.checks, code.n), Sums(code.readout, code.n)
        columns = _as_keys(bits.to_array(code.checks, code.n).T)
        self._positions = columns.argsort()
        self._columns = columns[self._positions]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        corrected = words ^ self._mask
        syndromes = self._checks(corrected)
        keys = _as_keys(syndromes)
        found = self._columns.searchsorted(keys) % len(self._columns)
        single = (self._columns[found] == keys) & bool(self.design.correct)
        corrected[single, self._positions[found[single]]] ^= 1
        whole = self.design.output == "codeword"
        result = corrected ^ self._mask if whole else self._readout(corrected)
        return Decoded(result, syndromes.any(axis=1) & ~single, single.astype(np.int64))


def _as_keys(rows: np.ndarray) -> np.ndarray:
    """Each row of bits as one string of bytes, which can be sorted and compared."""
    packed = np.ascontiguousarray(np.packbits(rows, axis=1))
    return packed.view(f"S{packed.shape[1]}")[:, 0]
