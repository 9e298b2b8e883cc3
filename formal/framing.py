"""Cutting words into beats and joining beats into answers, for bits of any type.

A word's bits lie as on a port wide enough for all of it: the first sent is the last of the list.
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple

from majlogic.formal.logic import V
from majlogic.gen.interface import Framing


class Answer(NamedTuple, Generic[V]):
    """A core's result and status for one word."""

    word: list[V]
    padding: list[V]
    failed: V
    errors: list[V]

    @property
    def bits(self) -> list[V]:
        return [*self.word, *self.padding, self.failed, *self.errors]


def answer_like(model: Answer[int], bits: list[V]) -> Answer[V]:
    """Undo `bits`: arrange a list of bits in the shape of the given answer."""
    size, status = len(model.word), len(model.word) + len(model.padding)
    return Answer(bits[:size], bits[size:status], bits[status], bits[status + 1 :])


def beats_of(framing: Framing, word: list[int], erased: list[int]) -> list[list[int]]:
    """For each beat, list the bits on `s_axis_tdata` and then those on `s_axis_tuser`."""
    beats: list[list[int]] = [[] for _ in range(framing.beats)]
    for whole in (word, erased):
        each = len(whole) // framing.length
        padded, width = [0] * (framing.padding * each) + whole, framing.lanes * each
        for index, beat in enumerate(reversed(beats)):
            beat += padded[index * width : (index + 1) * width]
    return beats


def answer_of(framing: Framing, beats: Sequence[Sequence[int]]) -> Answer[int]:
    """Join beats into an answer. Each has the bits of `m_axis_tdata`, then those of the status."""
    whole = [bit for beat in reversed(beats) for bit in beat[: framing.width]]
    padding = framing.padding * framing.alphabet.bits
    failed, *errors = beats[-1][framing.width :] or [0]
    return Answer(whole[padding:], whole[:padding], failed, errors)
