"""The fields GF(2^m). An element is an integer whose bit i is the coefficient of alpha^i."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property

from majlogic.gen.algebra import poly

# The primitive polynomials of the textbook tables (Lin and Costello), by degree.
PRIMITIVE = {
    1: 0x3, 2: 0x7, 3: 0xB, 4: 0x13, 5: 0x25, 6: 0x43, 7: 0x89, 8: 0x11D, 9: 0x211, 10: 0x409,
    11: 0x805, 12: 0x1053, 13: 0x201B, 14: 0x4443, 15: 0x8003, 16: 0x1100B, 18: 0x40081,
}  # fmt: skip


def is_primitive(polynomial: int) -> bool:
    """Whether the powers of x run through every non-zero remainder."""
    if poly.degree(polynomial) < 1:
        return False
    order = (1 << poly.degree(polynomial)) - 1
    return len(set(poly.powers_of_x(polynomial, order)) - {0}) == order and bool(polynomial & 1)


@dataclass(frozen=True)
class Field:
    """GF(2^m), where alpha = 2 is a root of the given primitive polynomial."""

    polynomial: int

    @property
    def m(self) -> int:
        return poly.degree(self.polynomial)

    @property
    def order(self) -> int:
        """The number of non-zero elements."""
        return (1 << self.m) - 1

    @cached_property
    def exp(self) -> list[int]:
        """The powers alpha^0 to alpha^(order - 1)."""
        return poly.powers_of_x(self.polynomial, self.order)

    @cached_property
    def log(self) -> dict[int, int]:
        return {element: exponent for exponent, element in enumerate(self.exp)}

    def alpha(self, exponent: int) -> int:
        return self.exp[exponent % self.order]

    def multiply(self, a: int, b: int) -> int:
        return self.alpha(self.log[a] + self.log[b]) if a and b else 0

    def inverse(self, a: int) -> int:
        return self.alpha(-self.log[a])

    def conjugates(self, exponent: int) -> frozenset[int]:
        """The cyclotomic coset of an exponent."""
        return frozenset((exponent << i) % self.order for i in range(self.m))

    def with_roots(self, exponents: Iterable[int]) -> list[int]:
        """The product of (x + alpha^e), as coefficients with the constant first."""
        product = [1]
        for exponent in exponents:
            scaled = [self.multiply(c, self.alpha(exponent)) for c in product]
            product = [low ^ high for low, high in zip([*scaled, 0], [0, *product], strict=True)]
        return product

    def minimal_polynomial(self, exponents: Iterable[int]) -> int:
        """The least binary polynomial with alpha^e as a root for each exponent e."""
        product = 1
        for coset in {self.conjugates(exponent) for exponent in exponents}:
            factor = sum(c << i for i, c in enumerate(self.with_roots(coset)))
            product = poly.multiply(product, factor)
        return product


@cache
def standard_field(m: int) -> Field:
    return Field(PRIMITIVE[m])


@cache
def default_field(m: int) -> Field:
    """The field of a BCH code: the textbook's, unless Linux or DVB-S2 has settled on another."""
    settled = {14: 0x402B, 16: 0x1002D}
    return Field(settled[m]) if m in settled else standard_field(m)
