"""Sequential code reduction (Rudolph and Hartmann): one gate for each step of a multi-step tree.

A stage's gate runs round the word and fills a buffer. The next stage sums taps on that buffer.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from random import Random

from majlogic.gen import progress
from majlogic.gen.algebra import bits
from majlogic.gen.algebra.geometry import POINT
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.flats import Flats, flats_in
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum, Tap, Vote
from majlogic.gen.decoders.majority.planners import one_step
from majlogic.gen.decoders.majority.planners.ledger import majority
from majlogic.gen.decoders.majority.planners.multipliers import cheapest_stage
from majlogic.gen.decoders.majority.planners.perfect import neighbour_vote, perfect_t
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    if found := flats_in(code):
        if found[0].dimension == 1:
            return replace(one_step.plan(code, options), method="scr")
        gates = _geometry_stages(found[0])
    elif t := perfect_t(code):
        gates = [neighbour_vote(code, t), _repetition_stage(code.n, t)]
    else:
        raise InputError(
            f"scr needs a cyclic Reed-Muller, finite-geometry or Golay code, or a subcode of one, "
            f"which {code.name} is not; leave --method out"
        )
    return MajorityPlan(method="scr", gates=tuple(gates), flips=(Sum(taps=(Tap(len(gates) - 1),)),))


def size(code: BinaryCode) -> tuple[int, int] | None:
    """The numbers of gates and checks that a finite-geometry code takes."""
    if not (found := flats_in(code)):
        return None
    stages = len(found[0].targets)
    return stages, stages * 2 * found[0].t


@lru_cache(maxsize=4)
def _geometry_stages(flats: Flats) -> list[Vote]:
    """The stages, chosen from the last to the first, since each picks the base that suits it."""
    geometry, count, random = flats.geometry, 2 * flats.t, Random(0)
    bases = list(enumerate(flats.targets[:-1]))
    stages, target = [], POINT
    with progress.task("Searching for sparse multipliers", len(bases)) as advance:
        for earlier, dimension in reversed(bases):
            base, multipliers = cheapest_stage(geometry, target, dimension, count, random)
            inputs = _tapping(earlier, multipliers, geometry.n)
            stages.append(majority(geometry.positions([target])[0], inputs))
            target = base
            advance(1)
    checks = geometry.positions(
        list(islice(geometry.around(target, flats.dimension, random), count))
    )
    return [majority(geometry.positions([target])[0], map(Sum, checks)), *reversed(stages)]


def _repetition_stage(n: int, t: int) -> Vote:
    """The checks e[0] + e[d] for d = -t to t, each a run of the sums of neighbours."""
    ahead = [bits.ones(d) for d in range(1, t + 1)]
    behind = [bits.rotate(run, -run.bit_length(), n) for run in ahead]
    return majority(1, _tapping(0, ahead + behind, n))


def _tapping(gate: int, multipliers: Iterable[int], n: int) -> list[Sum]:
    taps = [Tap(gate, shift) for shift in range(n)]
    return [Sum(taps=tuple(taps[shift] for shift in bits.positions(a))) for a in multipliers]
