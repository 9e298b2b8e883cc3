"""Refusing the binary designs that can be described but not built."""

from majlogic.gen import limits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import in_cyclic_order
from majlogic.gen.decoders.majority.cost import decision_luts, xor_luts
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.decoders.majority.planners import multi_step, scr
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options


def refuse_early(code: BinaryCode, options: Options) -> None:
    """Refuse a tree or a matrix that is too large, before the long work of planning it."""
    if options.method == "multi-step" and (tree := multi_step.size(code.root)):
        _refuse_checks(code, "multi-step", tree[1])
    if code.is_plain and (luts := _parity_luts(code)) > limits.LUTS:
        raise InputError(
            f"{code.name} needs about {luts:,} LUTs to form its {code.n - code.k:,} check bits, "
            f"each as a sum of message bits, and {limits.LUTS:,} is the most that is built; "
            f"choose a shorter code"
        )


def _parity_luts(code: BinaryCode) -> int:
    """The LUTs of the sums that find the check bits' errors from those of the message."""
    if code.systematic:
        return sum(xor_luts(column.bit_count()) for column in set(code.columns))
    return sum(xor_luts(check.bit_count() - 1) for check in code.checks)


def ensure_buildable(design: Design[BinaryCode, MajorityPlan]) -> None:
    code = design.code
    _refuse_checks(code, design.method, design.plan.check_count)
    if (luts := decision_luts(design)) > limits.LUTS:
        if design.form in ("type1", "type2"):
            advice = "use a smaller --width" if design.width > 1 else _other_method(code)
        else:
            advice = "use --form type2" if in_cyclic_order(code) else _other_method(code)
        raise InputError(
            f"{code.name} by {design.method} in the form {design.form} needs about {luts:,} "
            f"LUTs, and {limits.LUTS:,} is the most that is built; {advice}"
        )


def _refuse_checks(code: BinaryCode, method: str, checks: int) -> None:
    if checks > limits.CHECKS:
        raise InputError(
            f"{code.name} by {method} has {checks:,} checks, and {limits.CHECKS:,} is the most "
            f"that is built; {_other_method(code)}"
        )


def _other_method(code: BinaryCode) -> str:
    if (reduced := scr.size(code.root)) and in_cyclic_order(code):
        return f"--method scr has {reduced[1]:,} checks"
    if code.parent and code.parent.polynomial and not in_cyclic_order(code):
        return f"{code.parent.name}, its parent, has serial forms that are smaller"
    return "choose a shorter code"
