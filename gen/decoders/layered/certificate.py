"""What is certain of layered min-sum: its checks, its order of reads and writes, and its sums."""

from collections import Counter
from itertools import pairwise

import numpy as np

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.decoders.layered.plan import (
    LayeredPlan,
    Schedule,
    edge_columns,
    verdict_delay,
    write_delay,
)
from majlogic.gen.errors import OptionError, ToolError


def certify(code: SparseCode, plan: LayeredPlan) -> tuple[str, ...]:
    """The reasoning. Raises ToolError if the plan does not fit the code."""
    schedule = plan.schedule
    visits = np.split(
        edge_columns(code, schedule),
        np.cumsum([len(visit.edges) for visit in schedule.visits[:-1]]),
    )
    for holds, fault in (
        (_has_the_checks(code, visits), "its checks are not those of the matrix"),
        (_writes_each_once(schedule), "a visit does not write each of its blocks once"),
        (_reads_after_writes(schedule), "it reads a sum before that is written"),
        (_cannot_overflow(code, plan), "its sums can overflow"),
    ):
        if not holds:
            raise ToolError(f"the min-sum plan does not fit {code.name}: {fault}")
    passes = _passes_to_fill(code, schedule, visits)
    if passes > plan.passes:
        raise OptionError(
            f"--passes must be at least {passes} for {code.name}, to find its punctured bits"
        )
    return (
        "A pass visits every check of the matrix, and no sum is read before its last update is "
        "written. The hardware therefore computes just what one check after another would.",
        f"No sum can overflow its {plan.arithmetic.sum_bits} bits"
        + (", and no shortened bit can change." if code.shortened else "."),
        "The signs after each pass are kept, and tested against every check during the next. Only "
        "those very signs are accepted.",
        "A check that holds only makes its bits surer, so a codeword without zeros stays as it is, "
        f"and is accepted after pass {passes} at the latest.",
        "How often errors are corrected is measured by `majlogic curve`, and is not proved.",
    )


def _has_the_checks(code: SparseCode, visits: list[np.ndarray]) -> bool:
    size = code.matrix.circulant
    rows = set()
    for layer in code.matrix.layers:
        block, shift = np.array(layer).T
        rows |= _as_set(block * size + (np.arange(size)[:, None] + shift) % size)
    return rows == set().union(*(_as_set(columns.T) for columns in visits))


def _as_set(checks: np.ndarray) -> set[bytes]:
    return {check.tobytes() for check in np.sort(checks)}


def _writes_each_once(schedule: Schedule) -> bool:
    written = {(v.layer, e.block, e.shift) for v in schedule.visits for e in v.edges if e.writes}
    return len(written) == len(schedule.message_addresses) and all(
        Counter(edge.block for edge in visit.edges if edge.writes)
        == Counter({edge.block for edge in visit.edges})
        for visit in schedule.visits
    )


def _reads_after_writes(schedule: Schedule) -> bool:
    """Follow two passes, so that the start of one meets the end of another."""
    visits, lanes = schedule.visits, schedule.lanes
    twice = [*visits, *(visit._replace(start=visit.start + schedule.period) for visit in visits)]
    if visits[0].start < 0 or visits[-1].end + verdict_delay(lanes) > schedule.period:
        return False
    # The lanes hold the result of one visit while they read the next.
    if any(b.start < a.end or b.end < a.end + len(a.edges) for a, b in pairwise(twice)):
        return False
    ready: dict[int, int] = {}
    for visit in twice:
        slots = list(enumerate(visit.edges, visit.start))
        if any(slot < ready.get(edge.block, 0) for slot, edge in slots):
            return False
        delay = len(slots) + write_delay(lanes)
        ready |= {edge.block: slot + delay for slot, edge in slots if edge.writes}
    return True


def _cannot_overflow(code: SparseCode, plan: LayeredPlan) -> bool:
    arithmetic, shortened = plan.arithmetic, list(code.shortened)
    swing = np.repeat(code.matrix.column_weights, code.matrix.circulant) * max(arithmetic.messages)
    channel = np.full(len(swing), max(arithmetic.channel))
    channel[shortened] = arithmetic.known
    fits = (channel + swing).max() < 1 << arithmetic.sum_bits - 1
    return bool(fits and (swing[shortened] < arithmetic.known).all())


def _passes_to_fill(code: SparseCode, schedule: Schedule, visits: list[np.ndarray]) -> int:
    """The passes after which a clean word has a sign for every punctured bit."""
    unknown = np.zeros(code.matrix.columns, bool)
    unknown[list(code.punctured)] = True
    passes = 0
    while left := unknown.sum():
        for visit, columns in zip(schedule.visits, visits, strict=True):
            written = columns[[edge.writes for edge in visit.edges]]
            unknown[written[:, unknown[columns].sum(axis=0) == 1]] = False
        if unknown.sum() == left:
            raise OptionError(
                f"min-sum cannot find {left} punctured bits of {code.name} even in a clean word, "
                "since each of their checks has two of them; puncture fewer columns"
            )
        passes += 1
    return max(passes, 1)
