"""Choosing the levels of a channel at which a design is measured."""

import math
from collections.abc import Iterator, Mapping, Sequence

from majlogic.sim.curves.channels import Channel
from majlogic.sim.curves.tally import Tally
from majlogic.sim.curves.transmission import Transmission

TELLING_RATES = (1e-5, 0.9)
"""The word error rates that the default levels span."""

_LEVELS = 10
_SOFT_LEAD_DB = 2.5
"""About what soft decisions gain. It only places the levels."""
_STEEP_FALL = 30
"""Once the rate falls by this factor from one level to the next, a walk takes smaller steps."""


def estimate(
    sender: Transmission, hard: Transmission | None, channel: Channel
) -> list[float] | None:
    """Guess the word error rate at each level of the grid, if there is a formula to go by."""
    lead = _SOFT_LEAD_DB if hard and channel.deviation else 0
    rates = [(hard or sender).formula(channel, level + lead) for level in channel.grid]
    return None if None in rates else [rate or 0 for rate in rates]


def spread(estimates: Sequence[Sequence[float]]) -> range:
    """Pick about ten evenly spaced places of the grid, at which some design is worth measuring."""
    least, most = TELLING_RATES
    telling = [
        index
        for index, rates in enumerate(zip(*estimates, strict=True))
        if any(least <= rate <= most for rate in rates)
    ] or [0, len(estimates[0]) - 1]
    span = range(len(estimates[0]))[max(0, telling[0] - 1) : telling[-1] + 2]
    return span[:: -(-len(span) // _LEVELS)]


def walk(
    sender: Transmission,
    channel: Channel,
    rates: Sequence[float] | None,
    tallies: Mapping[float, Tally],
) -> Iterator[float]:
    """Give ever quieter levels. The caller puts each one's tally in `tallies` before the next."""
    grid, stride = channel.grid, 2 if channel.deviation else 3
    if rates:
        hopeless = [rate > TELLING_RATES[1] for rate in rates]
    else:
        lead = _SOFT_LEAD_DB if sender.design.options.soft and channel.deviation else 0
        hopeless = [_capacity(channel, level + lead, sender.rate) < sender.rate for level in grid]
    index, before = max(0, sum(hopeless) - 1) // stride * stride, 0.0
    while index < len(grid):
        yield grid[index]
        tally = tallies[grid[index]]
        rate = tally.lost / tally.words
        if before > _STEEP_FALL * rate:
            stride = 1
        index, before = index + stride, rate


def _capacity(channel: Channel, level: float, code_rate: float) -> float:
    """The message bits that one hard decision can carry, by Shannon's bound."""
    p = channel.hit_rate(level, code_rate)
    return 1 - p if channel.erases else 1 + sum(q * math.log2(q) for q in (p, 1 - p) if q)
