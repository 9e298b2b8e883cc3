"""Multi-step majority logic: votes decide sums of errors, which are the checks of later votes."""

from dataclasses import replace
from itertools import islice
from random import Random

from majlogic.gen import progress
from majlogic.gen.algebra.geometry import POINT, Flat
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.flats import Flats, flats_in
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum, Tap, Vote
from majlogic.gen.decoders.majority.planners import one_step
from majlogic.gen.decoders.majority.planners.chain import chained_plan
from majlogic.gen.decoders.majority.planners.cosets import searched_plan
from majlogic.gen.decoders.majority.planners.ledger import majority
from majlogic.gen.decoders.majority.planners.reed import reed_plan
from majlogic.gen.decoders.majority.planners.subcodes import LOOKUP_BITS
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

LARGEST_TREE = 250_000
"""The most checks in a tree that is planned and certified. Each takes n / 8 bytes."""

LONGEST_SEARCHED = 256


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    if code.monomials:
        return reed_plan(code, code.monomials)
    made = _plan(code)
    if made.gate_count == 1 and one_step.reach(code) >= len(made.gates[0].sums) // 2:
        return replace(one_step.plan(code, options), method="multi-step")
    return made


def _plan(code: BinaryCode) -> MajorityPlan:
    found = flats_in(code)
    if searched := _search_past(code, beyond=found[0].t if found else 0):
        return searched
    if not found:
        raise InputError(f"multi-step found no votes for {code.name}; leave --method out")
    gates, checks = found[0].tree_size
    if checks > LARGEST_TREE:
        raise InputError(
            f"the multi-step tree of {code.name} has {gates:,} gates and {checks:,} checks, and "
            f"{LARGEST_TREE:,} checks is the most that can be planned; use --method scr"
        )
    return _tree(found[0])


def size(code: BinaryCode) -> tuple[int, int] | None:
    """The gates and checks of a finite-geometry code's tree, before equal checks are shared."""
    found = flats_in(code)
    return found[0].tree_size if found else None


def _search_past(code: BinaryCode, beyond: int) -> MajorityPlan | None:
    """The best plan that the search finds with a t above the given one."""
    if code.n > LONGEST_SEARCHED:
        return None
    best, reached, limit = None, beyond, (distance(code)[0] - 1) // 2
    t = limit
    while reached < t:
        if plan := searched_plan(code, t):
            best, reached = plan, t
        elif t > 1 and not code.polynomial and len(code.checks) <= LOOKUP_BITS:
            return chained_plan(code, t)
        else:
            limit = t - 1
        t = (reached + limit + 1) // 2
    return best


def _tree(flats: Flats) -> MajorityPlan:
    geometry, random = flats.geometry, Random(0)
    gates: list[Vote] = []

    def decide(target: Flat, dimensions: list[int]) -> Sum:
        *above, dimension = dimensions
        around = list(islice(geometry.around(target, dimension, random), 2 * flats.t))
        if above:
            inputs = [decide(flat, above) for flat in around]
        else:
            inputs = [Sum(check) for check in geometry.positions(around)]
        gates.append(majority(geometry.positions([target])[0], inputs))
        advance(1)
        return Sum(taps=(Tap(len(gates) - 1),))

    with progress.task("Planning the tree of votes", flats.tree_size[0]) as advance:
        flip = decide(POINT, geometry.steps(flats.dimension)[:-1])
    return MajorityPlan(method="multi-step", gates=tuple(gates), flips=(flip,))
