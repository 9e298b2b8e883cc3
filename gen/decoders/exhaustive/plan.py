"""The search of all codewords: plain data that knows no clock."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design

MOST_MESSAGE_BITS = 12
"""The longest message. Each bit more doubles the clocks that a word takes."""


@dataclass(frozen=True)
class ExhaustivePlan:
    """Encode each message in turn, and keep the one whose codeword is near enough to the word."""

    architecture: ClassVar[str] = "exhaustive"
    method: ClassVar[str] = "exhaustive"
    gate_count: ClassVar[int] = 0
    check_count: ClassVar[int] = 0


ExhaustiveDesign = Design[BinaryCode, ExhaustivePlan]
