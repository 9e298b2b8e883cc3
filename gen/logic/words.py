"""Whole binary words as logic. Bit lists start at position 0."""

from collections.abc import Sequence

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.logic.network import Bit, Network
from majlogic.gen.logic.sums import shared_sums


def encoding(net: Network, code: BinaryCode, message: Sequence[Bit]) -> list[Bit]:
    """The logic that encodes a message into the word on the wire, mask included."""
    return add_mask(net, code, sums(net, message, code.columns))


def sums(net: Network, source: Sequence[Bit], masks: Sequence[int]) -> list[Bit]:
    """For each mask in turn, the XOR of the source's bits that it selects."""
    made = shared_sums(net, source, masks)
    return [made[mask] for mask in masks]


def add_mask(net: Network, code: BinaryCode, word: Sequence[Bit]) -> list[Bit]:
    """The word with the code's mask added."""
    return [net.invert(bit) if code.mask >> p & 1 else bit for p, bit in enumerate(word)]
