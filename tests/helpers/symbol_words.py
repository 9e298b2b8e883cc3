"""Codes and damage for the tests of the Reed-Solomon and concatenated codes."""

import itertools
from math import gcd
from typing import NamedTuple

import numpy as np

from majlogic.gen import designer
from majlogic.gen.codes.reed_solomon import reed_solomon
from majlogic.gen.options import Options

# A shortened outer code with its own roots, under a masked (9,4) code of distance 3.
OWN_CODE = """
name = "own"

[outer]
n = 11
k = 5
field = 0x19
first_root = 3
root_step = 2

[inner]
generator = ["110100000", "011010000", "001101011", "000110110"]
mask = "101000011"
"""


def own_code(folder):
    (folder / "own.toml").write_text(OWN_CODE)
    return str(folder / "own.toml")


_FIELDS = (0xD, 0x19, 0x3B, 0x67, 0x187, 0x211, 0x409, 0x1100B)


class Wire(NamedTuple):
    """A Reed-Solomon code with every option. n and k are one codeword's, and the mask is a row."""

    m: int
    field: int
    n: int
    k: int
    first_root: int
    root_step: int
    shorten_at: str
    interleave: int
    basis: list
    mask: np.ndarray

    def design(self, **options):
        code = reed_solomon("wire", self.n, self.k, self.field, self.first_root, self.root_step)
        mask = int("".join(f"{symbol:0{self.m}b}" for symbol in self.mask), 2)
        options |= {"shorten_at": self.shorten_at, "interleave": self.interleave, "mask": mask}
        return designer.design(code.in_basis(self.basis), Options(**options))


def random_wire(seed):
    rng, field = np.random.default_rng(seed), _FIELDS[seed % len(_FIELDS)]
    m = field.bit_length() - 1
    order = (1 << m) - 1
    n, depth = int(rng.integers(6, min(order, 40) + 1)), int(rng.integers(1, 5))
    k = n - int(rng.integers(2, min(n, 10)))
    step = next(s for s in range(int(rng.integers(1, order)), order) if gcd(s, order) == 1)
    # A triangular matrix with its rows shuffled is invertible.
    basis = [1 << int(bit) | int(rng.integers(1 << bit)) for bit in rng.permutation(m)]
    end = "end" if seed % 3 == 0 and m < 12 else "start"
    mask = rng.integers(order + 1, size=n * depth)
    return Wire(m, field, n, k, int(rng.integers(order)), step, end, depth, basis, mask)


def packed(design, count, weight, rng):
    """Patterns of `weight` bit errors that each lead a few blocks towards another inner word.

    A block gets half its distance in errors, or more, which random patterns seldom do.
    """
    code, golden = design.code, _inner_words(design)
    patterns = np.zeros((count, code.outer.n, code.block_bits), np.uint8)
    for pattern in patterns:
        left = weight
        for block in rng.permutation(code.outer.n):
            weights = golden[block].sum(axis=1)
            lightest = golden[block][rng.choice(np.flatnonzero(weights == weights.min()))]
            size = min(left, rng.integers(-(-weights.min() // 2), weights.min() + 1))
            pattern[block, rng.choice(np.flatnonzero(lightest), size, replace=False)] = 1
            left -= size
        assert not left
    return patterns.reshape(count, code.n)


def _inner_words(design):
    """The non-zero words of each block's inner code, in wire order."""
    code = design.code
    symbols = np.array(list(itertools.product((0, 1), repeat=code.symbol_bits))[1:])
    digits = [[list(f"{row:0{code.block_bits}b}") for row in rows] for rows in code.inner[::-1]]
    return symbols @ np.array(digits, int) % 2


def splits(n, errors, erasures):
    """Every way to place so many errors and erasures in a word, as two arrays of marks."""
    rows = [
        [(at in wrong, at in lost) for at in range(n)]
        for wrong in itertools.combinations(range(n), errors)
        for lost in itertools.combinations(sorted({*range(n)} - {*wrong}), erasures)
    ]
    return np.moveaxis(np.array(rows), 2, 0)
