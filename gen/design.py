"""A certified plan together with every choice that shapes its hardware."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Generic, Protocol, TypeVar

from majlogic.gen.codes.code import Code
from majlogic.gen.errors import OptionError
from majlogic.gen.guarantee import BoundedDistance, Guarantee
from majlogic.gen.interface import Framing, Interface
from majlogic.gen.options import Options
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.target import ICE40, TARGETS, Target


class Plan(Protocol):
    """How a decoder decides, as frozen data that knows no clock. The manifest gives its counts."""

    architecture: ClassVar[str]
    """The key of the decoder's line in each layer's table."""

    @property
    def method(self) -> str: ...

    @property
    def gate_count(self) -> int: ...

    @property
    def check_count(self) -> int: ...


class Composite(ABC):
    """The base of a plan that holds other designs. Each layer builds those first, by name."""

    @property
    @abstractmethod
    def parts(self) -> "Mapping[str, Design]": ...


C = TypeVar("C", bound=Code, covariant=True)
P = TypeVar("P", bound=Plan, covariant=True)


@dataclass(frozen=True, kw_only=True)
class Design(Generic[C, P]):
    """One decoder and its encoder, fully decided."""

    code: C
    plan: P
    t: int
    """The errors, wherever they lie, that the certificate shows to be corrected."""
    guarantee: Guarantee
    arguments: tuple[str, ...] = ()
    """The certificate's reasoning, with a sentence for each step."""
    form: str
    width: int = 1
    """The positions that are taken each clock, which is n in the parallel form."""
    pipeline: int = 0
    keeps_up: bool = False
    """Whether it is the variant that spends cells to take a beat on every clock."""
    correct: int
    """The most changed positions that are accepted, in each codeword of a word."""
    blank: int | None = None
    """A word with at most so many zeros is an erased sector. None if no logic tests for that."""
    options: Options
    """What the user asked for; the fields above hold what was chosen."""
    source: str | None = None
    """The name or path that the user gave for the code; None with `--poly`."""

    def __repr__(self) -> str:
        code = self.code
        shape = f"{self.method}, {self.form}, width {self.width}"
        return f"<Design {code.name}: n = {code.n}, k = {code.k}, t = {self.t}, {shape}>"

    @property
    def architecture(self) -> str:
        return self.plan.architecture

    @property
    def parts(self) -> "Mapping[str, Design]":
        """The designs inside this one, by name."""
        return self.plan.parts if isinstance(self.plan, Composite) else {}

    @property
    def target(self) -> Target:
        return TARGETS[self.options.target or ICE40.name]

    @property
    def method(self) -> str:
        return self.plan.method

    @property
    def optimize(self) -> str:
        return self.options.optimize or "area"

    @property
    def output(self) -> str:
        return self.options.output

    @property
    def erasures(self) -> bool:
        return self.options.erasures

    @property
    def goes_past_t(self) -> bool:
        """Whether a result of more than t changes is accepted."""
        return self.correct > self.t

    @property
    def framed(self) -> bool:
        return self.options.framed

    @property
    def message(self) -> Framing:
        """The framing of the messages that the encoder takes."""
        lanes = self.code.k if self.form == "parallel" else self.width
        shortest = 1 if self.options.variable else None
        return Framing(
            self.code.k, lanes, self.code.message_alphabet, shortest, self.code.lsb_first
        )

    @property
    def codeword(self) -> Framing:
        """The framing of the codewords that the encoder gives."""
        code = self.code
        shortest = code.n - code.k + 1 if self.options.variable else None
        return Framing(
            code.n, self.width, code.alphabet, shortest, code.lsb_first, code.padding_bit
        )

    @property
    def word(self) -> Framing:
        """The framing of what the decoder takes: a codeword's positions, or their soft values."""
        soft = self.options.soft
        return replace(self.codeword, alphabet=SoftAlphabet(soft)) if soft else self.codeword

    @property
    def result(self) -> Framing:
        """The framing of what the decoder gives."""
        return self.codeword if self.output == "codeword" else self.message

    @property
    def count_width(self) -> int:
        """The width of the `errors` port."""
        return max(1, self.correct * self.guarantee.codewords, self.blank or 0).bit_length()

    @property
    def ragged(self) -> bool:
        """Whether `tkeep` can make a frame's last beat more or less full than a whole word's."""
        finest = 8 if self.code.alphabet.bits == 1 else 1
        return self.options.variable and self.options.ports == "axi" and self.width > finest

    @property
    def encoder_interface(self) -> Interface:
        return Interface(self.message, self.codeword, ragged=self.ragged)

    @property
    def decoder_interface(self) -> Interface:
        syndrome = (self.code.n - self.code.k) * self.options.syndrome
        return Interface(
            self.word, self.result, self.erasures, self.count_width, syndrome, ragged=self.ragged
        )

    @property
    def unproved(self) -> str | None:
        """Why the prover does not take this design, if it does not."""
        return None

    @property
    def stem(self) -> str:
        """The identifier that the names of modules and files begin with."""
        if self.options.name:
            return self.options.name
        stem = re.sub(r"[^a-z0-9]+", "_", self.code.name.lower()).strip("_")
        return stem if stem[:1].isalpha() else f"code_{stem}".rstrip("_")


def accepted_changes(options: Options, t: int, code: Code) -> int:
    """The value of `--correct`, which is t unless the user asks for less."""
    if options.correct is None:
        return t
    if options.correct > t:
        raise OptionError(f"--correct must be 0 to {t} for {code.name}, not {options.correct}")
    return options.correct


def bounded_distance(correct: int, t: int, code: Code, options: Options) -> BoundedDistance:
    """The usual guarantee: t errors are corrected, and at most `correct` changes accepted."""
    return BoundedDistance(n=code.n, reach=t, accepted=2 * correct, erasures=options.erasures)
