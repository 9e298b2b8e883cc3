"""Peterson's decoder as one network of LUTs. Bit lists start at position 0."""

from collections.abc import Sequence
from functools import partial

from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.decoders.peterson.arithmetic import Arithmetic, Element
from majlogic.gen.decoders.peterson.locator import is_root, locator
from majlogic.gen.decoders.peterson.plan import PetersonDesign
from majlogic.gen.logic.counting import Count, count_ones, total
from majlogic.gen.logic.network import Bit, Network
from majlogic.gen.logic.status import Status, status_of
from majlogic.gen.logic.trials import with_erasures_filled
from majlogic.gen.logic.words import add_mask, sums


def decoding(
    net: Network, design: PetersonDesign, received: Sequence[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    """The result and the status. `marks` is empty without erasures."""
    word = add_mask(net, design.code, received)
    return with_erasures_filled(net, partial(_trial, net, design), word, marks)


def _trial(
    net: Network, design: PetersonDesign, word: list[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    code, plan, extended = design.code, design.plan, len(design.code.added)
    gf, positions = Arithmetic(net, plan.field), range(code.n - extended)
    syndromes, parity = _syndromes(net, design, word)
    polynomial = locator(gf, syndromes)
    odd, many = polynomial.errors
    # Only positions that are sent are tried, so a root among the shortened ones goes missing.
    roots = [net.name(is_root(gf, polynomial, plan.step * p), f"root_{p}") for p in positions]
    flips = [net.xor([parity, odd])] * extended + roots
    corrected = [net.name(net.xor([word[p], flips[p]]), f"corrected_{p}") for p in range(code.n)]

    faults = [_roots_missing(net, roots, odd, many, plan.t)]
    if plan.residual != 1:
        powers = poly.powers_of_x(plan.residual, len(positions))
        checks = linear.transpose(powers, poly.degree(plan.residual))
        faults += sums(net, corrected[extended:], checks)
    if design.erasures:
        changes = count_ones(net, map(net.unless, flips, marks), design.correct)
    else:
        changes = total(net, [Count([odd, many]), Count(flips[:extended])], 3)
    erased = count_ones(net, marks if design.erasures else [], 2 * design.correct)
    status = status_of(net, design, faults, changes, erased)
    if design.output == "codeword":
        return add_mask(net, code, corrected), status
    return corrected[code.n - code.k :], status


def _syndromes(net: Network, design: PetersonDesign, word: list[Bit]) -> tuple[list[Element], Bit]:
    """The odd syndromes S1, S3 and so on, and the parity of the whole word."""
    gf, extended, m = design.plan.field, len(design.code.added), design.plan.field.m
    checks = [
        check << extended
        for root in design.plan.roots[::2]
        for check in linear.transpose([gf.alpha(root * p) for p in range(len(word) - extended)], m)
    ]
    *made, parity = sums(net, word, [*checks, bits.ones(len(word)) * extended])
    for index, bit in enumerate(made):
        net.name(bit, f"s{index // m * 2 + 1}_{index % m}")
    return [made[at : at + m] for at in range(0, len(made), m)], net.name(parity, "parity")


def _roots_missing(net: Network, roots: list[Bit], odd: Bit, many: Bit, t: int) -> Bit:
    """Whether the roots are fewer than the errors that these digits count. They are never more."""
    if t == 3:
        low, high = count_ones(net, roots, 2).digits
    else:
        # Of up to two roots, an even number that is not none is two.
        low, some = net.xor(roots) if t == 2 else net.any(roots), net.any(roots)
        high = net.unless(some, low)
    return net.apply(lambda *a: a[:2] != a[2:], low, high, odd, many)
