"""Designing a link: its parts come from the designer, and its own stages follow from the code."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from math import ceil
from typing import Any

import numpy as np

from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.link import LINK_OPTIONS, LinkCode
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.planner import plan_viterbi
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.guarantee import Guarantee, binomial_tail
from majlogic.gen.link.correlation import plan_correlation
from majlogic.gen.link.plan import LinkDesign, LinkPlan
from majlogic.gen.link.search import SLOTS, plan_search
from majlogic.gen.options import PORT_OPTIONS, Options, flag

_VITERBI_OPTIONS = ("soft", "traceback", "puncture")

_NOT_IN_A_STREAM = {
    "variable": "its frames all have one length",
    "erasures": "give --soft, where 0 stands for an erasure",
    "id_bits": "its frames come from one source",
}

_MOST_LANES = 32


@dataclass(frozen=True, kw_only=True)
class InFrames(Guarantee):
    """The block code's guarantee holds for each frame that is found. Finding one is not certain."""

    size_name = "t"
    otherwise = (
        "Any other frame that it finds raises `failed`, unless it lies near another codeword. A "
        "frame whose marker is missed gives no result."
    )

    block: str
    """The block code's guarantee, as a sentence."""
    after_viterbi: bool

    def sentence(self, unit: str) -> str:
        where = " after the Viterbi decoder" if self.after_viterbi else ""
        return f"In each frame that it finds{where}: {self.block[0].lower()}{self.block[1:]}"

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        return np.zeros((0, self.n), np.uint8), 0

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        return binomial_tail(self.n, 0, chance)


