"""Recognising a binary cyclic code by the longest run of consecutive roots of its generator."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from math import gcd
from typing import NamedTuple

import numpy as np

from majlogic.gen.algebra import bits, poly
from majlogic.gen.algebra.field import Field, default_field
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.errors import InputError

MOST_ERRORS = 64
"""The largest t. A code that allows more is decoded only this far."""

_WIDEST_FIELD = 16


class _Run(NamedTuple):
    """The 2t roots alpha^(first + j * step)."""

    t: int
    first: int
    step: int
    field: Field

    def merit(self) -> tuple[int, bool, int]:
        """The key that ranks runs. For the same t, a narrow-sense run needs half the solver."""
        return self.t, self.first == self.step, -self.field.m


def binary_plan(code: BinaryCode, *, erasures: bool, most: int = MOST_ERRORS) -> AlgebraicPlan:
    """The plan that corrects as many errors as the BCH bound allows, up to `most`."""
    generator = code.divisor
    if not generator:
        raise InputError(
            "an algebraic decoder needs a cyclic or shortened cyclic code that is sent message "
            f"first, which {code.name} is not"
        )
    run = _longest_run(generator, code.n - len(code.added), most)
    if run is None:
        raise InputError(
            f"the generator of {code.name} has no two consecutive roots that tell its positions "
            f"apart, in any field up to GF(2^{_WIDEST_FIELD})"
        )
    t, first, step, gf = run
    roots = tuple((first + j * step) % gf.order for j in range(2 * t))
    plan = AlgebraicPlan(
        field=gf, roots=roots, step=step, bound=2 * t, erasures=erasures, binary=True
    )
    seen = gf.minimal_polynomial(roots) if plan.narrow else 1
    rest = poly.divide(generator, seen)[0]
    # A repeated factor cannot be tested in two parts.
    return replace(plan, residual=rest if poly.gcd(rest, seen) == 1 else generator)


@cache
def _longest_run(generator: int, n: int, most: int) -> _Run | None:
    fields = _splitting_fields(generator, n)
    runs = [run for gf, factor in fields for run in _runs(_roots(factor, gf), gf, n, most)]
    return _on_own_field(max(runs, key=_Run.merit)) if runs else None


def _splitting_fields(generator: int, n: int) -> Iterator[tuple[Field, int]]:
    """Each field that has n locators and new roots, with the factor whose roots lie in it."""
    power, found = 0b10, {1, 0b11}
    for m in range(1, _WIDEST_FIELD + 1):
        power = poly.remainder(poly.multiply(power, power), generator)
        # The elements of GF(2^m) are the roots of x^(2^m) + x.
        if 1 << m > n and (factor := poly.gcd(generator, power ^ 0b10)) not in found:
            found.add(factor)
            yield default_field(m), factor


def _roots(polynomial: int, gf: Field) -> np.ndarray:
    """For each power of alpha, whether it is a root."""
    conjugates = np.outer(1 << np.arange(gf.m), np.arange(gf.order)) % gf.order
    leaders, coset = np.unique(conjugates.min(axis=0), return_inverse=True)
    powers, values = np.array(gf.exp), np.zeros_like(leaders)
    for term in bits.positions(polynomial):
        values ^= powers[term * leaders % gf.order]
    return (values == 0)[coset]


def _runs(is_root: np.ndarray, gf: Field, n: int, most: int) -> Iterator[_Run]:
    """The best narrow-sense run, and then the best from each first root, up to conjugates."""
    roots = np.flatnonzero(is_root)
    leaders = np.array([root for root in roots.tolist() if root == min(gf.conjugates(root))])

    def longest(firsts: np.ndarray, steps: np.ndarray) -> Iterator[_Run]:
        # A step of too low an order gives two positions the same locator.
        lasting = np.gcd(steps, gf.order) * n <= gf.order
        best = None
        for count in range(2, 2 * most + 1):
            firsts, steps = firsts[lasting], steps[lasting]
            if not (lasting := is_root[(firsts + (count - 1) * steps) % gf.order]).any():
                break
            if count % 2 == 0:
                at = lasting.argmax()
                best = _Run(count // 2, int(firsts[at]), int(steps[at]), gf)
        if best:
            yield best

    for run in longest(leaders, leaders):
        yield run
        if run.t == most:
            return
    for first in leaders:
        yield from longest(np.full_like(roots, first), (roots - first) % gf.order)


def _on_own_field(run: _Run) -> _Run:
    """The same roots on the field whose alpha is the step, where that is primitive.

    The decoder's constants are then low powers of alpha, whose multipliers are the smallest.
    """
    order = run.field.order
    if gcd(run.step, order) > 1:
        return run
    first = run.first * pow(run.step, -1, order) % order
    return _Run(run.t, first, 1, Field(run.field.minimal_polynomial([run.step])))
