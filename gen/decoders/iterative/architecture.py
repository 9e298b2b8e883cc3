"""Votes in passes with falling thresholds, which correct most words well past t."""

from collections.abc import Iterable
from dataclasses import replace

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.decoders.iterative.certificate import certify
from majlogic.gen.decoders.iterative.plan import plan
from majlogic.gen.decoders.majority.architecture import Majority
from majlogic.gen.decoders.majority.builds import deciding_place
from majlogic.gen.decoders.majority.explanation import explain
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.decoders.majority.shaping import certified, limited, shapes
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

_FAST_PIPELINE = 2
"""Each clock more leaves one more check to be counted in the loop round the ring."""


class Iterative(Majority):
    methods = ("iterative",)
    options = frozenset({"correct"})

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return self.methods * ("one-step" in super().worth_listing(code))

    def designs(self, code: BinaryCode, options: Options) -> list[MajorityDesign]:
        if not options.method:
            return []
        made = plan(code.root)
        if not divisible(code):
            raise InputError(
                f"iterative needs a word sent in its cyclic order, message first, "
                f"which {code.name} is not; leave --method out"
            )
        return shapes(certified(code, made, certify(code, made), options), ["type2"])

    def finish(self, design: MajorityDesign) -> MajorityDesign:
        n, correct = design.code.n, design.options.correct
        asked, fast = design.options.pipeline, design.optimize == "speed"
        piped = replace(design, pipeline=_FAST_PIPELINE * fast if asked is None else asked)
        return limited(piped, n if correct is None else min(correct, n))

    def explain(self, design: Design) -> Iterable[str]:
        passes = f"The passes have the thresholds {', '.join(map(str, design.plan.thresholds))}."
        # The checks are summed as many beats ahead as the pipeline is long.
        ahead = design.pipeline * design.width
        return explain(design, passes, place=deciding_place(design) + ahead)
