"""One-step checks voted on in several passes, the surest corrections first."""

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum, Tap, Vote
from majlogic.gen.decoders.majority.planners.one_step import orthogonal_checks
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

PASSES = 6


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    checks = orthogonal_checks(code)[0] if code.polynomial else []
    if len(checks) < 2:
        raise InputError(
            f"iterative needs a cyclic code with orthogonal checks, such as ds-73-45, "
            f"not {code.name}"
        )
    vote = Vote(1, tuple(map(Sum, checks)), threshold=len(checks) // 2 + 1)
    highest = min(vote.threshold + PASSES - 1, len(checks))
    return MajorityPlan(
        method="iterative",
        gates=(vote,),
        flips=(Sum(taps=(Tap(0),)),),
        passes=tuple(range(highest, vote.threshold - 1, -1)),
    )
