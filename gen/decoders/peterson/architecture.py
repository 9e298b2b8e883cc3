"""Peterson's decoder, for the binary codes whose roots allow up to three errors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from majlogic.gen import limits
from majlogic.gen.architecture import Architecture, Estimate, megahertz
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.algebraic.certificate import certify
from majlogic.gen.decoders.algebraic.explanation import describe_binary
from majlogic.gen.decoders.algebraic.recognition import binary_plan
from majlogic.gen.decoders.peterson.logic import decoding
from majlogic.gen.decoders.peterson.plan import MOST_ERRORS, PetersonDesign, PetersonPlan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.logic.network import Network
from majlogic.gen.logic.pipeline import Pipeline
from majlogic.gen.options import Options

_STAGE_DEPTH = 3
"""The LUTs in a stage of a fast core. A finer cut adds more registers than speed."""

_LOCATORS = {
    1: "X + S1",
    2: "S1 X^2 + S1^2 X + S1^3 + S3",
    3: "A X^3 + S1 A X^2 + B X + A^2 + S1 B, where A = S1^3 + S3 and B = S1^2 S3 + S5",
}


class Peterson(Architecture[BinaryCode, PetersonPlan]):
    codes = BinaryCode
    methods = (PetersonPlan.method,)
    options = frozenset({"correct", "erasures", "syndrome"})

    def may_beat(self, code: BinaryCode, options: Options, rivals: Sequence[Design]) -> bool:
        return rivals[0].t <= MOST_ERRORS or options.correct in range(MOST_ERRORS + 1)

    def designs(self, code: BinaryCode, options: Options) -> Iterator[PetersonDesign]:
        too_long = code.n > limits.LENGTH and not options.method
        if too_long or whole_word.keeps_its_votes(code, options):
            return
        plan = _plan(code, options)
        options.require(f"{code.name} by peterson", form=["parallel"])
        if options.width:
            raise OptionError(f"--width does not apply to peterson, which takes {code.n} bits")
        certificate = certify(code, plan)
        design = whole_word.design_of(code, options, plan, certificate.t, certificate.arguments)
        yield replace(design, plan=replace(plan, bound=2 * design.correct))

    def decision_luts(self, design: PetersonDesign) -> int:
        code, plan = design.code, design.plan
        m, t = plan.field.m, plan.t
        syndromes = code.n * (code.n - code.k) // 8
        products = (0, m * m, 4 * m * m)[t - 1]
        sums = (0, 1, 3)[t - 1] * min(plan.field.order, 3 * code.n)
        each_position = (m / 4 + 1, m / 2 + 2.5, 4 * m / 3 + 2)[t - 1]
        return (1 + design.erasures) * int(syndromes + products + sums + code.n * each_position)

    def estimate(self, design: PetersonDesign) -> Estimate:
        levels = design.code.n.bit_length() + 3 * design.t + 3 * design.erasures
        stages = levels // _STAGE_DEPTH if whole_word.pipeline_is_open(design) else design.pipeline
        cells = self.decision_luts(design) + (stages + 1) * design.code.n + design.code.k
        return Estimate(cells, megahertz(max(levels / (stages + 1), 2) + 1, cells), 1)

    def finish(self, design: PetersonDesign) -> PetersonDesign:
        if not whole_word.pipeline_is_open(design) or self.decision_luts(design) > limits.LUTS:
            return design
        net, n = Network(design.target.lut_inputs), design.code.n
        result, status = decoding(net, design, net.inputs(n), net.inputs(n * design.erasures))
        cut = Pipeline(net, [*result, status.failed, *status.errors]).cut(_STAGE_DEPTH)
        return replace(design, pipeline=max(cut.registers, 1))

    def ensure_buildable(self, design: PetersonDesign) -> None:
        if (luts := self.decision_luts(design)) > limits.LUTS:
            raise InputError(
                f"{design.code.name} by peterson needs about {luts:,} LUTs, and {limits.LUTS:,} is "
                "the most that is built; use --method berlekamp-massey"
            )

    def explain(self, design: PetersonDesign) -> Iterator[str]:
        yield from describe_binary(design.code, design.plan)
        yield from ("", f"The error locator is {_LOCATORS[design.plan.t]}.")
        yield (
            "Every position that is sent is tried as its root at once. A word is accepted when the "
            "roots are as many as the errors that the syndromes imply."
        )
        yield from ("", f"Why t = {design.t}:")
        yield from (f"  {argument}" for argument in design.arguments)


def _plan(code: BinaryCode, options: Options) -> PetersonPlan:
    """Plan for the code. A stronger one needs `--correct` to give up all but three errors."""
    if code.n > limits.LENGTH:
        raise InputError(
            f"peterson takes words of up to {limits.LENGTH} bits, not {code.n}; "
            "use --method berlekamp-massey"
        )
    allowed = len(binary_plan(code, erasures=False).roots) // 2
    if allowed > MOST_ERRORS and options.correct not in range(MOST_ERRORS + 1):
        raise InputError(
            f"peterson corrects up to {MOST_ERRORS} errors, and {code.name} allows {allowed}; "
            f"use --method berlekamp-massey, or give --correct {MOST_ERRORS}"
        )
    plan = binary_plan(code, erasures=options.erasures, most=min(allowed, MOST_ERRORS))
    if not plan.narrow:
        raise InputError(
            f"peterson needs roots that are the first powers of one element, which those of "
            f"{code.name} are not; use --method berlekamp-massey"
        )
    return PetersonPlan(**vars(plan))
