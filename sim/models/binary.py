"""What the golden models of all binary codes share: encoding, by division or by the matrix."""

import numpy as np

from majlogic.gen.algebra import bits, poly
from majlogic.gen.design import Design
from majlogic.sim.models.base import Model


class Sums:
    """A matrix over GF(2), given as the set of positions that each output adds up."""

    def __init__(self, sets: list[int], n: int) -> None:
        self._wide = [i for i, positions in enumerate(sets) if positions.bit_count() != 1]
        self._copied = [n - max(positions.bit_length(), 1) for positions in sets]
        # Floats, for the speed of their product. Counts of this size are exact.
        self._matrix = bits.to_array([sets[i] for i in self._wide], n).T.astype(np.float32)

    def __call__(self, rows: np.ndarray) -> np.ndarray:
        sums = rows[:, self._copied]
        if self._wide:
            sums[:, self._wide] = (rows.astype(np.float32) @ self._matrix).astype(np.int32) & 1
        return sums


class Remainders:
    """Long division of rows of bits, highest power first, by one polynomial."""

    _STEP = 1024
    """How many bits are brought down at a time, which bounds the matrix for a word of any
    length."""

    def __init__(self, divisor: int) -> None:
        self._degree = poly.degree(divisor)
        powers = poly.powers_of_x(divisor, self._degree + self._STEP)
        # Packed, since a product of floats this large starts threads that crawl on a busy machine.
        self._matrix = _as_limbs(bits.to_array(powers, self._degree).T).T.copy()

    def __call__(self, rows: np.ndarray) -> np.ndarray:
        remainders = np.zeros((len(rows), self._degree), np.uint8)
        for start in range(0, rows.shape[1], self._STEP):
            dividend = np.hstack([remainders, rows[:, start : start + self._STEP]])
            sums = np.zeros(remainders.shape, np.uint64)
            for limb, powers in zip(_as_limbs(dividend[:, ::-1]).T, self._matrix, strict=False):
                sums ^= limb[:, None] & powers
            remainders = (np.bitwise_count(sums) & 1).astype(np.uint8)
        return remainders


def _as_limbs(rows: np.ndarray) -> np.ndarray:
    """Rows of bits as rows of 64-bit limbs, the last filled with zeros."""
    filled = np.zeros((len(rows), -(-rows.shape[1] // 64) * 64), np.uint8)
    filled[:, : rows.shape[1]] = rows
    return np.packbits(filled, axis=1).view(np.uint64)


class BinaryModel(Model):
    def __init__(self, design: Design) -> None:
        super().__init__(design)
        code = self._code = design.code
        self._mask = bits.to_array([code.mask], code.n)[0]
        self._remainders = Remainders(code.divisor) if code.divisor else None
        self._codewords = self._divide if code.divisor else Sums(code.columns[::-1], code.k)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return self._codewords(messages) ^ self._mask

    def _divide(self, messages: np.ndarray) -> np.ndarray:
        """The codewords: each message, its remainder, and the parity of an extended code."""
        code = self._code
        assert self._remainders
        end = code.k + poly.degree(code.divisor)
        words = np.pad(messages, ((0, 0), (0, code.n - code.k)))
        words[:, code.k : end] = self._remainders(words[:, :end])
        words[:, end:] = np.bitwise_xor.reduce(words, axis=1, keepdims=True)
        return words
