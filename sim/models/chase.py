"""The golden model of Chase's second algorithm, round the model of its hard decoder."""

from collections.abc import Mapping

import numpy as np

from majlogic.gen.decoders.chase.plan import ChaseDesign
from majlogic.sim.models.base import Decoded, Model
from majlogic.sim.models.binary import BinaryModel
from majlogic.sim.models.soft import answers, clip, hard_decisions


class ChaseModel(BinaryModel):
    def __init__(self, design: ChaseDesign, parts: Mapping[str, Model]) -> None:
        super().__init__(design)
        self._hard = parts["hard"]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        plan, rows = self.design.plan, np.arange(len(words))[:, None]
        signs, magnitudes = hard_decisions(words), abs(clip(self.design, words))
        weakest = magnitudes.argsort(axis=1, kind="stable")[:, : plan.weakest]
        unreached = np.iinfo(np.int64).max
        least = np.full(len(words), unreached)
        messages = np.zeros((len(words), self._code.k), np.uint8)
        for number in range(plan.trials):
            gray = number ^ number >> 1
            ranks = [rank for at, each in enumerate(plan.groups) if gray >> at & 1 for rank in each]
            trial = signs.copy()
            trial[rows, weakest[:, ranks]] ^= 1
            if plan.by_parity:
                odd = np.bitwise_xor.reduce(trial ^ self._mask, axis=1, keepdims=True)
                trial[rows, weakest[:, :1]] ^= odd ^ plan.hard.t % 2
            found = self._hard.decode(trial)
            metrics = (magnitudes * (self.encode(found.words) != signs)).sum(axis=1)
            better = ~found.failed & (metrics < least)
            least[better], messages[better] = metrics[better], found.words[better]
        return answers(
            self.design,
            words,
            codewords=self.encode(messages),
            messages=messages,
            failed=least == unreached,
        )
