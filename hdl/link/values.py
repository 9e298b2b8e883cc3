"""Logic on the bits or soft values of a beat, which several stages share."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Value

from majlogic.gen.codes.code import Alphabet
from majlogic.hdl import soft
from majlogic.hdl.signals import cat_all, delay_by

_LUT_INPUTS = 4


def in_order(beat: Value, alphabet: Alphabet) -> list[Value]:
    """The values of a beat, the first sent first."""
    return soft.lanes(beat, alphabet.bits)[::-1]


def to_beat(values: Sequence[Value]) -> Value:
    """The inverse of `in_order`."""
    return cat_all(reversed(values))


def invert(value: Value, condition: Value, alphabet: Alphabet) -> Value:
    """Invert a bit, or negate a soft value, if the condition holds."""
    if not alphabet.signed:
        return value ^ condition
    return Mux(condition, with_sign(soft.magnitude(value), ~value[-1]), value)


def with_sign(magnitude: Value, negative: Value) -> Value:
    """The soft value of a magnitude. A negation flips each bit above the lowest 1."""
    padded = Cat(magnitude, 0)
    return Cat(bit ^ (negative & padded[:at].any()) for at, bit in enumerate(padded))


def pipelined_sum(
    m: Module, terms: Sequence[tuple[Value, Sequence[int]]], name: str
) -> tuple[Value, int]:
    """The sum of the terms, and the clocks that it takes. A term is a selector and its table.

    The first clock adds as many terms as one LUT can read, and each other clock adds pairs.
    """
    size = _LUT_INPUTS // len(terms[0][0])
    sums: list[tuple[Value, int]] = []
    for at in range(0, len(terms), size):
        table = [0]
        for _, entries in terms[at : at + size]:
            table = [earlier + entry for entry in entries for earlier in table]
        selector = Cat(selector for selector, _ in terms[at : at + size])
        columns = (
            Const(sum((entry >> bit & 1) << row for row, entry in enumerate(table)), len(table))
            for bit in range(max(table).bit_length())
        )
        sums.append((Cat(column.bit_select(selector, 1) for column in columns), max(table)))
    clocks = 0
    while True:
        clocks += 1
        sums = [
            (delay_by(m, value[: most.bit_length()], 1, f"{name}_{clocks}_{index}"), most)
            for index, (value, most) in enumerate(sums)
        ]
        if len(sums) == 1:
            return sums[0][0], clocks
        pairs = zip(sums[::2], sums[1::2], strict=False)
        sums = [(a + b, most + more) for (a, most), (b, more) in pairs] + sums[len(sums) & ~1 :]
