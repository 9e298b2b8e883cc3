"""The Viterbi algorithm, for hard or soft decisions on any convolutional code."""

from collections.abc import Iterator
from dataclasses import replace

from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi import schedule
from majlogic.gen.decoders.viterbi.certificate import Certificate, arguments, certify
from majlogic.gen.decoders.viterbi.design import NearestPath, ViterbiDesign
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.planner import plan_viterbi
from majlogic.gen.design import Design
from majlogic.gen.errors import OptionError
from majlogic.gen.options import Options
from majlogic.gen.soft.design import what_is_certain
from majlogic.gen.soft.noise import NoiseTest, noise_test

_NOMINAL_STEPS = 256

_TAILS = {
    "none": "A frame starts in the zero state, and has no tail.",
    "zero": "A frame starts in the zero state, and {memory} zeros bring it back there.",
    "biting": "A frame starts in the state in which it ends.",
}


class Viterbi(Architecture[ConvolutionalCode, ViterbiPlan]):
    codes = ConvolutionalCode
    methods = (ViterbiPlan.method,)
    options = frozenset({"soft", "traceback", "false_accept"})
    deepest_pipeline = 0

    def designs(self, code: ConvolutionalCode, options: Options) -> Iterator[ViterbiDesign]:
        takes_bytes = options.ports == "axi" and not options.soft
        widths = [8] if takes_bytes else [1, code.outputs]
        options.require(code.name, form=["serial"], width=widths, output=["message"])
        plan = plan_viterbi(code, options.soft, options.traceback)
        certificate = certify(plan)
        plan = replace(plan, noise=_noise_test(code, options, certificate))
        if options.optimize != "speed":
            yield _design(replace(plan, is_shared=True), certificate, options)
        if options.optimize != "area":
            yield _design(plan, certificate, options)

    def estimate(self, design: Design[ConvolutionalCode, ViterbiPlan]) -> Estimate:
        """The terms are fitted to cores that were placed, from 4 to 64 states."""
        plan, code, bits = design.plan, design.code, design.plan.soft or 1
        cells = 170 + 8 * plan.traceback.bit_length() + 3 * code.outputs * (bits + 2)
        if plan.is_shared:
            cells += 4 + 5 * code.memory + 5 * plan.sum_bits + 3 * code.outputs * bits
        else:
            # A state has a comparison, an addition, half of a difference, and its decision. Unless
            # its branch costs nothing, it has one more addition. The traceback must select it too.
            adders = 3.5 - 2 ** (1 - code.outputs)
            each = adders * plan.metric_bits + 4.25
            if plan.is_folded:
                # Half the units go, but three metrics in four and half the decisions must wait.
                each = each / 2 + 0.75 * plan.metric_bits + 1.5
            cells += round(code.states * each)
            cells += (bits + 2) * min(2**code.outputs, code.states)
        if design.width == 1 or code.is_punctured:
            cells += 10 + code.outputs * bits + 4 * len(code.sent) // 3
        if code.data_bits:
            cells += 60 + (120 if code.tail == "biting" else 0) + (250 if plan.noise else 0)
        # The clocks are those of a long stream, without the pause between two frames.
        steps = plan.steps(code.k) if code.tail == "biting" else code.k + code.tail_bits
        fmax_mhz = 115 if plan.is_folded else 135
        return Estimate(cells, fmax_mhz, max(design.word.beats, steps * schedule.pace(plan)))

    def explain(self, design: Design[ConvolutionalCode, ViterbiPlan]) -> Iterator[str]:
        code, plan = design.code, design.plan
        outputs = zip(code.generators, code.inverted, strict=True)
        written = ", ".join(f"{g:o} inverted" if inverted else f"{g:o}" for g, inverted in outputs)
        yield f"Generators, in octal and in the order sent: {written}"
        punctured = f", punctured by {code.puncture}" if code.is_punctured else ""
        yield f"Constraint length {code.constraint_length}, rate {code.rate}{punctured}"
        yield _TAILS[code.tail].format(memory=code.memory)
        if not code.data_bits:
            yield "It has any length. The n, k and clocks above are those of one such frame."
        yield ""
        clocks = schedule.pace(plan)
        if plan.is_shared:
            yield f"One add-compare-select unit serves all states, in {clocks} clocks a bit."
        else:
            yield f"Each of {code.states} states has an add-compare-select unit of its own."
        yield f"Path metrics have {plan.metric_bits} bits. The traceback depth is {plan.traceback}."
        yield from what_is_certain(design)


def _design(plan: ViterbiPlan, certificate: Certificate, options: Options) -> ViterbiDesign:
    code = replace(plan.code, nominal_bits=_nominal_bits(plan, options))
    guarded = max(code.k - certificate.unguarded, 0) + code.tail_bits
    guarantee = NearestPath(
        n=code.n,
        reach=certificate.t,
        accepted=2 * code.n,
        distance=certificate.distance,
        noise_test=plan.noise,
        free_distance=certificate.free_distance,
        traceback=plan.traceback,
        unguarded=certificate.unguarded,
        spared=code.n - code.sent_in(guarded),
    )
    return ViterbiDesign(
        code=code,
        plan=replace(plan, code=code),
        t=certificate.t,
        guarantee=guarantee,
        arguments=(*arguments(plan, certificate), *(plan.noise.sentences() if plan.noise else ())),
        form="serial",
        width=options.width or 1,
        correct=code.n,
        options=options,
    )


def _nominal_bits(plan: ViterbiPlan, options: Options) -> int:
    """Whole bytes that nearly fill some blocks. A slow core gets fewer, to be simulated sooner.

    Stream ports have no `tkeep`, so there the frame must also be one that padding cannot alter.
    """
    code, lanes = plan.code, options.width or 1
    steps = _NOMINAL_STEPS // 4 if plan.is_shared else _NOMINAL_STEPS
    bits = (steps + -steps % plan.traceback - code.memory) // 8 * 8
    while options.ports != "axi":
        length = code.word_length(bits)
        if code.without_padding(length + -length % lanes, lanes) == length:
            break
        bits -= 1
    return bits


def _noise_test(
    code: ConvolutionalCode, options: Options, certificate: Certificate
) -> NoiseTest | None:
    """Only a frame of soft values and of one length can be tested."""
    if options.soft and code.data_bits:
        return noise_test(
            n=code.n,
            k=code.k,
            bits=options.soft,
            false_accept=options.false_accept,
            t=certificate.t,
            distance=max(certificate.distance, 1),
        )
    if options.false_accept not in (None, 1):
        needed = "--data-bits" if options.soft else "--soft"
        raise OptionError(f"--false-accept needs {needed} for {code.name}", option="false_accept")
    return None
