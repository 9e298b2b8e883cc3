"""The golden model of layered min-sum. Its values stand still, and the checks move over them."""

from collections import deque

import numpy as np

from majlogic.gen.decoders.min_sum.plan import MinSumDesign
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.sim.models import soft
from majlogic.sim.models.base import Decoded
from majlogic.sim.models.binary import BinaryModel


class MinSumModel(BinaryModel):
    def __init__(self, design: MinSumDesign) -> None:
        super().__init__(design)
        plan = self._plan = design.plan
        self._top = (1 << plan.value_bits - 1) - 1
        self._type: type[np.signedinteger] = np.int8 if plan.value_bits < 8 else np.int16
        """The narrowest type that holds a value plus a message, since narrower is faster."""
        weights = sorted(set(map(len, plan.taps)))
        groups = [np.array([taps for taps in plan.taps if len(taps) == w]) for w in weights]
        self._steps = [
            [(taps - step) % plan.length for taps in groups] for step in range(plan.length)
        ]
        """For each step, the positions of its checks: an array for the checks of each weight."""

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        found, passes = self._settle(words)
        failed = passes > 0
        failed[failed] = self._is_no_codeword(found[failed])
        messages, codewords = found[:, : self._code.k], found ^ self._mask
        return soft.answers(
            self.design, words, codewords=codewords, messages=messages, failed=failed
        )

    def passes(self, words: np.ndarray) -> np.ndarray:
        """How many passes each word takes."""
        return self._settle(words)[1]

    def _is_no_codeword(self, words: np.ndarray) -> np.ndarray:
        return np.asarray((self._codewords(words[:, : self._code.k]) != words).any(axis=1))

    def _settle(self, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each word's last hard decisions, less the mask, and its number of passes."""
        plan, n = self._plan, self._code.n
        found, passes = soft.hard_decisions(words) ^ self._mask, np.zeros(len(words), int)
        going = np.flatnonzero(self._is_no_codeword(found))
        values = self._load(words[going])
        under_way: deque[tuple[np.ndarray, np.ndarray]] = deque()
        for _ in range(plan.passes):
            if not len(going):
                break
            unsatisfied = self._pass(values, under_way)
            found[going] = soft.hard_decisions(values[:n][::-1].T)
            passes[going] += 1
            going, values = going[unsatisfied], values.compress(unsatisfied, axis=-1)
            under_way = deque((at, sent.compress(unsatisfied, axis=-1)) for at, sent in under_way)
        return found, passes

    def _load(self, words: np.ndarray) -> np.ndarray:
        """The ring's values: a row for each position, and a column for each word."""
        sent = np.ascontiguousarray(words.astype(np.int8).T)
        sizes = SoftAlphabet(self._plan.soft_bits).magnitudes(sent).astype(self._type)
        signs = -(soft.hard_decisions(sent) ^ self._mask[:, None]).astype(self._type)
        # The positions that shortening leaves out are sure zeros.
        values = np.full((self._plan.length, len(words)), self._top, self._type)
        values[: self._code.n] = (sizes * (1 << self._plan.input_shift) ^ signs)[::-1]
        return values

    def _pass(
        self, values: np.ndarray, under_way: deque[tuple[np.ndarray, np.ndarray]]
    ) -> np.ndarray:
        """Update the values, and tell for each word whether a watched check did not hold."""
        unsatisfied, watched = np.zeros(values.shape[1], bool), self._plan.watched
        top = np.full(values.shape[1], self._top, self._type)
        for step, groups in enumerate(self._steps):
            for positions in groups:
                messages, odd = self._check(values[positions])
                under_way.append((positions, messages))
                if step in watched:
                    unsatisfied |= odd.any(axis=(0, 1))
            while len(under_way) > self._plan.delay * len(groups):
                positions, messages = under_way.popleft()
                values[positions] = np.maximum(np.minimum(values[positions] + messages, top), ~top)
        return unsatisfied

    def _check(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The messages of checks whose values lie along axis 1, and -1 for each that is odd."""
        signs = -(values < 0).astype(self._type)
        sizes = (values ^ signs) >> self._plan.shift
        least = sizes.min(axis=1, keepdims=True)
        is_least = (sizes == least).astype(self._type)
        above = (sizes | is_least * self._top).min(axis=1, keepdims=True)
        alone = is_least.sum(axis=1, keepdims=True, dtype=self._type) == 1
        others = least + is_least * ((above - least) * alone)
        odd = np.bitwise_xor.reduce(signs, axis=1, keepdims=True)
        negative = signs ^ odd
        return (others ^ negative) - negative, odd
