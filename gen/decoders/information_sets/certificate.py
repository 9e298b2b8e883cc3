"""The certificate of a decoder by two information sets."""

from functools import reduce
from itertools import combinations
from operator import xor

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.information_sets.plan import ERRORS, InformationSetPlan, even_rows
from majlogic.gen.errors import InputError


def certify(code: BinaryCode, plan: InformationSetPlan) -> tuple[str, ...]:
    """The steps of the proof that three errors are corrected. Raises InputError if one fails."""
    codewords = linear.Span(even_rows(code))
    first, second = plan.sets
    if first.keys() & second.keys():
        raise InputError(f"the plan for {code.name} is refused: its sets overlap")
    for each in plan.sets:
        inside = bits.from_positions(each)
        units = all(row in codewords and row & inside == 1 << p for p, row in each.items())
        if not units or len(each) != code.k:
            raise InputError(f"the plan for {code.name} is refused: a set is no information set")
        few = (rows for size in range(ERRORS) for rows in combinations(each.values(), size + 1))
        if min(reduce(xor, rows).bit_count() for rows in few) <= 2 * ERRORS:
            raise InputError(f"information-sets needs a distance of 7, which {code.name} lacks")
    return (
        "The two sets share no position, so one of them holds at most 1 of any 3 errors, and one "
        "guess gives the codeword that was sent.",
        "A codeword of weight 6 or less would be a sum of at most 3 rows of one set, and there is "
        "none. So no guess finds another codeword within 3.",
    )
