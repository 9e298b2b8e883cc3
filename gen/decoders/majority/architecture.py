"""Majority logic and its relatives: each error is decided by a vote on parity checks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from majlogic.gen import limits
from majlogic.gen.architecture import Architecture
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.flats import flats_in
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.algebraic.recognition import binary_plan
from majlogic.gen.decoders.majority import cost, size
from majlogic.gen.decoders.majority.certificate import certify
from majlogic.gen.decoders.majority.explanation import explain
from majlogic.gen.decoders.majority.plan import MajorityDesign, MajorityPlan
from majlogic.gen.decoders.majority.planners import (
    common_symbol,
    iterative,
    multi_step,
    one_step,
    scr,
    scr_trap,
    threshold,
)
from majlogic.gen.decoders.majority.planners.subcodes import LOOKUP_BITS
from majlogic.gen.decoders.majority.shaping import draft_of, forecast, shapes, with_best_pipeline
from majlogic.gen.decoders.syndrome.plan import FEW_CHECKS
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options

PLANNERS: dict[str, Callable[[BinaryCode, Options], MajorityPlan]] = {
    "one-step": one_step.plan,
    "multi-step": multi_step.plan,
    "scr": scr.plan,
    "common-symbol": common_symbol.plan,
    "threshold": threshold.plan,
    "iterative": iterative.plan,
    "scr-trap": scr_trap.plan,
}

_ONLY_BY_NAME = ("iterative", "scr-trap")
"""Methods that must be asked for: one accepts words past t, and one changes the wire format."""

_LONGEST_PLAIN = 1024
"""The longest word that gets a gate for each message bit, a plan that grows as n squared."""

_LONGEST_GAINING = 128
"""The longest word of a long-period polynomial that is searched for votes past its rival's t."""


class Majority(Architecture[BinaryCode, MajorityPlan]):
    codes = BinaryCode
    methods = tuple(PLANNERS)
    options = frozenset({"correct", "erasures", "partition", "syndrome"})

    explain = staticmethod(explain)
    finish = staticmethod(with_best_pipeline)
    estimate = staticmethod(cost.estimate)
    forecast = staticmethod(forecast)
    decision_luts = staticmethod(cost.decision_luts)
    refuse_early = staticmethod(size.refuse_early)
    ensure_buildable = staticmethod(size.ensure_buildable)

    def may_beat(self, code: BinaryCode, options: Options, rivals: Sequence[Design]) -> bool:
        """Whether votes have been seen to win against such rivals. The search takes seconds."""
        root, t = code.root, rivals[0].t
        methods = {rival.method for rival in rivals}
        if not code.has_matrix_root:
            return code.n <= _LONGEST_GAINING and distance(code)[0] > 2 * t + 2
        if "syndrome" in methods and not root.methods and whole_word.is_needed(code, options):
            # Votes on one error are that decoder's comparisons, unless the checks are sparse.
            if root.n - root.k <= FEW_CHECKS:
                return distance(code)[0] > 4
            return not code.is_plain or _may_reach(code, 2) or one_step.may_reach(root, 1)
        if "information-sets" in methods and "threshold" in root.methods:
            # Near rate 1/2, a code without orthogonal checks needs far larger tables.
            return 5 * code.k < 2 * code.n or not whole_word.is_needed(code, options)
        if code.is_plain:
            return _may_reach(code, t if options.correct is None else min(t, options.correct))
        if root.methods or root.n - root.k <= LOOKUP_BITS:
            return True
        return not _is_bch_code(root, t) or any(each.t >= t for each in flats_in(root))

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        """The family's methods, and for a short code also the search for orthogonal checks."""
        methods = dict.fromkeys([*code.root.methods, *["one-step"] * (code.n <= 32)])
        return [*methods, *["iterative"] * ("one-step" in methods), "scr-trap"]

    def designs(self, code: BinaryCode, options: Options) -> list[MajorityDesign]:
        if options.partition and options.method not in (None, "common-symbol"):
            raise OptionError(f"--partition belongs to common-symbol, not to {options.method}")
        if options.method in _ONLY_BY_NAME and (options.erasures or options.syndrome):
            raise OptionError(
                f"{'--erasures' if options.erasures else '--syndrome'} does not apply to "
                f"{code.name} by {options.method}; leave it out, or choose another --method"
            )
        asked = options.method or (options.partition and "common-symbol")
        rooted = code.has_matrix_root
        if code.field and not (rooted or asked):
            return []
        code = code if rooted else _without_root(code)
        found, refusals = [], []
        usual = [m for m in self.methods if m not in _ONLY_BY_NAME] if rooted else ["threshold"]
        for method in (asked,) if asked else code.root.methods or usual:
            try:
                found += shapes(_draft(code, method, options))
            except InputError as refusal:
                refusals.append(refusal)
        if not found:
            raise OptionError.most_telling(refusals)
        if not rooted and not whole_word.form_is_open(options):
            # Like any cyclic code, it is serial unless it is asked to be parallel.
            return [each for each in found if each.form == (options.form or "serial")]
        if _may_be_plain(code, options):
            return [*found, *_as_plain_code(min(found, key=lambda d: (-d.t, self.rank(d))))]
        return found


