"""The plan of a Hadamard decoder, which sees a code as the linear functions on a set of points."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design


@dataclass(frozen=True, kw_only=True)
class HadamardPlan:
    """Put each value at its point. Entry u of their transform is the correlation with u . x.

    The result is the function of the largest correlation. The first independent positions that
    are sent are the `pivots`. Let r be the function that agrees with their hard decisions. Of equal
    correlations, the one with the least u XOR r wins, so that no codeword is favoured.
    """

    architecture: ClassVar[str] = "hadamard"
    method: ClassVar[str] = "hadamard"
    gate_count: ClassVar[int] = 0
    check_count: ClassVar[int] = 0

    points: tuple[int, ...]
    """The point of GF(2)^m for each position, in wire order."""
    order: int
    """m, the bits in a point."""
    affine: bool
    """Whether the code has each word's complement, which a negative correlation then chooses."""
    messages: tuple[int, ...]
    """The message that each bit of u adds, and last, if `affine`, that of the complement."""

    @property
    def size(self) -> int:
        """The number of entries in the transform."""
        return 1 << self.order

    @property
    def pivots(self) -> list[int]:
        """The points of an information set, in ascending order."""
        return [0] * self.affine + [1 << bit for bit in range(self.order)]


HadamardDesign = Design[BinaryCode, HadamardPlan]


def plan(code: BinaryCode) -> HadamardPlan:
    """The pivots get the unit points, which leaves a Reed-Muller code in its natural order."""
    codewords = linear.Span(code.rows[::-1])
    affine = bits.ones(code.n) in codewords
    columns = [column ^ code.columns[-1] * affine for column in code.columns[::-1]]
    seen = linear.Span()
    basis = linear.Span([column for column in columns if seen.add(column)])
    points = [basis.express(column) or 0 for column in columns]
    words = linear.transpose(points[::-1], len(basis)) + [bits.ones(code.n)] * affine
    return HadamardPlan(
        points=tuple(points),
        order=len(basis),
        affine=affine,
        messages=tuple(codewords.express(word) or 0 for word in words),
    )
