"""How a single error is found from the syndrome: plain data that knows no clock."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from majlogic.gen.algebra import linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design

FEW_CHECKS = 16
"""The most check bits for which every sum of them is weighed, to find the cheapest logic."""


@dataclass(frozen=True, kw_only=True)
class SyndromePlan:
    """Flip a position when some bits of the syndrome agree with its column.

    A word is accepted when the whole syndrome is zero or a column. Since no other result counts,
    the bits that are compared need only tell a column from zero and from the other columns.
    """

    architecture: ClassVar[str] = "syndrome"
    method: ClassVar[str] = "syndrome"

    checks: tuple[int, ...]
    """The parity checks, of which check i gives bit i of the syndrome."""
    compared: tuple[int, ...]
    """For each position, the bits of the syndrome that decide it."""

    @cached_property
    def columns(self) -> list[int]:
        """For each position, the syndrome of an error there."""
        return linear.transpose(self.checks, len(self.compared))

    @property
    def gate_count(self) -> int:
        return len(self.compared)

    @property
    def check_count(self) -> int:
        return len(self.checks)


SyndromeDesign = Design[BinaryCode, SyndromePlan]
