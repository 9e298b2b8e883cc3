"""The inner loops of the Viterbi model, which numba compiles."""

import numpy as np
from numba import int16, njit


@njit(cache=True)
def advance(
    values: np.ndarray,
    first: int,
    signs: np.ndarray,
    metrics: np.ndarray,
    decisions: np.ndarray,
    bits: np.ndarray,
    ends: bool,
) -> int:
    """Take some steps of a frame, and return how many decoded bits that puts in `bits`.

    Args:
        values: A row for each step, with 0 for an output that was not sent.
        first: How many steps of the frame have been taken before.
        signs: For each output, what its value is multiplied by in each branch's metric. The
            branches into all states from their even predecessors come first.
        metrics: The metric of each state, which is updated.
        decisions: A ring of two blocks, with the oldest bit of each survivor, which is updated.
        bits: Gets the bits of each block that is traced back.
        ends: Whether the frame ends with these steps.
    """
    states, depth, given = len(metrics), len(decisions) // 2, 0
    half = states // 2
    branches, even, odd = np.empty(2 * states, np.int16), metrics.copy(), metrics.copy()
    ties = (np.arange(states) & 1).astype(np.int16)
    step = first
    for row in range(len(values)):
        branches[:] = -metrics[0]
        for output in range(len(signs)):
            value = values[row, output]
            for branch in range(2 * states):
                branches[branch] += value * signs[output, branch]
        for pair in range(half):
            even[pair] = even[half + pair] = metrics[2 * pair]
            odd[pair] = odd[half + pair] = metrics[2 * pair + 1]
        ties[0], ties[-1] = step & 1, 1 - (step & 1)
        chosen = decisions[step % (2 * depth)]
        for state in range(states):
            from_even = int16(even[state] + branches[state])
            from_odd = int16(odd[state] + branches[states + state])
            chosen[state] = int16(from_odd - ties[state]) < from_even
            metrics[state] = min(from_even, from_odd)
        step += 1
        if step % depth == 0 and step > depth:
            _trace(decisions, step, 2 * depth, bits[given : given + depth])
            given += depth
    if ends:
        rest = step - max(step // depth - 1, 0) * depth
        _trace(decisions, step, rest, bits[given : given + rest])
        given += rest
    return given


@njit(cache=True)
def _trace(decisions: np.ndarray, end: int, steps: int, bits: np.ndarray) -> None:
    """Go back so many steps from state 0, and keep the earliest bits."""
    states, state, row = decisions.shape[1], 0, end % len(decisions)
    for step in range(steps - 1, -1, -1):
        row = (row or len(decisions)) - 1
        if step < len(bits):
            bits[step] = state >= states // 2
        state = (state << 1 | decisions[row, state]) & (states - 1)


@njit(cache=True)
def decode_frames(
    values: np.ndarray, signs: np.ndarray, start: np.ndarray, decisions: np.ndarray
) -> np.ndarray:
    """The bit of each step of each frame, where every frame begins with the metrics `start`."""
    bits = np.empty(values.shape[:2], np.uint8)
    for frame in range(len(values)):
        advance(values[frame], 0, signs, start.copy(), decisions, bits[frame], True)
    return bits
