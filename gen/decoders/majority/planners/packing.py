"""Choosing sets of positions that share none. Every search stops after a count of steps."""

from collections.abc import Iterable, Sequence
from random import Random

_DEEPEST = 200
"""The most sets that a search looks for. Past this, only the greedy choice is tried."""

_RESTARTS = 8


def first_disjoint(sets: Iterable[int]) -> list[int]:
    """Take each set in turn that meets none of those taken before it."""
    taken, used = [], 0
    for positions in sets:
        if not positions & used:
            taken.append(positions)
            used |= positions
    return taken


def cheapest_disjoint(costs: dict[int, int], count: int, below: int, effort: int) -> list[int]:
    """The `count` disjoint sets of the least total cost, or none if that is not under `below`."""
    best: list[int] = []

    def consider(chosen: list[int]) -> None:
        nonlocal best, below
        if len(chosen) == count and (total := sum(map(costs.__getitem__, chosen))) < below:
            best, below = chosen, total

    def extend(chosen: list[int], spent: int, left: list[int]) -> None:
        nonlocal effort
        needed = count - len(chosen)
        if not needed:
            consider(chosen)
            return
        for index in range(len(left) - needed + 1):
            least = spent + sum(map(costs.__getitem__, left[index : index + needed]))
            if effort <= 0 or least >= below:
                return
            effort -= len(left) - index + 20
            first = left[index]
            rest = [positions for positions in left[index + 1 :] if not positions & first]
            extend([*chosen, first], spent + costs[first], rest)

    ranked = sorted(costs, key=costs.__getitem__)
    consider(first_disjoint(ranked)[:count])
    if count <= _DEEPEST:
        extend([], 0, ranked)
    return best


def most_disjoint(sets: Sequence[int], effort: int) -> list[int]:
    """As many disjoint sets as the search finds, the lighter ones preferred."""
    order = sorted(sets, key=int.bit_count)
    best, room = first_disjoint(order), 0
    for positions in order:
        room |= positions
    random, failures = Random(0), 0
    while failures < _RESTARTS and len(best) < len(order):
        weights = {positions: positions.bit_count() for positions in order}
        if sum(sorted(weights.values())[: len(best) + 1]) > room.bit_count():
            break
        if more := cheapest_disjoint(
            weights, len(best) + 1, room.bit_count() + 1, effort // _RESTARTS
        ):
            best = more
        else:
            # Depth-first search sticks to its first choices, so give it other ones.
            failures += 1
            random.shuffle(order)
    return best
