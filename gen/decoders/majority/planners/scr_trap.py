"""A vote and then an error trap, in one pass, for a perfect cyclic code.

The vote gives e[0] + e[1]. When t of these in a row are zero, t + 1 error bits are equal and so
all zero; from there on the running sum is the error. Among the check bits, which go first, there
is always such a run.
"""

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum, Tap
from majlogic.gen.decoders.majority.planners.perfect import neighbour_vote, perfect_t
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    if not (t := perfect_t(code)):
        raise InputError(
            f"scr-trap needs a perfect cyclic code, such as golay-23-12 or hamming-7-4, "
            f"not {code.name}"
        )
    return MajorityPlan(
        method="scr-trap", gates=(neighbour_vote(code, t),), flips=(Sum(taps=(Tap(0),)),), lock=t
    )
