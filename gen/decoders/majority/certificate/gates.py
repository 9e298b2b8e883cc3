"""How many errors one gate withstands, given the positions that each of its inputs sums."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, islice

import numpy as np

from majlogic.gen.algebra import bits, linear
from majlogic.gen.algebra.patterns import pattern_count, pattern_sums
from majlogic.gen.decoders.majority.plan import Gate, SubcodeVote, Vote

_TRIED_BYTES = 40_000_000
"""The most bytes of check values that may be formed to try every error pattern."""


def errors_withstood(gate: Gate, meanings: list[int], n: int, syndromes: int) -> tuple[int, str]:
    """The most errors under which the gate always gives its target's sum, and the reason."""
    if isinstance(gate, Vote):
        others = [positions ^ gate.target for positions in meanings]
        if set(gate.all_weights) == {1} and _disjoint([gate.target, *others]):
            # A wrong 1 takes `threshold` errors; a wrong 0 takes one in the target and enough more.
            count = len(others)
            t = max(0, min(gate.threshold - 1, count - gate.threshold + 1))
            return t, (
                f"its {count} inputs are orthogonal, so an error outside its target turns at most "
                f"one, and it fires on {gate.threshold}"
            )
        t, reason = _by_load(gate, others), "no such errors turn enough of its inputs"
    else:
        t, reason = (
            _by_subcodes(gate, meanings, n),
            "no spread of them over its subcodes tips the score",
        )

    tried = t
    # No code corrects more patterns than it has syndromes.
    while pattern_count(n, tried + 1) <= syndromes and _right_on_all(gate, meanings, n, tried + 1):
        tried += 1
    if tried > t:
        return tried, f"all {pattern_count(n, tried):,} patterns were tried"
    return t, reason


def _disjoint(sets: Sequence[int]) -> bool:
    union = 0
    for positions in sets:
        union |= positions
    return union.bit_count() == sum(map(int.bit_count, sets))


def _largest(holds: Callable[[int], bool], most: int) -> int:
    return next((t - 1 for t in range(1, most + 1) if not holds(t)), most)


def _by_load(gate: Vote, others: list[int]) -> int:
    """The errors withstood, as each turns at most the inputs that differ from the target there."""
    load: Counter[int] = Counter()
    for positions, weight in zip(others, gate.all_weights, strict=True):
        load.update(dict.fromkeys(bits.positions(positions), weight))
    turned = [0, *accumulate(sorted(load.values(), reverse=True))]
    inside = max((load[p] for p in bits.positions(gate.target)), default=0)
    spare = sum(gate.all_weights) - gate.threshold
    return _largest(
        lambda t: turned[t] < gate.threshold and inside + turned[t - 1] <= spare, len(load)
    )


def _by_subcodes(gate: SubcodeVote, meanings: list[int], n: int) -> int:
    """The errors withstood by subcodes that share only the target, each searched alone."""
    remaining = iter(meanings)
    subcodes = [
        linear.transpose(list(islice(remaining, len(subcode.sums))), n) for subcode in gate.subcodes
    ]
    own = [
        bits.from_positions(np.flatnonzero(subcode).tolist()) & ~gate.target for subcode in subcodes
    ]
    if gate.target.bit_count() != 1 or not _disjoint(own):
        return 0
    target, most = gate.target.bit_length() - 1, n // 2
    # By the number of other errors: the highest score if the target is right, the lowest if not.
    highest, lowest = np.zeros((2, most + 1), np.int64)
    for subcode, columns, positions in zip(gate.subcodes, subcodes, own, strict=True):
        scores = np.frombuffer(subcode.scores, np.uint8).astype(np.int64)
        needed = _errors_needed({columns[p] for p in bits.positions(positions)}, len(scores), n)
        flipped = scores[np.arange(len(scores)) ^ columns[target]]
        highest = _spread(highest, scores, needed)
        lowest = -_spread(-lowest, -flipped, needed)
    return _largest(lambda t: bool(highest[t] < gate.threshold <= lowest[t - 1]), most)


def _errors_needed(columns: set[int], size: int, never: int) -> np.ndarray:
    """The fewest errors that give each syndrome."""
    needed, frontier, weight = np.full(size, never), np.zeros(1, np.int64), 0
    while len(frontier):
        needed[frontier] = weight
        reached = np.zeros(size, bool)
        for column in columns:
            reached[frontier ^ column] = True
        frontier, weight = np.flatnonzero(reached & (needed == never)), weight + 1
    return needed


def _spread(before: np.ndarray, scores: np.ndarray, needed: np.ndarray) -> np.ndarray:
    """The highest total for each number of errors, when some may fall in one more subcode."""
    best = before + scores[0]
    for spent in np.unique(needed[(needed > 0) & (needed < len(before))]):
        best[spent:] = np.maximum(best[spent:], before[:-spent] + scores[needed == spent].max())
    return best


def _right_on_all(gate: Gate, meanings: list[int], n: int, t: int) -> bool:
    """Whether the gate is right on every pattern of up to t errors; False if they are too many."""
    columns = np.packbits(bits.to_array([*meanings, gate.target], n).T, axis=1, bitorder="little")
    if pattern_count(n, t) * max(columns.shape[1], 8) > _TRIED_BYTES:
        return False
    packed = np.ascontiguousarray(pattern_sums(columns, t).T)
    sums = (packed[i // 8] >> i % 8 & 1 for i in range(len(meanings) + 1))
    score = np.zeros(packed.shape[1], np.int32)
    if isinstance(gate, Vote):
        for weight in gate.all_weights:
            score += next(sums) * np.int32(weight)
    else:
        for subcode in gate.subcodes:
            index = sum(next(sums).astype(np.int32) << bit for bit in range(len(subcode.sums)))
            score += np.frombuffer(subcode.scores, np.uint8)[index]
    return bool(((score >= gate.threshold) == next(sums)).all())
