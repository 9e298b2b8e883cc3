"""The plan of a Chase decoder, which says what its trials are."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Composite, Design


@dataclass(frozen=True, kw_only=True)
class ChasePlan(Composite):
    """Flip each subset of the weakest hard decisions, decode, and keep the nearest codeword.

    The weakest are ranked by magnitude, and then in wire order. The subsets follow a Gray code
    whose lowest bit is the weakest position. A codeword's metric is the sum of the magnitudes that
    it contradicts, and of equal metrics the earliest trial's wins.
    """

    architecture: ClassVar[str] = "chase"
    method: ClassVar[str] = "chase"

    hard: Design
    """The decoder that is wrapped. It takes a whole word, and gives its message."""
    weakest: int
    triples: int = 0
    """So many bits of the Gray code, the last, each flip three positions together."""
    by_parity: bool
    """Whether the weakest position is left out of the Gray code, and flipped so that the errors
    have the parity of t. If all codewords are even, the other half of the trials finds nothing
    more (Hackett)."""

    @property
    def parts(self) -> dict[str, Design]:
        return {"hard": self.hard}

    @property
    def groups(self) -> list[range]:
        """For each bit of the Gray code, the ranks of the positions that it flips."""
        singles = self.weakest - 3 * self.triples
        return [range(at, at + 1) for at in range(self.by_parity, singles)] + [
            range(at, at + 3) for at in range(singles, self.weakest, 3)
        ]

    @property
    def trials(self) -> int:
        return 1 << len(self.groups)

    @property
    def gate_count(self) -> int:
        return self.hard.plan.gate_count

    @property
    def check_count(self) -> int:
        return self.hard.plan.check_count


ChaseDesign = Design[BinaryCode, ChasePlan]
