"""The decoder of last resort for a code with few message bits. It always reaches the distance."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from majlogic.gen import limits
from majlogic.gen.algebra import linear
from majlogic.gen.architecture import Architecture, Estimate, megahertz
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders import whole_word
from majlogic.gen.decoders.exhaustive.plan import (
    MOST_MESSAGE_BITS,
    ExhaustiveDesign,
    ExhaustivePlan,
)
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options

_STAGE_DEPTH = 2
"""The LUTs in a stage of a fast core. The count takes about two for each doubling of n."""


class Exhaustive(Architecture[BinaryCode, ExhaustivePlan]):
    codes = BinaryCode
    methods = (ExhaustivePlan.method,)
    options = frozenset({"correct", "erasures"})

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return ()

    def designs(self, code: BinaryCode, options: Options) -> Iterator[ExhaustiveDesign]:
        # A family that names its methods knows what they reach.
        if not options.method and (code.root.methods or not _is_small(code)):
            return
        if options.ports == "plain":
            raise OptionError(
                f"--ports plain needs a word each clock, and {code.name} by exhaustive takes many"
            )
        if not _is_small(code):
            raise InputError(
                f"exhaustive takes up to {MOST_MESSAGE_BITS} message bits in a word of up to "
                f"{limits.LENGTH}, and {code.name} has {code.k} in {code.n}; leave --method out"
            )
        distance = min(map(int.bit_count, linear.all_sums(code.rows)[1:]))
        t = (distance - 1) // 2
        argument = (
            f"Every codeword but zero has at least {distance} ones, so at most one lies within {t} "
            "of any word."
        )
        design = whole_word.design_of(code, options, ExhaustivePlan(), t, (argument,))
        if whole_word.pipeline_is_open(design):
            design = replace(design, pipeline=2 * code.n.bit_length() // _STAGE_DEPTH)
        # The search takes longer than a word's beats, so only a plain matrix is left parallel.
        serial = not (options.form or options.width or code.is_plain)
        yield replace(design, form="serial", width=1) if serial else design

    def estimate(self, design: ExhaustiveDesign) -> Estimate:
        n, k = design.code.n, design.code.k
        cells = n * (4 + (design.form == "serial")) * (1 + design.erasures) + 3 * k
        depth = max(2 * n.bit_length() / (design.pipeline + 1), _STAGE_DEPTH)
        return Estimate(cells, megahertz(depth, cells), max(1 << k, design.word.beats))

    def strength(self, design: ExhaustiveDesign) -> float:
        return design.correct

    def rank(self, design: ExhaustiveDesign) -> tuple[float, ...]:
        """Rank it last, since it takes 2^k clocks a word. It wins only by correcting more."""
        return (math.inf,)

    def explain(self, design: ExhaustiveDesign) -> Iterator[str]:
        yield (
            f"The decoder tries the {2**design.code.k:,} codewords, one each clock, and counts the "
            "bits in which each differs from the word."
        )
        yield from ("", f"Why t = {design.t}:")
        yield from (f"  {argument}" for argument in design.arguments)


def _is_small(code: BinaryCode) -> bool:
    return code.k <= MOST_MESSAGE_BITS and code.n <= limits.LENGTH
