"""What a decoder declares of its insides, for the block diagram and the trace."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from amaranth import Elaboratable, Signal, Value


@dataclass(frozen=True, eq=False)
class Block:
    """A box of the block diagram."""

    title: str
    text: str = ""
    parts: Sequence[Signal | Elaboratable] = ()
    """The storage that it is drawn with: registers, what a RAM reads out, and whole submodules."""


class Route(NamedTuple):
    """An arrow between two blocks that are not neighbours. A source of None is the input port."""

    source: Block | None
    target: Block
    through: Block | None = None
    """The buffer on a bypass, or the label of a feedback."""


class Event(NamedTuple):
    """A line of the trace, shown on each clock on which `when` is high."""

    when: Value
    text: str
    """The format string that the values are shown in."""
    values: Sequence[Value] = ()


class Schematic(NamedTuple):
    blocks: Sequence[Block]
    """The blocks, in the order in which a word passes them."""
    bypass: Route | None = None
    """The way of the received word round the blocks that find its errors."""
    feedback: Route | None = None
    events: Sequence[Event] = ()
    legend: str = ""
    """A sentence that goes above the trace."""
