"""Codes whose positions are signed samples, and whose sums are ordinary sums."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from majlogic.gen.codes.code import Alphabet, Code
from majlogic.gen.errors import InputError

DEFAULT_BITS = 16
BITS = range(2, 33)
"""The widths that a message sample may have. At the widest, every sum still fits in 64 bits."""


@dataclass(frozen=True, kw_only=True)
class RealCode(Code):
    """The Reed-Muller code of order r and length 2^m, with signs. Position 0 is sent first."""

    kind: ClassVar[str] = "real"
    options = frozenset({"bits"})

    r: int
    m: int
    bits: int = DEFAULT_BITS
    """The width of a message sample."""

    def __post_init__(self) -> None:
        if not isinstance(self.bits, int) or self.bits not in BITS:
            raise InputError(f"--bits must be {BITS[0]} to {BITS[-1]}, not {self.bits!r}")

    @property
    def n(self) -> int:
        return 1 << self.m

    @property
    def k(self) -> int:
        return len(self.monomials)

    @property
    def distance(self) -> int:
        return 1 << self.m - self.r

    @cached_property
    def monomials(self) -> list[int]:
        """For each row, its variables: it is non-zero at the positions that have all these bits."""
        of_low_order = (mask for mask in range(self.n) if mask.bit_count() <= self.r)
        return sorted(of_low_order, key=lambda mask: (mask.bit_count(), -mask))

    @cached_property
    def matrix(self) -> np.ndarray:
        """The generator. Along each row the non-zero entries are +1 and -1 in turn."""
        masks = np.array(self.monomials)[:, None]
        support = np.arange(self.n) & masks == masks
        return support * np.where(support.cumsum(axis=1) % 2, 1, -1).astype(np.int64)

    @property
    def peak(self) -> int:
        """The largest magnitude that a codeword sample can have."""
        return self.k << self.bits - 1

    @property
    def message_alphabet(self) -> Alphabet:
        return Alphabet(self.bits, signed=True)

    @property
    def alphabet(self) -> Alphabet:
        """A sample wide enough for a full-scale codeword sample plus an error of the same size."""
        return Alphabet((2 * self.peak).bit_length() + 1, signed=True)
