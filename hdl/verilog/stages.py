"""What the Verilog will declare: modules, and the variables and memories in them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from majlogic.hdl.verilog.gates import ZERO, Bit, Bits


class Kind(Enum):
    INPUT = auto()
    OUTPUT = auto()
    WIRE = auto()
    REGISTER = auto()
    READ_DATA = auto()


@dataclass(eq=False)
class Stage:
    """One Verilog module."""

    path: tuple[str, ...]
    """The names of the submodules that lead to it from the core."""
    description: str
    parent: "Stage | None" = None
    children: list["Stage"] = field(default_factory=list)
    memories: list["Memory"] = field(default_factory=list)

    def lineage(self) -> list["Stage"]:
        """The stages from the core down to this one."""
        return [*self.parent.lineage(), self] if self.parent else [self]


class Clocking(NamedTuple):
    clock: Bit
    edge: str
    reset: Bit = ZERO
    """The asynchronous reset. A synchronous one is part of a register's next value."""


@dataclass(eq=False)
class Variable:
    """The bits of an Amaranth signal, or of a field of one, that one stage drives in one way."""

    name: str
    home: tuple[str, ...]
    """The path of the submodule that the name belongs to, which need not be the driver."""
    stage: Stage
    kind: Kind
    width: int
    order: tuple[int, int]
    init: int = 0
    has_reset: bool = False
    attributes: Mapping[str, Any] = field(default_factory=dict)
    drivers: dict[int, Bit] = field(default_factory=dict)
    """For each bit, the value of a wire or the next value of a register."""
    clocking: Clocking | None = None
    port: "ReadPort | None" = None
    state_name: Callable[[int], str] | None = None
    """Names the states, if this is the register of a state machine."""


@dataclass(eq=False)
class WritePort:
    clocking: Clocking
    address: Bits
    data: Bits
    enables: Bits
    """An enable for each bit of the data."""


@dataclass(eq=False)
class ReadPort:
    memory: "Memory"
    data: Variable
    clocking: Clocking | None
    address: Bits
    enable: Bit
    transparent_for: list[WritePort]


@dataclass(eq=False)
class Memory:
    path: tuple[str, ...]
    description: str
    contents: list[int]
    attributes: Mapping[str, Any]
    writes: list[WritePort] = field(default_factory=list)
    reads: list[ReadPort] = field(default_factory=list)
