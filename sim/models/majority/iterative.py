"""The golden model of majority logic in passes."""

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.plan import MajorityPlan

_BATCH_SUMS = 1 << 22


class Passes:
    """Votes on the positions of `order` in turn, once for each of the plan's thresholds."""

    def __init__(self, plan: MajorityPlan, n: int, order: list[int]) -> None:
        self._thresholds, self._order, gate = plan.passes, order, plan.gates[0]
        # Every shift of the gate's checks gets a number, once.
        numbers: dict[int, int] = {}
        voters = [
            [numbers.setdefault(bits.rotate(s.check, position, n), len(numbers)) for s in gate.sums]
            for position in range(n)
        ]
        taps, holders = list(map(bits.positions, numbers)), [list[int]() for _ in range(n)]
        for number, positions in enumerate(taps):
            for position in positions:
                holders[position].append(number)
        self._taps, self._voters = taps, np.array(voters)
        self._holders = [np.array(each, int) for each in holders]

    def flips(self, words: np.ndarray) -> np.ndarray:
        size = max(_BATCH_SUMS // 8 // len(self._taps), 1)
        batches = np.split(words, range(size, words.shape[1], size), axis=1)
        return np.hstack([np.packbits(self._passes(batch), axis=1) for batch in batches])

    def _passes(self, words: np.ndarray) -> np.ndarray:
        """The flips of all passes.

        The checks follow each flip, and a word leaves when all are zero.
        """
        taps, voters, holders = self._taps, self._voters, self._holders
        starts = np.cumsum([0, *map(len, taps[:-1])])
        sums = np.unpackbits(np.bitwise_xor.reduceat(words[np.concatenate(taps)], starts), axis=1)
        errors, unsettled = np.zeros((len(words), sums.shape[1]), bool), np.arange(sums.shape[1])
        count = np.min_scalar_type(voters.shape[1])
        for threshold in self._thresholds:
            wrong = sums.any(axis=0)
            if not wrong.any():
                break
            sums, unsettled = sums.compress(wrong, axis=1), unsettled[wrong]
            flips = np.zeros((len(words), len(unsettled)), bool)
            for position in self._order:
                votes = np.add.reduce(sums.take(voters[position], axis=0), dtype=count)
                if np.count_nonzero(flip := votes >= threshold):
                    flips[position] = flip
                    sums[holders[position]] ^= flip.view(np.uint8)
            errors[:, unsettled] ^= flips
        return errors
