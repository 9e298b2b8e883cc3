"""Mutually orthogonal Latin squares.

A cell is a tuple: its row, its column, and its symbol in each square. The squares are Latin and
orthogonal exactly when no two cells agree in two places.
"""

from functools import cache
from itertools import product

Cell = tuple[int, ...]

# No field has these orders. Each entry is a period, how many leading places stand still, and some
# cells in hexadecimal; the other cells follow as the symbols cycle in blocks of that period.
# Orders 10 and 12 come from a search. Order 14 (first found by Todorov) and order 15 are Wanless's
# squares in SageMath's design database, reduced by their symmetry.
_STARTERS = {
    10: (9, 0, "0138 0213 0377 0441 0620 0756 0804 9032 0982 0595 0069 9999"),
    12: (
        6, 1,
        "000000 066666 103694 16903a 20642b 260a85 309ab3 363459 404382 46a928 50195a 5673b4 "
        "60a876 664210 707245 7618ab 802719 868173 9051a7 96b741 a08b31 a62597 b0b568 b65b02",
    ),
    14: (
        7, 0,
        "007773 012b17 0215c9 03d8b1 04ca94 053646 06a13a 07895d 080cdb 094225 0a6d68 0bb0ac "
        "0c5482 0d9300 709838 714acb 726086 733752 74a32d 75027a 76b601 771147 785da3 79d910 "
        "7a85bc 7b2c64 7c7b99 7dc4d5",
    ),
    15: (
        15, 1,
        "000000 10126a 202536 3037e1 4049ab 505c72 6064d7 70714c 808eb3 909b28 a0a38d b0b654 "
        "c0c81e d0dac9 e0ed95",
    ),
}  # fmt: skip


@cache
def cells(order: int) -> list[Cell]:
    """Each cell, row by row, with its symbol in each square that is known for that order."""
    if order in _STARTERS:
        return sorted(_develop(*_STARTERS[order], order))
    prime = next(p for p in range(2, order + 1) if order % p == 0)
    degree = next(e for e in range(1, order) if prime**e >= order)
    if prime**degree > order:
        return list(product(range(order), repeat=2))
    return _from_field(prime, degree)


def _develop(period: int, still: int, starters: str, order: int) -> set[Cell]:
    def move(symbol: int, by: int) -> int:
        block = symbol - symbol % period
        return symbol if block + period > order else block + (symbol + by) % period

    given = [[int(digit, 16) for digit in starter] for starter in starters.split()]
    return {
        (*cell[:still], *(move(symbol, by) for symbol in cell[still:]))
        for cell in given
        for by in range(period)
    }


def _from_field(prime: int, degree: int) -> list[Cell]:
    """A square for each non-zero slope, which holds slope * row + column."""
    powers = _primitive_powers(prime, degree)
    elements = [(0,) * degree, *powers]
    index = {element: i for i, element in enumerate(elements)}

    def symbol(slope: int, row: int, column: int) -> int:
        scaled = powers[(slope + row - 1) % len(powers)] if row else elements[0]
        return index[tuple((a + b) % prime for a, b in zip(scaled, elements[column], strict=True))]

    return [
        (row, column, *(symbol(slope, row, column) for slope in range(len(powers))))
        for row, column in product(range(len(elements)), repeat=2)
    ]


def _primitive_powers(prime: int, degree: int) -> list[tuple[int, ...]]:
    """The non-zero elements of GF(prime^degree), as the states of a maximum-length register."""
    count = prime**degree - 1
    for taps in product(range(prime), repeat=degree):
        states = [(1,) + (0,) * (degree - 1)]
        for _ in range(count):
            *rest, top = states[-1]
            shifted = zip([0, *rest], taps, strict=True)
            states.append(tuple((digit + top * tap) % prime for digit, tap in shifted))
        if states.pop() == states[0] and len(set(states)) == count:
            break
    return states