class Link(Architecture[LinkCode, LinkPlan]):
    codes = LinkCode
    methods = ()
    options = frozenset()
    delegates = True

    def designs(self, code: LinkCode, options: Options) -> Iterator[LinkDesign]:
        given = {name: v for name, v in options.given().items() if name not in LINK_OPTIONS}
        if not code.is_stream:
            yield _design(LinkPlan(code=code, block=self._block(code, given)), options)
            return
        _refuse_misfits(code, options)
        # By default the designer weighs the smallest parts against those that keep up.
        goals = [options.optimize] if options.optimize else ["area", None, "speed"]
        blocks = [self._block_in_stream(code, given | {"optimize": goal}) for goal in goals]
        viterbis = [self._viterbi(code, options, goal) for goal in goals if goal]
        code = code.around(blocks[0].code)
        lanes = _lanes(code, options)
        if not options.optimize and (fast := viterbis[-1]) and _can_fold(code, fast.plan, lanes):
            viterbis.append(replace(fast, plan=replace(fast.plan, is_folded=True)))
        search = plan_search(code, options.marker_errors) if code.marker else None
        correlation = plan_correlation(code, options.soft) if search and viterbis[0] else None
        plan = LinkPlan(
            code=code,
            block=blocks[0],
            correlation=correlation,
            search=search,
            lanes=lanes,
            soft=options.soft,
        )
        # The ports must not depend on which is chosen, and neither must the results.
        usual = blocks[len(blocks) // 2]
        alike = [b for b in blocks if (b.result, b.guarantee) == (usual.result, usual.guarantee)]
        for block, viterbi in product(alike, viterbis if viterbis[0] else [None]):
            yield _design(replace(plan, block=block, viterbi=viterbi), options)

    def _block(self, code: LinkCode, given: Mapping[str, Any]) -> Design:
        block = self.designer.design(code.block, Options(**given))
        if not block.codeword.is_word:
            raise OptionError(
                f"a link carries codewords that all have one length, which {code.name} does not "
                "have; give a block code, and any inner code as --convolutional"
            )
        return block

    def _block_in_stream(self, code: LinkCode, given: Mapping[str, Any]) -> Design:
        """The decoder is as wide as the stream if it can be, so that it keeps up."""
        own = {*PORT_OPTIONS, "width", *(_VITERBI_OPTIONS if code.convolutional else ())}
        rest = {name: value for name, value in given.items() if name not in own}
        width = -(-given.get("width", 1) // code.block.alphabet.bits)
        if width > 1 and not code.convolutional:
            with suppress(InputError):
                return self._block(code, rest | {"width": width})
        return self._block(code, rest)

    def _viterbi(self, code: LinkCode, options: Options, goal: str) -> Design | None:
        if not (inner := code.convolutional):
            return None
        asked = Options(
            soft=options.soft or 2,
            traceback=plan_viterbi(inner, options.soft, options.traceback).traceback,
            width=inner.outputs,
            optimize=goal,
            target=options.target,
        )
        return self.designer.design(replace(inner, puncture="1"), asked)

    def estimate(self, design: Design[LinkCode, LinkPlan]) -> Estimate:
        plan, code = design.plan, design.code
        costs = {name: self._cost(part) for name, part in plan.parts.items()}
        clocks = [costs["block"].cycles_per_word, ceil(design.word.length / plan.symbol_lanes)]
        clocks.append((code.marker_length + code.codeword_bits) * plan.step_clocks)
        return Estimate(
            cells=sum(cost.cells for cost in costs.values()) + _own_cells(plan),
            fmax_mhz=min(cost.fmax_mhz for cost in costs.values()),
            cycles_per_word=max(clocks) if code.is_stream else clocks[0],
        )

    def _cost(self, part: Design) -> Estimate:
        try:
            return self.designer.architecture(part).estimate(part)
        except NotImplementedError:
            return Estimate(0, 100, part.word.beats)

    def explain(self, design: Design[LinkCode, LinkPlan]) -> Iterator[str]:
        plan = design.plan
        if found := plan.correlation:
            yield (
                f"A correlator looks for the {found.length} symbols that the marker is sure to "
                "give, in each phase and polarity."
            )
            yield f"Random symbols match at most {found.false_rate:.1e} of the time."
        if plan.viterbi:
            yield f"The Viterbi decoder traces back {plan.viterbi.plan.traceback} steps."
        if search := plan.search:
            yield (
                f"A marker may have {search.errors} of its {search.length} bits wrong, or "
                f"{search.lenient} directly after a frame."
            )
            yield f"Random bits give a false frame at a rate of {search.false_rate:.1e} a bit."
            missed = [search.miss_rate(0.01, after_frame=after) for after in (False, True)]
            yield (
                f"With 1 bit in 100 wrong at random, this misses {missed[0]:.1e} of the frames "
                f"that start a burst, and {missed[1]:.1e} of the others."
            )
        yield from self.designer.architecture(plan.block).explain(plan.block)


def _design(plan: LinkPlan, options: Options) -> LinkDesign:
    block = plan.block
    code, guarantee = plan.code.around(block.code), block.guarantee
    if code.is_stream:
        sentence = guarantee.sentence(block.code.alphabet.unit)
        guarantee = InFrames(
            n=code.n, reach=block.t, block=sentence, after_viterbi=bool(plan.viterbi)
        )
    return LinkDesign(
        code=code,
        plan=replace(plan, code=code),
        t=block.t,
        guarantee=guarantee,
        arguments=block.arguments,
        form="serial" if code.is_stream else block.form,
        width=plan.lanes if code.is_stream else block.width,
        pipeline=block.pipeline,
        correct=block.correct,
        options=options,
    )


def _refuse_misfits(code: LinkCode, options: Options) -> None:
    cause = "--marker" if code.marker else "--convolutional" if code.convolutional else ""
    stream = f"a link with {cause or '--differential'}, which is one endless stream"
    if options.ports == "plain":
        raise OptionError(f"--ports plain does not apply to {stream}; leave it out")
    if options.soft and not code.convolutional and code.block.kind == "reed_solomon":
        raise OptionError(
            "--soft needs --convolutional here, since a Reed-Solomon decoder takes hard decisions"
        )
    for name, reason in _NOT_IN_A_STREAM.items():
        if name in options.given():
            raise OptionError(f"{flag(name)} does not apply to {stream}: {reason}")


def _lanes(code: LinkCode, options: Options) -> int:
    if code.convolutional:
        widths = [1, code.convolutional.outputs]
    else:
        powers = [1 << exponent for exponent in range(_MOST_LANES.bit_length())]
        widths = [
            width
            for width in powers
            if 2 * width <= min(code.marker_length or code.n, code.codeword_bits)
            and (code.marker or code.n % width == 0)
        ] or [1]
    options.require(f"the stream of {code.name}", width=widths)
    return options.width or 1


def _can_fold(code: LinkCode, viterbi: ViterbiPlan, lanes: int) -> bool:
    """Whether a Viterbi decoder can be built with half its units, and still keep up."""
    inner = code.convolutional
    return bool(inner and not inner.is_punctured and lanes == 1 and viterbi.folding_bit)


def _own_cells(plan: LinkPlan) -> int:
    """The stages that are not parts, fitted to synthesis on an iCE40."""
    cells = 30 if plan.code.randomiser else 0
    if plan.code.is_stream:
        cells += 300 + 5 * plan.block.word.width
    if plan.search:
        cells += 40 * SLOTS + (1 + 3 * plan.bit_lanes) * plan.search.length
    if found := plan.correlation:
        trees = plan.symbol_lanes * (len(found.patterns) + 1) * (2 if plan.soft else 1)
        cells += 500 + found.length * (plan.alphabet.bits + 2 + trees)
    return cells
