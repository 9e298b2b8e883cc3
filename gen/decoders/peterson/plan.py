"""The plan of Peterson's decoder: the algebraic one, with its key equation solved in advance."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.design import Design

MOST_ERRORS = 3
"""The largest t. Past it, the closed form costs more than an iterative solver."""


@dataclass(frozen=True, kw_only=True)
class PetersonPlan(AlgebraicPlan):
    """An algebraic plan whose roots are a narrow-sense run of up to six."""

    architecture: ClassVar[str] = "peterson"
    method: ClassVar[str] = "peterson"

    @property
    def t(self) -> int:
        return len(self.roots) // 2


PetersonDesign = Design[BinaryCode, PetersonPlan]
