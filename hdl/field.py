"""Arithmetic in GF(2^m), as logic."""

from collections.abc import Callable, Sequence
from functools import cache
from operator import itemgetter

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.memory import Memory

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.field import Field
from majlogic.gen.decoders.algebraic.folding import LARGEST_TABLE
from majlogic.hdl.signals import CONSTANT, delay_by, wire_of, xor_tree

_LOGIC_TABLE = 6
"""The most bits in a symbol whose table of inverses is made of LUTs, not of block RAM."""

_DUAL_BASES = 256
"""How many dual bases are tried for the one that is cheapest to convert from."""


@cache
def matrix(gf: Field, constant: int) -> list[int]:
    """For each bit of a product by the constant, the bits of the other factor that sum to it."""
    return linear.transpose([gf.multiply(constant, 1 << bit) for bit in range(gf.m)], gf.m)


def linear_map(value: Value, images: Sequence[int], width: int) -> Value:
    """Apply the linear function that takes bit i of the value to `images[i]`."""
    return Cat((value & row).xor() for row in linear.transpose(images, width))


def scale_by(gf: Field, value: Value, constant: int) -> Value:
    """Multiply a field element by a constant."""
    return Cat((value & row).xor() for row in matrix(gf, constant))


def square(gf: Field, value: Value, times: int = 1) -> Value:
    """Square a field element so many times, which is a linear function."""
    return linear_map(value, [gf.alpha(bit << times) for bit in range(gf.m)], gf.m)


class Factor:
    """A register that holds a symbol times each power of alpha below m, ready to multiply.

    A product is then a plain sum of ANDs, and all multipliers by the symbol share the reduction
    by the field's polynomial. Many of the m * m bits are alike, and one of each is kept. In
    Berlekamp's dual basis only 2m - 1 of them differ, so the products are made in that basis where
    this saves more than it costs to convert them.

    Args:
        basis: A linear function that `convert` applies to every product.
        multipliers: How many products are converted.
    """

    def __init__(
        self, gf: Field, name: str, basis: Callable[[int], int] = int, *, multipliers: int = 1
    ) -> None:
        wanted = tuple(basis(1 << bit) for bit in range(gf.m))
        images, self._conversion = _cheapest_basis(gf, wanted, multipliers)
        multiples = _multiples(gf, images)
        self._rows = list(dict.fromkeys(row for rows in multiples for row in rows))
        one = sum((row & 1) << index for index, row in enumerate(self._rows))
        meaning = f"ONE: The symbol 1 times each power of alpha, as in {name}."
        attributes = {f"{CONSTANT}{one}": meaning}
        self.sums = Signal(len(self._rows), name=name, reset_less=True, attrs=attributes)
        self._multiples = [Cat(self.sums[self._rows.index(r)] for r in rows) for rows in multiples]

    def expand(self, symbol: Value | int) -> Value:
        """The value that `sums` must have to hold a symbol."""
        return Cat((Value.cast(symbol) & row).xor() for row in self._rows)

    def expand_product(self, other: "Factor", total: Value) -> Value:
        """As `expand`, for a sum of the other factor's `terms`, with its conversion folded in."""
        rows = linear.transpose(other._conversion, len(total))
        return Cat((total & linear.combine(rows, row)).xor() for row in self._rows)

    def terms(self, value: Value) -> list[Value]:
        """The terms of the product by a value. Their sum must go through `convert`."""
        return [Mux(bit, row, 0) for bit, row in zip(value, self._multiples, strict=True)]

    def convert(self, total: Value) -> Value:
        """Turn a sum of `terms` into the product."""
        return linear_map(total, self._conversion, len(total))

    def times(self, m: Module, value: Value, stages: int, name: str) -> Value:
        """The product by a value, `stages` clocks later."""
        return self.convert(
            wire_of(m, f"{name}_sum", sum_of_terms(m, self.terms(value), stages, name))
        )


def _multiples(gf: Field, images: Sequence[int]) -> list[list[int]]:
    """For each power of alpha below m, the matrix of the product by it, in the basis `images`."""
    powers = [linear.combine(images, gf.alpha(exponent)) for exponent in range(2 * gf.m - 1)]
    return [linear.transpose(powers[i : i + gf.m], gf.m) for i in range(gf.m)]


@cache
def _cheapest_basis(
    gf: Field, wanted: tuple[int, ...], multipliers: int
) -> tuple[Sequence[int], list[int]]:
    """The basis to multiply in, and the conversion from it to the `wanted` one."""
    size = range(gf.m)
    choices: list[tuple[float, Sequence[int], list[int]]] = []
    duals = (
        [sum((gf.alpha(shift + i + j) & 1) << j for j in size) for i in size]
        for shift in range(-_DUAL_BASES // 2, _DUAL_BASES // 2)
    )
    for images in (wanted, *duals):
        span = linear.Span(images)
        conversion = [linear.combine(wanted, span.express(1 << bit) or 0) for bit in size]
        gates = sum(map(int.bit_count, conversion)) - gf.m
        registers = 2 * gf.m - 1
        if images is wanted:
            registers = len({row for rows in _multiples(gf, images) for row in rows})
        choices.append((registers + multipliers * gates, images, conversion))
    return min(choices, key=itemgetter(0))[1:]


def sum_of_terms(m: Module, terms: list[Value], stages: int, name: str) -> Value:
    """The sum of the terms of one or two products, `stages` clocks later.

    A 4-input LUT takes two terms, and the next takes four of those. The registers go
    behind these LUTs, where they cost no further cell.
    """
    for group, registered in ((2, stages > 1), (4, stages > 0)):
        terms = [
            delay_by(
                m, xor_tree(terms[i : i + group]), registered, f"{name}_by{group}_{i // group}"
            )
            for i in range(0, len(terms), group)
        ]
    return xor_tree(terms)


def inverse(m: Module, gf: Field, value: Value, stages: int) -> Value:
    """The value's inverse, or 0 for 0, `inverse_latency` clocks later.

    A small field has a table. A larger one raises the value to the power 2^m - 2 by the chain of
    Itoh and Tsujii: from the power 2^k - 1, one multiplication leads to 2k or to k + 1.
    """
    if gf.m <= LARGEST_TABLE:
        rows = [0, *map(gf.inverse, range(1, gf.order + 1))]
        style = {"rom_style": "logic"} if gf.m <= _LOGIC_TABLE else {}
        m.submodules.inverses = table = Memory(shape=gf.m, depth=len(rows), init=rows, attrs=style)
        read = table.read_port()
        m.d.comb += read.addr.eq(value)
        return read.data

    power, ones = value, 1
    for added in _chain(gf.m - 1):
        name = f"power_{ones + added}"
        factor = Factor(gf, f"{name}_factor")
        m.d.sync += factor.sums.eq(factor.expand(value if added == 1 else power))
        raised = delay_by(m, square(gf, power, added), 1, f"{name}_raised")
        power = delay_by(m, factor.times(m, raised, stages, name), 1, name)
        value = delay_by(m, value, stages + 2, f"{name}_base")
        ones += added
    return square(gf, power)


def inverse_latency(gf: Field, stages: int) -> int:
    return 1 if gf.m <= LARGEST_TABLE else len(_chain(gf.m - 1)) * (stages + 2)


def _chain(target: int) -> list[int]:
    """The steps of an addition chain from 1 to the target. Each adds 1 or the sum so far."""
    if target == 1:
        return []
    return [*_chain(target // 2), target // 2, *[1] * (target % 2)]
