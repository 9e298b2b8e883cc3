"""The values of parity sums under every error pattern up to a given weight."""

from collections.abc import Sequence
from math import comb

import numpy as np

from majlogic.gen.algebra import bits


def pattern_count(n: int, t: int, symbol_bits: int = 1) -> int:
    return sum(comb(n, weight) * bits.ones(symbol_bits) ** weight for weight in range(t + 1))


def pattern_sums(columns: np.ndarray, t: int) -> np.ndarray:
    """The XOR of each choice of up to t columns (entries along axis 0), lighter choices first."""
    layers = [np.zeros_like(columns[:1])]
    for weight in range(t):
        # In this order the choices among the first p columns lead each layer.
        layers.append(
            np.concatenate([layers[-1][: comb(p, weight)] ^ c for p, c in enumerate(columns)])
        )
    return np.concatenate(layers)


def readings(sums: Sequence[int], n: int, t: int) -> np.ndarray:
    """The values of the sums, with a row for each pattern of up to t errors."""
    return pattern_sums(np.ascontiguousarray(bits.to_array(sums, n).T), t)
