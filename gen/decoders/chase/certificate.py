"""The certificate of a Chase decoder, which rests on the hard decoder's t and on the trials."""

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.chase.plan import ChasePlan
from majlogic.gen.errors import InputError
from majlogic.gen.soft.design import Certificate


def is_even(code: BinaryCode) -> bool:
    """Whether every codeword has an even weight."""
    return code.is_check(bits.ones(code.n))


def certify(code: BinaryCode, plan: ChasePlan) -> Certificate:
    """What the trials guarantee. Raises InputError if they do not fit the code."""
    hard, t, even = plan.hard, plan.hard.t, is_even(code)
    if (list(hard.code.rows), hard.code.mask, hard.correct) != (list(code.rows), code.mask, t):
        raise InputError(f"the plan for {code.name} is refused: it wraps another decoder")
    if plan.by_parity and not even:
        raise InputError(f"the plan for {code.name} is refused: not all its codewords are even")
    if plan.weakest <= 3 * plan.triples:
        raise InputError(f"the plan for {code.name} is refused: its weakest bit is in a triple")
    # The nearest miss has magnitudes of 0, which cost 1 each, and of 1, which cost 2 if wrong. The
    # best trial leaves one error in a triple at most, which saves less than its zeros cost.
    apart, listed = 2 * t + 1 + even, plan.weakest + t + 1 - plan.triples
    distance = min(apart, listed)
    missed = f"{t + 1} errors lie outside the {plan.weakest} weakest positions"
    if plan.triples:
        missed += f", less at most one for each of the {plan.triples} triples"
    halved = (
        "All codewords are even, so a trial whose errors lack the parity of t has room for one "
        "more, and finds only what its neighbour does."
    )
    arguments = (
        f"The hard decoder corrects any {t} errors, so codewords lie at least {apart} apart.",
        *([halved] if plan.by_parity else []),
        f"Every trial misses the codeword that was sent only if {missed}. The generalized "
        f"distance is then at least {min(listed, 2 * t + 2)}.",
        f"Below {distance} it is found, and by Forney's theorem no other codeword is as near.",
    )
    return Certificate(t, distance, arguments)
