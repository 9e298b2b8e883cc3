"""The schedule and the arithmetic of layered min-sum, down to the last bit."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.design import Design


class Edge(NamedTuple):
    """One position of each of a layer's checks. Lane i has bit (i + shift) mod P of the block."""

    block: int
    shift: int
    writes: bool = True
    """False where another edge of the visit writes the same block."""


class Visit(NamedTuple):
    """An update of P checks at once. It reads all of its edges before it writes any.

    A layer with a circulant of weight 2 may hold a block twice. It is then visited twice, and each
    visit writes one of the two edges.
    """

    layer: int
    start: int
    """The slot of the pass in which the first edge is read. The others follow without a gap."""
    edges: tuple[Edge, ...]

    @property
    def end(self) -> int:
        return self.start + len(self.edges)


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A pass over the matrix in circulants of P, the number of `lanes`."""

    lanes: int
    visits: tuple[Visit, ...]
    period: int
    """The slots in a pass, idle ones included."""

    @property
    def degree(self) -> int:
        """The most edges in a visit."""
        return max(len(visit.edges) for visit in self.visits)

    @cached_property
    def revisits(self) -> bool:
        return not all(edge.writes for visit in self.visits for edge in visit.edges)

    @cached_property
    def message_addresses(self) -> dict[tuple[int, int, int], int]:
        """Where the messages of each layer, block and shift are kept, in the order of first use."""
        keys = dict.fromkeys((v.layer, e.block, e.shift) for v in self.visits for e in v.edges)
        return {key: address for address, key in enumerate(keys)}


def fetch_stages(lanes: int) -> int:
    """The registers between the memory and the lanes. Each follows two levels of multiplexers."""
    return (lanes - 1).bit_length() // 2 + 1


def write_delay(lanes: int) -> int:
    """In a visit of d edges, a block can be read again d slots and so many after it was read."""
    return fetch_stages(lanes) + 7


def verdict_delay(lanes: int) -> int:
    """The idle slots that end a pass, in which the decoder learns whether to begin a new word."""
    return fetch_stages(lanes) + 3


@dataclass(frozen=True, kw_only=True)
class Arithmetic:
    """A bit's sum is its channel value plus one message from each of its checks.

    Sums are wide enough to be exact. A check reads each sum less its own last message. It sends
    each bit the least magnitude among the others, scaled down, with the sign that satisfies it.
    """

    channel: tuple[int, ...]
    """The magnitude of the channel value for each magnitude of the input. A hard bit's is 1."""
    levels: tuple[int, ...]
    """The level of each magnitude that a check reads. The last entry serves for all larger ones."""
    messages: tuple[int, ...]
    """The magnitude of the message that each level stands for. Only the level is stored."""
    known: int
    """The channel value of a shortened bit, a power of two that no messages can outweigh; or 0."""
    sum_bits: int

    @property
    def channel_bits(self) -> int:
        return self.channel[-1].bit_length() + 1

    @property
    def level_bits(self) -> int:
        return self.levels[-1].bit_length()

    @property
    def scaled(self) -> list[int]:
        """The magnitude of the message for each least magnitude."""
        return [self.messages[level] for level in self.levels]


@dataclass(frozen=True, kw_only=True)
class LayeredPlan:
    """Passes go on until the signs of the sums at the end of one are a codeword."""

    architecture: ClassVar[str] = "layered"
    method: ClassVar[str] = "min-sum"

    schedule: Schedule
    arithmetic: Arithmetic
    passes: int
    check_count: int

    @property
    def gate_count(self) -> int:
        return self.schedule.lanes


LayeredDesign = Design[SparseCode, LayeredPlan]


def edge_columns(code: SparseCode, schedule: Schedule) -> np.ndarray:
    """A row for each edge of a pass, with the column that each lane reads."""
    size, lanes = code.matrix.circulant, schedule.lanes
    block, shift, _ = np.array([edge for visit in schedule.visits for edge in visit.edges]).T
    whole, offset = np.divmod(block[:, None], size // lanes)
    return whole * size + offset + (np.arange(lanes) + shift[:, None]) % lanes * (size // lanes)
