"""The Reed-Muller codes of length 2^m, as the values of Boolean monomials."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from majlogic.gen.algebra import bits


@dataclass(frozen=True)
class Monomials:
    """The rows of RM(order, m), where the j-th bit sent is the value at the point j."""

    m: int
    order: int

    @property
    def t(self) -> int:
        return (1 << self.m - self.order - 1) - 1

    def __iter__(self) -> Iterator[int]:
        """Yield each monomial as the set of its variables, in rising order."""
        for order in range(self.order + 1):
            yield from map(bits.from_positions, combinations(range(self.m), order))

    def values(self, monomial: int) -> int:
        """The word that holds the monomial's value at each point."""
        return self._span_of(1 << (1 << self.m) - 1 >> monomial, ~monomial)

    def subcube(self, monomial: int) -> int:
        """The positions of the points that are zero in every other variable."""
        return self._span_of(1 << (1 << self.m) - 1, monomial)

    def _span_of(self, positions: int, variables: int) -> int:
        for variable in bits.positions(variables & bits.ones(self.m)):
            positions |= positions >> (1 << variable)
        return positions
