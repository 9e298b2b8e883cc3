"""From a sparse code and the options to a layered plan."""

from dataclasses import replace

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import divisors
from majlogic.gen.decoders.layered.arithmetic import arithmetic
from majlogic.gen.decoders.layered.cost import Cost
from majlogic.gen.decoders.layered.plan import LayeredPlan, Schedule
from majlogic.gen.decoders.layered.scheduling import schedule
from majlogic.gen.decoders.layered.timing import Timing
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options
from majlogic.gen.wording import either

PASSES = 20

MOST_EDGES = 1 << 18
"""The most edges in a pass, each of which is a row of the decoder's ROM."""

_HEAVIEST = 255
"""The most checks on a bit, and bits in a check."""


def plan(code: SparseCode, options: Options) -> LayeredPlan:
    matrix, passes = code.matrix, options.passes or PASSES
    weights = matrix.column_weights
    if not weights.all():
        column = int(weights.argmin()) * matrix.circulant
        raise InputError(f"min-sum needs a check on every column, and column {column} has none")
    if (heaviest := max(weights.max(), *map(len, matrix.layers))) > _HEAVIEST:
        raise InputError(
            f"min-sum needs a sparse matrix, with at most {_HEAVIEST} ones in a row or a column, "
            f"not {heaviest}"
        )
    chosen = arithmetic(code, options.soft)
    # These periods leave out the idle slots, which only a schedule can tell.
    bounds = [
        Cost(Timing(code, lanes, options.width or 1, matrix.ones // lanes, passes), chosen)
        for lanes in _possible_lanes(code, options)
    ]
    return LayeredPlan(
        schedule=_best_schedule(bounds, options),
        arithmetic=chosen,
        passes=passes,
        check_count=matrix.checks,
    )


def _possible_lanes(code: SparseCode, options: Options) -> list[int]:
    size, ones = code.matrix.circulant, code.matrix.ones
    possible = [lanes for lanes in divisors(size) if ones // lanes <= MOST_EDGES]
    if not possible:
        raise InputError(
            f"a pass over {code.name} would have {ones // size} edges, and the most is {MOST_EDGES}"
        )
    if options.lanes not in (None, *possible):
        reason = f"whose circulants have {size} rows" if size > 1 else "which is not quasi-cyclic"
        raise OptionError(
            f"--lanes must be {either(possible)} for {code.name}, {reason}, not {options.lanes}"
        )
    return [options.lanes] if options.lanes else possible


def _best_schedule(bounds: list[Cost], options: Options) -> Schedule:
    """Schedule the most promising numbers of lanes, until no other could do better."""

    def merit(cost: Cost) -> float:
        return cost.efficiency if options.optimize == "speed" else -cost.size

    found: list[tuple[float, Schedule]] = []
    for bound in sorted(bounds, key=merit, reverse=True):
        if any(reached >= merit(bound) for reached, _ in found):
            break
        made = schedule(bound.timing.code, bound.timing.lanes)
        found.append(
            (merit(replace(bound, timing=replace(bound.timing, period=made.period))), made)
        )
    return max(found, key=lambda each: each[0])[1]
