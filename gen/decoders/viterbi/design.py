"""The ports of a Viterbi design, and what it is sure to do."""

from dataclasses import dataclass

import numpy as np

from majlogic.gen.codes.code import BIT
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.plan import COUNT_BITS, ViterbiPlan
from majlogic.gen.design import Design
from majlogic.gen.guarantee import BoundedDistance
from majlogic.gen.interface import AnyLength, Framing
from majlogic.gen.soft.guarantee import GeneralizedDistance
from majlogic.gen.wording import counted


@dataclass(frozen=True, kw_only=True, repr=False)
class ViterbiDesign(Design[ConvolutionalCode, ViterbiPlan]):
    """Its cores are always framed, and a message crosses their ports a bit at a time."""

    @property
    def framed(self) -> bool:
        return True

    @property
    def message(self) -> Framing:
        return self._framing(self.code.k, 1)

    @property
    def codeword(self) -> Framing:
        return self._framing(self.code.n, self.width)

    @property
    def count_width(self) -> int:
        return COUNT_BITS

    @property
    def ragged(self) -> bool:
        return self.options.ports == "axi" and not self.code.data_bits

    def _framing(self, length: int, lanes: int) -> Framing:
        return (Framing if self.code.data_bits else AnyLength)(length, lanes, BIT)


@dataclass(frozen=True, kw_only=True)
class NearestPath(GeneralizedDistance):
    """Any `reach` errors in a frame are corrected, however long it is.

    Without a tail, that leaves out the frame's last `unguarded` message bits. The patterns that are
    drawn then spare the `spared` positions that those bits send, so that the whole result is right.
    """

    otherwise = (
        "It corrects most frames with far more errors too, at a rate that `curve` measures. "
        "`failed` is low for a wrong result, unless there is a test for noise that rejects it."
    )

    free_distance: int
    traceback: int
    unguarded: int = 0

    def stated(self) -> dict[str, int]:
        return super().stated() | {"free_distance": self.free_distance, "traceback": self.traceback}

    def sentence(self, unit: str) -> str:
        sentence = f"Corrects any {counted(self.reach, 'error')} in a frame"
        if self.unguarded:
            sentence += f", in all but its last {counted(self.unguarded, 'message bit')}"
        if self.noise_test:
            return f"{sentence}; {self._accepts()}."
        return f"{sentence}; gives the nearest path that it finds, however far that is."

    @property
    def _guarded(self) -> BoundedDistance:
        return BoundedDistance(n=self.n - self.spared, reach=self.reach, accepted=self.accepted)

    def draw(
        self, sizes: np.ndarray, erasures: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        wrong, erased = self._guarded.draw(sizes, erasures, rng)
        return self._widen(wrong), self._widen(erased)

    def patterns(self, most: int) -> tuple[np.ndarray, int]:
        patterns, size = self._guarded.patterns(most)
        return self._widen(patterns), size

    def miss_rate(self, chance: float, *, erased: bool) -> float:
        missed = self._guarded.miss_rate(chance, erased=erased)
        return missed + (1 - missed) * (1 - (1 - chance) ** self.spared)

    def covers(self, agreements: np.ndarray) -> np.ndarray:
        is_clean = (agreements[:, self.n - self.spared :] > 0).all(axis=1)
        return super().covers(agreements) & is_clean

    def _widen(self, rows: np.ndarray) -> np.ndarray:
        return np.pad(rows, ((0, 0), (0, self.spared)))
