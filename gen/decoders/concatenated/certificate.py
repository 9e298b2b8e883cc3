"""The certificate of a concatenated design, which finds what it takes to defeat every trial."""

from majlogic.gen.algebra import linear
from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.decoders.algebraic import certificate as outer_certificate
from majlogic.gen.decoders.concatenated.plan import ERASE_NOTHING, ConcatenatedPlan
from majlogic.gen.errors import InputError
from majlogic.gen.soft.design import Certificate


def certify(code: ConcatenatedCode, plan: ConcatenatedPlan) -> Certificate:
    """What the plan's trials guarantee on this code. Raises InputError if they do not fit."""
    designed, apart = _designed_distance(code, plan)
    if plan.soft:
        return Certificate((designed - 1) // 2, designed, (apart, *_forney(code, plan, designed)))
    if not plan.outer.erasures and set(plan.thresholds) - {ERASE_NOTHING}:
        raise _refusal(code, "a trial erases blocks, and the outer decoder takes no erasures")
    cost, argument = max(_plain_defeat(plan), _erasing_defeat(plan))
    if not cost:
        raise _refusal(code, "no trial is sure to decode even a codeword")
    t = (min(cost, designed) - 1) // 2
    arguments = (
        apart,
        argument,
        f"So with up to {t} errors some trial gives the codeword that was sent, and no other "
        "codeword lies that near.",
    )
    return Certificate(t, 2 * t + 1, arguments)


def _forney(code: ConcatenatedCode, plan: ConcatenatedPlan, designed: int) -> tuple[str, ...]:
    """Forney's argument for soft values, which holds if none of his trials is missing."""
    bound = code.outer.redundancy
    # An erasure more does no harm where 2e + s falls short of the bound by an odd number.
    needed = set(range(bound % 2, bound + 1, 2))
    if not plan.outer.erasures or plan.outer.bound < bound or needed - set(plan.erased):
        raise _refusal(code, "it lacks one of Forney's trials")
    return (
        "With magnitudes scaled to at most 1, a block of distance d and reliability r adds at "
        "least d - r to the generalized distance if its symbol is right, and d + r if not.",
        "Summed over the levels of reliability, that is at least what the block adds to the outer "
        f"decoder's 2e + s. So to fail at every level takes a generalized distance of {designed}.",
        "Below that some trial gives the codeword that was sent, and by Forney's theorem no other "
        "codeword is as near.",
    )


def _designed_distance(code: ConcatenatedCode, plan: ConcatenatedPlan) -> tuple[int, str]:
    """The fewest bits in which two codewords differ, and why. Checks the inner distances."""
    distances, differing = (
        plan.distances,
        outer_certificate.certify(code.outer, plan.outer).distance,
    )
    if len(distances) != code.outer.n:
        raise _refusal(code, "it lacks a distance for each block")
    for rows, claimed in set(zip(code.inner, distances, strict=True)):
        words = (linear.combine(rows, symbol) for symbol in range(1, 1 << code.symbol_bits))
        if not 0 < claimed <= min(word.bit_count() for word in words):
            raise _refusal(code, f"an inner code does not have the distance {claimed}")
    designed = sum(sorted(distances)[:differing])
    return designed, (
        f"Two codewords differ in at least {differing} blocks, by the BCH bound on the outer "
        f"code, and so in at least {designed} bits, by the weights of all inner words."
    )


def _plain_defeat(plan: ConcatenatedPlan) -> tuple[int, str]:
    """The least 2e + s that can defeat a trial which erases nothing, and why."""
    if ERASE_NOTHING not in plan.thresholds:
        return 0, ""
    wrong = plan.outer.bound // 2 + 1
    # Errors alone cost an even amount in each block.
    costs = [d if plan.erasures else d + d % 2 for d in sorted(plan.distances)]
    cost = sum(costs[:wrong])
    return cost, (
        f"The outer decoder fails only when {wrong} blocks are wrong, and a block only when half "
        f"its distance is in error; on the weakest blocks that takes {_amount(plan, cost)}."
    )


def _erasing_defeat(plan: ConcatenatedPlan) -> tuple[int, str]:
    """The least 2e + s that can defeat all the trials that erase, and why.

    At each level v below its distance d, charge a block 1 if its reliability is at most v, 2 if
    it is more and the block is wrong, else 0. Over the levels that comes to d - reliability for
    a block that is right and d + reliability for one that is wrong: never more than its 2e + s.
    A trial at level v fails only when the charges exceed the outer bound, less 1 for each block
    with d <= v, which that trial always erases.
    """
    stride = 1 if plan.erasures else 2
    reliabilities = {0}.union(*(range(d, 0, -stride) for d in set(plan.distances)))

    def erased_at(level: int) -> set[int]:
        return {reliability for reliability in reliabilities if reliability <= level}

    tried = [erased_at(threshold) for threshold in plan.thresholds]
    charges = [
        max(0, plan.outer.bound + 1 - sum(d <= level for d in plan.distances))
        for level in range(max(plan.distances))
        if erased_at(level) in tried
    ]
    terms = " + ".join(str(charge) for charge in charges if charge)
    return sum(charges), (
        "Summed over the levels of reliability, a block adds no more to the outer decoder's "
        f"2e + s than twice its bit errors. To fail at every level takes {terms} in all, which "
        f"needs {_amount(plan, sum(charges))}."
    )


def _amount(plan: ConcatenatedPlan, cost: int) -> str:
    return f"2e + s >= {cost} in bits" if plan.erasures else f"{-(-cost // 2)} bit errors"


def _refusal(code: ConcatenatedCode, reason: str) -> InputError:
    return InputError(f"the plan for {code.name} is refused: {reason}")
