"""The plan of a concatenated decoder, which says what each trial erases."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.design import Design

ERASE_NOTHING = -1
"""A threshold below every reliability."""


@dataclass(frozen=True, kw_only=True)
class ConcatenatedPlan:
    """Decode each block, then run the outer decoder in trials that erase ever more blocks.

    From hard bits, a block's cost against an inner word is twice the bits that differ, plus the
    bits that are erased. At most one inner word costs less than the distance d; it gives the
    block's symbol, and d less its cost is the block's reliability. With no such word the
    reliability is 0 and the symbol is anything. The answer is the trial's codeword that lies within
    `--correct` of the received bits.

    From soft values, a word's metric is the sum of the magnitudes that it contradicts. A block's
    symbol has the least metric; of equal ones, that whose first change comes later wins. Its
    reliability is the runner-up's metric less its own, and of equal reliabilities the earlier block
    is erased first. The answer is the earliest of the trials' codewords with the least metric.
    """

    architecture: ClassVar[str] = "concatenated"
    gate_count: ClassVar[int] = 0

    method: str
    outer: AlgebraicPlan
    distances: tuple[int, ...]
    """The distance of each position's inner code."""
    thresholds: tuple[int, ...] = ()
    """From hard bits, each trial erases the blocks whose reliability is at most its threshold."""
    erased: tuple[int, ...] = ()
    """From soft values, each trial erases so many of the least reliable blocks."""
    erasures: bool = False
    """Whether received bits can be erased."""

    @property
    def soft(self) -> bool:
        return bool(self.erased)

    @property
    def trials(self) -> int:
        return len(self.erased or self.thresholds)

    @property
    def check_count(self) -> int:
        return self.outer.check_count


ConcatenatedDesign = Design[ConcatenatedCode, ConcatenatedPlan]
