"""The Golay paper's option with one vote and an error trap. It sends the check bits first."""

from collections.abc import Iterable

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.architecture import Majority
from majlogic.gen.decoders.majority.explanation import explain
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.decoders.majority.shaping import certified, shapes
from majlogic.gen.decoders.scr_trap.certificate import certify
from majlogic.gen.decoders.scr_trap.plan import plan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options


class ScrTrap(Majority):
    methods = ("scr-trap",)
    options = frozenset({"correct"})

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return self.methods

    def designs(self, code: BinaryCode, options: Options) -> list[MajorityDesign]:
        if not options.method:
            return []
        made = plan(code.root)
        if code.parent:
            raise InputError(f"scr-trap needs a perfect code, which {code.name} is not; use scr")
        code = code.checks_first()
        return shapes(certified(code, made, certify(code, made), options), ["type2"])

    def explain(self, design: Design) -> Iterable[str]:
        trap = f"After {design.plan.lock} zeros of g0 in a row, its running sum is the error."
        return explain(design, trap, flips=False)
