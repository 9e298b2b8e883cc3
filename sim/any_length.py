"""Frames of many lengths, for the cores that take frames of any length."""

from contextlib import suppress

import numpy as np

from majlogic.gen.errors import InputError
from majlogic.hdl.core import Core


def assorted_lengths(core: Core, count: int, rng: np.random.Generator) -> list[int]:
    """Lengths that the core's ports can carry, impossible ones among them, in random order.

    Most are short, so that frames end close together. The longest is twice the nominal length.
    """
    longest, lengths = 2 * core.takes.length, list[int]()
    for wanted in [1, longest, *(longest ** rng.random(max(count - 2, 0))).astype(int).tolist()]:
        for length in range(wanted, wanted + longest):
            with suppress(InputError):
                core.result_length(length)
                lengths.append(length)
                break
    return rng.permutation(lengths).tolist()
