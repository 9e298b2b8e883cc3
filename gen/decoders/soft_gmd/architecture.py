"""Generalized minimum distance decoding with the reliabilities of a soft inner decoder."""

from collections.abc import Iterator

from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.decoders.algebraic.architecture import Algebraic, full_plan, multiplier_stages
from majlogic.gen.decoders.concatenated.explanation import describe_code
from majlogic.gen.decoders.soft_gmd.certificate import certify
from majlogic.gen.decoders.soft_gmd.plan import SoftGmdDesign, SoftGmdPlan
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture
from majlogic.gen.soft.design import designed, what_is_certain


class SoftGmd(SoftArchitecture[ConcatenatedCode, SoftGmdPlan]):
    codes = ConcatenatedCode
    methods = (SoftGmdPlan.method,)
    deepest_pipeline = Algebraic.deepest_pipeline

    def designs(self, code: ConcatenatedCode, options: Options) -> Iterator[SoftGmdDesign]:
        checks = code.outer.redundancy
        plan = SoftGmdPlan(
            outer=full_plan(code.outer, erasures=True),
            distances=code.inner_distances,
            erased=tuple(range(checks % 2, checks + 1, 2)),
        )
        stages = multiplier_stages(options, code.name)
        yield designed(code, options, plan, certify(code, plan), pipeline=stages)

    def loss(self, design: SoftGmdDesign) -> float:
        """Not known, and not needed: no other soft decoder takes these codes."""
        return 0

    def explain(self, design: SoftGmdDesign) -> Iterator[str]:
        yield from describe_code(design.code)
        yield from (
            "",
            "Each block is decoded by maximum likelihood. Its reliability is how much more the "
            "runner-up contradicts of the magnitudes.",
            f"The trials erase the {', '.join(map(str, design.plan.erased))} least reliable "
            "blocks. Of the codewords found, the one that contradicts the least is kept.",
        )
        yield from what_is_certain(design)
