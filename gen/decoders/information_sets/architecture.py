"""Decoding by two information sets, for short codes of distance 7 or 8 and rate up to a half."""

from collections.abc import Iterable, Iterator, Sequence

from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.information_sets.certificate import certify
from majlogic.gen.decoders.information_sets.logic import decoding
from majlogic.gen.decoders.information_sets.plan import (
    ERRORS,
    InformationSetDesign,
    InformationSetPlan,
    plan,
)
from majlogic.gen.design import Design
from majlogic.gen.errors import OptionError
from majlogic.gen.options import Options

LONGEST = 63
"""The most bits in a word. With a parity bit, the models hold it in one integer."""

_STAGE_DEPTH = 2
"""The depth in LUTs of a stage of a fast core. Finer stages cost more than they gain."""


class InformationSets(Architecture[BinaryCode, InformationSetPlan]):
    codes = BinaryCode
    methods = (InformationSetPlan.method,)
    options = frozenset({"correct", "erasures", "syndrome"})

    def may_beat(self, code: BinaryCode, options: Options, rivals: Sequence[Design]) -> bool:
        return rivals[0].t <= ERRORS

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return ()

    def designs(self, code: BinaryCode, options: Options) -> Iterator[InformationSetDesign]:
        if not (options.method or (_has_room(code) and (distance(code)[0] - 1) // 2 == ERRORS)):
            return
        if not _has_room(code):
            raise OptionError(
                f"--method information-sets takes words of up to {LONGEST} bits of which at most "
                f"half are message, and {code.name} has {code.k} in {code.n}"
            )
        made = plan(code)
        design = whole_word.design_of(code, options, made, ERRORS, certify(code, made))
        if whole_word.pipeline_is_open(design):
            logic = whole_word.laid_out(design, decoding)
            design = whole_word.in_stages(design, logic, _STAGE_DEPTH)
        yield design

    def estimate(self, design: InformationSetDesign) -> Estimate:
        return whole_word.estimate(design, whole_word.laid_out(design, decoding), design.code.n)

    def explain(self, design: InformationSetDesign) -> Iterator[str]:
        code, plan = design.code, design.plan
        if code.mask:
            yield f"Mask, added to every word: {code.mask:#x}"
        if plan.length > code.n:
            yield "The decoder puts a parity bit of its own before the word."
        yield "The information sets, with the first bit sent on the left:"
        for each in plan.sets:
            yield "  " + "".join("1" if p in each else "." for p in reversed(range(plan.length)))
        yield (
            "The word is encoded again from each set, as it is and with each one bit flipped. A "
            f"guess is accepted when it changes at most {design.correct}."
        )
        yield from ("", f"Why t = {design.t}:")
        yield from (f"  {argument}" for argument in design.arguments)


def _has_room(code: BinaryCode) -> bool:
    return 2 * code.k - 1 <= code.n <= LONGEST
