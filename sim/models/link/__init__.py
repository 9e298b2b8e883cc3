"""The golden model of a link."""

from collections.abc import Mapping

import numpy as np

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.sim.models.base import Decoded, Model
from majlogic.sim.models.link.stages import invert, key
from majlogic.sim.models.link.streams import Receiver, Transmitter


class RandomisedModel(Model):
    """A link that has only a randomiser, and so keeps the words of its block code."""

    def __init__(self, design: Design[LinkCode, LinkPlan], block: Model) -> None:
        super().__init__(design)
        self._block, self._key = block, key(design.code)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        words = self._block.encode(messages)
        return words ^ self._key[: words.shape[1]]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        plain = invert(words, self._key[: words.shape[1]], self.design.word.alphabet)
        return self._block.decode(plain, erased)


class StreamModel(Model):
    """A link that is one stream. It is given as one row, and taken as any rows in turn."""

    def __init__(self, design: Design[LinkCode, LinkPlan], block: Model) -> None:
        super().__init__(design)
        self.plan, self._block = design.plan, block

    def transmitter(self) -> Transmitter:
        return Transmitter(self.plan.code, self._block)

    def receiver(self) -> Receiver:
        return Receiver(self.plan, self._block)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return np.concatenate([np.zeros(0, np.uint8), *self.transmitter().push(messages)])[None]

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        return self.receiver().push(np.ravel(words), ends=True)

    def pad(self, values: np.ndarray, lanes: int) -> np.ndarray:
        """The stream, and then whole beats of values that push its last frame out of the cores."""
        count = self.plan.flush + -(len(values) + self.plan.flush) % lanes
        receiver = self.receiver()
        receiver.push(values, ends=True)
        return np.concatenate([values, receiver.idle(count).astype(values.dtype)])


def link_model(design: Design[LinkCode, LinkPlan], parts: Mapping[str, Model]) -> Model:
    return (StreamModel if design.code.is_stream else RandomisedModel)(design, parts["block"])
