"""Arithmetic in GF(2^m), as logic."""

from collections.abc import Callable, Sequence

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib.memory import Memory

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.field import Field
from majlogic.gen.decoders.algebraic.folding import LARGEST_TABLE
from majlogic.hdl.signals import CONSTANT, delayed, xor_tree

_LOGIC_TABLE = 6
"""Bits in a symbol whose table of inverses takes too few LUTs to be worth a block RAM."""


def matrix(gf: Field, constant: int) -> list[int]:
    """For each bit of a product by the constant, the bits of the other factor that sum to it."""
    return linear.transpose([gf.multiply(constant, 1 << bit) for bit in range(gf.m)], gf.m)


def mapped(value: Value, images: Sequence[int], width: int) -> Value:
    """The linear function of the value that takes its bit i to `images[i]`."""
    return Cat((value & row).xor() for row in linear.transpose(images, width))


def scaled(gf: Field, value: Value, constant: int) -> Value:
    """The product by a constant."""
    return Cat((value & row).xor() for row in matrix(gf, constant))


def squared(gf: Field, value: Value, times: int = 1) -> Value:
    """The value to the power 2^times, which is linear."""
    return mapped(value, [gf.alpha(bit << times) for bit in range(gf.m)], gf.m)


class Factor:
    """A register that holds a symbol times each power of alpha below m, ready to multiply.

    A product is then a plain sum of ANDs, and all multipliers by the symbol share the reduction
    by the field's polynomial. Most of the m * m bits are alike, and one of each is kept.

    Args:
        basis: A linear function that is applied to every product, at no cost in the multiplier.
    """

    def __init__(self, gf: Field, name: str, basis: Callable[[int], int] = int) -> None:
        images = [basis(gf.alpha(exponent)) for exponent in range(2 * gf.m - 1)]
        multiples = [linear.transpose(images[i : i + gf.m], gf.m) for i in range(gf.m)]
        self._rows = list(dict.fromkeys(row for rows in multiples for row in rows))
        one = sum((row & 1) << index for index, row in enumerate(self._rows))
        meaning = {
            f"{CONSTANT}{one}": f"ONE: The symbol 1 times each power of alpha, as in {name}."
        }
        self.sums = Signal(len(self._rows), name=name, reset_less=True, attrs=meaning)
        """Its lowest m bits are the symbol."""
        self._multiples = [Cat(self.sums[self._rows.index(r)] for r in rows) for rows in multiples]

    def expanded(self, symbol: Value | int) -> Value:
        """What `sums` must be to hold a symbol."""
        return Cat((Value.cast(symbol) & row).xor() for row in self._rows)

    def terms(self, value: Value) -> list[Value]:
        """What sums to the product by a value."""
        return [Mux(bit, row, 0) for bit, row in zip(value, self._multiples, strict=True)]


def sum_of_terms(m: Module, terms: list[Value], stages: int, name: str) -> Value:
    """The sum of the terms of one or two products, `stages` clocks later.

    A 4-input LUT takes two terms, and the next takes four of those. The registers go
    behind these LUTs, where they cost no further cell.
    """
    for group, registered in ((2, stages > 1), (4, stages > 0)):
        terms = [
            delayed(m, xor_tree(terms[i : i + group]), registered, f"{name}_by{group}_{i // group}")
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
        m.d.sync += factor.sums.eq(factor.expanded(value if added == 1 else power))
        raised = delayed(m, squared(gf, power, added), 1, f"{name}_raised")
        power = delayed(m, sum_of_terms(m, factor.terms(raised), stages, name), 1, name)
        value = delayed(m, value, stages + 2, f"{name}_base")
        ones += added
    return squared(gf, power)


def inverse_latency(gf: Field, stages: int) -> int:
    return 1 if gf.m <= LARGEST_TABLE else len(_chain(gf.m - 1)) * (stages + 2)


def _chain(target: int) -> list[int]:
    """What to add in turn to get from 1 to the target: each is the sum so far, or 1."""
    if target == 1:
        return []
    return [*_chain(target // 2), target // 2, *[1] * (target % 2)]
