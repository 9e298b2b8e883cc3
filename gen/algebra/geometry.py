"""Euclidean and projective geometries over GF(2^s), on the positions of a cyclic code.

Position p is the field element alpha^p, or in a projective geometry all its multiples by GF(2^s).
Only flats through position 0 are needed, since the others are their shifts.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count, takewhile
from random import Random

import numpy as np

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.field import Field, standard_field

Flat = tuple[int, ...]
"""A basis over GF(2) of the directions V: the flat is 1 + V, or the span of 1 and V."""

POINT: Flat = ()
"""The flat that holds position 0 alone."""


@dataclass(frozen=True)
class Geometry:
    """EG(m, 2^s) without its origin, or PG(m, 2^s)."""

    m: int
    s: int
    projective: bool
    multiplier: int = 1
    """The factor on each position that gives the same geometry on another primitive element."""

    def __str__(self) -> str:
        return f"{'PG' if self.projective else 'EG'}({self.m},{self.q})"

    @property
    def q(self) -> int:
        return 1 << self.s

    @property
    def n(self) -> int:
        return self._projective_points(self.m + 1) if self.projective else self.q**self.m - 1

    @cached_property
    def field(self) -> Field:
        degree = self.s * (self.m + self.projective)
        # The published (127,99) code is on x^7+x+1, where the BCH tables have x^7+x^3+1.
        return Field(0x83) if degree == 7 else standard_field(degree)

    def zeros(self, dimension: int) -> np.ndarray:
        """The roots of the largest code that has all flats of this dimension as checks.

        Each is an exponent of the field's first element of order n, before the multiplier.
        """
        zeros = np.flatnonzero(self._digit_sums <= (self.m - dimension) * (self.q - 1))
        return zeros if self.projective else zeros[1:]

    def orthogonal_count(self, dimension: int) -> int:
        """How many flats of this dimension meet only in one of the dimension below."""
        return self._projective_points(self.m - dimension + 1) - (not self.projective)

    def steps(self, dimension: int) -> list[int]:
        """The dimensions on the shortest way down to a point that loses no checks (Chen)."""
        dimensions = [dimension, dimension - 1]
        while dimensions[-1]:
            dimensions.append(max(0, 2 * dimensions[-1] - self.m))
        return dimensions

    def any_flat(self, dimension: int, random: Random) -> Flat:
        return tuple(self._complement(POINT, random)[-dimension * self.s :])

    def around(self, flat: Flat, dimension: int, random: Random) -> Iterator[Flat]:
        """Flats of the given dimension, any two of which meet only in the given flat."""
        basis = self._complement(flat, random)
        scalars = self._scalar_polynomial
        spread = _spread(self.s, scalars, dimension - len(flat) // self.s, len(basis) // self.s)
        # In a Euclidean geometry the first holds the direction 1, and so the origin.
        for subspace in spread[not self.projective :]:
            yield (*flat, *(linear.combine(basis, vector) for vector in subspace))

    def positions(self, flats: Sequence[Flat]) -> list[int]:
        """The positions in each of some flats of one dimension."""
        directions = np.zeros((len(flats), 1), np.intp)
        for vectors in np.array(flats, np.intp).T:
            directions = np.hstack([directions, directions ^ vectors[:, None]])
        elements = directions ^ 1
        if self.projective:
            elements = np.hstack([elements, directions[:, 1:]])
        members = np.zeros((len(flats), self.n), np.uint8)
        np.put_along_axis(members, self._position_of[elements], 1, axis=1)
        packed = np.packbits(members, axis=1, bitorder="little")
        return [int.from_bytes(row.tobytes(), "little") for row in packed]

    def _complement(self, flat: Flat, random: Random) -> list[int]:
        """The directions that the flat lacks, each followed by its multiples by scalars."""
        span, basis, vector = linear.Span(flat), [], 1
        while len(span) < self.field.m:
            if vector not in span:
                for scalar in self._scalars:
                    basis.append(self.field.multiply(vector, scalar))
                    span.add(basis[-1])
            vector = random.getrandbits(self.field.m)
        return basis[self.s * self.projective :]

    def _projective_points(self, vector_dimension: int) -> int:
        return (self.q**vector_dimension - 1) // (self.q - 1)

    @cached_property
    def _scalars(self) -> list[int]:
        """A basis of GF(2^s) over GF(2)."""
        return [self.field.alpha(j * self.field.order // (self.q - 1)) for j in range(self.s)]

    @cached_property
    def _scalar_polynomial(self) -> int:
        return self.field.minimal_polynomial([self.field.order // (self.q - 1)])

    @cached_property
    def _position_of(self) -> np.ndarray:
        table = np.zeros(self.field.order + 1, np.intp)
        table[self.field.exp] = np.arange(self.field.order) * self.multiplier % self.n
        return table

    @cached_property
    def _digit_sums(self) -> np.ndarray:
        """For each root, the largest sum of base-q digits among its conjugates' exponents."""
        digits = self.m + self.projective
        order = self.q**digits - 1
        conjugates = (np.arange(self.n) * (order // self.n) << np.arange(self.s)[:, None]) % order
        places = self.s * np.arange(digits)[:, None, None]
        return (conjugates >> places & self.q - 1).sum(axis=0).max(axis=0)


def geometries(longest: int) -> Iterator[Geometry]:
    """Every plane and space of up to `longest` positions."""
    for projective in (False, True):
        for s in range(1, longest.bit_length()):
            spaces = (Geometry(m, s, projective) for m in count(2))
            yield from takewhile(lambda space: space.n <= longest, spaces)


@cache
def _spread(s: int, scalar_polynomial: int, dimension: int, within: int) -> list[list[int]]:
    """Subspaces of GF(2^s)^within that share only zero, each as a basis over GF(2).

    They are the graphs of x -> slope * x, one for each slope in the field that the remaining
    coordinates form, and then a spread of those coordinates alone.
    """
    low = dimension * s
    if within < 2 * dimension:
        return [[1 << i for i in range(low)]] if within >= dimension else []
    rest = within - dimension
    field = standard_field(rest * s)
    subfield = range(0, field.order, field.order // ((1 << s) - 1))
    scalar = next(e for e in subfield if field.minimal_polynomial([e]) == scalar_polynomial)
    basis = [field.alpha(i + j * scalar) for i in range(rest) for j in range(s)]
    coordinates = linear.Span(basis)
    graphs = [
        [1 << i | (coordinates.express(field.multiply(slope, x)) or 0) << low
         for i, x in enumerate(basis[:low])]
        for slope in range(field.order + 1)
    ]  # fmt: skip
    others = _spread(s, scalar_polynomial, dimension, rest)
    return graphs + [[vector << low for vector in subspace] for subspace in others]
