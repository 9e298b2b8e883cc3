"""The certificate of a Hadamard decoder, which shows that its transform lists every codeword."""

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.hadamard.plan import HadamardPlan
from majlogic.gen.errors import InputError
from majlogic.gen.soft.design import Certificate
from majlogic.gen.soft.guarantee import NearestCodeword


def certify(code: BinaryCode, plan: HadamardPlan) -> Certificate:
    """What the transform guarantees. Raises InputError if it is not the code's."""
    functions = linear.transpose(plan.points[::-1], plan.order) + [bits.ones(code.n)] * plan.affine
    encoded = [linear.combine(code.rows[::-1], message) for message in plan.messages]
    if functions != encoded or len(linear.Span(functions)) != code.k:
        raise InputError(f"the plan for {code.name} is refused: its functions are not the code")
    if len(set(plan.points)) != code.n:
        raise InputError(
            f"hadamard needs positions that differ, and {code.name} repeats one; use --method chase"
        )
    distance = min(map(int.bit_count, linear.all_sums(functions)[1:]))
    arguments = (
        f"The codewords are the {'affine' if plan.affine else 'linear'} functions of the "
        f"positions' points in GF(2)^{plan.order}, so the transform has the correlation with each.",
        "No sum is rounded or clipped, so the result is a nearest codeword.",
        f"The least weight is {distance}, so by Forney's theorem it is the only one for a word at "
        f"a generalized distance below {distance}.",
    )
    return Certificate((distance - 1) // 2, distance, arguments, NearestCodeword)