def _may_reach(code: BinaryCode, t: int) -> bool:
    """Whether any search of a plain matrix, within its own bounds, could find votes for t."""
    root = code.root
    short = root.n <= max(multi_step.LONGEST_SEARCHED, common_symbol.LONGEST_SEARCHED)
    return short or threshold.may_reach(root, t) or one_step.may_reach(root, t)


def _is_bch_code(code: BinaryCode, t: int) -> bool:
    """Whether it is the primitive BCH code for t errors, which votes are not known to pass."""
    try:
        plan = binary_plan(code, erasures=False)
    except InputError:
        return False
    return (plan.field.order, len(plan.roots), plan.residual) == (code.n, 2 * t, 1)


def _without_root(code: BinaryCode) -> BinaryCode:
    """The code of a polynomial with a long period, as a plain matrix."""
    if code.n > _LONGEST_PLAIN:
        raise InputError(
            f"majority logic takes a cyclic code of up to {limits.LENGTH} bits, or up to "
            f"{_LONGEST_PLAIN} bits of a longer one, and {code.name} is neither"
        )
    return code.plain()


def _may_be_plain(code: BinaryCode, options: Options) -> bool:
    """Whether the code is short enough, and the method open, to be searched as a plain matrix."""
    # Any other method that is asked for gives the circuit of its paper.
    open_method = options.method in (None, "threshold") and not options.partition
    return open_method and code.n - code.k <= LOOKUP_BITS and code.n <= _LONGEST_PLAIN


def _as_plain_code(best: MajorityDesign) -> Iterator[MajorityDesign]:
    """Designs that forget the code's cycle and its parent.

    Shifts of one gate need shifts of its checks, and decide every position. With a short syndrome
    it is cheaper that gates for the message bits alone all read the same checks. And a
    shortened code may have a greater distance than its parent, which only its own matrix shows.
    """
    code, options = best.code, best.options
    may_be_parallel = options.form == "parallel" or whole_word.form_is_open(options)
    # Orthogonal checks are shared among the positions as they are.
    structured = (code.polynomial or code.parent) and best.method != "one-step"
    gains = code.parent and not options.method and distance(code)[0] > 2 * best.t + 2
    if not (gains or (may_be_parallel and structured)):
        return
    form = "serial" if gains and best.form != "parallel" else "parallel"
    plain = replace(code.plain(), methods=("threshold", "multi-step"))
    for method in (options.method,) if options.method else plain.methods:
        with suppress(InputError):
            # The form must not change which words are accepted.
            yield from (
                design
                for design in shapes(_draft(plain, method, options))
                if design.form == form and (design.t > best.t if gains else design.t == best.t)
            )


def _draft(code: BinaryCode, method: str, options: Options) -> MajorityDesign:
    plan = PLANNERS[method](code.root, options)
    if plan.passes and not divisible(code):
        raise InputError(
            f"iterative needs a word sent in its cyclic order, message first, "
            f"which {code.name} is not; leave --method out"
        )
    if plan.lock:
        if code.parent:
            raise InputError(f"scr-trap needs a perfect code, which {code.name} is not; use scr")
        code = code.checks_first()
    return draft_of(code, plan, certify(code, plan), options)
