"""A binary plan, worked through for many words at once.

Words are columns here, with a row for each position. They are packed eight to a byte.
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from operator import add

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.plan import Gate, MajorityPlan, Sum, Vote


def flips(plan: MajorityPlan, words: np.ndarray, shifts: int | None = None) -> np.ndarray:
    """The bits that the plan flips. A cyclic plan decides the lowest `shifts` positions, or all."""
    shifts = shifts or (len(words) if plan.cyclic else 1)
    # Twice round, so that a rotation is a slice.
    received = np.concatenate([words, words])
    decided: list[np.ndarray] = []

    def value(total: Sum) -> np.ndarray:
        result = np.zeros_like(words[:shifts])
        for position in bits.positions(total.check):
            result ^= received[position : position + shifts]
        for gate, shift in total.taps:
            result ^= decided[gate][shift : shift + shifts]
        return result

    # Gates that are not shifts of one another often read the same sums.
    read = value if plan.cyclic else cache(value)
    for gate in plan.gates:
        fired = np.packbits(_score(gate, read) >= gate.threshold, axis=1)
        decided.append(np.concatenate([fired, fired]))
    return np.concatenate([value(flip) for flip in plan.flips])


def feedback_flips(plan: MajorityPlan, beats: list[list[int]], words: np.ndarray) -> np.ndarray:
    """The bits that are flipped when each beat, a falling run of positions, is mended in turn."""
    corrected = words.copy()
    for beat in filter(None, beats):
        corrected[beat[::-1]] ^= flips(plan, np.roll(corrected, -beat[-1], axis=0), len(beat))
    return corrected ^ words


def trap_flips(plan: MajorityPlan, words: np.ndarray) -> np.ndarray:
    """The errors, from the sums of neighbours that the plan gives."""
    steps = np.unpackbits(flips(plan, words), axis=1)
    errors = np.zeros_like(steps)
    run, error = np.zeros((2, steps.shape[1]), np.uint8)
    for position in reversed(range(len(steps))):
        locked = run >= plan.lock
        errors[position] = error = error ^ (steps[position] & locked)
        run = np.where(locked, run, (run + 1) * (steps[position] == 0))
    return np.packbits(errors, axis=1)


def _score(gate: Gate, value: Callable[[Sum], np.ndarray]) -> np.ndarray:
    def weighted_sum(sums: Sequence[Sum], weights: Sequence[int]) -> np.ndarray:
        kind = np.min_scalar_type(sum(weights)).type
        terms = zip(sums, weights, strict=True)
        return reduce(add, (np.unpackbits(value(total), axis=1) * kind(w) for total, w in terms))

    if isinstance(gate, Vote):
        return weighted_sum(gate.inputs, gate.all_weights)
    tables = [np.frombuffer(subcode.scores, np.uint8).astype(np.int32) for subcode in gate.subcodes]
    indices = (
        weighted_sum(c.sums, [1 << bit for bit in range(len(c.sums))]) for c in gate.subcodes
    )
    return reduce(add, map(np.take, tables, indices))
