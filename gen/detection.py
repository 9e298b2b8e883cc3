"""How many errors a design is sure to notice."""

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.design import Design


def detects(design: Design) -> int:
    """The most errors that are always corrected or flagged, and never pass as another word.

    A decoder accepts only a codeword within `correct` changes, and no other is as near as that.
    """
    code = design.code
    # A Reed-Solomon code meets the Singleton bound.
    known = (
        code.distance or distance(code)[0] if isinstance(code, BinaryCode) else code.n - code.k + 1
    )
    least = max(known, 2 * design.t + 1)
    return max(least - 1 - design.correct, design.guarantee.sure)
