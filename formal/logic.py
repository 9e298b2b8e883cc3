"""Boolean operations on values of any sort.

A netlist or a claim is written once against `Logic`, and then runs on bits, on many patterns at
once, on formulas or on BDDs. A number is a list of values, least significant first.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import pairwise, zip_longest
from typing import Generic, TypeVar

V = TypeVar("V")


class Logic(ABC, Generic[V]):
    zero: V
    one: V

    @abstractmethod
    def and_(self, a: V, b: V) -> V: ...

    @abstractmethod
    def xor(self, a: V, b: V) -> V: ...

    def invert(self, a: V) -> V:
        return self.xor(a, self.one)

    def mux(self, select: V, high: V, low: V) -> V:
        return self.xor(low, self.and_(select, self.xor(high, low)))

    def or_(self, a: V, b: V) -> V:
        return self.invert(self.and_(self.invert(a), self.invert(b)))

    def any(self, values: Iterable[V]) -> V:
        return reduce(self.or_, values, self.zero)

    def all(self, *values: V) -> V:
        return reduce(self.and_, values, self.one)

    def parity(self, values: Iterable[V]) -> V:
        return reduce(self.xor, values, self.zero)

    def constant(self, number: int, width: int) -> list[V]:
        return [self.one if number >> bit & 1 else self.zero for bit in range(width)]

    def differ(self, a: Sequence[V], b: Sequence[V]) -> V:
        return self.any(self.xor(x, y) for x, y in zip_longest(a, b, fillvalue=self.zero))

    def equals(self, number: Sequence[V], value: int) -> V:
        width = max(len(number), value.bit_length())
        return self.invert(self.differ(number, self.constant(value, width)))

    def add(self, a: Sequence[V], b: Sequence[V], *, subtract: bool = False) -> list[V]:
        """Add or subtract modulo 2 to the power of the width of `a`."""
        total, carry = [], self.one if subtract else self.zero
        for x, y in zip_longest(a, b[: len(a)], fillvalue=self.zero):
            odd = self.xor(x, self.invert(y) if subtract else y)
            total.append(self.xor(odd, carry))
            carry = self.mux(odd, carry, x)
        return total

    def at_least(self, values: Iterable[V], most: int) -> list[V]:
        """For each count from 0 to `most`, tell whether at least so many of the values are 1."""
        reached = [self.one] + [self.zero] * most
        for value in values:
            reached[1:] = [self.or_(now, self.and_(less, value)) for less, now in pairwise(reached)]
        return reached

    def exceeds(self, number: Sequence[V], bound: int) -> V:
        above = self.zero
        for bit, value in enumerate(number):
            above = self.and_(value, above) if bound >> bit & 1 else self.or_(value, above)
        return self.zero if bound >> len(number) else above


class Bits(Logic[int]):
    """Plain values, for `patterns` cases at once: bit i of a value belongs to case i."""

    def __init__(self, patterns: int = 1) -> None:
        self.zero, self.one = 0, (1 << patterns) - 1

    def and_(self, a: int, b: int) -> int:
        return a & b

    def xor(self, a: int, b: int) -> int:
        return a ^ b

    def mux(self, select: int, high: int, low: int) -> int:
        return low ^ (select & (high ^ low))
