"""What a board says about the design that it holds."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace

import numpy as np

from majlogic.formats import sources
from majlogic.formats.stored import defaults_of_format_1
from majlogic.gen import designer
from majlogic.gen.codes import catalogue
from majlogic.gen.codes.code import Code
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.options import Options, command_words
from majlogic.gen.soft.design import noise_test_of
from majlogic.sim import models
from majlogic.sim.models.base import dtype

_GREETING = b"majlogic 1\n"
"""The start of the reply to IDENTIFY. Its number changes whenever the protocol does."""

MOST_BYTES = 512


@dataclass(frozen=True)
class Identity:
    name: str
    fingerprint: str
    source: str | None
    """The code's name in the catalogue, if it has one."""
    options: dict[str, str | int | bool]

    @classmethod
    def of(cls, design: Design) -> "Identity":
        identity = cls(
            design.code.name, fingerprint(design), _listed_name(design), design.options.written()
        )
        if len(identity.to_bytes()) > MOST_BYTES:
            return cls(design.code.name[:32], identity.fingerprint, None, {})
        return identity

    def to_bytes(self) -> bytes:
        return _GREETING + json.dumps(list(asdict(self).values()), separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Identity | None":
        """Read a reply. Return None unless it comes from gateware that speaks this protocol."""
        try:
            fields = json.loads(data[len(_GREETING) :]) if data.startswith(_GREETING) else None
        except ValueError:
            return None
        match fields:
            case [str(name), str(digest), str() | None as source, dict(options)]:
                return cls(name, digest, source, options)
        return None

    def __str__(self) -> str:
        words = [self.source or self.name, *command_words(self.options)]
        return "".join(filter(str.isprintable, " ".join(words)))

    def design(self) -> Design:
        """Make the design again. A name that the board gives is never opened as a file."""
        if self.source is None and "poly" not in self.options:
            raise InputError(
                f"the board holds {self}, which it cannot describe in full; "
                "give the CODE and the options that it was built with"
            )
        with suppress(InputError, TypeError):
            options = sources.read_options(self.options)
            code = (
                catalogue.lookup(self.source, options)
                if self.source
                else sources.load(None, options)
            )
            for meant in _meanings(code, options):
                with suppress(InputError):
                    design = replace(designer.design(code, meant), source=self.source)
                    if fingerprint(design) == self.fingerprint:
                        return design
        raise ToolError(
            f"the board holds {self} as another version of majlogic made it; flash it again"
        )


def _meanings(code: Code, options: Options) -> Iterator[Options]:
    """Give the options as they are meant today, and then as release 0.1.0 may have meant them."""
    yield options
    old = replace(options, **defaults_of_format_1(code, options, {}))
    yield (old := replace(old, optimize=options.optimize or "area"))
    if not options.form:
        yield from (replace(old, form=form) for form in designer.CHOICES["form"])
    if not options.method:
        yield from (replace(old, method=method) for method in designer.CHOICES["method"])


def fingerprint(design: Design) -> str:
    """A digest that is equal for designs of one code and shape, however they were asked for."""
    code, values = design.code, design.code.message_alphabet.values
    noise = hashlib.shake_128().digest(4 * 8 * code.k)
    draws = np.frombuffer(noise, "<u4").astype(np.int64).reshape(8, code.k)
    messages = (draws % len(values) + values.start).astype(dtype(code.message_alphabet))
    shape: tuple[object, ...] = (
        *(design.method, design.form, design.width, design.pipeline, design.optimize),
        *(design.output, design.t, design.correct, design.erasures, design.word.width),
        *(design.options.noise or 0, design.options.partition),
    )
    if design.options.soft:
        shape += (design.options.passes, design.options.weakest)
    if design.options.traceback:
        shape += (design.options.traceback,)
    # A design without these tests keeps the fingerprint that release 0.1.0 gave it.
    test = noise_test_of(design)
    if test or design.blank is not None:
        shape += (test and f"{test.false_accept:.3g}", design.blank)
    words = models.model(design).encode(messages).tolist()
    return hashlib.sha256(json.dumps([shape, words]).encode()).hexdigest()[:16]


def _listed_name(design: Design) -> str | None:
    if design.source is None:
        return None
    try:
        catalogue.lookup(design.source, design.options)
    except InputError:
        return None
    return design.source.strip().lower()
