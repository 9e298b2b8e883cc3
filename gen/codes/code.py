"""What every kind of code has."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from majlogic.gen.options import Options


@dataclass(frozen=True)
class Alphabet:
    """What one position holds: a bit, a field symbol, or a signed sample."""

    c_name: ClassVar[str] = "word"
    """What the C model calls the type of a position that the decoder takes."""
    has_unknown: ClassVar[bool] = False
    """Whether one of its values says that nothing is known, so that erasures need no marks."""

    bits: int
    signed: bool = False

    @property
    def values(self) -> range:
        lowest = -(1 << self.bits - 1) if self.signed else 0
        return range(lowest, lowest + (1 << self.bits))

    @property
    def unit(self) -> str:
        """What one position is called."""
        return "sample" if self.signed else "bit" if self.bits == 1 else "symbol"

    @property
    def description(self) -> str:
        """What a datasheet must add about the decoder's input."""
        return ""

    @property
    def label(self) -> str:
        """What the name of a curve must add about the decoder's input."""
        return ""

    def at_full_strength(self, words: np.ndarray) -> np.ndarray:
        """What a decoder of this alphabet takes for words of the wire that arrive without doubt."""
        return words


BIT = Alphabet(1)


@dataclass(frozen=True, kw_only=True)
class Code(ABC):
    """What is on the wire: k message positions become n word positions."""

    kind: ClassVar[str]
    """What manifests and certificates call codes of this class."""
    options: ClassVar[frozenset[str]]
    """The design options that shape codes of this class."""

    name: str
    title: str = ""
    notes: tuple[str, ...] = ()
    """Sentences for `show`: the source, what is on the wire, what is left to the user."""
    defaults: tuple[tuple[str, int | str], ...] = ()
    """Design options that a standard implies, and their values where the user gives none."""
    lsb_first: bool = False
    """Whether bit 0 of each raw byte is sent first, where a position is a bit."""
    padding_bit: int = 0
    """The bit that fills a codeword's last raw byte, and the start of a frame that is short."""

    @property
    @abstractmethod
    def n(self) -> int: ...

    @property
    @abstractmethod
    def k(self) -> int: ...

    @property
    def alphabet(self) -> Alphabet:
        return BIT

    @property
    def message_alphabet(self) -> Alphabet:
        return self.alphabet

    @property
    def filler(self) -> int:
        """The value of each leading position that a short frame leaves out."""
        return self.alphabet.values[-1] if self.padding_bit else 0

    def with_wire_note(self, wire: str) -> Self:
        """Replace a preset's note on what is sent, once options have changed the word."""
        notes = (f"On the wire: {wire}." if n.startswith("On the wire:") else n for n in self.notes)
        return replace(self, notes=tuple(notes))

    def adjusted(self, options: Options) -> Self:
        """The code as the options alter it, such as by shortening."""
        return self
