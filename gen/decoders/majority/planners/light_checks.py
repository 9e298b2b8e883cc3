"""Finding the light words of the dual code, from which the searches build their gates."""

from functools import lru_cache
from itertools import combinations, groupby, islice
from random import Random

import numpy as np

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode

_LISTED_BITS = 16
"""A dual code of up to this dimension is listed in full."""

_KEPT = 20_000
_TRIED = 400_000
_ROUNDS = 400


@lru_cache(maxsize=4)
def light_checks(code: BinaryCode) -> list[int]:
    """The lightest checks that a bounded search finds, lightest first."""
    if len(code.checks) <= _LISTED_BITS:
        words = linear.all_sums(code.checks)[1:]
    else:
        words = _light_words(code.checks, _TRIED)
    # Long words with few ones have few hashes between them, so a set of them would be slow.
    by_weight = groupby(sorted(words, key=int.bit_count), int.bit_count)
    distinct = (word for _, alike in by_weight for word, _ in groupby(sorted(alike)))
    return list(islice(distinct, _KEPT))


def checks_on(code: BinaryCode, position: int, count: int) -> list[int]:
    """Up to `count` light checks that hold the position, lightest first."""
    checks = light_checks(code)
    if not code.polynomial:
        holding = _checks_as_bytes(code)[position // 8] & 1 << position % 8
        return [checks[index] for index in np.flatnonzero(holding)[:count]]
    found: dict[int, None] = {}
    for check in checks:
        if check not in found:
            shifts = (bits.rotate(check, position - p, code.n) for p in bits.positions(check))
            found.update(dict.fromkeys(shifts))
        if len(found) >= count:
            break
    return list(found)[:count]


@lru_cache(maxsize=1)
def _checks_as_bytes(code: BinaryCode) -> np.ndarray:
    """The light checks as bytes: row i holds positions 8i to 8i + 7 of each check."""
    size = -(-code.n // 8)
    joined = b"".join(check.to_bytes(size, "little") for check in light_checks(code))
    return np.frombuffer(joined, np.uint8).reshape(-1, size).T


def _light_words(systematic: list[int], effort: int) -> list[int]:
    """Sums of one or two rows of a systematic basis, as its information set walks at random.

    A light word is likely to have few positions in some such set (Lee and Brickell).
    """
    rows, random = list(systematic), Random(0)
    words = list(rows)
    for _ in range(min(_ROUNDS, 2 * effort // len(rows) ** 2)):
        words += (a ^ b for a, b in combinations(rows, 2))
        for _ in range(1 + len(rows) // 3):
            row = random.choice(rows)
            pivot = 1 << random.choice(bits.positions(row))
            rows = [other ^ row if other & pivot and other != row else other for other in rows]
        words += rows
    return words
