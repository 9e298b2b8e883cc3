"""Counting the registers and memories of each of a decoder's blocks, as its Verilog has them."""

from collections import defaultdict
from typing import NamedTuple

from amaranth import Signal

from majlogic.hdl.schematic import Block, Schematic
from majlogic.hdl.verilog.gates import VARIABLE, Bit
from majlogic.hdl.verilog.stages import Kind, Variable
from majlogic.hdl.verilog.top import Lowered
from majlogic.hdl.verilog.usage import Usage


class Storage(NamedTuple):
    width: int
    depth: int = 0
    """The words of a memory, or 0 for a register."""


def storage_by_block(circuit: Lowered, schematic: Schematic) -> dict[Block | None, list[Storage]]:
    """The registers and memories that the outputs depend on, by their block or under None."""
    usage = Usage(circuit.ports)
    by_variable: dict[Variable, Block] = {}
    by_path: dict[tuple[str, ...], Block] = {}
    for block in filter(None, [*schematic.blocks, schematic.bypass and schematic.bypass.through]):
        for part in block.parts:
            if isinstance(part, Signal):
                by_variable |= {_source(bit).origin: block for bit in circuit.lowering.bits(part)}
            else:
                by_path[circuit.design.parts[part]] = block

    found = defaultdict(list)
    for variable, bits in (held for stage in usage.of.values() for held in stage.own.items()):
        around = (by_path.get(variable.home[:n]) for n in range(len(variable.home), -1, -1))
        owner = by_variable.get(variable) or next(filter(None, around), None)
        read = variable.port
        if variable.kind is Kind.REGISTER or (read and read.clocking):
            found[owner].append(Storage(len(bits)))
        if read:
            found[owner].append(Storage(len(bits), 1 << len(read.address)))
    return found


def _source(bit: Bit) -> Bit:
    """What drives a bit, past any wires."""
    while bit.op == VARIABLE and bit.origin.kind is Kind.WIRE:
        bit = bit.origin.drivers[bit.index]
    return bit
