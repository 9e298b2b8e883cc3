"""Picking the least of a stream of values, and adding up many."""

from collections.abc import Sequence
from functools import reduce
from operator import add

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.signals import delay_by, gate_mux, wire_of

_NARROW = 4
"""The widest keys that are compared faster in LUTs than on a carry chain."""


class Sorter(wiring.Component):
    """Keeps the `depth` entries with the least keys, in order. Of equal keys the earlier is less.

    An entry is a tag with a key above it. A run must have at least `depth` entries, and the next
    run may follow with no gap.

    Ports:
        i_valid, i_entry: One entry.
        i_last: With `i_valid`, ends the run.
        least: The run's result, on the clock after its last entry.
    """

    def __init__(self, *, key: int, tag: int, depth: int) -> None:
        self._tag = tag
        super().__init__({"i_valid": In(1), "i_entry": In(tag + key), "i_last": In(1)})
        self.least = [Signal(tag + key, name=f"least_{i}", reset_less=True) for i in range(depth)]

    def elaborate(self, platform: object) -> Module:
        m, key = Module(), self.i_entry[self._tag :]
        filled = Signal(len(self.least))
        with m.If(self.i_valid):
            m.d.sync += filled.eq(Mux(self.i_last, 0, Cat(1, filled)))
        entering: Value = self.i_entry
        for rank, kept in enumerate(self.least):
            before = wire_of(m, f"before_{rank}", ~filled[rank] | less(key, kept[self._tag :]))
            with m.If(self.i_valid & before):
                m.d.sync += kept.eq(entering)
            entering = gate_mux(before, kept, self.i_entry)
        return m


class Minimum(wiring.Component):
    """Keeps the tag of a run's least key, the earliest of equal ones. It takes a key each clock.

    A key is compared both with the best so far and with the key before it, which may just be
    taking the best's place. So no comparison lies in a loop.

    Ports:
        i_valid, i_key: One candidate.
        i_tag: Its tag, a clock later.
        i_end: Ends the run, with its last candidate or after it.
        o_valid: High `LATENCY` clocks after `i_end`.
        o_found, o_key, o_tag: Go with `o_valid`; whether the run had a candidate, and the best.
    """

    LATENCY = 2

    def __init__(self, *, key: int, tag: int) -> None:
        inputs = {"i_valid": In(1), "i_key": In(key), "i_tag": In(tag), "i_end": In(1)}
        outputs = {"o_valid": Out(1), "o_found": Out(1), "o_key": Out(key), "o_tag": Out(tag)}
        super().__init__(inputs | outputs)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        best = Signal(len(self.o_key) + len(self.o_tag), reset_less=True)
        m.d.comb += Cat(self.o_key, self.o_tag).eq(best)
        key = delay_by(m, self.i_key, 1, "key")
        below_best = delay_by(m, self.i_key < self.o_key, 1, "below_best")
        below_previous = delay_by(m, self.i_key < key, 1, "below_previous")
        valid = delay_by(m, self.i_valid, 1, "valid", reset=True)
        end = delay_by(m, self.i_end, 1, "end", reset=True)

        found = Signal()
        took = Signal(reset_less=True)
        take = wire_of(m, "take", valid & (~found | Mux(took, below_previous, below_best)))
        with m.If(take):
            m.d.sync += best.eq(Cat(key, self.i_tag))
        m.d.sync += [
            took.eq(take),
            found.eq((found | valid) & ~end),
            self.o_found.eq(found | valid),
            self.o_valid.eq(end),
        ]
        return m


def sum_tree(m: Module, terms: Sequence[Value], name: str, digits: int) -> Value:
    """The sum's lowest digits, `ceil_log2(len(terms))` clocks later: a register ends each adder."""
    while len(terms) > 1:
        pairs = [terms[at : at + 2] for at in range(0, len(terms), 2)]
        terms = [
            delay_by(m, reduce(add, pair)[:digits], 1, f"{name}_{index}_of_{len(pairs)}")
            for index, pair in enumerate(pairs)
        ]
    return terms[0]


def less(a: Value, b: Value) -> Value:
    """Whether a < b. For a few bits, plain gates are smaller and faster than a carry chain."""
    if len(a) > _NARROW:
        return a < b
    below: Value = Const(0)
    for x, y in zip(a, b, strict=True):
        below = (~x & y) | (~(x ^ y) & below)
    return below
