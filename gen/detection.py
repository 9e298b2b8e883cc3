"""How many errors a binary design is sure to notice."""

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.design import Design, Plan


def detects(design: Design[BinaryCode, Plan]) -> int:
    """The most errors that are always corrected or flagged, and never pass as another word.

    A decoder accepts only a codeword within `correct` changes, and no other is as near as that.
    """
    least = max(design.code.distance or distance(design.code)[0], 2 * design.t + 1)
    return max(least - 1 - design.correct, design.guarantee.sure)
