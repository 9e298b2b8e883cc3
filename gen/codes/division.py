"""The generator matrix of a code that a divider encodes, held as its polynomial."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from majlogic.gen import limits
from majlogic.gen.algebra import bits, poly
from majlogic.gen.errors import InputError


@dataclass(frozen=True, eq=False)
class Division(Sequence[int]):
    """The generator rows of a message followed by its remainder. They are made on first use.

    Attributes:
        divisor: The generator polynomial.
        k: Message bits.
        extended: Whether a last bit makes each word's parity even.
    """

    divisor: int
    k: int
    extended: bool = False

    def __len__(self) -> int:
        return self.k

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Division):
            return (self.divisor, self.k, self.extended) == (other.divisor, other.k, other.extended)
        return self._rows == other

    def __hash__(self) -> int:
        return hash((self.divisor, self.k))

    @cached_property
    def _rows(self) -> tuple[int, ...]:
        degree = poly.degree(self.divisor)
        n = self.k + degree
        if n > limits.LENGTH:
            raise InputError(
                f"a word of {n} bits is too long for a matrix, and so for a parallel core; "
                f"the most is {limits.LENGTH}"
            )
        powers = poly.powers_of_x(self.divisor, n)
        rows = (1 << p | powers[p] for p in reversed(range(degree, n)))
        return tuple(row << 1 | bits.parity(row) if self.extended else row for row in rows)
