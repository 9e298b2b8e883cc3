"""The parity-check matrix that the `syndrome` port follows."""

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode


def parity_checks(code: BinaryCode) -> list[int]:
    """The checks, of which check i gives bit i of the syndrome. No decoder changes them.

    In a systematic code each check compares one check bit, the last sent first, with the sum of
    the message bits that it should be.
    """
    if not code.systematic:
        return code.checks[::-1]
    places = code.readout[::-1]
    redundant = bits.positions(bits.ones(code.n) ^ sum(places))
    return [1 << p | linear.combine(places, code.columns[p]) for p in redundant]
