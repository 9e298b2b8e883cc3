"""The layered decoder's schedule, and the certificate that must catch a wrong one."""

from dataclasses import replace

import pytest

import majlogic
import support
from majlogic.gen.decoders.layered.certificate import certify


def with_visit(plan, index, **changes):
    visits = list(plan.schedule.visits)
    visits[index] = visits[index]._replace(**changes)
    return replace(plan, schedule=replace(plan.schedule, visits=tuple(visits)))


def test_enough_layers_hide_the_pipeline():
    schedule = support.design("wimax-576-288", lanes=8).plan.schedule
    assert 1824 // 8 < schedule.period < 1.05 * 1824 / 8


def test_speed_takes_more_lanes_than_area():
    area, speed = (support.design("wifi-648-324", optimize=goal) for goal in ("area", "speed"))
    assert area.plan.schedule.lanes < speed.plan.schedule.lanes


def test_only_lanes_that_share_a_block_visit_a_layer_twice():
    visits = [len(support.design("ccsds-tc-128-64", lanes=p).plan.schedule.visits) for p in (8, 16)]
    assert visits == [4 * 2, 2 * 4]
    assert support.design("ccsds-tc-128-64", lanes=16).plan.schedule.revisits


def test_the_certificate_refuses_a_wrong_plan():
    design = support.design("ccsds-tc-128-64", lanes=16, soft=4, shorten=3)
    plan, (first, second, *_) = design.plan, design.plan.schedule.visits
    edge, *others = first.edges
    wrong = [
        (
            "checks are not",
            with_visit(plan, 0, edges=(edge._replace(shift=edge.shift ^ 8), *others)),
        ),
        ("once", with_visit(plan, 0, edges=tuple(e._replace(writes=True) for e in first.edges))),
        ("before that is written", with_visit(plan, 1, start=second.start - 1)),
        (
            "before that is written",
            replace(plan, schedule=replace(plan.schedule, period=plan.schedule.period - 1)),
        ),
        ("overflow", replace(plan, arithmetic=replace(plan.arithmetic, sum_bits=7))),
        ("overflow", replace(plan, arithmetic=replace(plan.arithmetic, known=32))),
    ]
    assert certify(design.code, plan)
    for fault, mutant in wrong:
        with pytest.raises(majlogic.ToolError, match=fault):
            certify(design.code, mutant)
