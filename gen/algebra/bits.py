"""Sets of positions, held as integers: bit p is set when position p belongs."""

from collections.abc import Iterable, Sequence

import numpy as np


def from_positions(positions: Iterable[int]) -> int:
    """The sum of the positions' unit vectors; a position given twice cancels."""
    vector = 0
    for position in positions:
        vector ^= 1 << int(position)
    return vector


def positions(vector: int) -> list[int]:
    """The positions of the bits that are set, in ascending order."""
    if vector.bit_count() > 48:
        # The loop below copies the whole integer for each bit.
        packed = np.frombuffer(vector.to_bytes(vector.bit_length() // 8 + 1, "little"), np.uint8)
        return np.flatnonzero(np.unpackbits(packed, bitorder="little").view(bool)).tolist()
    found = []
    while vector:
        found.append(vector.bit_length() - 1)
        vector ^= 1 << found[-1]
    return found[::-1]


def ones(count: int) -> int:
    return (1 << count) - 1


def parity(vector: int) -> int:
    return vector.bit_count() & 1


def rotate(vector: int, by: int, n: int) -> int:
    """Move position p to p + by, modulo n."""
    by %= n
    return (vector << by | vector >> (n - by)) & ones(n)


def reverse(vector: int, n: int) -> int:
    """Move position p to n - 1 - p."""
    return int(f"{vector:0{n}b}"[::-1], 2)


def to_array(vectors: Sequence[int], n: int) -> np.ndarray:
    """A row of 0s and 1s for each vector, in wire order: position n - 1 comes first."""
    size = (n + 7) // 8
    packed = np.frombuffer(b"".join(v.to_bytes(size, "big") for v in vectors), np.uint8)
    return np.unpackbits(packed.reshape(len(vectors), size), axis=1)[:, 8 * size - n :]


def from_array(rows: np.ndarray) -> list[int]:
    """The vector of each row of 0s and 1s, whose first column is the highest position."""
    padding = -rows.shape[1] % 8
    return [int.from_bytes(row.tobytes(), "big") >> padding for row in np.packbits(rows, axis=1)]
