"""The forms and pipelines that a certified plan can take."""

from dataclasses import replace

from majlogic.gen import limits
from majlogic.gen.architecture import Estimate, megahertz
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.majority.builds import (
    ROM_PIPELINE,
    reads_a_rom,
    reencodes,
)
from majlogic.gen.decoders.majority.certificate import Certificate
from majlogic.gen.decoders.majority.cost import decision_depth, decision_luts, estimate
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign, MajorityPlan
from majlogic.gen.decoders.majority.whole_word import decoding
from majlogic.gen.design import Design, bounded_distance
from majlogic.gen.errors import OptionError
from majlogic.gen.logic.network import Network
from majlogic.gen.logic.pipeline import Pipeline
from majlogic.gen.options import Options

_MOST_MEASURED = 20_000
"""The most LUTs in a design whose logic is laid out to choose its pipeline."""

_STAGE_DEPTHS = (2, 3, 4)
"""The LUTs in a stage of a parallel core that are worth a try."""

_PASSES_PIPELINE = 2
"""The pipeline of a fast `iterative` core. Each clock more adds a check to its feedback loop."""


def draft_of(
    code: BinaryCode, plan: MajorityPlan, certificate: Certificate, options: Options
) -> MajorityDesign:
    """The certified plan as a design whose form is still to be chosen."""
    t = certificate.t
    correct = options.correct if options.correct is not None else code.n if plan.passes else t
    # No word of a perfect code, which is all that the trap takes, lies further than t.
    correct = min(correct, t if plan.lock else code.n)
    if correct > t and options.erasures:
        raise OptionError(
            f"--correct must be 0 to {t} for {code.name} with --erasures, not {options.correct}"
        )
    return Design(
        code=code,
        plan=plan,
        t=t,
        guarantee=bounded_distance(correct, t, code, options),
        arguments=certificate.arguments,
        form="parallel",
        correct=correct,
        options=options,
    )


def shapes(draft: MajorityDesign) -> list[MajorityDesign]:
    """The draft in each form that fits it and the options, with a first guess at its pipeline."""
    options, code, forms = draft.options, draft.code, _forms(draft)
    options.require(f"{code.name} by {draft.method}", form=forms)
    forms = [options.form] if options.form else forms
    return [_in_form(draft, form) for form in forms if form != "parallel" or not options.width]


def _forms(draft: MajorityDesign) -> list[str]:
    code, plan = draft.code, draft.plan
    if plan.passes or plan.lock:
        return ["type2"]
    if not (plan.cyclic and divisible(code)):
        return ["parallel", "serial"]
    return ["type1"] * (not plan.stored) + ["type2", "parallel", "serial"]


def _in_form(draft: MajorityDesign, form: str) -> MajorityDesign:
    width = draft.code.n if form == "parallel" else draft.options.width or 1
    design = replace(draft, form=form, width=width, pipeline=draft.options.pipeline or 0)
    if not whole_word.pipeline_is_open(design):
        return design
    if design.plan.passes:
        return replace(design, pipeline=_PASSES_PIPELINE)
    tabled = replace(design, pipeline=ROM_PIPELINE)
    if reads_a_rom(tabled):
        return tabled
    status = 0 if form in ("type1", "type2") else design.code.n.bit_length() // 2
    return replace(design, pipeline=min(decision_depth(design) + status, limits.PIPELINE))


def with_best_pipeline(design: MajorityDesign) -> MajorityDesign:
    """The design with the pipeline that its logic calls for, if the user left that open."""
    if (
        not whole_word.pipeline_is_open(design)
        or design.plan.passes
        or reads_a_rom(design)
        or decision_luts(design) > _MOST_MEASURED
    ):
        return design
    best = _register_pipeline if design.form in ("type1", "type2") else _word_pipeline
    return replace(design, pipeline=min(best(design), limits.PIPELINE))


def _register_pipeline(design: MajorityDesign) -> int:
    """The pipeline of a Type I or II core: a register after each LUT, which costs little there."""
    plan, net = design.plan, Network(design.target.lut_inputs)
    layout = Layout.of(design)
    register = net.inputs(layout.modulus.bit_length() - 1)
    stages = [layout.stage(index, 1) for index in range(len(plan.stored))]
    place = layout.leading_place(design.pipeline) if reencodes(design) else layout.first_place
    outputs = [
        bit
        for index, wanted in enumerate([*stages, layout.flips(place)])
        for bit in layout.decide(net, register, index, wanted)
    ]
    coarse, fine = (Pipeline(net, outputs).cut(depth).registers + 1 for depth in (2, 1))
    # A longer pipeline leaves a re-encoding core more than two check bits a clock to count.
    half = (design.code.n - design.code.k) // 2
    return min(fine, half) if reencodes(replace(design, pipeline=half)) and coarse <= half else fine


def _word_pipeline(design: MajorityDesign) -> int:
    """The pipeline with the most megahertz for a logic cell."""
    logic = whole_word.laid_out(design, decoding)
    cuts = (max(logic.cut(depth).registers, 1) for depth in _STAGE_DEPTHS)
    return max(cuts, key=lambda registers: _of_cut(design, logic, registers).efficiency(1))


def forecast(design: MajorityDesign) -> Estimate:
    """The estimate to show. A parallel core of moderate size is laid out as it will be built."""
    if design.form != "parallel" or decision_luts(design) > _MOST_MEASURED:
        return estimate(design)
    return _of_cut(design, whole_word.laid_out(design, decoding), design.pipeline)


def _of_cut(design: MajorityDesign, logic: Pipeline, registers: int) -> Estimate:
    cut = logic.within(registers)
    cells = logic.cells(cut) + design.code.n * (1 + design.erasures) + registers
    return Estimate(cells, megahertz(cut.depth, cells), 1)
