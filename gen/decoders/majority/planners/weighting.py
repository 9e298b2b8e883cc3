"""Finding weights that make one vote right under every pattern, on checks that overlap.

Each check holds the position being decided, so it misleads when it holds an odd number of the
other errors. The vote is right if the most weight that t errors can mislead, and the most that
t - 1 can, add up to less than the whole. Checks are added one at a time, as in boosting: each is
the one that the worst patterns so far mislead least. A check taken again gains weight.
"""

from collections import Counter

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.algebra.patterns import pattern_count, pattern_sums
from majlogic.gen.decoders.majority.plan import Sum, Vote

CANDIDATES = 800
"""How many checks are worth offering to the search."""

_WATCHED = 1500
"""How many of the worst patterns a step looks at, with the position right and with it wrong."""

_URGENCY = 4096 >> np.arange(13, dtype=np.int32)
"""A pattern's weight, by how far it lies below the worst. Integers give all machines one vote."""


def weighted_vote(
    position: int, checks: list[int], n: int, t: int, most: int, effort: int
) -> Vote | None:
    """A vote that is right up to t errors, with a total weight up to `most`; None if not found."""
    others = np.delete(bits.to_array(checks, n), n - 1 - position, axis=1)
    readings = pattern_sums(np.packbits(others.T, axis=1), t)
    fewer = pattern_count(n - 1, t - 1)
    misled = np.zeros(len(readings), np.int16)
    weights: Counter[int] = Counter()

    def column(index: int) -> np.ndarray:
        return readings[:, index // 8] >> 7 - index % 8 & 1

    def is_right(totals: np.ndarray, whole: int) -> bool:
        return int(totals.max()) + int(totals[:fewer].max()) < whole

    step = 10 * len(readings) + min(len(readings), 2 * _WATCHED) * len(checks)
    while not is_right(misled, weights.total()):
        if weights.total() >= min(most, effort // step):
            return None
        risk = _risk(readings, misled) * _risk(readings[:fewer], misled[:fewer])
        index = int(risk[: len(checks)].argmin())
        weights[index] += 1
        misled += column(index)

    for index in sorted(weights, key=weights.__getitem__):
        while weights[index] and is_right(without := misled - column(index), weights.total() - 1):
            misled = without
            weights[index] -= 1
    used = sorted(+weights)
    return Vote(
        1 << position,
        tuple(Sum(checks[index]) for index in used),
        threshold=int(misled.max()) + 1,
        weights=tuple(weights[index] for index in used) if weights.total() > len(used) else (),
    )


def _risk(readings: np.ndarray, misled: np.ndarray) -> np.ndarray:
    """For each check, the factor by which taking it raises a soft maximum of the misled weight."""
    below = misled.max() - misled
    depth = np.searchsorted(np.bincount(below)[: len(_URGENCY) - 1].cumsum(), _WATCHED)
    rows, last = np.flatnonzero(below < depth), np.flatnonzero(below == depth)
    stride = max(1, -(-len(last) // (_WATCHED - len(rows))))

    def tally(chosen: np.ndarray) -> np.ndarray:
        urgency = _URGENCY[below[chosen]]
        fired = np.einsum("p,pc->c", urgency, np.unpackbits(readings[chosen], axis=1))
        return np.append(fired, urgency.sum())

    total = tally(rows) + stride * tally(last[::stride])
    return 1 + total[:-1] / total[-1]
