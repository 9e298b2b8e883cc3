"""Sending frames through a whole link."""

from dataclasses import replace

import numpy as np

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.sim import models
from majlogic.sim.curves.channels import Channel
from majlogic.sim.curves.tally import Tally
from majlogic.sim.curves.transmission import Transmission
from majlogic.sim.models.base import dtype
from majlogic.sim.models.link import StreamModel


class LinkTransmission(Transmission):
    """Frames go back to back, after one that is not counted. A frame that is missed has failed."""

    def __init__(self, design: Design[LinkCode, LinkPlan]) -> None:
        super().__init__(design)
        code, block = design.code, design.plan.block
        self.message_bits, self.sent_bits = code.k * code.message_alphabet.bits, code.n
        block = replace(block, options=replace(block.options, output="message"))
        plan = replace(design.plan, block=block)
        self._model = StreamModel(replace(design, plan=plan), models.model(block))

    def send(self, channel: Channel, level: float, words: int, rng: np.random.Generator) -> Tally:
        plan, code = self._model.plan, self._model.plan.code
        alphabet = code.message_alphabet
        messages = rng.integers(1 << alphabet.bits, size=(words + 1, code.k), dtype=dtype(alphabet))
        sender = self._model.transmitter()
        sent = np.concatenate([*sender.push(messages), sender.send(code.marker_bits)])
        if plan.soft:
            values = channel.soft_values(sent, plan.soft, level, self.rate, rng)
        else:
            hits = channel.hits(sent.shape, level, self.rate, rng)
            values = sent ^ (
                hits & rng.integers(2, size=len(hits), dtype=bool) if channel.erases else hits
            )
        found = self._model.receiver().push(values, ends=True)

        period = code.marker_length + code.codeword_bits
        numbers = np.rint((found.starts - code.marker_length) / period).astype(int).clip(0, words)
        # Nothing is known of a frame that is missed or flagged, so half of its bits count as wrong.
        failed, damage = np.ones(words + 1, bool), np.zeros(words + 1)
        good = ~found.failed
        wrong = np.bitwise_count(found.words[good] ^ messages[numbers[good]]).sum(axis=1)
        failed[numbers[good]] = False
        np.maximum.at(damage, numbers[good], wrong / self.message_bits)
        damage[failed] = 0.5
        return Tally.of(failed[1:], damage[1:])

    def identity(self) -> object:
        code = self.design.code
        messages = np.random.default_rng(0).integers(2, size=(4, code.k))
        return self._model.encode(messages.astype(dtype(code.message_alphabet))).tobytes()

    def label(self, channel: Channel) -> str:
        name = self.design.code.name
        name += "" if name.endswith("link") else " link"
        return name + self.design.word.alphabet.label
