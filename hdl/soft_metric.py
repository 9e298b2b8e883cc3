"""The metric of a word against soft values: the sum of the magnitudes that it contradicts."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Value
from amaranth.utils import ceil_log2

from majlogic.hdl import soft
from majlogic.hdl.selection import sum_tree
from majlogic.hdl.signals import cat_all, delay_by, wire_of


def sign_magnitudes(beat: Value, bits: int) -> Value:
    """Rewrite each value of a beat as a magnitude, with its hard decision as the top bit."""
    return cat_all(Cat(soft.magnitude(v), soft.hard_decision(v)) for v in soft.lanes(beat, bits))


def split_signs(values: Value, bits: int) -> tuple[Value, list[Value]]:
    """Split what `sign_magnitudes` gave into the hard decisions and the magnitudes."""
    positions = soft.lanes(values, bits)
    return cat_all(each[-1] for each in positions), [each[:-1] for each in positions]


def metric_latency(positions: int) -> int:
    return max(ceil_log2(positions), 1)


def metric(m: Module, unlike: Value, magnitudes: Sequence[Value], name: str, *, most: int) -> Value:
    """Add up the magnitudes where `unlike` is 1, at most `most`, in `metric_latency` clocks."""
    bits, pairs = len(magnitudes[0]), []
    for p in range(0, len(unlike), 2):
        pair: Value = wire_of(m, f"{name}_term_{p}", magnitudes[p] & unlike[p].replicate(bits))
        if p + 1 < len(unlike):
            # A choice after an adder fits in the adder's own LUTs, and one before it does not.
            pair = Mux(unlike[p + 1], pair + magnitudes[p + 1], pair)
        pairs.append(delay_by(m, pair, 1, f"{name}_pair_{p // 2}"))
    return sum_tree(m, pairs, name, (most * ((1 << bits) - 1)).bit_length())
