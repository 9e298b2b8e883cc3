"""What is common to the decoders that are one network of logic on a whole word."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from majlogic.gen.architecture import Estimate, P, megahertz
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.design import Design, accepted_changes, bounded_distance
from majlogic.gen.logic.network import Bit, Network
from majlogic.gen.logic.pipeline import Pipeline
from majlogic.gen.logic.status import Status
from majlogic.gen.options import Options


def form_is_open(options: Options) -> bool:
    """Whether a fast core is asked for, with its ports left to the estimates."""
    return options.optimize == "speed" and not (options.form or options.width)


def keeps_its_votes(code: BinaryCode, options: Options) -> bool:
    """Whether this is a cyclic code of the papers, which by default gets their majority logic."""
    asked = options.method or options.form or options.optimize == "speed"
    return bool(code.polynomial and code.methods) and not asked


def is_needed(code: BinaryCode, options: Options) -> bool:
    """Whether the shift registers of a cyclic code are ruled out."""
    return options.form in ("parallel", "serial") or not divisible(code)


def design_of(
    code: BinaryCode, options: Options, plan: P, t: int, arguments: tuple[str, ...]
) -> Design[BinaryCode, P]:
    """The design of a certified plan, in the form that is asked for or else parallel."""
    options.require(f"{code.name} by {plan.method}", form=["parallel", "serial"])
    correct = accepted_changes(options, t, code)
    form = options.form or ("serial" if options.width else "parallel")
    return Design(
        code=code,
        plan=plan,
        t=t,
        guarantee=bounded_distance(correct, t, code, options),
        arguments=arguments,
        form=form,
        width=code.n if form == "parallel" else options.width or 1,
        pipeline=options.pipeline or 0,
        correct=correct,
        options=options,
    )


def laid_out(
    design: Design[BinaryCode, P],
    decoding: Callable[
        [Network, Design[BinaryCode, P], Sequence[Bit], Sequence[Bit]], tuple[list[Bit], Status]
    ],
) -> Pipeline:
    """The LUTs that decode a word and its erasure marks, to be counted or cut into stages."""
    net, n = Network(design.target.lut_inputs), design.code.n
    result, status = decoding(net, design, net.inputs(n), net.inputs(n * design.erasures))
    return Pipeline(net, result, [status.failed, *status.errors])


def pipeline_is_open(design: Design) -> bool:
    return design.options.pipeline is None and design.optimize == "speed"


def in_stages(design: Design[BinaryCode, P], logic: Pipeline, depth: int) -> Design[BinaryCode, P]:
    """The design with the pipeline that leaves at most `depth` LUTs in a stage."""
    return replace(design, pipeline=max(logic.cut(depth).registers, 1))


def estimate(design: Design, logic: Pipeline, carried: int) -> Estimate:
    """The cost of the logic, with about `carried` bits in each register of its pipeline."""
    n, k = design.code.n, design.code.k
    cells = len(logic.nodes) + n * (1 + design.erasures) + carried * design.pipeline
    if design.form == "serial":
        cells += n + k + 4 * n.bit_length()
    depth = max(logic.cut(1).stages.values()) + 1
    rate = megahertz(max(depth / (design.pipeline + 1), 2) + 1, cells)
    return Estimate(cells, rate, design.word.beats)
