"""Ordering the layers and their edges so that few slots wait for a sum that is being written."""

import random
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.decoders.layered.plan import Edge, Schedule, Visit, verdict_delay, write_delay

_LOOKAHEAD = 48
"""The number of waiting visits among which the next is chosen."""

_EFFORT = 12_000
"""A short pass is tried in several seeded orders, until so many edges have been placed."""

_LONG_AGO = -1 << 30


def schedule(code: SparseCode, lanes: int) -> Schedule:
    """The shortest pass that a greedy search finds."""
    split, size = code.matrix.split(lanes), code.matrix.circulant
    stride, unsent = size // lanes, {column // size for column in code.punctured}
    unknown = [sum(block // stride in unsent for block, _ in layer) for layer in split.layers]
    visits, weights = _visits(split), split.column_weights.tolist()
    edges = sum(len(visit.edges) for visit in visits)
    rng, found = random.Random(0), []
    for _ in range(min(max(_EFFORT // edges, 1), len(visits) ** 2)):
        # Checks with few punctured bits are the first to have news. Of the others the shortest go
        # first, since a visit that follows a longer one must wait for its writes.
        visits.sort(key=lambda visit: (unknown[visit.layer], len(visit.edges)))
        found.append(_place(visits, weights, lanes))
        if found[-1].period == edges + verdict_delay(lanes):
            break
        rng.shuffle(visits)
    return min(found, key=lambda each: each.period)


def _visits(split: SparseMatrix) -> list[Visit]:
    visits = []
    for number, layer in enumerate(split.layers):
        counts, seen, ranks = Counter(block for block, _ in layer), Counter[int](), []
        for block, _ in layer:
            ranks.append(seen[block])
            seen[block] += 1
        for turn in range(max(counts.values())):
            edges = (
                Edge(b, s, turn % counts[b] == r) for (b, s), r in zip(layer, ranks, strict=True)
            )
            visits.append(Visit(number, 0, tuple(edges)))
    return visits


def _place(visits: Sequence[Visit], weights: Sequence[int], lanes: int) -> Schedule:
    """Take the visit that can start soonest, again and again."""
    ready = [_LONG_AGO] * len(weights)
    first_read: dict[int, int] = {}
    placed: list[Visit] = []
    end = writes_end = 0

    def earliest(visit: Visit) -> int:
        times = sorted(ready[edge.block] for edge in visit.edges)
        return max(end, writes_end - len(times), *(time - at for at, time in enumerate(times)))

    coming = iter(visits)
    waiting = list(islice(coming, _LOOKAHEAD))
    while waiting:
        starts = []
        for visit in waiting:
            starts.append(earliest(visit))
            if starts[-1] == end:
                break
        start = min(starts)
        visit = waiting.pop(starts.index(start))
        waiting += islice(coming, 1)

        # A block with many checks will soon be needed again, so it is read and written early.
        left, edges = sorted(visit.edges, key=lambda edge: -weights[edge.block]), []
        for slot in range(start, start + len(left)):
            edges.append(next(edge for edge in left if ready[edge.block] <= slot))
            left.remove(edges[-1])
        for slot, edge in enumerate(edges, start):
            first_read.setdefault(edge.block, slot)
            if edge.writes:
                ready[edge.block] = slot + len(edges) + write_delay(lanes)
        placed.append(Visit(visit.layer, start, tuple(edges)))
        end, writes_end = start + len(edges), start + 2 * len(edges)

    wraps = (ready[block] - slot for block, slot in first_read.items())
    period = max(end + verdict_delay(lanes), writes_end - placed[0].end, *wraps)
    return Schedule(lanes=lanes, visits=tuple(placed), period=period)
