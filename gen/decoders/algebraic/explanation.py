"""What `show` says of a BCH or Reed-Solomon design."""

from collections.abc import Iterator
from typing import Any

from majlogic.gen.algebra import poly
from majlogic.gen.algebra.field import Field
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.design import Design

_MOST_TERMS = 24
"""The most terms in a polynomial that is written out. A longer one is given in hexadecimal."""


def explain(design: Design[Any, AlgebraicPlan]) -> Iterator[str]:
    code, plan = design.code, design.plan
    yield from describe_binary(code, plan) if plan.binary else describe(code)
    yield ""
    syndromes = f"{len(plan.roots)} syndromes"
    if plan.binary and plan.narrow:
        syndromes += f", of which the {design.t} even ones are squares of others"
    remedy = "flips its bit" if plan.binary else "corrects it by Forney's formula"
    yield (
        f"The decoder takes {syndromes}, solves the key equation, tries each position "
        f"as a root of the locator, and {remedy}."
    )
    limit = f"2e + s <= {plan.bound}" if plan.erasures else f"e <= {plan.degree}"
    yield (
        f"It accepts a codeword with e errors{' and s erasures' if plan.erasures else ''} when "
        f"{limit} and the locator has all its roots among the positions that are sent."
    )
    if design.options.variable:
        yield (
            f"A frame of {code.n - code.k + 1} to {code.n} {code.alphabet.unit}s is a word whose "
            f"leading {'ones' if code.padding_bit else 'zeros'} are not sent."
        )
    yield ""
    yield f"Why t = {design.t}:"
    yield from (f"  {argument}" for argument in design.arguments)


def describe(code: ReedSolomonCode) -> Iterator[str]:
    """Describe a Reed-Solomon code: its field, its roots, its generator and its wire format."""
    gf, last = code.field, code.first_root + code.redundancy - 1
    element = "an element" if code.basis else "a symbol"
    yield f"{_field(gf)}; bit i of {element} is the coefficient of alpha^i."
    exponent = "j" if code.root_step == 1 else f"({code.root_step}j)"
    yield f"Roots: alpha^{exponent} for j = {code.first_root} to {last}."
    digits = max(2, -(-gf.m // 4))
    coefficients = " ".join(f"{each:0{digits}x}" for each in code.generator[::-1])
    yield f"Generator, highest power first: {coefficients}"
    if code.gap:
        yield f"Shortened: {code.gap} zeros follow the message, and are not sent."
    elif unsent := gf.order - code.length:
        yield f"Shortened: the first {unsent} of {gf.order} symbols are 0 and not sent."
    if code.basis:
        rows = " ".join(f"{row:0{digits}x}" for row in code.basis)
        yield f"Basis: the bits of an element, highest first, are sent as {rows}"
    if (depth := code.interleave) > 1:
        yield f"Interleaved: symbol p of a word, from 0, belongs to codeword p mod {depth}."
    if code.mask:
        yield f"Mask, added to every word: {code.mask:#x}"


def describe_binary(code: BinaryCode, plan: AlgebraicPlan) -> Iterator[str]:
    """Describe a binary code: its generator, its field, its roots and its mask."""
    generator = code.divisor or 0
    yield f"Generator: {_polynomial(generator)}"
    yield f"{_field(plan.field)}."
    first = f"{plan.roots[0]} + " if not plan.narrow else ""
    exponent = f"{first}{plan.step}j" if plan.step > 1 else f"{first}j"
    low = int(plan.narrow)
    exponent = exponent if exponent == "j" else f"({exponent})"
    yield f"Roots: alpha^{exponent} for j = {low} to {low + len(plan.roots) - 1}."
    if plan.residual != 1:
        yield f"A corrected word must also be a multiple of {_polynomial(plan.residual)}."
    if code.added:
        yield "The last bit makes the parity even."
    if code.mask:
        yield f"Mask, added to every word: {code.mask:#x}"


def _field(gf: Field) -> str:
    return f"Field: GF({gf.order + 1}) by {poly.text(gf.polynomial)} ({gf.polynomial:#x})"


def _polynomial(value: int) -> str:
    return f"{value:#x}" if value.bit_count() > _MOST_TERMS else poly.text(value)
