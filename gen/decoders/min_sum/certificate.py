"""The certificate of min-sum shows that its checks are the code's and that it harms no codeword."""

from collections.abc import Iterable

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.min_sum.plan import MinSumPlan
from majlogic.gen.errors import ToolError


def checks_on_a_position(classes: Iterable[int], n: int) -> set[int]:
    """Every cyclic shift of the checks that holds position 0."""
    return {bits.rotate(check, n - p, n) for check in classes for p in bits.positions(check)}


def overlap_once(classes: Iterable[int], n: int) -> bool:
    """Whether no two shifts share two positions. Any that did could be turned to share 0."""
    others = [p for check in checks_on_a_position(classes, n) for p in bits.positions(check ^ 1)]
    return len(others) == len(set(others))


def certify(code: BinaryCode, plan: MinSumPlan) -> tuple[str, ...]:
    """Return the steps of the argument. Raises ToolError if the plan does not fit the code."""
    classes = list(map(bits.from_positions, plan.taps))
    if not (all(map(code.root.is_check, classes)) and overlap_once(classes, plan.length)):
        raise ToolError(f"the min-sum plan does not fit {code.name}")
    return (
        "Every codeword satisfies each check. A check that holds only makes its positions surer, "
        "so hard decisions that are a codeword stay as they are.",
        "The result is divided by the generator as it leaves, and flagged if anything remains.",
        "No two checks share two positions, so a message that lands late has not been counted yet. "
        "How often errors are corrected is measured by `majlogic curve`, and is not proved.",
    )
