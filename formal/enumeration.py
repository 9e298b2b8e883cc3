"""Trying every case, many thousands at once in the bits of an integer."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, islice, product

import numpy as np

from majlogic.formal.effort import Deadline
from majlogic.formal.graph import Cone
from majlogic.formal.logic import Bits
from majlogic.gen.algebra import bits

Batch = tuple[int, dict[int, int]]
"""A number of cases, and for each variable the set of those in which it is 1."""

_MOST_LANES = 1 << 16
_MOST_BITS = 1 << 31


def lanes_for(cone: Cone) -> int:
    """Choose how many cases run at once: a power of two, and fewer for a large cone."""
    return min(_MOST_LANES, _MOST_BITS >> len(cone).bit_length())


def search(cone: Cone, batches: Iterable[Batch], deadline: Deadline) -> set[int] | None:
    """Find a case that makes the cone's root 1, and return the variables that are 1 in it."""
    for count, values in batches:
        deadline.check()
        (found,) = cone.run(Bits(count), (values[leaf] for leaf in cone.leaves))
        if found:
            return {each for each, cases in values.items() if cases & found & -found}
    return None


def assignments(variables: Sequence[int], lanes: int) -> Iterator[Batch]:
    """Give every assignment of the variables, in batches."""
    inner = min(len(variables), lanes.bit_length() - 1)
    counting = lanes_of(np.arange(1 << inner) >> np.arange(inner)[:, None] & 1)
    for outer in product((0, bits.ones(1 << inner)), repeat=len(variables) - inner):
        yield 1 << inner, dict(zip(variables, [*counting, *outer], strict=True))


def patterns(variables: Sequence[int], size: int, weight: int, lanes: int) -> Iterator[Batch]:
    """Give every assignment with at most `weight` non-zero symbols of `size` variables each."""
    n = len(variables) // size
    for count in range(weight + 1):
        for values in _chunks(product(range(1, 1 << size), repeat=count), count, lanes):
            for places in _chunks(combinations(range(n), count), count, lanes // len(values)):
                symbols = np.zeros((n, len(places), len(values)), np.uint8)
                for index in range(count):
                    symbols[places[:, index], np.arange(len(places))] = values[:, index]
                rows = symbols.reshape(n, 1, -1) >> np.arange(size, dtype=np.uint8)[:, None] & 1
                cases = lanes_of(rows.reshape(len(variables), -1))
                yield len(places) * len(values), dict(zip(variables, cases, strict=True))


def lanes_of(rows: np.ndarray) -> list[int]:
    """Turn each row of 0s and 1s into a number, whose bit i is the row's entry i."""
    return bits.from_array(rows[:, ::-1])


def _chunks(tuples: Iterator[tuple[int, ...]], length: int, most: int) -> Iterator[np.ndarray]:
    while chunk := list(islice(tuples, most)):
        yield np.fromiter(chain.from_iterable(chunk), np.int64).reshape(len(chunk), length)
