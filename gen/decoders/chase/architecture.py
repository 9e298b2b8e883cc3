"""Chase's second algorithm, round the best hard decoder that takes a whole word."""

from collections.abc import Iterator
from dataclasses import replace
from math import log2

from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.architecture import Estimate
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.chase.certificate import certify, is_even
from majlogic.gen.decoders.chase.plan import ChaseDesign, ChasePlan
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture
from majlogic.gen.soft.design import soft_design, what_is_certain
from majlogic.gen.wording import counted

LONGEST = 1024
"""The most bits in a word. All its magnitudes are held in flip-flops, and summed on each clock."""

_FEWEST, _MOST = 4, 8
"""The bounds on the default of `--weakest`."""

_MOST_SLOW, _TRIPLES = 6, 3
"""A hard decoder that takes many clocks gets a Gray code of at most so many bits, of which the
last then flip triples. A strong code misses when most of its weak positions are wrong, so that
wins back up to half of what the shorter Gray code loses."""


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
        hard, even = self._hard_design(code, options), is_even(code)
        # Half the distance is the fewest that reach Forney's bound.
        weakest = options.weakest or min(max(hard.t + even, _FEWEST), _MOST, code.n)
        plan = ChasePlan(hard=hard, weakest=weakest, by_parity=even and hard.t > 0)
        is_open = options.weakest is None and options.optimize != "area"
        if is_open and len(plan.groups) > _MOST_SLOW and self._cost(hard).cycles_per_word > 1:
            weakest = plan.by_parity + _MOST_SLOW + 2 * _TRIPLES
            plan = replace(plan, weakest=weakest, triples=_TRIPLES)
        yield soft_design(code, options, plan, certify(code, plan), pipeline=hard.pipeline)

    def _hard_design(self, code: BinaryCode, options: Options) -> Design:
        """The parallel decoder for errors at random, whatever the code's own defaults are.

        If it takes many clocks, every trial waits for it. It is then made as quick as it can be,
        unless the smallest core is asked for.
        """
        code = replace(code, defaults=())
        shaped = Options(
            form="parallel",
            optimize=options.optimize,
            pipeline=options.pipeline,
            target=options.target,
            name=options.name,
        )
        hard = self.designer.design(code, shaped)
        if options.optimize == "area" or self._cost(hard).cycles_per_word == 1:
            return hard
        pipelines = (0, None) if options.pipeline is None else (options.pipeline,)
        quick = (replace(shaped, optimize="speed", pipeline=each) for each in pipelines)
        return min(
            (self.designer.design(code, each) for each in quick),
            key=lambda each: self._cost(each).cycles_per_word / self._cost(each).fmax_mhz,
        )

    def _cost(self, hard: Design) -> Estimate:
        return self.designer.architecture(hard).estimate(hard)

    def loss(self, design: ChaseDesign) -> float:
        """The loss grows as the trials reach fewer of the syndromes: 0.1 dB for each halving."""
        code, plan = design.code, design.plan
        reached = plan.weakest - 2 * plan.triples + log2(pattern_count(code.n, design.t))
        return 0.1 * max(code.n - code.k - reached + 4, 0.5)

    def explain(self, design: ChaseDesign) -> Iterator[str]:
        plan = design.plan
        if design.code.mask:
            yield f"Mask, added to every word: {design.code.mask:#x}"
        triples = f", the last {3 * plan.triples} in threes" if plan.triples else ""
        yield (
            f"The hard decisions are decoded by {plan.hard.method} in "
            f"{counted(plan.trials, 'trial')}, which flip subsets of the "
            f"{counted(plan.weakest, 'weakest position')}{triples}. Of the codewords found, the "
            "one that contradicts the least sum of magnitudes is kept."
        )
        yield from what_is_certain(design)
