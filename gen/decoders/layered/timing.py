"""How long the layered decoder takes, in clocks."""

from dataclasses import dataclass
from math import gcd

import numpy as np

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import divisors
from majlogic.gen.decoders.layered.plan import LayeredDesign, fetch_stages

_MARGIN = 14
"""A bound on the registers between a port and a memory, besides those that grow with the lanes."""


def group_size(code: SparseCode, circulant: int, lanes: int, width: int) -> int:
    """The columns that move between a port and the memory on each clock.

    Neighbouring columns lie in one word of the memory only if the lanes fill a circulant. A group
    must also be all of one kind: message, punctured or shortened.
    """
    if lanes < circulant:
        return 1
    ends = [circulant, code.padding]
    for kind in (code.message, code.punctured, code.shortened):
        ends += np.setxor1d(kind, np.add(kind, 1)).astype(int).tolist()
    sizes = divisors(gcd(*ends))
    return next((size for size in sizes if size >= width), sizes[-1])


@dataclass(frozen=True)
class Timing:
    """One word loads and one leaves while a third is decoded. Words change between passes."""

    code: SparseCode
    lanes: int
    width: int
    period: int
    passes: int

    @classmethod
    def of(cls, design: LayeredDesign) -> "Timing":
        schedule = design.plan.schedule
        return cls(design.code, schedule.lanes, design.width, schedule.period, design.plan.passes)

    @property
    def group(self) -> int:
        return group_size(self.code, self.code.matrix.circulant, self.lanes, self.width)

    @property
    def transfer(self) -> int:
        """The most clocks that a word takes to load, or to leave."""
        code, group = self.code, self.group
        unsent = (len(code.punctured) + len(code.shortened)) // group
        stages = fetch_stages(self.lanes) + (group - 1).bit_length() + 2 * (self.width // group)
        return -(-code.n // min(group, self.width)) + unsent + stages + _MARGIN

    @property
    def fastest(self) -> int:
        """The distance between words that need one pass. The next loads only after that pass."""
        return (1 + -(-self.transfer // self.period)) * self.period

    @property
    def cycles_per_word(self) -> int:
        """The distance between words that take every pass."""
        return max(self.passes * self.period, self.fastest + self.period)

    @property
    def latency(self) -> int:
        """A word may wait for the one before, take every pass, be tested in one more, and leave."""
        waits = 2 if self.code.n <= 2 * self.width else 1
        return waits * self.cycles_per_word + (self.passes + 1) * self.period + self.transfer
