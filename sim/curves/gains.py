"""How many decibels a design saves on the Gaussian channel, at one word error rate."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from majlogic.gen.guarantee import binomial_tail
from majlogic.sim.curves.channels import CHANNELS
from majlogic.sim.curves.results import Gain, Point
from majlogic.sim.curves.transmission import Transmission

_GAUSSIAN = CHANNELS["gaussian"]
_PRECISION_DB = 1e-4


def gain(
    points: Sequence[Point], message_bits: int, hard: Transmission | None, rate: float
) -> Gain:
    """Compare a measured curve with the formulas for no code and for the `hard` design."""
    needed = _crossing(points, rate)
    if needed is None:
        return Gain(rate)
    uncoded = _solve(lambda db: binomial_tail(message_bits, 0, _GAUSSIAN.wrong_rate(db)), rate)
    over_hard = None
    if hard and hard.formula(_GAUSSIAN, needed) is not None:
        over_hard = _solve(lambda db: hard.formula(_GAUSSIAN, db) or 0, rate) - needed
    return Gain(rate, needed, uncoded - needed, over_hard)


def _crossing(points: Sequence[Point], rate: float) -> float | None:
    """Find the level of a rate, on the plot's straight line between the points on either side."""
    for above, below in pairwise(point for point in points if point.word.value):
        if above.word.value >= rate > below.word.value:
            share = math.log(above.word.value / rate, above.word.value / below.word.value)
            return above.level + share * (below.level - above.level)
    return None


def _solve(falling: Callable[[float], float], rate: float) -> float:
    low, high = _GAUSSIAN.limits
    while high - low > _PRECISION_DB:
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > rate else (low, middle)
    return low
