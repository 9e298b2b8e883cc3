"""Peterson's closed forms of the error locator, and their test at one position.

With the syndromes S1, S3 and S5, A = S1^3 + S3 and B = S1^2 S3 + S5, the errors lie where

    t = 1:  X + S1 = 0
    t = 2:  S1 X^2 + S1^2 X + A = 0
    t = 3:  A X^3 + S1 A X^2 + B X + A^2 + S1 B = 0

These solve Newton's identities without a division. Where all coefficients would vanish, A is taken
as 1. The word is within t of a codeword exactly when the locator has as many roots as errors.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from majlogic.gen.decoders.peterson.arithmetic import Arithmetic, Element
from majlogic.gen.logic.network import ONE, ZERO, Bit


class Locator(NamedTuple):
    """The sum of `constant` and of linear maps of other elements, which vary with X.

    Attributes:
        terms: Each element, and its map from the logarithm of X and the element's value.
        errors: The two binary digits of how many roots it must have.
    """

    terms: list[tuple[Element, Callable[[int, int], int]]]
    constant: Element
    errors: tuple[Bit, Bit]


def locator(gf: Arithmetic, syndromes: Sequence[Element]) -> Locator:
    """The error locator, from the t odd syndromes."""
    net, field, s1 = gf.net, gf.field, syndromes[0]

    def times(power: int) -> Callable[[int, int], int]:
        return lambda x, value: field.multiply(value, field.alpha(power * x))

    if len(syndromes) == 1:
        return Locator([([ONE], times(1))], s1, (net.any(s1), ZERO))
    a = _name_bits(gf, gf.add(gf.cube(s1), syndromes[1]), "a")
    some, several = net.any(s1), net.name(net.any(a), "several_errors")
    single = net.unless(some, several)
    if len(syndromes) == 2:

        def quadratic(x: int, value: int) -> int:
            return times(2)(x, value) ^ times(1)(x, field.multiply(value, value))

        # With no S1 the locator is a constant, and has no roots if that is not zero.
        return Locator([(s1, quadratic)], _odd_unless(gf, a, some), (single, several))

    b = _name_bits(gf, gf.add(gf.multiply(gf.square(s1), syndromes[1]), syndromes[2]), "b")
    leading = _odd_unless(gf, a, several)
    constant = _name_bits(gf, gf.add(gf.square(a), gf.multiply(s1, b)), "sigma_3")
    second = _name_bits(gf, gf.multiply(s1, leading), "sigma_1")
    three = net.any(constant)
    # B without A gives a repeated root, which falls short of the two or three that are then due.
    many = net.any([several, net.any(b)])
    return Locator(
        [(leading, times(3)), (second, times(2)), (b, times(1))],
        constant,
        (net.choose(many, three, some), many),
    )


def is_root(gf: Arithmetic, polynomial: Locator, x: int) -> Bit:
    """Whether the locator is zero at alpha^x.

    A value is zero when its products with m powers of alpha all have the trace 0. In that basis
    neighbouring positions share most of their sums.
    """
    net, field = gf.net, gf.field

    terms = [(element, partial(mapping, x)) for element, mapping in polynomial.terms]
    terms.append((polynomial.constant, partial(int)))
    digits = [net.xor(gf.trace(*term, field.alpha(j)) for term in terms) for j in range(field.m)]
    # As many digits as one LUT can test, from the sums that they are made of.
    size = net.lut // (1 + sum(element != [ONE] for element, _ in polynomial.terms))
    groups = (digits[at : at + size] for at in range(0, field.m, size))
    return net.all(net.apply(lambda *a: not any(a), *group) for group in groups)


def _odd_unless(gf: Arithmetic, element: Element, condition: Bit) -> Element:
    """The element, with its lowest bit set while the condition is false."""
    return [gf.net.apply(lambda low, held: low or not held, element[0], condition), *element[1:]]


def _name_bits(gf: Arithmetic, element: Element, name: str) -> Element:
    return [gf.net.name(bit, f"{name}_{i}") for i, bit in enumerate(element)]
