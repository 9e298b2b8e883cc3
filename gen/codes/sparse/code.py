"""A binary code that is given by a sparse parity-check matrix.

Columns are numbered from 0 in the order in which they are sent. The matrix is made of square
blocks, each a sum of shifted identities. A matrix without that structure has blocks of one bit.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from majlogic.gen.codes.code import Code
from majlogic.gen.codes.sparse.encoding import Encoding, find_encoding
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.errors import InputError
from majlogic.gen.options import MATRIX_FILES, Options


@dataclass(frozen=True, kw_only=True)
class SparseCode(Code):
    """A word is the columns that are neither punctured nor shortened, and then `padding` zeros."""

    kind: ClassVar[str] = "sparse"
    options = frozenset({"shorten", "message", "lsb_first", *MATRIX_FILES})
    mask: ClassVar[int] = 0

    matrix: SparseMatrix
    message: tuple[int, ...]
    """The column of each message bit, in rising order."""
    punctured: tuple[int, ...] = ()
    """The columns that are computed but not sent."""
    shortened: tuple[int, ...] = ()
    """The columns that hold 0 and are not sent."""
    padding: int = 0

    @property
    def n(self) -> int:
        return len(self.sent) + self.padding

    @property
    def k(self) -> int:
        return len(self.message)

    @cached_property
    def sent(self) -> np.ndarray:
        """The column of each position of a word, the padding aside."""
        return np.setdiff1d(np.arange(self.matrix.columns), self.punctured + self.shortened)

    @cached_property
    def encoding(self) -> Encoding:
        """The steps that compute the other columns from the message and the shortened ones."""
        return find_encoding(self.matrix, self.message + self.shortened)

    def adjusted(self, options: Options) -> "SparseCode":
        """The code without its first `--shorten` message bits."""
        code = replace(self, lsb_first=True) if options.lsb_first else self
        count = options.shorten
        if not count:
            return code
        if count >= self.k:
            raise InputError(f"--shorten must be 0 to {self.k - 1} for {self.name}, not {count}")
        dropped = self.message[:count]
        return replace(
            code,
            name=f"{self.name}-s{count}",
            message=self.message[count:],
            punctured=tuple(sorted(set(self.punctured) - set(dropped))),
            shortened=tuple(sorted(self.shortened + dropped)),
        )
