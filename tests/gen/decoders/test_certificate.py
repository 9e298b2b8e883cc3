"""The certificate, against plans that are damaged on purpose and a search of all patterns."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from binary_trials import patterns_of_weight

from majlogic import ToolError
from majlogic.gen.decoders.majority.certificate import certify
from majlogic.gen.decoders.majority.plan import Sum, Tap, Vote
from majlogic.sim.models import model
from support import NAMED_CIRCUITS, design


def corrected_by_trial(made, plan):
    """The largest weight up to t at which the plan finds every pattern."""
    n = made.code.n
    judged = sum(made.code.readout) if plan.method == "scr-trap" else (1 << n) - 1
    rows = [p for p in range(n) if judged >> p & 1]
    for weight in range(made.t + 1):
        patterns = np.ascontiguousarray(patterns_of_weight(n, weight).T)
        found = model(replace(made, plan=plan))._errors(np.packbits(patterns, axis=1))
        if (np.unpackbits(found, axis=1, count=patterns.shape[1]) != patterns)[rows].any():
            return weight - 1
    return made.t


def mutant(plan, n, random):
    index = random.randrange(len(plan.gates))
    gate = plan.gates[index]
    if not isinstance(gate, Vote):
        subcodes = list(gate.subcodes)
        scores = bytearray(subcodes[0].scores)
        scores[random.randrange(len(scores))] += random.randrange(1, 4)
        subcodes[0] = replace(subcodes[0], scores=bytes(scores))
        gate = replace(
            gate, subcodes=tuple(subcodes), threshold=gate.threshold + random.randrange(-1, 2)
        )
    elif (kind := random.randrange(4)) == 0:
        gate = replace(gate, threshold=gate.threshold + random.choice([-1, 1]))
    else:
        inputs = list(gate.inputs)
        at = random.randrange(len(inputs))
        if kind == 1:
            inputs[at] = inputs[at - 1]
        elif kind == 2:
            inputs[at] = Sum(inputs[at].check ^ 1 << random.randrange(n), inputs[at].taps)
        else:
            inputs[at] = Sum(inputs[at].check, inputs[at].taps[1:]) if inputs[at].taps else Sum()
        gate = replace(gate, inputs=tuple(inputs))
    return replace(plan, gates=(*plan.gates[:index], gate, *plan.gates[index + 1 :]))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "method"), [c for c in NAMED_CIRCUITS if c[0] != "ds-73-45"])
def test_a_damaged_plan_is_never_given_more_than_it_corrects(name, method):
    made, random, caught = design(name, method=method), Random(1), 0
    assert corrected_by_trial(made, made.plan) == made.t
    for _ in range(25):
        plan = mutant(made.plan, made.code.n, random)
        try:
            t = certify(made.code, plan).t
        except ToolError:
            caught += 1
            continue
        assert t <= max(corrected_by_trial(made, plan), 0)
        caught += t < made.t
    assert caught


def test_a_dropped_tap_is_refused():
    made = design("bch-15-7")
    (gate,) = made.plan.gates
    first, *others = gate.inputs
    broken = replace(gate, inputs=(Sum(first.check & first.check - 1), *others))
    with pytest.raises(ToolError, match="not in the dual code"):
        certify(made.code, replace(made.plan, gates=(broken,)))


@pytest.mark.parametrize(("threshold", "t"), [(1, 0), (2, 1), (3, 2), (4, 1)])
def test_a_moved_threshold_costs_what_it_must(threshold, t):
    made = design("bch-15-7")
    moved = replace(made.plan.gates[0], threshold=threshold)
    assert certify(made.code, replace(made.plan, gates=(moved,))).t == t


def test_a_flip_of_the_wrong_position_is_refused():
    made = design("bch-15-7")
    with pytest.raises(ToolError, match="flipped by another"):
        certify(made.code, replace(made.plan, flips=(Sum(taps=(Tap(0, 1),)),)))


def test_a_cyclic_plan_is_refused_for_a_code_that_is_not_cyclic():
    made = design("bch-15-7")
    with pytest.raises(ToolError, match="not cyclic"):
        certify(replace(made.code, rows=made.code.rows[:-1]), made.plan)


def test_a_wrong_map_to_the_parent_is_refused():
    made = design("bch-15-7", shorten=2)
    first, second, *rest = made.code.origins
    with pytest.raises(ToolError, match="not in the parent"):
        certify(replace(made.code, origins=(second, first, *rest)), made.plan)


@pytest.mark.parametrize("run", [2, 4])
def test_a_trap_of_the_wrong_length_is_refused(run):
    made = design("golay-23-12", method="scr-trap")
    with pytest.raises(ToolError, match="trap"):
        certify(made.code, replace(made.plan, lock=run))


def test_a_pass_below_the_safe_threshold_is_refused():
    made = design("ds-21-11", method="iterative")
    with pytest.raises(ToolError, match="lowest pass"):
        certify(made.code, replace(made.plan, passes=(*made.plan.passes, 2)))
