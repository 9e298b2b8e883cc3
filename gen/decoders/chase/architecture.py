"""Chase's second algorithm, round the best hard decoder that takes a whole word."""

from collections.abc import Iterator
from dataclasses import replace
from math import log2

from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.chase.certificate import certify, is_even
from majlogic.gen.decoders.chase.plan import ChaseDesign, ChasePlan
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture
from majlogic.gen.soft.design import soft_design, what_is_certain
from majlogic.gen.wording import counted

LONGEST = 1024
"""Bits in a word. All its magnitudes are held in flip-flops, and summed on each clock."""

_FEWEST, _MOST = 4, 8
"""Weakest positions that are tried unasked."""


class Chase(SoftArchitecture[BinaryCode, ChasePlan]):
    codes = BinaryCode
    methods = (ChasePlan.method,)
    options = SoftArchitecture.options | {"weakest"}

    def designs(self, code: BinaryCode, options: Options) -> Iterator[ChaseDesign]:
        if code.n > LONGEST:
            raise InputError(
                f"chase takes words of up to {LONGEST} bits, and {code.name} has {code.n}"
            )
        options.require(f"chase on {code.name}", weakest=range(1, code.n + 1))
        hard, even = self.designer.design(*_hard_request(code, options)), is_even(code)
        # Half the distance is the fewest that reach Forney's bound.
        weakest = options.weakest or min(max(hard.t + even, _FEWEST), _MOST, code.n)
        plan = ChasePlan(hard=hard, weakest=weakest, by_parity=even and hard.t > 0)
        yield soft_design(code, options, plan, certify(code, plan), pipeline=hard.pipeline)

    def loss(self, design: ChaseDesign) -> float:
        """It grows as the trials reach fewer of the syndromes: 0.1 dB for each halving."""
        code, plan = design.code, design.plan
        reached = plan.weakest + log2(pattern_count(code.n, design.t))
        return 0.1 * max(code.n - code.k - reached + 4, 0.5)

    def explain(self, design: ChaseDesign) -> Iterator[str]:
        plan = design.plan
        if design.code.mask:
            yield f"Mask, added to every word: {design.code.mask:#x}"
        yield (
            f"The hard decisions are decoded by {plan.hard.method} in "
            f"{counted(plan.trials, 'trial')}, which flip subsets of the "
            f"{counted(plan.weakest, 'weakest position')}. Of the codewords found, the one that "
            "contradicts the least sum of magnitudes is kept."
        )
        yield from what_is_certain(design)


def _hard_request(code: BinaryCode, options: Options) -> tuple[BinaryCode, Options]:
    """The hard decoder is for errors at random, whatever the code's own defaults are."""
    shaped = Options(
        form="parallel",
        optimize=options.optimize,
        pipeline=options.pipeline,
        target=options.target,
        name=options.name,
    )
    return replace(code, defaults=()), shaped
