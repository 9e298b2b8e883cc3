"""Choosing a Viterbi decoder's traceback depth and the width of its metrics."""

import math
from dataclasses import replace
from fractions import Fraction

from majlogic.gen import limits
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.certificate import certify, metric_spread
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.errors import OptionError

_DEPTH_FACTOR = Fraction(16, 3)
"""A traceback from the best state needs 2 to 3 times memory / (1 - rate) steps (Moision's rule of
thumb), and one from a fixed state about twice as many."""


def plan_viterbi(
    code: ConvolutionalCode, soft: int | None = None, traceback: int | None = None
) -> ViterbiPlan:
    """Raise InputError if the code is catastrophic, or the traceback too short for it."""
    code.check_tail()
    shortest = _even(code.constraint_length + 1)
    plan = ViterbiPlan(code=code, soft=soft, traceback=shortest, metric_bits=0)
    plan = replace(plan, metric_bits=metric_spread(code, plan.surest).bit_length() + 1)
    if traceback is None:
        return _with_default_depth(plan)
    for depth in range(max(_even(traceback), shortest), limits.TRACEBACK + 1, 2):
        if certify(replace(plan, traceback=depth)).is_sound:
            break
    if depth > _even(traceback):
        raise OptionError(
            f"--traceback must be at least {depth} for {code.name}, not {traceback}: with less, "
            "even a frame without errors could be decoded wrongly",
            option="traceback",
        )
    return replace(plan, traceback=depth)


def _with_default_depth(plan: ViterbiPlan) -> ViterbiPlan:
    code = plan.code
    depth = min(_even(math.ceil(_DEPTH_FACTOR * code.memory / (1 - code.rate))), limits.TRACEBACK)
    # The error paths of a poor code gain weight more slowly than the rule expects.
    while depth < limits.TRACEBACK:
        tailless = replace(plan, code=replace(code, tail="none"), traceback=depth)
        certificate = certify(tailless)
        if certificate.distance == certificate.free_distance:
            break
        depth = min(_even(depth * 5 // 4), limits.TRACEBACK)
    # A memory has a power of two of words. Up to that, take the depth that pads a frame the least.
    depths = range(depth, (1 << (depth - 1).bit_length()) + 1, 2) if code.data_bits else [depth]
    plans = [replace(plan, traceback=each) for each in depths]
    return min(plans, key=lambda each: each.steps(code.k) + -each.steps(code.k) % each.traceback)


def _even(number: int) -> int:
    return number + number % 2
