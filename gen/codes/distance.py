"""The minimum distance of a binary code, or a lower bound where that would cost too much."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from math import comb

import numpy as np

from majlogic.gen import limits
from majlogic.gen.algebra import bits, linear, poly, roots
from majlogic.gen.algebra.field import PRIMITIVE, standard_field
from majlogic.gen.codes.binary import BinaryCode

_COUNTED_BITS = 20
"""A code or dual code of up to this dimension has all its weights counted."""

_EFFORT = 4_000_000
"""How many 64-bit words the search for light codewords may form."""

_MOST_SUMS = 2_000_000
"""How many sums of remainders the search for a light multiple may list."""

_LONGEST_BCH = 1024
"""Past this length, a search of a BCH code's matrix would not get beyond its designed distance."""

_LARGEST_REDUCED = 512
"""The most rows in a matrix that is reduced again on other information sets."""


@lru_cache(maxsize=16)
def distance(code: BinaryCode) -> tuple[int, bool]:
    """A lower bound on the minimum distance, and whether it is known to be the distance."""
    r = code.n - code.k
    if code.k <= min(r, _COUNTED_BITS) and code.n <= limits.LENGTH:
        return int(np.flatnonzero(_weight_counts(code.columns, code.k))[1]), True
    if r <= _COUNTED_BITS:
        return _from_dual(_weight_counts(_syndromes(code), r), code.n), True
    root = code.root
    longest = _LONGEST_BCH if code.field else limits.LENGTH
    if code.divisor and (not root.polynomial or root.n > longest):
        bound, exact = _lightest_multiple(code.divisor, code.n - len(code.added), root.distance)
        return bound + bound % 2 * len(code.added), exact

    step = 1 if any(map(bits.parity, code.rows)) else 2
    bound = max(code.distance or 1, _bch_bound(code), _parent_distance(code))
    lightest = min(row.bit_count() for row in code.rows)
    search = _search(code)
    while (bound := bound + -bound % step) < lightest and (found := next(search, None)):
        bound, lightest = max(bound, found[0]), min(lightest, found[1])
    return min(bound, lightest), bound >= lightest


def shortfall(code: BinaryCode, t: int) -> str | None:
    """A sentence that tells the user so, if the code allows more than t corrections."""
    bound, exact = distance(code)
    if t >= (bound - 1) // 2:
        return None
    least = "" if exact else "at least "
    return (
        f"t = {t} falls short of what {code.name} allows: its distance is "
        f"{least}{bound}, enough for {(bound - 1) // 2}"
    )


def _syndromes(code: BinaryCode) -> list[int]:
    """The columns of a parity-check matrix, in some order."""
    if not code.divisor:
        return linear.transpose(code.checks, code.n)
    powers = poly.powers_of_x(code.divisor, code.n - len(code.added))
    return [1, *(power << 1 | 1 for power in powers)] if code.added else powers


