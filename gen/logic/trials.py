"""Erasures for a binary decoder that knows only errors: two trials, with zeros and with ones."""

from collections.abc import Callable, Sequence

from majlogic.gen.logic.network import ZERO, Bit, Network
from majlogic.gen.logic.status import Status, either

Trial = Callable[[list[Bit], Sequence[Bit]], tuple[list[Bit], Status]]
"""A function from a word and the marks of its erased positions to the result and its status."""


def with_erasures_filled(
    net: Network, trial: Trial, word: list[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    """The answer of the trial that passes. With no `marks` there is one trial."""
    if not marks:
        return trial(word, [ZERO] * len(word))
    # Either all zeros or all ones gets at least half of the erased positions right.
    pairs = list(zip(word, marks, strict=True))
    zeros, first = trial([net.unless(*pair) for pair in pairs], marks)
    ones, second = trial([net.any(pair) for pair in pairs], marks)
    result = [net.choose(first.failed, *pair) for pair in zip(ones, zeros, strict=True)]
    return result, either(net, [first, second])
