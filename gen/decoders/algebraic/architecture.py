"""The algebraic decoder: syndromes, the key equation, and a search for the locator's roots."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from majlogic.gen import limits
from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.certificate import certify
from majlogic.gen.decoders.algebraic.explanation import explain
from majlogic.gen.decoders.algebraic.folding import MOST_STAGES
from majlogic.gen.decoders.algebraic.layout import Sizing
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.decoders.algebraic.recognition import MOST_ERRORS, binary_plan
from majlogic.gen.design import Design, accepted_changes
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.guarantee import BoundedDistance, Interleaved
from majlogic.gen.options import Options

_MOST_SYMBOLS = 32
"""The most symbols in a beat."""

_MEGAHERTZ = (140, 175, 205)
"""The usual clock rate on an iCE40, for each number of registers in a multiplier."""


class Algebraic(Architecture[Any, AlgebraicPlan]):
    codes = (ReedSolomonCode, BinaryCode)
    methods = (AlgebraicPlan.method,)
    options = frozenset({"correct", "erasures", "variable"})
    deepest_pipeline = MOST_STAGES

    explain = staticmethod(explain)

    def ensure_buildable(self, design: Design[Any, AlgebraicPlan]) -> None:
        if (luts := int(Sizing(design).cells)) > limits.LUTS:
            raise InputError(
                f"{design.code.name} at --width {design.width} needs about {luts:,} LUTs, and "
                f"{limits.LUTS:,} is the most that is built; use a smaller --width"
            )

    def estimate(self, design: Design[Any, AlgebraicPlan]) -> Estimate:
        sizing, code = Sizing(design), design.code
        registers = (code.n + code.k) * (design.form == "parallel")
        rate = _MEGAHERTZ[design.pipeline if design.keeps_up else sizing.folding.stages]
        return Estimate(round(sizing.cells) + registers, rate, sizing.cycles_per_word)

    def designs(
        self, code: ReedSolomonCode | BinaryCode, options: Options
    ) -> Iterator[Design[Any, AlgebraicPlan]]:
        if _is_past_limit(code) and options.correct is None:
            raise InputError(
                f"{code.name} allows more than the {MOST_ERRORS} errors that a decoder corrects; "
                f"take fewer check bits, or give --correct {MOST_ERRORS}"
            )
        if isinstance(code, BinaryCode):
            plan, depth = binary_plan(code, erasures=options.erasures), 1
        else:
            options.require(code.name, form=["serial"], width=range(1, _MOST_SYMBOLS + 1))
            plan, depth = full_plan(code, erasures=options.erasures), code.interleave
        if options.variable:
            _check_variable(code, options)
        certificate = certify(code, plan)
        correct = accepted_changes(options, certificate.t, code)
        plan = plan if options.correct is None else replace(plan, bound=2 * correct)
        kind = partial(Interleaved, depth=depth) if depth > 1 else BoundedDistance
        guarantee = kind(n=code.n, reach=certificate.t, accepted=plan.bound, erasures=plan.erasures)
        stages = multiplier_stages(options, code.name)
        for form in _forms(code, plan, options):
            design = Design(
                code=code,
                plan=plan,
                t=certificate.t,
                guarantee=guarantee,
                arguments=certificate.arguments,
                form=form,
                width=code.n if form == "parallel" else options.width or 1,
                pipeline=stages,
                correct=correct,
                options=options,
            )
            yield design
            if not options.optimize and form == "serial" and Sizing(design).has_gaps:
                faster = replace(design, keeps_up=True)
                if not Sizing(faster).has_gaps:
                    yield faster


def full_plan(code: ReedSolomonCode, *, erasures: bool) -> AlgebraicPlan:
    """The plan that accepts all that the code can correct."""
    return AlgebraicPlan(
        field=code.field,
        roots=code.roots,
        step=code.root_step,
        bound=code.redundancy,
        erasures=erasures,
    )


def multiplier_stages(options: Options, name: str) -> int:
    """The number of registers in each multiplier: `--pipeline`, or else the most for speed."""
    most = Algebraic.deepest_pipeline
    options.require(name, pipeline=range(most + 1))
    return most * (options.optimize == "speed") if options.pipeline is None else options.pipeline


def _is_past_limit(code: ReedSolomonCode | BinaryCode) -> bool:
    """Whether it is a binary code that is too strong for this decoder, and too long for votes."""
    if not isinstance(code, BinaryCode) or code.has_matrix_root:
        return False
    return ((code.distance or 0) - 1) // 2 > MOST_ERRORS


def _forms(code: ReedSolomonCode | BinaryCode, plan: AlgebraicPlan, options: Options) -> list[str]:
    """The forms to offer. The parallel one takes a word as one beat, but needs many clocks."""
    if options.ports == "plain":
        raise OptionError(
            f"--ports plain needs a word each clock, and {code.name} by {plan.method} takes many"
        )
    fits_a_beat = plan.binary and not options.variable
    forms = ["serial", "parallel"] if fits_a_beat else ["serial"]
    options.require(f"{code.name} by {plan.method}", form=forms)
    if options.form:
        return [options.form]
    return forms if options.optimize == "speed" and not options.width else ["serial"]


def _check_variable(code: ReedSolomonCode | BinaryCode, options: Options) -> None:
    if not (options.framed or options.ports == "axi"):
        raise OptionError("--variable needs --framed or --ports axi, for tlast to end a frame")
    if code.mask >> (checks := (code.n - code.k) * code.alphabet.bits):
        raise OptionError(
            f"--variable needs a mask that lies on the {checks} check bits, which every frame "
            f"has; this one has {code.mask.bit_length()} bits"
        )
    if options.mask == "stuck":
        raise OptionError("--variable does not go with --mask stuck, which holds for one length")
    if isinstance(code, ReedSolomonCode) and code.shorten_at == "end":
        raise OptionError("--variable shortens a word at its start, so not with --shorten-at end")
