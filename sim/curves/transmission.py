"""Sending random messages through an encoder, a channel and a decoder.

This is all that a sweep knows of a design. A design whose words are not blocks of n positions has
a subclass of `Transmission`, which `choice.py` chooses.
"""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace

import numpy as np

from majlogic.gen import designer
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.guarantee import binomial_tail
from majlogic.gen.options import Options
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.soft.guarantee import SoftGuarantee
from majlogic.sim import models
from majlogic.sim.curves.channels import Channel
from majlogic.sim.curves.tally import Tally
from majlogic.sim.models.base import dtype
from majlogic.sim.models.soft import hard_decisions

_FRAME_BITS = 2048
"""The message bits in a word, where frames have any length."""


class Transmission(ABC):
    """One design's way from message to message. A word is a codeword or a frame."""

    message_bits: int
    sent_bits: int
    """The bits on the wire for each word, with any tail or marker."""

    def __init__(self, design: Design) -> None:
        self.design = design

    @property
    def rate(self) -> float:
        return self.message_bits / self.sent_bits

    @abstractmethod
    def send(self, channel: Channel, level: float, words: int, rng: np.random.Generator) -> Tally:
        """Send so many words. The result depends on nothing but the arguments."""

    def formula(self, channel: Channel, level: float) -> float | None:
        """The word error rate that the guarantee gives, or None if it gives none."""
        return None

    def hard_design(self) -> Design | None:
        """The design for hard decisions that is measured beside this one, if any."""
        return None

    def identity(self) -> object:
        """A value that tells apart two codes of one name, as when a code file was edited."""
        return self.message_bits, self.sent_bits

    def label(self, channel: Channel) -> str:
        """The curve's name in the table and the plot."""
        return f"{self.design.code.name} {self.design.method}{self.design.word.alphabet.label}"


class BlockTransmission(Transmission):
    """The words of a block code, each decoded on its own."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        code = design.code
        if code.alphabet.signed:
            raise InputError(
                f"{code.name} is a real-number code, and the channels of `curve` carry bits; "
                "give a code of bits or of field symbols"
            )
        options = replace(design.options, output="message")
        self._model = models.model(replace(design, options=options))
        self._k, self._run_on, n = code.k, 0, code.n
        if not design.message.is_word:
            # A stream has no end, so the weak bits at a frame's end are sent but not counted.
            self._k, self._run_on = _FRAME_BITS, 4 * design.guarantee.spared
            n = self._model.encode(np.zeros((1, self._k), np.uint8)).size
        self.message_bits, self.sent_bits = self._k * code.alphabet.bits, n * code.alphabet.bits

    def send(self, channel: Channel, level: float, words: int, rng: np.random.Generator) -> Tally:
        code, taken = self.design.code, self.design.word.alphabet
        bits, symbol = code.alphabet.bits, dtype(code.alphabet)
        messages = rng.integers(1 << bits, size=(words, self._k + self._run_on), dtype=symbol)
        sent = self._model.encode(messages)
        if isinstance(taken, SoftAlphabet):
            values = channel.soft_values(sent, taken.bits, level, self.rate, rng)
            errors, decoded = sent ^ hard_decisions(values), self._model.decode(values)
        else:
            errors = hits = _pack(channel.hits((*sent.shape, bits), level, self.rate, rng))
            if channel.erases:
                errors = hits & rng.integers(1 << bits, size=hits.shape, dtype=symbol)
            erased = hits != 0 if self._takes_erasures(channel) else None
            decoded = self._model.decode(sent ^ errors, erased)

        # The data of a flagged word is not promised, so it is charged with the channel's damage.
        damage = _share_of_ones((decoded.words ^ messages)[:, : self._k], bits)
        damage[decoded.failed] = _share_of_ones(errors[decoded.failed], bits)
        return Tally.of(decoded.failed, damage)

    def formula(self, channel: Channel, level: float) -> float | None:
        # These decoders correct so much more than they guarantee that a formula would mislead.
        if isinstance(self.design.guarantee, SoftGuarantee):
            return None
        erased = self._takes_erasures(channel)
        per_bit = (channel.hit_rate if erased else channel.wrong_rate)(level, self.rate)
        per_symbol = binomial_tail(self.design.code.alphabet.bits, 0, per_bit)
        return self.design.guarantee.miss_rate(per_symbol, erased=erased)

    def hard_design(self) -> Design | None:
        if self.design.word.alphabet != self.design.code.alphabet:
            with suppress(InputError):
                return designer.design(self.design.code, Options())
        return None

    def identity(self) -> object:
        code = self.design.code
        messages = np.random.default_rng(0).integers(
            2, size=(32, code.k), dtype=dtype(code.alphabet)
        )
        return self._model.encode(messages).tobytes()

    def label(self, channel: Channel) -> str:
        design, parts = self.design, [super().label(channel)]
        if not design.word.alphabet.label:
            parts.append(f"t={design.t}")
        if not design.message.is_word:
            parts.append(f"words of {self._k} bits")
        if design.options.correct is not None:
            parts.append(f"accepts {design.correct}")
        if channel.erases and not (design.erasures or design.word.alphabet.has_unknown):
            parts.append("no erasure input")
        return ", ".join(parts)

    def _takes_erasures(self, channel: Channel) -> bool:
        return channel.erases and self.design.erasures


def _pack(bits: np.ndarray) -> np.ndarray:
    """Join the last axis into the bits of one symbol."""
    if bits.shape[-1] == 1:
        return bits[..., 0].view(np.uint8)
    packed = np.packbits(bits, axis=-1, bitorder="little")
    return packed.view(f"<u{packed.shape[-1]}")[..., 0]


def _share_of_ones(rows: np.ndarray, bits: int) -> np.ndarray:
    return np.bitwise_count(rows).sum(axis=1, dtype=np.uint32) / (rows.shape[1] * bits)
