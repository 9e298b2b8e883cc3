"""Memories in the shape that block RAM has."""

from collections.abc import Sequence
from typing import Any

from amaranth import Module, Value
from amaranth.lib.data import Layout, View
from amaranth.lib.memory import Memory, ReadPort, WritePort


def ram(
    m: Module,
    name: str,
    width: int,
    depth: int,
    readers: int = 1,
    *,
    block: bool = False,
    doc: str = "",
) -> tuple[WritePort, list[ReadPort]]:
    """Add a RAM whose reads take a clock. A place must not be used while it is written.

    Saying so spares the logic that Yosys would add to settle such a collision. With `block`,
    an iCE40, which has no smaller kind, puts it in block RAM however few bits it has.
    `doc` is its comment in the Verilog.
    """
    style = {"ram_style": "block"} if block else {}
    memory = Memory(shape=width, depth=depth, init=[], attrs={"no_rw_check": 1, **style})
    m.submodules[name], memory.__doc__ = memory, doc
    return memory.write_port(), [memory.read_port() for _ in range(readers)]


def rom(
    m: Module, name: str, layout: Layout, rows: Sequence[Any], address: Value, enable: Value
) -> View:
    """Add a ROM, and give its row at the address a clock later."""
    m.submodules[name] = memory = Memory(shape=layout, depth=len(rows), init=rows)
    read = memory.read_port()
    m.d.comb += [read.addr.eq(address), read.en.eq(enable)]
    return read.data
