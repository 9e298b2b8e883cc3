"""The masks that have a name: `ones` for flash memory, and `stuck` for a bus that may die.

Both lie on the check positions, and are added to any mask that the code has already. Stored words
depend on the value of `stuck`, so the rule that picks it, with its limits, must never change.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial, reduce
from itertools import combinations
from math import isqrt
from operator import or_, xor

import numpy as np

from majlogic.gen import limits
from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.algebra.field import Field
from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options

MASK_NAMES = ("ones", "stuck")

_CANDIDATES = 1 << 16
"""The most masks that are tried for `stuck`."""

_LISTED = 1 << 17
"""The most codewords, or syndromes of error patterns, that are listed to test a mask."""

_UNLIKELY_BITS = 20
"""A code that is too large for every test passes if 1 word in 2^20 or fewer can be corrected."""


def with_named_mask(code: Code, options: Options) -> Code:
    """Add `--mask ones` or `--mask stuck` to a code that the other options have already shaped."""
    if not isinstance(options.mask, str) or not isinstance(code, BinaryCode | ReedSolomonCode):
        return code
    if options.mask == "ones":
        return replace(code, mask=code.mask ^ ones_mask(code), padding_bit=1)
    if (mask := stuck_mask(code)) is None:
        raise InputError(
            f"{code.name} has no --mask stuck: under each mask that was tried, a word of all "
            "zeros or all ones can be corrected; take a code with more check bits"
        )
    if options.soft or options.burst or (options.correct or 0) > _radius(code):
        raise OptionError(
            "--mask stuck holds only for a decoder that accepts at most t changes; with --soft, "
            f"--burst or a larger --correct, give the same mask as a number, --mask {mask:#x}"
        )
    return replace(code, mask=code.mask ^ mask)


def ones_mask(code: BinaryCode | ReedSolomonCode) -> int:
    """The mask that makes a word of all ones a codeword."""
    return _check_part(code, bits.ones(code.n * code.alphabet.bits) ^ code.mask)


@lru_cache(maxsize=16)
def stuck_mask(code: BinaryCode | ReedSolomonCode) -> int | None:
    """A mask with which all zeros and all ones are both more than t from every codeword.

    It is the first such of `_candidates`, or None if there is none.
    """
    everywhere = bits.ones(code.n * code.alphabet.bits)
    stuck = [_check_part(code, word ^ code.mask) for word in (0, everywhere)]
    is_far = _binary_test(code) if isinstance(code, BinaryCode) else partial(_is_far, code)
    if is_far is None:
        return None
    masks = _candidates(_check_positions(code))
    return next((mask for mask in masks if all(is_far(word ^ mask) for word in stuck)), None)


def _candidates(positions: Sequence[int]) -> Iterator[int]:
    """The multiples of an odd number near 2^r times the golden ratio, on the r check bits.

    They look random, and they reach every value where r is small.
    """
    size = 1 << len(positions)
    step = (isqrt(5 * size * size) - size) // 2 | 1
    for multiple in range(1, min(size, _CANDIDATES) + 1):
        yield bits.from_positions(positions[i] for i in bits.positions(multiple * step % size))


def _radius(code: BinaryCode | ReedSolomonCode) -> int:
    """The most errors that the code's distance lets a decoder correct."""
    found = distance(code)[0] if isinstance(code, BinaryCode) else 0
    return (max(code.distance or 0, found) - 1) // 2


def _check_positions(code: BinaryCode | ReedSolomonCode) -> Sequence[int]:
    """The bits of a word that the message is not read from, lowest first."""
    if isinstance(code, ReedSolomonCode) or code.divisor:
        return range((code.n - code.k) * code.alphabet.bits)
    return bits.positions(bits.ones(code.n) ^ reduce(or_, code.readout))


def _check_part(code: BinaryCode | ReedSolomonCode, word: int) -> int:
    """The word less the unmasked codeword of its message. It is zero outside the check bits."""
    if isinstance(code, ReedSolomonCode):
        rests = [_remainder(code, each) for each in _codewords(code, word)]
        symbols = [code.to_wire(each) for row in zip(*rests, strict=True) for each in row]
        return sum(each << at * code.field.m for at, each in enumerate(reversed(symbols)))
    if not code.divisor:
        message = (bits.parity(word & positions) for positions in code.readout)
        return reduce(xor, (row for row, bit in zip(code.rows, message, strict=True) if bit), word)
    if not code.added:
        return poly.remainder(word, code.divisor)
    rest = poly.remainder(word >> 1, code.divisor)
    return rest << 1 | bits.parity(word ^ rest)


