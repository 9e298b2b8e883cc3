"""Solving sparse checks by substitution, after Richardson and Urbanke.

A check with one unknown block gives that block. Where no such check is left, a block is put aside
in the gap and treated as known. The checks that remain unused at the end then fix the gap.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from math import isqrt
from typing import NamedTuple

from majlogic.gen.algebra import bits
from majlogic.gen.codes.sparse.matrix import SparseMatrix, Term
from majlogic.gen.errors import InputError

_LARGEST_GAP = 8192
"""The most bits that are solved as a dense system."""

_LARGEST_INVERSE = 1 << 20
"""The most bits in the first rows of the circulants that solve it."""


class Step(NamedTuple):
    """Bit i of the target block becomes the sum over the terms of bit (i + shift) mod Z."""

    target: int
    terms: tuple[Term, ...]


@dataclass(frozen=True)
class Triangular:
    matrix: SparseMatrix
    steps: list[Step]
    """Each uses only known blocks, the gap, and the targets of earlier steps."""
    gap: list[int]
    unused: list[tuple[Term, ...]]
    """The block rows that gave no step."""

    def effect(self, block: int, position: int = 0) -> int:
        """The unused checks that change when one bit of a known or a gap block does.

        Check i of unused block row j is bit i u + j, where u is the number of those rows.
        """
        return self._rotate(self._effects[block], position)

    def _rotate(self, effect: int, by: int) -> int:
        size, rows = self.matrix.circulant, len(self.unused)
        return bits.rotate(effect, by * rows, size * rows) if by % size and effect else effect

    @cached_property
    def _effects(self) -> list[int]:
        effects = [0] * self.matrix.blocks
        for row, terms in enumerate(self.unused):
            for block, shift in terms:
                effects[block] ^= self._rotate(1 << row, -shift)
        for target, terms in reversed(self.steps):
            for block, shift in terms:
                effects[block] ^= self._rotate(effects[target], -shift)
        return effects


def triangulate(matrix: SparseMatrix, unknown: Collection[int]) -> Triangular:
    """Order the block rows so that each gives one of the unknown blocks."""
    layers, unknown = matrix.layers, set(unknown)
    rows_of: dict[int, list[int]] = {block: [] for block in unknown}
    open_terms = [0] * len(layers)
    for row, layer in enumerate(layers):
        for block, _ in layer:
            if block in unknown:
                rows_of[block].append(row)
                open_terms[row] += 1
    # A row stays in the lists of its earlier counts, and is passed over there.
    by_count: list[list[int]] = [[] for _ in range(max(open_terms) + 1)]
    for row in reversed(range(len(layers))):
        by_count[open_terms[row]].append(row)

    def lightest_row() -> int | None:
        for count, rows in enumerate(by_count):
            while rows and open_terms[rows[-1]] != count:
                rows.pop()
            if rows and count:
                return rows[-1]
        return None

    steps, gap, used = [], [], set()
    while (lightest := lightest_row()) is not None:
        row = lightest
        terms = (term for term in layers[row] if term[0] in unknown)
        block, shift = max(terms, key=lambda term: len(rows_of[term[0]]))
        if open_terms[row] == 1:
            others = ((b, (s - shift) % matrix.circulant) for b, s in layers[row] if b != block)
            steps.append(Step(block, tuple(others)))
            used.add(row)
        else:
            gap.append(block)
        unknown.remove(block)
        for other in rows_of[block]:
            open_terms[other] -= 1
            by_count[open_terms[other]].append(other)
    unused = [layer for row, layer in enumerate(layers) if row not in used]
    most = min(_LARGEST_GAP, isqrt(_LARGEST_INVERSE * matrix.circulant))
    if (dense := len(unused) * matrix.circulant) > most:
        raise InputError(
            f"an encoder would have to solve {dense} checks as a dense system, and the most is "
            f"{most}; order the columns so that the last ones are nearer to a triangle"
        )
    return Triangular(matrix, steps, gap + sorted(unknown), unused)
