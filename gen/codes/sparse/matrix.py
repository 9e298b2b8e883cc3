"""A parity-check matrix of circulant blocks, and how to find that structure in a plain one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any

import numpy as np

from majlogic.gen.algebra import bits

Term = tuple[int, int]
"""A block column and a shift. Shift s puts row i's one in column (i + s) mod Z of the block."""


@dataclass(frozen=True)
class SparseMatrix:
    """A matrix of blocks of Z by Z bits, where Z is the `circulant`."""

    circulant: int
    blocks: int
    """The number of block columns."""
    layers: tuple[tuple[Term, ...], ...]
    """The terms of each block row. A block column appears twice for a circulant of weight 2."""

    @classmethod
    def from_rows(cls, rows: Sequence[Iterable[int]], columns: int) -> "SparseMatrix":
        """The matrix with ones at these columns of each row, in the largest circulants it has."""
        ones = [sorted(row) for row in rows]
        row = np.repeat(np.arange(len(ones)), list(map(len, ones)))
        column = np.fromiter((at for each in ones for at in each), np.int64, len(row))

        def is_circulant(size: int) -> bool:
            down, right = (at - at % size + (at + 1) % size for at in (row, column))
            return np.array_equal(np.sort(down * columns + right), row * columns + column)

        size = next(filter(is_circulant, reversed(divisors(gcd(len(ones), columns)))))
        layers = tuple(tuple(divmod(at, size) for at in each) for each in ones[::size] if each)
        return cls(size, columns // size, layers)

    @property
    def columns(self) -> int:
        return self.blocks * self.circulant

    @property
    def checks(self) -> int:
        """The number of rows, of which some may be redundant."""
        return len(self.layers) * self.circulant

    @property
    def ones(self) -> int:
        return sum(map(len, self.layers)) * self.circulant

    @property
    def column_weights(self) -> np.ndarray:
        """The number of checks on a bit of each block column."""
        used = [block for layer in self.layers for block, _ in layer]
        return np.bincount(used, minlength=self.blocks)

    def split(self, size: int) -> "SparseMatrix":
        """The same code in smaller circulants, whose `size` divides Z.

        With S = Z / size, a new block takes every S-th row and column of an old one. Column j of
        old block b becomes column j // S of new block b S + j mod S. With a size of 1, the rows
        and the columns therefore keep their order.
        """
        stride = self.circulant // size
        layers = tuple(
            tuple(
                (block * stride + (row + shift) % stride, (row + shift) // stride % size)
                for block, shift in layer
            )
            for layer in self.layers
            for row in range(stride)
        )
        return SparseMatrix(size, self.blocks * stride, layers)


class SparseRows(Sequence[int]):
    """The rows of a long matrix as sets of columns. Each becomes an integer when it is read."""

    def __init__(self, ones: list[set[int]], n: int) -> None:
        self.ones, self._n = ones, n

    def __len__(self) -> int:
        return len(self.ones)

    def __getitem__(self, row: Any) -> Any:
        return bits.from_positions(self._n - 1 - column for column in self.ones[row])


def divisors(number: int) -> list[int]:
    return [each for each in range(1, number + 1) if number % each == 0]