def _codewords(code: ReedSolomonCode, word: int) -> list[list[int]]:
    """The field elements of each interleaved codeword, from the first sent."""
    symbols = replace(code, mask=word).mask_symbols
    elements = {symbol: code.from_wire(symbol) for symbol in set(symbols)}
    depth = code.interleave
    return [[elements[each] for each in symbols[lane::depth]] for lane in range(depth)]


def _remainder(code: ReedSolomonCode, elements: list[int]) -> list[int]:
    """One codeword's elements modulo the generator, highest power first."""
    k, gf = code.codeword.k, code.field
    taps, rest = code.generator[-2::-1], [0] * code.redundancy
    for element in (*elements[:k], *[0] * code.gap, *elements[k:]):
        shifted = zip([*rest[1:], element], taps, strict=True)
        rest = [each ^ gf.multiply(rest[0], tap) for each, tap in shifted]
    return rest


def _binary_test(code: BinaryCode) -> Callable[[int], bool] | None:
    """A test of whether a word that is zero outside the check bits is too far to be corrected."""
    n, t = code.n, _radius(code)
    if pattern_count(n, t - t // 2) <= _LISTED:
        # A pattern of up to t errors is the sum of two of half the weight.
        columns = _columns(code)
        larger, smaller = (_sums(columns, weight) for weight in (t - t // 2, t // 2))
        return lambda word: not any(word ^ each in larger for each in smaller)
    if 1 << code.k <= _LISTED and n <= limits.LENGTH:
        codewords = linear.all_sums(code.rows)
        return lambda word: all((word ^ each).bit_count() > t for each in codewords)
    if (gf := code.field) and code.divisor and 2 * t < (code.distance or 0):
        added = len(code.added)
        locate = partial(_has_no_locator, gf, range(1, 2 * t + 1), 1, range(n - added))
        return lambda word: locate(dict.fromkeys(bits.positions(word >> added), 1))
    return (lambda _: True) if pattern_count(n, t) << _UNLIKELY_BITS <= 1 << n - code.k else None


def _columns(code: BinaryCode) -> list[int]:
    """The check part of an error in each position."""
    if not code.divisor:
        return [_check_part(code, 1 << position) for position in range(code.n)]
    powers = poly.powers_of_x(code.divisor, code.n - len(code.added))
    return [1, *(each << 1 | 1 ^ bits.parity(each) for each in powers)] if code.added else powers


def _sums(columns: list[int], most: int) -> set[int]:
    """The sums of up to `most` columns."""
    chosen = (each for size in range(most + 1) for each in combinations(columns, size))
    return {reduce(xor, each, 0) for each in chosen}


def _is_far(code: ReedSolomonCode, word: int) -> bool:
    """Whether one of the word's codewords is too far to be corrected."""
    exponents = code.exponents
    locate = partial(_has_no_locator, code.field, code.roots, code.root_step, exponents)
    return any(locate(dict(zip(exponents, each, strict=True))) for each in _codewords(code, word))


def _has_no_locator(
    gf: Field, roots: Sequence[int], step: int, sent: Sequence[int], terms: dict[int, int]
) -> bool:
    """Whether a word's syndromes are not those of up to t errors at the `sent` powers of x.

    `terms` has the word's coefficient for each power, and the syndromes are its values at alpha to
    the 2t `roots`. This is the Berlekamp-Massey algorithm and a count of the locator's roots.
    """
    powers = np.array(gf.exp)

    def values(coefficients: dict[int, int], points: np.ndarray) -> np.ndarray:
        logs = ((power, gf.log[each]) for power, each in coefficients.items() if each)
        return reduce(xor, (powers[(log + p * points) % gf.order] for p, log in logs), 0 * points)

    syndromes = values(terms, np.array(roots)).tolist()
    locator, earlier, length = [1] + [0] * len(roots), [1] + [0] * len(roots), 0
    for at in range(len(roots)):
        earlier = [0, *earlier[:-1]]
        if discrepancy := reduce(xor, map(gf.multiply, locator, syndromes[at::-1])):
            updated = [
                a ^ gf.multiply(discrepancy, b) for a, b in zip(locator, earlier, strict=True)
            ]
            if 2 * length <= at:
                earlier = [gf.multiply(gf.inverse(discrepancy), each) for each in locator]
                length = at + 1 - length
            locator = updated
    found = values(dict(enumerate(locator)), -step * np.array(sent))
    return 2 * length > len(roots) or int((found == 0).sum()) < length
