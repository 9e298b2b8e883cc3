"""Arithmetic in GF(2^m) as logic. An element is its m bits, the coefficient of alpha^0 first."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import xor

from majlogic.gen.algebra import bits, linear
from majlogic.gen.algebra.field import Field
from majlogic.gen.logic.network import ZERO, Bit, Network, number
from majlogic.gen.logic.words import sums

Element = Sequence[Bit]


class Arithmetic:
    """Adds the LUTs of sums, products and linear maps of field elements to a network."""

    def __init__(self, net: Network, field: Field) -> None:
        self.net, self.field = net, field
        exponents = range(field.m)
        self._traced = bits.from_positions(
            i for i in exponents if reduce(xor, (field.alpha(i << j) for j in exponents))
        )

    def add(self, *terms: Element) -> Element:
        return [self.net.xor(column) for column in zip(*terms, strict=True)]

    def square(self, a: Element) -> Element:
        return self._reduce(a, range(0, 2 * len(a), 2))

    def multiply(self, a: Element, b: Element) -> Element:
        """The product of the polynomials, reduced afterwards."""
        m = self.field.m
        terms = [[(a[i], b[e - i]) for i in range(m) if 0 <= e - i < m] for e in range(2 * m - 1)]
        return self._reduce(list(map(self._dot, terms)), range(2 * m - 1))

    def cube(self, a: Element) -> Element:
        """The product of a and its square, in which each pair of bits comes once."""
        gf, m = self.field, self.field.m
        # Bit i multiplies a sum of the bits from i up.
        weights = [
            [0] * i
            + [gf.alpha(3 * i)]
            + [gf.alpha(2 * i + j) ^ gf.alpha(i + 2 * j) for j in range(i + 1, m)]
            for i in range(m)
        ]
        factors = [[self.form(a, mask) for mask in linear.transpose(row, m)] for row in weights]
        return [
            self._dot(list(zip(a, column, strict=True))) for column in zip(*factors, strict=True)
        ]

    def trace(self, a: Element, mapping: Callable[[int], int], scale: int) -> Bit:
        """The trace of a linear function of the element, times a constant."""
        images = (self.field.multiply(mapping(1 << i), scale) for i in range(len(a)))
        traces = (bits.parity(image & self._traced) for image in images)
        return self.form(a, number(traces))

    def form(self, a: Element, mask: int) -> Bit:
        """The sum of the bits that the mask selects. Sums within one LUT's worth are shared."""
        size, chosen = self.net.lut, bits.positions(mask)
        if len(chosen) <= size:
            return self.net.xor(a[i] for i in chosen)
        parts = ([a[i] for i in chosen if i // size == part] for part in range(len(a)))
        return self.net.xor(map(self.net.xor, parts))

    def _dot(self, pairs: Sequence[tuple[Bit, Bit]]) -> Bit:
        """The sum of the pairs' products."""
        pairs, size = [pair for pair in pairs if ZERO not in pair], self.net.lut // 2
        groups = (sum(pairs[at : at + size], ()) for at in range(0, len(pairs), size))
        return self.net.xor(
            self.net.apply(lambda *a: sum(map(min, a[::2], a[1::2])) % 2, *group)
            for group in groups
        )

    def _reduce(self, coefficients: Sequence[Bit], exponents: range) -> Element:
        powers = [self.field.alpha(exponent) for exponent in exponents]
        return sums(self.net, coefficients, linear.transpose(powers, self.field.m))
