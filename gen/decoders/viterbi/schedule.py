"""When a Viterbi core does what: how beats are cut into steps, and how long a frame takes."""

import math
from itertools import count
from typing import NamedTuple

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan

BANKS = 8
"""The blocks of steps that can be inside a decoder at once."""


class Turn(NamedTuple):
    """One clock of cutting beats into steps. A turn takes a beat if its step lacks values."""

    step: int
    ages: tuple[int | None, ...]
    """For each output, how many values have come after its own; None if it has none."""
    left: int
    """The values that are left after the step. It is negative if the step still lacks some."""
    then_takes: bool
    """Whether the next turn takes a beat."""


def turns(code: ConvolutionalCode, lanes: int, multiple: int = 1) -> list[Turn]:
    """The turns until they repeat, after a number of steps that `multiple` divides."""
    found: list[Turn] = []
    period, step, taken = math.lcm(len(code.sent), multiple), 0, lanes
    while True:
        places = count(code.sent_in(step))
        ages = [
            taken - 1 - next(places) if sent else -1 for sent in code.sent[step % len(code.sent)]
        ]
        left = taken - code.sent_in(step + 1)
        following = step + (left >= 0)
        then_takes = taken < code.sent_in(following + 1)
        found.append(Turn(step, tuple(a if a >= 0 else None for a in ages), left, then_takes))
        if left == 0 and following % period == 0:
            return found
        step, taken = following, taken + lanes * then_takes


def pace(plan: ViterbiPlan) -> int:
    """The clocks for each step. A shared unit must have written a metric before it reads it."""
    states = plan.code.states
    return max(states, states // 2 + 3) if plan.is_shared else 1 + plan.is_folded


def frame_clocks(plan: ViterbiPlan, lanes: int) -> int:
    """The most clocks from one frame of `code.k` bits to the next, in a steady stream."""
    code = plan.code
    cutting = code.n if lanes == 1 else code.k + code.tail_bits
    if pace(plan) > 1 or code.tail == "biting":
        return max(cutting, _padded_steps(plan) * pace(plan))
    return cutting + _padded_steps(plan) - code.k - code.tail_bits


def latency(plan: ViterbiPlan, lanes: int) -> int:
    """The most clocks from the last beat of a frame to its last bit."""
    code, depth, padded = plan.code, plan.traceback, _padded_steps(plan)
    # The step that gives the last bit, and the steps that are yet to be taken after the last beat.
    closing, waiting = plan.steps(code.k), padded - code.k - code.tail_bits + lanes + 1
    jobs = min(padded // depth, 2)
    if not code.data_bits:
        # The slowest frame has just one step in its last block.
        closing, waiting, jobs = 1, depth + plan.flush + lanes, 2
    if code.tail == "biting":
        closing -= plan.wrap
        is_queued = frame_clocks(plan, lanes) == padded * pace(plan)
        waiting = padded * (2 if is_queued else 1) + lanes + 2
    trace = 4 * depth if plan.is_shared else depth
    return waiting * pace(plan) + jobs * trace + (closing - 1) % depth + code.memory + 14


def _padded_steps(plan: ViterbiPlan) -> int:
    steps = plan.steps(plan.code.k)
    return steps + -steps % plan.traceback
