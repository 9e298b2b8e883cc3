"""Layered min-sum with stored messages, for any sparse parity-check matrix."""

from collections.abc import Iterator
from dataclasses import dataclass

from majlogic.gen import limits
from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.decoders.layered.certificate import certify
from majlogic.gen.decoders.layered.cost import Cost
from majlogic.gen.decoders.layered.plan import LayeredDesign, LayeredPlan
from majlogic.gen.decoders.layered.planner import plan
from majlogic.gen.decoders.layered.timing import Timing
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.soft.architecture import accepted_soft_changes
from majlogic.gen.soft.design import what_is_certain
from majlogic.gen.soft.guarantee import Measured
from majlogic.gen.soft.noise import NoiseTest, noise_test
from majlogic.gen.wording import counted

MANY_CHECKS = 48
"""With so many check bits, min-sum finds a codeword in far less than the share of noise that is
accepted by default, so that no logic need test for it. `benchmarks/ldpc.py` measures that share."""


@dataclass(frozen=True, kw_only=True)
class ChecksAlone(Measured):
    """Noise is rejected because it satisfies no checks, at a rate that is measured too."""

    def sentence(self, unit: str) -> str:
        near = (
            f" that changes at most {self.accepted // 2} bits" if self.accepted < 2 * self.n else ""
        )
        return (
            f"Leaves a codeword as it is, and accepts only a codeword{near}; it corrects errors "
            "and rejects noise at rates that are measured, not certain."
        )


class Layered(Architecture[SparseCode, LayeredPlan]):
    codes = SparseCode
    methods = (LayeredPlan.method,)
    options = frozenset({"soft", "correct", "passes", "lanes", "false_accept"})

    def designs(self, code: SparseCode, options: Options) -> Iterator[LayeredDesign]:
        options.require(f"min-sum on {code.name}", form=["serial"], width=range(1, code.n + 1))
        made, correct = plan(code, options), accepted_soft_changes(options, code.n)
        yield Design(
            code=code,
            plan=made,
            t=0,
            guarantee=_guarantee(code, options, correct),
            arguments=certify(code, made),
            form="serial",
            width=options.width or 1,
            correct=correct,
            options=options,
        )

    def estimate(self, design: LayeredDesign) -> Estimate:
        return Cost(Timing.of(design), design.plan.arithmetic).estimate

    def ensure_buildable(self, design: LayeredDesign) -> None:
        if (cells := self.estimate(design).cells) > limits.LUTS:
            raise InputError(
                f"{design.plan.schedule.lanes} lanes would take about {cells} LUTs, and the most "
                f"is {limits.LUTS}; give fewer --lanes"
            )

    def explain(self, design: LayeredDesign) -> Iterator[str]:
        code, matrix, plan = design.code, design.code.matrix, design.plan
        schedule, arithmetic, timing = plan.schedule, plan.arithmetic, Timing.of(design)
        size = f", in circulants of {matrix.circulant}" if matrix.circulant > 1 else ""
        yield f"Matrix: {matrix.checks} by {matrix.columns}, with {matrix.ones} ones{size}"
        for label in ("punctured", "shortened"):
            if count := len(getattr(code, label)):
                yield f"Not sent: {counted(count, f'{label} column')}"
        idle = schedule.period - sum(len(visit.edges) for visit in schedule.visits)
        yield from (
            "",
            f"It has {counted(schedule.lanes, 'lane')}, and each reads one bit of a check on every "
            f"clock. A pass takes {schedule.period} clocks, of which {idle} are idle.",
            f"It stops at the first pass that ends in a codeword, or after {plan.passes}. Words "
            f"then follow each other after {timing.fastest} to {timing.cycles_per_word} clocks.",
            f"Sums have {arithmetic.sum_bits} bits. Input magnitudes from 0 up count as "
            f"{_listed(arithmetic.channel)}.",
            f"Least magnitudes from 0 up give messages of {_listed(arithmetic.scaled)}.",
        )
        yield from what_is_certain(design)


def _guarantee(code: SparseCode, options: Options, correct: int) -> Measured:
    n, k, bits, share = code.n, code.k, options.soft, options.false_accept
    if not bits:
        if share is not None:
            raise OptionError("--false-accept needs --soft")
        return ChecksAlone(n=n, accepted=2 * correct)
    if share == 1:
        return ChecksAlone(n=n, accepted=2 * correct)
    if share is None and n - k >= MANY_CHECKS:
        zeros = NoiseTest(n=n, k=k, alphabet=SoftAlphabet(bits), false_accept=1, ratio=None)
        return ChecksAlone(n=n, accepted=2 * correct, noise_test=zeros)
    test = noise_test(n=n, k=k, bits=bits, false_accept=share, t=0)
    return Measured(n=n, accepted=2 * correct, noise_test=test)


def _listed(numbers: tuple[int, ...] | list[int]) -> str:
    return ", ".join(map(str, numbers))
