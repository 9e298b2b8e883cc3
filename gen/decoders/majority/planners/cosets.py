"""Searching for multi-step votes in a code whose construction is not known.

Two sets of positions over which every codeword has the same sum differ by a check. So 2t + 1 such
sets, if they are disjoint, give a vote on the error sum over one of them. Once that is decided it
serves like a check, and more sets become alike.
"""

from collections.abc import Iterator

import numpy as np

from majlogic.gen.algebra import linear
from majlogic.gen.algebra.patterns import pattern_count, pattern_sums
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.decoders.majority.planners.ledger import Ledger
from majlogic.gen.decoders.majority.planners.packing import most_disjoint

_SETS = 700_000
_CLASSES = 100
"""How many classes of sets are tried in vain, the largest first, before a round gives up."""

_MEMBERS = 400
_PACKING_EFFORT = 20_000
_COLUMN_BITS = 64


def searched_plan(code: BinaryCode, t: int) -> MajorityPlan | None:
    """Votes that correct t errors, if the search finds enough of them."""
    if code.k > _COLUMN_BITS:
        return None
    ledger, columns = Ledger(code), code.columns
    # The lightest of 2t + 1 disjoint sets bounds the rest only loosely, so one more is allowed.
    heaviest = code.n // (2 * t + 1) + 1
    weight = 1
    while any(columns):
        if weight > heaviest or pattern_count(code.n, weight) > _SETS:
            return None
        before, misses = columns, 0
        for members in _alike_sets(columns, weight, 2 * t + 1):
            if not (column := linear.combine(columns, members[0])):
                continue
            target, *others = most_disjoint(members, _PACKING_EFFORT)
            if len(others) >= 2 * t:
                ledger.vote(target, others[: 2 * t])
                columns = [min(other, other ^ column) for other in columns]
            elif (misses := misses + 1) == _CLASSES:
                break
        weight = weight + 1 if columns is before else 1
    return ledger.plan("multi-step")


def _alike_sets(columns: list[int], weight: int, fewest: int) -> Iterator[list[int]]:
    """The sets of up to `weight` positions, in classes by their non-zero sum of columns."""
    n = len(columns)
    sums = pattern_sums(np.array(columns, np.uint64), weight)
    sets = pattern_sums(np.packbits(np.eye(n, dtype=np.uint8), axis=1, bitorder="little"), weight)
    order = np.argsort(sums, kind="stable")
    values, starts, sizes = np.unique(sums[order], return_index=True, return_counts=True)
    large = np.flatnonzero((sizes >= fewest) & (values != 0))
    for index in large[np.argsort(-sizes[large], kind="stable")]:
        rows = order[starts[index] :][: min(sizes[index], _MEMBERS)]
        yield [int.from_bytes(row.tobytes(), "little") for row in sets[rows]]
