"""Feed-forward convolutional codes of rate 1/n, with puncturing and a choice of tail."""

import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, count
from typing import ClassVar, Self

import numpy as np

from majlogic.gen import limits
from majlogic.gen.codes.code import Code
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

OUTPUTS = range(2, 5)
CONSTRAINT_LENGTHS = range(3, 10)

_LONGEST_PATTERN = 256


@dataclass(frozen=True, kw_only=True)
class ConvolutionalCode(Code):
    """A shift register, and a generator for each bit that is made from it.

    Each message bit is one step of the trellis. The register holds that bit on top of the state,
    which is the `memory` bits before it. Without `data_bits` a frame has any length, and `n` and
    `k` are those of a nominal frame, for which the timing is stated.
    """

    kind: ClassVar[str] = "convolutional"
    options = frozenset({"puncture", "tail", "data_bits", "lsb_first"})

    generators: tuple[int, ...]
    """The taps of each output, in the order sent. The top bit of the register is the newest."""
    inverted: tuple[bool, ...]
    puncture: str = "1"
    """A pattern that repeats over the encoder's output from its first bit. 1 is sent."""
    tail: str = "none"
    data_bits: int | None = None
    nominal_bits: int = 120

    @property
    def outputs(self) -> int:
        return len(self.generators)

    @property
    def constraint_length(self) -> int:
        return max(self.generators).bit_length()

    @property
    def memory(self) -> int:
        return self.constraint_length - 1

    @property
    def states(self) -> int:
        return 1 << self.memory

    @property
    def tail_bits(self) -> int:
        """The steps that follow the message in a frame."""
        return self.memory if self.tail == "zero" else 0

    @cached_property
    def sent(self) -> tuple[tuple[bool, ...], ...]:
        """Which outputs are sent, for each step of one period of the puncturing."""
        pattern = self.puncture[: (self.puncture * 2).index(self.puncture, 1)]
        marks = np.resize([mark == "1" for mark in pattern], math.lcm(len(pattern), self.outputs))
        return tuple(map(tuple, marks.reshape(-1, self.outputs).tolist()))

    @property
    def is_punctured(self) -> bool:
        return "0" in self.puncture

    @property
    def rate(self) -> Fraction:
        """Message bits for each bit sent, leaving out the tail."""
        return Fraction(len(self.sent), self._sent_before[-1])

    @property
    def k(self) -> int:
        return self.data_bits or self.nominal_bits

    @property
    def n(self) -> int:
        return self.word_length(self.k)

    @cached_property
    def _sent_before(self) -> list[int]:
        return list(accumulate(map(sum, self.sent), initial=0))

    def sent_in(self, steps: int) -> int:
        """How many bits the first steps of a frame send."""
        periods, phase = divmod(steps, len(self.sent))
        return periods * self._sent_before[-1] + self._sent_before[phase]

    def steps_in(self, length: int) -> int:
        """How many whole steps the first `length` bits of a frame hold."""
        periods, rest = divmod(length, self._sent_before[-1])
        phase = next(phase for phase in count() if self._sent_before[phase + 1] > rest)
        return periods * len(self.sent) + phase

    def word_length(self, message_bits: int) -> int:
        return self.sent_in(message_bits + self.tail_bits)

    def message_length(self, length: int) -> int:
        """The bits that a decoder gives for a word. A word of an impossible length gets some."""
        return max(self.steps_in(length - 1) + 1 - self.tail_bits, 1)

    def without_padding(self, length: int, unit: int) -> int:
        """The length of a word that came padded to a multiple of `unit` positions.

        It is the longest that is possible, but in bytes, one whose message is whole bytes is
        preferred, since no other can have been encoded from bytes.
        """
        most = self.steps_in(length)
        whole_bytes = self.sent_in(max(most - (most - self.tail_bits) % 8, 0))
        return whole_bytes if unit == 8 and whole_bytes > length - unit else self.sent_in(most)

    def sent_marks(self, first: int, steps: int) -> np.ndarray:
        """A row for each of these steps of a frame, which is true at the outputs that are sent."""
        period = np.roll(self.sent, -(first % len(self.sent)), axis=0)
        return np.tile(period, (steps // len(period) + 1, 1))[:steps]

    @cached_property
    def labels(self) -> np.ndarray:
        """A row for each value of the register, with the outputs before any inversion."""
        taps = np.arange(2 * self.states)[:, None] & self.generators
        return (np.bitwise_count(taps) & 1).astype(np.uint8)

    def convolve(self, bits: np.ndarray) -> np.ndarray:
        """Every output of each step, where the last axis has `memory` earlier bits first."""
        steps = bits.shape[-1] - self.memory
        outputs = np.empty((self.outputs, *bits.shape[:-1], steps), np.uint8)
        for output, generator, inverted in zip(
            outputs, self.generators, self.inverted, strict=True
        ):
            output[:] = inverted
            for tap in range(self.constraint_length):
                if generator >> tap & 1:
                    output ^= bits[..., tap : tap + steps]
        return np.moveaxis(outputs, 0, -1)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        """The word on the wire for each frame. The frames lie along the last axis."""
        messages = np.asarray(messages, np.uint8)
        zeros = np.zeros((*messages.shape[:-1], self.memory), np.uint8)
        start = messages[..., -self.memory :] if self.tail == "biting" else zeros
        outputs = self.convolve(np.concatenate([start, messages, zeros[..., : self.tail_bits]], -1))
        return outputs[..., self.sent_marks(0, outputs.shape[-2])]

    def adjusted(self, options: Options) -> Self:
        code = replace(
            self,
            puncture=self.puncture if options.puncture is None else options.puncture,
            tail=options.tail or self.tail,
            data_bits=options.data_bits or self.data_bits,
            lsb_first=options.lsb_first or self.lsb_first,
        )
        code._check_puncturing()
        return code

    def _check_puncturing(self) -> None:
        pattern = self.puncture
        if not (
            isinstance(pattern, str) and re.fullmatch(f"[01]{{1,{_LONGEST_PATTERN}}}", pattern)
        ):
            raise InputError(
                f"--puncture must be 1 to {_LONGEST_PATTERN} digits of 0 and 1, such as '110110', "
                f"not {repr(pattern)[:40]}"
            )
        if not all(map(any, self.sent)):
            raise InputError(
                f"--puncture {pattern} sends nothing for some message bits of {self.name}, so a "
                f"frame's length would not tell its message's; keep one of each {self.outputs} bits"
            )
        if self.rate == 1:
            raise InputError(
                f"--puncture {pattern} leaves {self.name} one bit for each message bit, so it "
                "could correct nothing"
            )

    def check_tail(self) -> None:
        """Raise InputError if a tail-biting frame has no length, or one that does not fit."""
        if self.tail != "biting":
            return
        if self.data_bits is None:
            raise InputError(
                f"{self.name} with --tail biting needs --data-bits K, the message bits in a frame"
            )
        if not self.memory <= self.data_bits <= limits.LENGTH:
            raise InputError(
                f"--data-bits must be {self.memory} to {limits.LENGTH} for {self.name} with "
                f"--tail biting, not {self.data_bits}"
            )
