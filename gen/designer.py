"""From a code and the user's options to the best certified design.

docs/architecture.md tells the rule by which a decoder is chosen.
"""

import logging
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from majlogic.gen import request
from majlogic.gen.architecture import Architecture, Designer
from majlogic.gen.blank import describe_blank, with_blank_test
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.distance import distance, shortfall
from majlogic.gen.codes.link import with_link
from majlogic.gen.codes.masks import with_named_mask
from majlogic.gen.decoders import DECODERS
from majlogic.gen.design import Design, Plan, accepted_changes
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import CODE_OPTIONS, GENERAL, OFFERED, Options, command_words

KEEPING_UP = 4 / 3
"""How many times the smallest core's cells a default core may take to accept a beat each clock."""

_log = logging.getLogger("majlogic")


def design(code: Code, options: Options, *, buildable: bool = False) -> Design:
    """Choose the best design of a code. With `buildable`, refuse one that is too large to build."""
    code = with_link(code, options)
    *preferred, last = request.attempts(code, options)
    for attempt in preferred:
        with suppress(InputError):
            return _design_of(code, attempt, buildable=buildable)
    return _design_of(code, last, buildable=buildable)


def architecture(design: Design) -> Architecture:
    """The architecture that made the design."""
    return ARCHITECTURES[design.architecture]


ARCHITECTURES = {name: kind(Designer(design, architecture)) for name, kind in DECODERS.items()}

METHODS = tuple(sorted({method for each in ARCHITECTURES.values() for method in each.methods}))

OPTIONS = OFFERED | {"method": OFFERED["method"]._replace(choices=METHODS)}
"""Each design option, with how it is offered."""

CHOICES = {name: option.choices for name, option in OPTIONS.items() if option.choices}
"""The values of each design option that names one."""


def ensure_buildable(design: Design) -> None:
    """Raise InputError if the design or one of its parts is past the limits."""
    architecture(design).ensure_buildable(design)
    for part in design.parts.values():
        ensure_buildable(part)


def explain(design: Design) -> list[str]:
    """Lines that tell how the design decides, and why its guarantee holds."""
    blank = describe_blank(design)
    return [*architecture(design).explain(design), *(["", *blank] if blank else [])]


def _design_of(code: Code, attempt: request.Attempt, *, buildable: bool) -> Design:
    options = attempt.options
    asked, narrowing = request.takers(code, options, ARCHITECTURES.values())
    code = with_named_mask(code.adjusted(options), options)
    try:
        offers = _offers(asked, code, options, buildable=buildable)
    except InputError as refusal:
        raise attempt.explain(refusal, narrowing, asked) from None
    best = _best(offers)
    if len(asked) > 1 and (options.correct or 0) > best.t and not options.names_a_decoder:
        # A decoder must not win only because its rivals refuse to accept more than t changes.
        usual = _best(_offers(asked, code, replace(options, correct=None)))
        if usual.architecture != best.architecture:
            accepted_changes(options, usual.t, code)
    best = architecture(best).finish(best)
    if options.pipeline not in (None, best.pipeline):
        raise OptionError(
            f"--pipeline must be {best.pipeline} for {code.name} by {best.method}, "
            f"not {options.pipeline}"
        )
    if buildable:
        ensure_buildable(best)
    if isinstance(code, BinaryCode):
        _check_strength(best, attempt.stated, {each.architecture for each in offers})
        best = with_blank_test(best)
    return replace(best, options=attempt.stated)


def _offers(
    asked: Iterable[Architecture], code: Code, options: Options, *, buildable: bool = False
) -> list[Design]:
    """The strongest designs. An architecture that cannot beat those so far is skipped."""
    best: list[Design] = []
    refusals = [InputError(f"there is no decoder for {code.name} with these options")]
    for each in asked:
        if best and not each.may_beat(code, options, best):
            continue
        try:
            if buildable:
                each.refuse_early(code, options)
            best += each.designs(code, options)
        except InputError as refusal:
            refusals.append(refusal)
        strengths = [architecture(offer).strength(offer) for offer in best]
        best = [offer for offer, s in zip(best, strengths, strict=True) if s == max(strengths)]
    if not best:
        # The most general decoders come last, and say best what is wrong with an option.
        raise next((r for r in reversed(refusals) if isinstance(r, OptionError)), refusals[-1])
    return best


def _best(offers: list[Design]) -> Design:
    """The offer of the best rank, or by default its variant that keeps up with the input."""
    if len(offers) == 1:
        return offers[0]
    ranked = sorted(offers, key=lambda offer: architecture(offer).rank(offer))
    best, maker = ranked[0], architecture(ranked[0])
    variants = [offer for offer in ranked if (offer.method, offer.form) == (best.method, best.form)]
    if best.options.optimize or len(variants) == 1:
        return best
    affordable = KEEPING_UP * maker.estimate(best).cells
    for offer in variants:
        cost = maker.estimate(offer)
        keeps_up = offer.keeps_up or cost.cycles_per_word <= offer.word.beats
        if keeps_up and cost.cells <= affordable:
            return offer
    return best


def _check_strength(best: Design[BinaryCode, Plan], stated: Options, offering: set[str]) -> None:
    """Refuse options that cost t unless they name a decoder, and warn of any other shortfall."""
    code, options = best.code, best.options
    if options.soft or options.burst or options.correct in range(best.t + 1):
        return
    plain = Options(**{name: v for name, v in options.given().items() if name in CODE_OPTIONS})
    stronger = None if replace(stated, correct=None) == plain else _stronger(best, plain, offering)
    if stronger:
        cause = _cause(stronger, stated, plain)
        if not options.names_a_decoder:
            raise OptionError(
                f"{cause} would lower t from {stronger.t} to {best.t}, since {stronger.method} "
                f"cannot be built with it; leave it out, or accept the loss with --correct {best.t}"
            )
    if (stronger or not code.root.methods) and (sentence := shortfall(code, best.t)):
        remedy = f"; without {cause}, {stronger.method} reaches {stronger.t}" if stronger else ""
        _log.warning(sentence + remedy)


def _stronger(best: Design[BinaryCode, Plan], plain: Options, offering: set[str]) -> Design | None:
    """A design that corrects more than `best` when only the options of the code are given."""
    code = best.code
    bound, exact = distance(code)
    if exact and bound <= 2 * best.t + 2:
        return None
    rivals = [
        each
        for name, each in ARCHITECTURES.items()
        if isinstance(code, each.codes)
        and not each.needs
        and name not in offering
        and each.may_beat(code, plain, [best])
    ]
    with suppress(InputError):
        if (strongest := _offers(rivals, code, plain)[0]).t > best.t:
            return strongest
    return None


def _cause(stronger: Design, stated: Options, plain: Options) -> str:
    """The options, as they are typed, that each rule the stronger design out."""
    given = {n: v for n, v in stated.given().items() if n not in {*CODE_OPTIONS, "correct"}}
    maker = architecture(stronger)

    def rules_out(name: str) -> bool:
        if name == "method" or name not in GENERAL | maker.options:
            return True
        try:
            alone = request.attempts(stronger.code, replace(plain, **{name: given[name]}))[-1]
            return not _offers([maker], stronger.code, alone.options)
        except InputError:
            return True

    causes = [name for name in given if rules_out(name)] or list(given)
    return " and ".join(" ".join(command_words({name: given[name]})) for name in causes)
