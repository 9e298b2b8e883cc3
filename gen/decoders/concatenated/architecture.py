"""Generalized minimum distance decoding of a concatenated code, and the naive single trial."""

from collections.abc import Iterator
from dataclasses import replace

from majlogic.gen.architecture import Architecture
from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.decoders.algebraic.architecture import Algebraic, full_plan, multiplier_stages
from majlogic.gen.decoders.concatenated.certificate import certify
from majlogic.gen.decoders.concatenated.explanation import explain
from majlogic.gen.decoders.concatenated.plan import (
    ERASE_NOTHING,
    ConcatenatedDesign,
    ConcatenatedPlan,
)
from majlogic.gen.design import Design, accepted_changes, bounded_distance
from majlogic.gen.errors import OptionError
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture
from majlogic.gen.soft.design import soft_design


class Concatenated(Architecture[ConcatenatedCode, ConcatenatedPlan]):
    codes = ConcatenatedCode
    methods = ("gmd", "naive")
    options = SoftArchitecture.options | {"erasures"}
    deepest_pipeline = Algebraic.deepest_pipeline

    explain = staticmethod(explain)

    def designs(self, code: ConcatenatedCode, options: Options) -> Iterator[ConcatenatedDesign]:
        options.require(code.name, form=["serial"], width=range(1, code.n + 1))
        method = options.method or self.methods[0]
        plan = ConcatenatedPlan(
            method=method,
            outer=full_plan(code.outer, erasures=method == "gmd"),
            distances=code.inner_distances,
            erasures=options.erasures,
        )
        stages = multiplier_stages(options, code.name)
        if options.false_accept is not None and not options.soft:
            raise OptionError("--false-accept needs --soft")
        if options.soft:
            options.require("--soft", method=["gmd"])
            if options.erasures:
                raise OptionError("--erasures does not go with --soft, where 0 is an erasure")
            checks = code.outer.redundancy
            plan = replace(plan, erased=tuple(range(checks % 2, checks + 1, 2)))
            yield soft_design(code, options, plan, certify(code, plan), pipeline=stages)
            return
        thresholds = _thresholds(code, options.erasures) if method == "gmd" else (ERASE_NOTHING,)
        plan = replace(plan, thresholds=thresholds)
        certificate = certify(code, plan)
        correct = accepted_changes(options, certificate.t, code)
        yield Design(
            code=code,
            plan=plan,
            t=certificate.t,
            guarantee=bounded_distance(correct, certificate.t, code, options),
            arguments=certificate.arguments,
            form="serial",
            width=options.width or 1,
            pipeline=stages,
            correct=correct,
            options=options,
        )


def _thresholds(code: ConcatenatedCode, erasures: bool) -> tuple[int, ...]:
    """Each reliability that can occur, short of those that erase too many blocks of any word."""
    distances = sorted(code.inner_distances)
    return tuple(
        level
        for level in range(distances[code.outer.redundancy])
        if erasures or level == 0 or any((d - level) % 2 == 0 for d in distances if d >= level)
    )
