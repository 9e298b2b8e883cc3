"""Wide sums, cut into clocks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, groupby

from amaranth import Cat, Const, Module, Mux, Value

from majlogic.gen.algebra import bits
from majlogic.hdl.signals import cat_all, delay_by

Terms = tuple[int, ...]


@dataclass(frozen=True)
class Sums:
    """Many XORs of the same bits, which are reduced a level of registers at a time."""

    source: Sequence[Value]
    rows: Sequence[Terms]
    """The places in `source` of each sum's terms."""

    @classmethod
    def of(cls, source: Value, masks: Iterable[int]) -> "Sums":
        return cls(list(source), [tuple(bits.positions(mask)) for mask in masks])

    @property
    def values(self) -> list[Value]:
        return [Cat(self.source[place] for place in row).xor() for row in self.rows]

    def then(self, masks: Iterable[int]) -> "Sums":
        """The sums of these sums that the masks select."""
        rows = (chain.from_iterable(self.rows[i] for i in bits.positions(mask)) for mask in masks)
        return Sums(self.source, list(map(tuple, rows)))

    def by_nibble(self, m: Module, name: str) -> "Sums":
        """Add the terms within each four bits, and register them. 15 LUTs serve all rows."""
        return self._cut(m, name, lambda row: (tuple(g) for _, g in groupby(row, lambda p: p // 4)))

    def in_groups(self, m: Module, name: str, size: int) -> "Sums":
        """Add the terms of each row in groups of `size`, and register them."""
        return self._cut(m, name, lambda row: (row[i : i + size] for i in range(0, len(row), size)))

    def _cut(self, m: Module, name: str, cut: Callable[[Terms], Iterable[Terms]]) -> "Sums":
        places: dict[Terms, int] = {}
        rows = [tuple(places.setdefault(part, len(places)) for part in cut(r)) for r in self.rows]
        parts = cat_all(Sums(self.source, list(places)).values)
        return Sums(list(delay_by(m, parts, 1, name)), rows)


def levels(terms: int, size: int) -> int:
    """How often terms are added in groups of `size` before one is left."""
    return 0 if terms <= 1 else 1 + levels(-(-terms // size), size)


def add_in_gates(count: Value, more: Value) -> Value:
    """Add to a count, and keep its width. Over a few bits, gates are faster than a carry chain."""
    sums: list[Value] = []
    carry: Value = Const(0)
    for a, b in zip(count, Cat(more, Const(0, len(count))), strict=False):
        sums.append(a ^ b ^ carry)
        carry = Mux(a ^ b, carry, a)
    return Cat(sums)


def ones(m: Module, flags: Value, name: str) -> Value:
    """How many of the flags are high, `ones_latency` clocks later."""
    if len(flags) == 1:
        return flags
    counts = [_ones_of_nibble(flags[i : i + 4]) for i in range(0, len(flags), 4)]
    for level in range(ones_latency(len(flags))):
        most = min(len(flags), 4 << level).bit_length()
        held = [delay_by(m, c[:most], 1, f"{name}_{level}_{i}") for i, c in enumerate(counts)]
        counts = [sum(held[i + 1 : i + 2], held[i]) for i in range(0, len(held), 2)]
    return counts[0]


def ones_latency(flags: int) -> int:
    return 0 if flags == 1 else 1 + levels(-(-flags // 4), 2)


def _ones_of_nibble(flags: Value) -> Value:
    """Count up to four flags in gates, since an adder would be given a carry chain."""
    two = flags.matches(*(v for v in range(1 << len(flags)) if v.bit_count() & 2))
    return Cat(flags.xor(), two, flags.all() if len(flags) == 4 else Cat())
