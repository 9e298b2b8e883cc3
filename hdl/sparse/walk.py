"""Going through the columns of a sparse code in the order in which they are sent."""

from collections.abc import Iterable
from functools import reduce
from operator import xor

import numpy as np
from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import gate_mux, wire_of
from majlogic.hdl.sparse.parts import looked_up

_FEW_RUNS = 32
"""A set of columns with more ends than this is told by a table, not by a flag for each end."""


class Walk:
    """Steps through a range of columns, a `group` at a time, and then starts again.

    Attributes:
        step: Go on to the next group.
        last: This group is the range's last.
    """

    def __init__(self, m: Module, name: str, columns: range, group: int) -> None:
        self._m, self._name, self._columns, self._group = m, name, columns, group
        m.submodules[name] = self._counter = Counter(len(columns) // group)
        self.step, self.last = self._counter.step, self._counter.last

    def among(self, name: str, columns: Iterable[int]) -> Value:
        """High while the group is one of these columns."""
        marks = np.isin(self._columns[:: self._group], list(columns))
        ends = np.flatnonzero(np.diff(marks, append=False)) + 1
        if len(ends) <= _FEW_RUNS:
            flags = (self._counter.before(end) for end in ends.tolist())
            return wire_of(self._m, name, reduce(xor, flags, Const(0)))
        table = np.zeros(1 << len(self._counter.state), int)
        table[list(self._counter.states)] = marks
        return looked_up(self._m, name, self._counter.state, table.tolist(), 1)

    def place(self, circulant: int, lanes: int, blocks: int) -> "Place":
        """Where the group lies in a memory of so many `blocks`, as `SparseMatrix.split` has it."""
        m, stride, group = self._m, circulant // lanes, self._group
        whole, within = divmod(self._columns.start, circulant)
        first_lane, first_offset = divmod(within, stride)
        # A walk over whole circulants brings the two counts round by itself.
        again = self.last if len(self._columns) % circulant else Const(0)
        ends_lane = self._cycle("offset", stride, first_offset, Const(1), again)[1]
        part, ends_block = self._cycle(
            "part", lanes // group, first_lane // group, ends_lane, again
        )
        block = Signal(
            range(max(blocks, 2)), name=f"{self._name}_block", init=whole * stride + first_offset
        )
        back = ends_lane & ~ends_block
        with m.If(self.step):
            m.d.sync += block.eq(Mux(self.last, block.init, block + Mux(back, 1 - stride, 1)))
        return Place(block, part, lanes // group)

    def _cycle(
        self, name: str, length: int, first: int, carry: Value, again: Value
    ) -> tuple[Value, Value]:
        """A count that rises with `carry` and starts `again` at `first`, and a flag for its end."""
        if length == 1:
            return Const(0, 1), Const(1)
        m, name = self._m, f"{self._name}_{name}"
        value = Signal(range(length), name=name, init=first)
        last = Signal(name=f"last_{name}", init=first == length - 1)
        state, start = Cat(value, last), Const(first | last.init << len(value), len(value) + 1)
        risen = Cat(Mux(last, 0, value + 1)[: len(value)], value == length - 2)
        with m.If(self.step):
            m.d.sync += state.eq(gate_mux(again, start, gate_mux(carry, risen, state)))
        return value, last


class Place:
    """A word of the memory, and which of its `parts`, each a group wide, is meant."""

    def __init__(self, block: Value, part: Value, parts: int) -> None:
        self.block, self.part, self._parts = block, part, parts

    def enables(self, writing: Value) -> Value:
        """The write enable of each part."""
        return Cat(writing & (self.part == part) for part in range(self._parts))
