"""Planning min-sum from the orthogonal checks of any one-step cyclic code."""

import random

from majlogic.gen import limits
from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.decoders.majority.planners.one_step import orthogonal_checks
from majlogic.gen.decoders.min_sum.certificate import checks_on_a_position, overlap_once
from majlogic.gen.decoders.min_sum.plan import MinSumPlan, check_levels
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

PASSES = 8
"""The default. More passes correct hardly any of the words that are still wrong."""

SHIFT = 2
"""Messages are scaled by 1/4. No message is ever taken out again, so a larger one counts the same
evidence too often, and a smaller one needs more passes. `benchmarks/soft.py` compares them."""

_ATTEMPTS = 100


def plan(code: BinaryCode, options: Options) -> MinSumPlan:
    assert options.soft
    n, classes = code.root.n, _classes(code)
    taps = _place_apart(classes, n) if classes else None
    if not taps:
        raise InputError(
            "min-sum needs a cyclic or shortened cyclic code, sent message first, whose one-step "
            f"checks overlap in at most one position, such as ds-73-45; {code.name} is not one"
        )
    # Satisfied checks show a codeword only after the messages of the last odd check have landed,
    # and each check is known that much later again. Both delays must fit in a pass.
    spanning = _spanning_steps(taps, n)
    stages = min(check_levels(max(map(int.bit_count, taps))), (n - 1 - spanning) // 2)
    options.require(f"min-sum on {code.name}", pipeline=range(stages + 1))
    delay = stages if options.pipeline is None else options.pipeline
    return MinSumPlan(
        length=n,
        taps=tuple(tuple(bits.positions(check)) for check in taps),
        soft_bits=options.soft,
        shift=SHIFT,
        delay=delay,
        window=spanning + delay,
        passes=options.passes or PASSES,
    )


def _classes(code: BinaryCode) -> list[int]:
    """A check of each cyclic class among the orthogonal ones, or none if they do not suit."""
    if code.root.n > limits.LENGTH or not divisible(code) or code.added:
        return []
    n, checks = code.root.n, orthogonal_checks(code.root)[0]
    classes = sorted({min(checks_on_a_position([check], n)) for check in checks})
    return classes if len(checks) > 1 and overlap_once(classes, n) else []


def _place_apart(classes: list[int], n: int) -> list[int] | None:
    """Turn the checks until none meets another, so that no cell of the ring has two adders."""
    for attempt in range(_ATTEMPTS):
        turns = random.Random(attempt).sample(range(n), n) if attempt else range(n)
        placed: list[int] = []
        for check in classes:
            taken, turned = sum(placed), (bits.rotate(check, turn, n) for turn in turns)
            placed.append(next((each for each in turned if not each & taken), 0))
        if all(placed):
            return placed
    return None


def _spanning_steps(checks: list[int], n: int) -> int:
    """How many steps in a row it takes for their checks to imply those of all steps."""
    span, steps = linear.Span(), 0
    while sum(bool(span.add(bits.rotate(check, steps, n))) for check in checks):
        steps += 1
    return steps
