"""Syndrome decoding, for any binary code that is to correct one error."""

from collections.abc import Iterable, Iterator, Sequence

from majlogic.gen import limits
from majlogic.gen.algebra import linear
from majlogic.gen.architecture import Architecture, Estimate, megahertz
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.syndrome import parity_checks
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.syndrome import planner
from majlogic.gen.decoders.syndrome.certificate import corrects_one
from majlogic.gen.decoders.syndrome.logic import laid_out
from majlogic.gen.decoders.syndrome.plan import SyndromeDesign, SyndromePlan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options
from majlogic.gen.target import ICE40, TARGETS

_STAGE_DEPTH = 3
"""The LUTs in a stage of a fast core. A finer cut adds more registers than speed."""

_LONGEST_LAID_OUT = 256
"""The longest word whose logic is laid out only to estimate it."""

_LONGEST_SHOWN = 160
"""The longest word whose parity-check matrix is printed."""

_ARGUMENTS = (
    "The checks span all the code's, so a single error has its position's column as its syndrome, "
    "and a codeword has zero.",
    "On the bits that a position compares, no other column agrees with its own, nor does zero.",
    "A syndrome that is neither zero nor a column is flagged.",
)


class SyndromeDecoding(Architecture[BinaryCode, SyndromePlan]):
    codes = BinaryCode
    methods = (SyndromePlan.method,)
    options = frozenset({"correct", "syndrome"})

    def may_beat(self, code: BinaryCode, options: Options, rivals: Sequence[Design]) -> bool:
        return rivals[0].t <= 1

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return ()

    def designs(self, code: BinaryCode, options: Options) -> Iterator[SyndromeDesign]:
        if whole_word.keeps_its_votes(code, options):
            return
        if code.n > limits.LENGTH:
            if not options.method:
                return
            raise InputError(
                f"syndrome takes words of up to {limits.LENGTH} bits, and {code.name} has {code.n}"
            )
        if len({0, *linear.transpose(parity_checks(code), code.n)}) <= code.n:
            raise InputError(f"{code.name} corrects no error: its distance is {distance(code)[0]}")
        plan = planner.plan(code, TARGETS[options.target or ICE40.name].lut_inputs)
        design = whole_word.design_of(
            code, options, plan, int(corrects_one(code, plan)), _ARGUMENTS
        )
        yield design

    def finish(self, design: SyndromeDesign) -> SyndromeDesign:
        if not whole_word.pipeline_is_open(design):
            return design
        return whole_word.in_stages(design, laid_out(design), _STAGE_DEPTH)

    def estimate(self, design: SyndromeDesign) -> Estimate:
        code = design.code
        if code.n <= _LONGEST_LAID_OUT:
            return whole_word.estimate(self.finish(design), laid_out(design), code.k)
        cells = self.decision_luts(design) + 2 * code.n + 2 * code.k
        return Estimate(cells, megahertz(code.n.bit_length(), cells), design.word.beats)

    def decision_luts(self, design: SyndromeDesign) -> int:
        """The LUTs of the checks, with none shared."""
        return sum(map(int.bit_count, design.plan.checks)) // (design.target.lut_inputs - 1)

    def explain(self, design: SyndromeDesign) -> Iterator[str]:
        code = design.code
        bound, exact = distance(code)
        yield f"Minimum distance: {bound if exact else f'at least {max(bound, 3)}'}"
        if code.mask:
            yield f"Mask, added to every word: {code.mask:#x}"
        if code.n <= _LONGEST_SHOWN:
            yield from ("", "The checks, with the first bit sent on the left:")
            yield from (f"  {check:0{code.n}b}" for check in reversed(design.plan.checks))
        yield from ("", f"Why t = {design.t}:")
        yield from (f"  {argument}" for argument in design.arguments)