def _lightest_multiple(divisor: int, n: int, known: int | None) -> tuple[int, bool]:
    """The least weight of a multiple of the divisor with up to n terms, or a lower bound.

    Some lightest one has the term 1. The remainders of its other terms then fall into two halves
    whose sums differ by 1, and the sums of each half can be listed.
    """
    step = 1 if bits.parity(divisor) else 2
    least = known or 2
    least += -least % step
    if poly.degree(divisor) > 64:
        return least, least == divisor.bit_count()
    powers = np.array(poly.powers_of_x(divisor, n)[1:], np.uint64)
    sums = [np.zeros(1, np.uint64)]
    for weight in count(least, step):
        if weight == divisor.bit_count():
            break
        if comb(n - 1, weight // 2) > _MOST_SUMS:
            return weight, False
        for size in range(len(sums) - 1, weight // 2):
            sums.append(
                np.concatenate([sums[-1][: comb(p, size)] ^ x for p, x in enumerate(powers)])
            )
        # Halves that share a term would make a lighter multiple, and there is none.
        larger, smaller = np.sort(sums[weight // 2]), np.sort(sums[(weight - 1) // 2] ^ 1)
        if (larger.take(larger.searchsorted(smaller), mode="clip") == smaller).any():
            break
    return weight, True


def _weight_counts(columns: list[int], dimension: int) -> np.ndarray:
    """How many words have each weight, by a Walsh transform of the generator's columns."""
    spectrum = np.bincount(columns, minlength=1 << dimension).astype(np.int32)
    for bit in range(dimension):
        halves = spectrum.reshape(-1, 2, 1 << bit)
        halves[:, 0] += halves[:, 1]
        halves[:, 1] = halves[:, 0] - 2 * halves[:, 1]
    return np.bincount((len(columns) - spectrum) // 2)


def _from_dual(counts: np.ndarray, n: int) -> int:
    """The first weight at which MacWilliams's identity gives any codeword."""
    dual = [(weight, count) for weight, count in enumerate(counts.tolist()) if count]

    def krawtchouk(w: int, x: int) -> int:
        return sum((-1) ** j * comb(x, j) * comb(n - x, w - j) for j in range(w + 1))

    return next(w for w in range(1, n + 1) if sum(c * krawtchouk(w, x) for x, c in dual))


def _parent_distance(code: BinaryCode) -> int:
    """The parent's distance, which shortening and added bits never lower."""
    return distance(code.parent)[0] if code.parent else 1


def _bch_bound(code: BinaryCode) -> int:
    """The BCH bound: one more than the longest run of roots, on the best primitive element."""
    m = next((m for m in PRIMITIVE if ((1 << m) - 1) % code.n == 0), None)
    if not (code.polynomial and m):
        return 1
    is_root, n = roots.roots(code.polynomial, code.n, standard_field(m)), code.n
    gaps = (np.flatnonzero(~is_root[np.arange(n) * step % n]) for step in roots.multipliers(n))
    return max(int(np.diff(gap, append=gap[0] + n).max()) for gap in gaps)


def _search(code: BinaryCode) -> Iterator[tuple[int, int]]:
    """Brouwer and Zimmermann's search: sums of ever more rows, on disjoint information sets.

    Each round gives the least weight of any word not seen yet, and the least weight it saw.
    """
    k, limbs = code.k, -(-code.n // 64)
    bases = list(_information_sets(code))
    matrices = [
        np.frombuffer(b"".join(r.to_bytes(8 * limbs, "big") for r in rows), "u8").reshape(k, -1)
        for rows, _ in bases
    ]
    layers = [np.zeros((1, limbs), np.uint64)] * len(bases)
    effort = _EFFORT
    for w in range(1, k + 1):
        if (effort := effort - comb(k, w) * limbs * len(bases)) < 0:
            return
        layers = [
            np.concatenate([layer[: comb(p, w - 1)] ^ row for p, row in enumerate(matrix)])
            for layer, matrix in zip(layers, matrices, strict=True)
        ]
        seen = min(int(np.bitwise_count(layer).sum(axis=1).min()) for layer in layers)
        if code.polynomial:
            # Some shift of a word has no more than its share of ones in the message.
            yield -(-(w + 1) * code.n // k), seen
        else:
            yield sum(max(0, w + 1 - (k - fresh)) for _, fresh in bases), seen


def _information_sets(code: BinaryCode) -> Iterator[tuple[list[int], int]]:
    """Reduced bases of the code, each with the number of pivots that no earlier one has."""
    rows = linear.echelon(code.rows)
    yield rows, code.k
    if code.polynomial or code.k > _LARGEST_REDUCED:
        return
    n, unused = code.n, bits.ones(code.n) ^ sum(1 << row.bit_length() - 1 for row in rows)
    while True:
        # A copy of the unused positions on top makes the reduction take its pivots there first.
        reduced = linear.echelon((row & unused) << n | row for row in rows)
        fresh = sum(1 << row.bit_length() - 1 for row in reduced) >> n
        if 2 * fresh.bit_count() <= code.k:
            return
        yield [row & bits.ones(n) for row in reduced], fresh.bit_count()
        unused ^= fresh
