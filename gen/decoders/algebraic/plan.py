"""How the errors of a BCH or Reed-Solomon word are decided: plain data that knows no clock."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.algebra.field import Field
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.design import Design


@dataclass(frozen=True, kw_only=True)
class AlgebraicPlan:
    """A plan to take the syndromes, solve for the locator, and find its roots and their values."""

    architecture: ClassVar[str] = "algebraic"
    method: ClassVar[str] = "berlekamp-massey"
    gate_count: ClassVar[int] = 0

    field: Field
    roots: tuple[int, ...]
    """The exponents of alpha at which the word is evaluated, in the order of the syndromes."""
    step: int
    """The coefficient of x^p has the locator alpha^(step * p)."""
    bound: int
    """A word with e errors and s erasures is accepted when 2e + s is at most this."""
    erasures: bool
    binary: bool = False
    """Whether a position is a bit. There are then 2t roots, and an error needs no value."""
    residual: int = 1
    """A binary polynomial that must divide the corrected word, since the locator cannot see it."""

    @property
    def narrow(self) -> bool:
        """Whether the roots are the first powers of alpha^step, as in a narrow-sense code.

        In a binary code, syndrome 2j is then the square of syndrome j, and every error that a
        locator of up to t roots implies has the value 1.
        """
        return (self.roots[0] - self.step) % self.field.order == 0

    @property
    def check_count(self) -> int:
        return len(self.roots)

    @property
    def degree(self) -> int:
        """The most positions, wrong or erased, in a word that is accepted."""
        return self.bound if self.erasures else self.bound // 2


AlgebraicDesign = Design[ReedSolomonCode, AlgebraicPlan]
BchDesign = Design[BinaryCode, AlgebraicPlan]
