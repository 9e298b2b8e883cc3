"""A block code inside a link: a randomiser, a marker, differential and convolutional coding."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil
from typing import Any, ClassVar

import numpy as np

from majlogic.gen.algebra import bits, poly
from majlogic.gen.codes import catalogue
from majlogic.gen.codes.code import BIT, Alphabet, Code
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.errors import OptionError
from majlogic.gen.options import Options, flag

LINK_OPTIONS = ("randomiser", "marker", "marker_errors", "differential", "convolutional")


@dataclass(frozen=True)
class Randomiser:
    """The sequence that starts with the bits of `seed` and obeys the recurrence of `polynomial`."""

    polynomial: int
    seed: int

    @property
    def degree(self) -> int:
        return poly.degree(self.polynomial)

    def taps(self, count: int) -> list[int]:
        """For each bit of the sequence, which of the first `degree` bits it is the sum of."""
        found = [1]
        while len(found) < count:
            shifted = found[-1] << 1
            found.append(shifted ^ self.polynomial if shifted >> self.degree else shifted)
        return found

    def sequence(self, count: int) -> np.ndarray:
        start = bits.reverse(self.seed, self.degree)
        return np.array([bits.parity(taps & start) for taps in self.taps(count)], np.uint8)

    def __str__(self) -> str:
        return f"{self.polynomial:#x}:{self.seed:#x}"


CCSDS_RANDOMISER = Randomiser(0x1A9, 0xFF)


@dataclass(frozen=True, kw_only=True)
class LinkCode(Code):
    """The sender applies the fields in their order here.

    A link with more than a randomiser is one endless stream of bits, and `n` is then the bits sent
    for each frame, rounded up. Otherwise its words are as long as the block code's.
    """

    kind: ClassVar[str] = "link"
    options = frozenset(LINK_OPTIONS)

    block: Code
    randomiser: Randomiser | None = None
    marker: str = ""
    """Hexadecimal digits."""
    differential: bool = False
    convolutional: ConvolutionalCode | None = None

    @property
    def is_stream(self) -> bool:
        return bool(self.marker or self.differential or self.convolutional)

    @property
    def is_transparent(self) -> bool:
        """Whether inverting every symbol just inverts every bit that any inner code carries."""
        generators = self.convolutional.generators if self.convolutional else ()
        return all(map(bits.parity, generators))

    @property
    def shows_polarity(self) -> bool:
        """Whether a receiver can tell that the stream is inverted."""
        return not (self.differential and self.is_transparent)

    @property
    def marker_bits(self) -> np.ndarray:
        return np.array([int(d, 16) >> 3 - b & 1 for d in self.marker for b in range(4)], np.uint8)

    @property
    def marker_length(self) -> int:
        return 4 * len(self.marker)

    @property
    def codeword_bits(self) -> int:
        return self.block.n * self.block.alphabet.bits

    @property
    def sent_bits(self) -> Fraction:
        """The bits on the wire for each frame, with its marker."""
        rate = self.convolutional.rate if self.convolutional else Fraction(1)
        return (self.marker_length + self.codeword_bits) / rate

    @property
    def n(self) -> int:
        return ceil(self.sent_bits) if self.is_stream else self.block.n

    @property
    def k(self) -> int:
        return self.block.k

    @property
    def alphabet(self) -> Alphabet:
        return BIT if self.is_stream else self.block.alphabet

    @property
    def message_alphabet(self) -> Alphabet:
        return self.block.message_alphabet

    def around(self, block: Code) -> "LinkCode":
        """The same link round the block code as its own options have shaped it."""
        kept = [note for note in block.notes if not note.startswith("Left to you")]
        stages = [
            self.randomiser and f"adds the sequence {self.randomiser} to each codeword",
            self.marker and f"puts the marker {self.marker.upper()} before each codeword",
            self.differential and "sends a 1 as a change",
            self.convolutional and f"encodes the whole stream with {_label(self.convolutional)}",
        ]
        if steps := ", then ".join(stage for stage in stages if stage):
            kept.append(f"The link {steps}.")
        shared = {
            name: getattr(block, name) for name in ("name", "title", "lsb_first", "padding_bit")
        }
        return replace(self, block=block, notes=tuple(kept), **shared)


def with_link(code: Code, options: Options) -> Code:
    """Put the code inside a link, if the options or its own defaults ask for one."""
    asked: dict[str, Any] = dict(code.defaults) | options.given()
    if isinstance(code, LinkCode) or not asked.keys() & LINK_OPTIONS:
        return code
    if code.alphabet.signed:
        first = next(name for name in asked if name in LINK_OPTIONS)
        raise OptionError(f"{flag(first)} does not apply to {code.name}; leave it out")
    randomiser, marker, name = (
        None if asked.get(option) == "none" else asked.get(option)
        for option in ("randomiser", "marker", "convolutional")
    )
    if "marker_errors" in asked and not marker:
        raise OptionError("--marker-errors needs --marker")
    defaults = tuple(pair for pair in code.defaults if pair[0] not in (*LINK_OPTIONS, "puncture"))
    return LinkCode(
        name=code.name,
        defaults=tuple(pair for pair in code.defaults if pair[0] == "marker_errors"),
        block=replace(code, defaults=defaults),
        randomiser=_randomiser(randomiser) if randomiser else None,
        marker=marker.removeprefix("0x") if marker else "",
        differential=bool(asked.get("differential")),
        convolutional=_convolutional(name, asked.get("puncture")) if name else None,
    )


def _randomiser(text: str) -> Randomiser:
    if text == "ccsds":
        return CCSDS_RANDOMISER
    return Randomiser(*(int(number, 16) for number in text.split(":")))


def _convolutional(name: str, puncture: str | None) -> ConvolutionalCode:
    code = catalogue.lookup(name)
    if not isinstance(code, ConvolutionalCode):
        raise OptionError(
            f"--convolutional must be a code such as ccsds-conv or conv-171-133, not {code.name}"
        )
    # In a link the code runs without end, whatever its standard does at the end of a frame.
    endless = replace(code, tail="none", data_bits=None, defaults=())
    return endless.adjusted(Options(puncture=puncture))


def _label(code: ConvolutionalCode) -> str:
    return f"{code.name} at rate {code.rate}"
