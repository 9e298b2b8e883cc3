"""The only source of t for an algebraic design: the BCH bound, checked on the generator."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import gcd

from majlogic.gen.algebra import field, poly
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.errors import InputError


@dataclass(frozen=True)
class Certificate:
    t: int
    distance: int
    arguments: tuple[str, ...]
    """The steps of the proof, a sentence each."""


def certify(code: ReedSolomonCode | BinaryCode, plan: AlgebraicPlan) -> Certificate:
    """Prove what the plan corrects on this code, or raise InputError if it does not fit."""
    count = len(plan.roots)
    try:
        arguments = _binary(code, plan) if isinstance(code, BinaryCode) else _symbols(code, plan)
        _require(0 <= plan.bound <= count, f"{count} syndromes cannot settle 2e + s = {plan.bound}")
    except InputError as fault:
        raise InputError(f"the plan for {code.name} is refused: {fault}") from None
    return Certificate(count // 2, count + 1, arguments)


def _symbols(code: ReedSolomonCode, plan: AlgebraicPlan) -> tuple[str, ...]:
    count = len(plan.roots)
    _require(plan.field == code.field and not plan.binary, "it is for another field")
    distance = _bch_bound(plan, code.generator, code.length + code.gap, "symbols")
    _require(
        count == len(code.generator) - 1 == code.redundancy,
        f"{count} zero syndromes do not make a codeword",
    )
    return (
        f"The generator is zero at each of the {count} points and has degree {count}, so the "
        "syndromes are all zero exactly on codewords.",
        *distance,
    )


def _binary(code: BinaryCode, plan: AlgebraicPlan) -> tuple[str, ...]:
    generator, count = code.divisor or 0, len(plan.roots)
    _require(plan.binary and generator > 0, "the words are not the multiples of a generator")
    coefficients = [generator >> i & 1 for i in range(generator.bit_length())]
    distance = _bch_bound(plan, coefficients, code.n - len(code.added), "bits")
    # Only in a narrow-sense code does flipping the located bits surely clear the syndromes.
    cleared = plan.field.minimal_polynomial(plan.roots) if plan.narrow else 1
    multiple = poly.divide(poly.multiply(cleared, plan.residual), poly.gcd(cleared, plan.residual))
    _require(multiple[0] == generator, "a word that passes its checks need not be a codeword")
    accepted = (
        "It has no other roots, so zero syndromes make a codeword."
        if plan.residual == 1
        else "A corrected word is accepted only once the generator is seen to divide it."
    )
    return (f"The generator is zero at each of the {count} points. {accepted}", *distance)


def _bch_bound(
    plan: AlgebraicPlan, generator: Sequence[int], span: int, units: str
) -> tuple[str, str]:
    """Check the run of roots, for a generator's multiples of up to `span` terms."""
    gf, count = plan.field, len(plan.roots)
    _require(field.is_primitive(gf.polynomial), "the field's polynomial is not primitive")
    _require(gf.order // gcd(plan.step, gf.order) >= span, "two positions have the same locator")
    _require(
        all((high - low - plan.step) % gf.order == 0 for low, high in pairwise(plan.roots)),
        f"the syndromes are not taken at steps of alpha^{plan.step}",
    )
    terms = [(power, gf.log[each]) for power, each in enumerate(generator) if each]
    for root in plan.roots:
        value = 0
        for power, logarithm in terms:
            value ^= gf.alpha(logarithm + power * root)
        _require(value == 0, f"alpha^{root} is not a root of the generator")
    return (
        f"The points are consecutive steps of alpha^{plan.step} and the {span} locators differ, "
        f"so any {count} columns of the checks form a Vandermonde matrix: two codewords differ "
        f"in at least {count + 1} {units}.",
        f"So e errors and s erasures with 2e + s <= {count} have one explanation, the shortest "
        "recurrence of the syndromes.",
    )


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise InputError(otherwise)
