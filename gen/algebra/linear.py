"""Linear algebra over GF(2), on vectors held as integers."""

from collections.abc import Iterable, Sequence

from majlogic.gen.algebra import bits


class Span:
    """A growing subspace that remembers how each vector is made from those that were added."""

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self._by_top: dict[int, tuple[int, int]] = {}
        self._added = 0
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self._by_top)

    def __contains__(self, vector: int) -> bool:
        return self.express(vector) is not None

    def add(self, vector: int) -> bool:
        """Add a vector to the span, and return whether that made the span larger."""
        rest, recipe = self._reduce(vector)
        if rest:
            self._by_top[rest.bit_length()] = rest, recipe | 1 << self._added
        self._added += 1
        return bool(rest)

    def express(self, vector: int) -> int | None:
        """Which vectors sum to this one (bit i for the i-th added), or None if none do."""
        rest, recipe = self._reduce(vector)
        return None if rest else recipe

    def _reduce(self, vector: int) -> tuple[int, int]:
        recipe = 0
        while pivot := self._by_top.get(vector.bit_length()):
            vector ^= pivot[0]
            recipe ^= pivot[1]
        return vector, recipe


def combine(vectors: Sequence[int], selection: int) -> int:
    """The sum of `vectors[i]` over the set bits i of the selection."""
    total = 0
    for index in bits.positions(selection):
        total ^= vectors[index]
    return total


def all_sums(basis: Iterable[int]) -> list[int]:
    """Every sum of the vectors. Entry i sums those that the bits of i select."""
    words = [0]
    for vector in basis:
        words += [word ^ vector for word in words]
    return words


def transpose(rows: Sequence[int], n: int) -> list[int]:
    """The transposed matrix: bit i of its entry p is bit p of `rows[i]`."""
    if not rows:
        return [0] * n
    return bits.from_array(bits.to_array(rows, n)[::-1, ::-1].T)


def echelon(rows: Iterable[int]) -> list[int]:
    """The reduced basis of the rows' span, highest pivot first; a pivot is a row's top bit."""
    by_top: dict[int, int] = {}
    for row in rows:
        while row.bit_length() - 1 in by_top:
            row ^= by_top[row.bit_length() - 1]
        if row:
            by_top[row.bit_length() - 1] = row
    lower = 0
    for top in sorted(by_top):
        for pivot in bits.positions(by_top[top] & lower):
            by_top[top] ^= by_top[pivot]
        lower |= 1 << top
    return [by_top[top] for top in sorted(by_top, reverse=True)]


def null_space(rows: Iterable[int], n: int) -> list[int]:
    """A basis of the n-bit vectors orthogonal to all rows: one for each position that is no pivot.

    Each has that position as its lowest bit, and pivots alone besides.
    """
    by_position = [0] * n
    for row in echelon(rows):
        by_position[row.bit_length() - 1] = row
    columns = transpose(by_position, n)
    return [columns[p] | 1 << p for p in reversed(range(n)) if not by_position[p]]
