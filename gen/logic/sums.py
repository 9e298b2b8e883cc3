"""Many XORs over the same bits, with what they have in common made once."""

from collections.abc import Iterable, Sequence

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.logic.network import ZERO, Bit, Network

_SEARCH_EFFORT = 3e9
"""The most multiplications that are spent on finding common terms."""

_MOST_TERMS = 30_000
"""Past this many, an XOR is kept in wide pieces so that the network stays small."""


def shared_sums(net: Network, source: Sequence[Bit], masks: Iterable[int]) -> dict[int, Bit]:
    """For each mask, the XOR of the source's bits that it selects."""
    known = bits.from_positions(p for p, bit in enumerate(source) if bit != ZERO)
    trimmed = {mask: mask & known for mask in masks}
    distinct = list(dict.fromkeys(trimmed.values()))
    left, terms = list(distinct), [list[Bit]() for _ in distinct]
    small = sum(map(int.bit_count, distinct)) <= _MOST_TERMS
    for common, holders in _common_terms(distinct, len(source), net.lut) if small else ():
        made = net.xor(source[p] for p in common)
        for index in holders:
            left[index] ^= bits.from_positions(common)
            terms[index].append(made)
    sums = {
        mask: net.xor(
            [*shared, *(source[p] for p in bits.positions(rest))], net.lut if small else net.lut**3
        )
        for mask, rest, shared in zip(distinct, left, terms, strict=True)
    }
    return {mask: sums[kept] for mask, kept in trimmed.items()}


def _common_terms(masks: list[int], n: int, lut: int) -> Iterable[tuple[list[int], list[int]]]:
    """Greedily find groups of positions that several masks hold, with the masks that can use
    each."""
    rows = [index for index, mask in enumerate(masks) if mask.bit_count() > lut]
    matrix = bits.to_array([masks[index] for index in rows], n)[:, ::-1].astype(np.float32)
    columns = np.flatnonzero(matrix.sum(axis=0) > 1)
    matrix = matrix[:, columns]
    if len(columns) < lut or matrix.size * len(columns) > _SEARCH_EFFORT:
        return
    pairs = matrix.T @ matrix
    np.fill_diagonal(pairs, 0)
    for _ in range(int(_SEARCH_EFFORT / 20 // pairs.size)):
        group = list(np.unravel_index(pairs.argmax(), pairs.shape))
        if pairs[group[0], group[1]] < 2:
            return
        holders = matrix[:, group].all(axis=1)
        while len(group) < lut:
            counts = matrix[holders].sum(axis=0)
            counts[group] = 0
            # A group of g terms saves each holder (g - 1) / 3 of a LUT, and costs one.
            if counts.max() * len(group) < holders.sum() * (len(group) - 1):
                break
            group.append(counts.argmax())
            holders &= matrix[:, group[-1]] > 0
        if holders.sum() * (len(group) - 1) <= lut - 1:
            pairs[group[0], group[1]] = pairs[group[1], group[0]] = 0
            continue
        yield columns[group].tolist(), [rows[index] for index in np.flatnonzero(holders)]
        matrix[np.ix_(holders, group)] = 0
        pairs[group] = np.minimum(pairs[group], matrix[:, group].T @ matrix)
        pairs[:, group] = pairs[group].T
