"""Min-sum on the Type II ring, for one-step cyclic codes whose checks overlap in one position."""

from collections.abc import Iterator
from dataclasses import replace

from majlogic.gen.algebra import poly
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.min_sum.certificate import certify
from majlogic.gen.decoders.min_sum.plan import MinSumDesign, MinSumPlan, clocks_a_word
from majlogic.gen.decoders.min_sum.planner import plan
from majlogic.gen.design import Design
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture, accepted_soft_changes
from majlogic.gen.soft.design import requested_noise_test, what_is_certain
from majlogic.gen.soft.guarantee import Measured
from majlogic.gen.wording import counted


class MinSum(SoftArchitecture[BinaryCode, MinSumPlan]):
    codes = BinaryCode
    methods = (MinSumPlan.method,)
    options = SoftArchitecture.options | {"passes"}

    def designs(self, code: BinaryCode, options: Options) -> Iterator[MinSumDesign]:
        made = plan(code, options)
        options.require(f"min-sum on {code.name}", form=["type2"], width=range(1, code.n + 1))
        correct = accepted_soft_changes(options, code.n)
        hard = self.designer.design(replace(code, defaults=()), Options())
        test = requested_noise_test(code, options, hard.t)
        yield Design(
            code=code,
            plan=made,
            t=0,
            guarantee=Measured(n=code.n, accepted=2 * correct, noise_test=test),
            arguments=certify(code, made),
            form="type2",
            width=options.width or 1,
            pipeline=made.delay,
            correct=correct,
            options=options,
        )

    def loss(self, design: MinSumDesign) -> float:
        return 0.3

    def explain(self, design: MinSumDesign) -> Iterator[str]:
        code, plan = design.code, design.plan
        yield f"Generator: {poly.text(code.root.polynomial or 0)}"
        if code.mask:
            yield f"Mask, added to every word: {code.mask:#x}"
        yield from (f"Check on the taps {', '.join(map(str, taps))}" for taps in plan.taps)
        yield from (
            "",
            f"A ring of {plan.length} values of {plan.value_bits} bits turns once in a pass. Each "
            f"tap is sent 1/{1 << plan.shift} of the least magnitude on its check's other taps, "
            f"{counted(plan.delay, 'clock')} later.",
            f"A codeword takes no pass, and {clocks_a_word(design, 0)} clocks. Any other word "
            f"turns until a pass ends with {counted(plan.window, 'clock')} of satisfied checks, or "
            f"for {counted(plan.passes * plan.length, 'clock')} more.",
        )
        yield from what_is_certain(design)
