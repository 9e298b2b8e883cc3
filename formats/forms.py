"""The forms in which a file can hold words."""

from dataclasses import dataclass
from pathlib import PurePath

from majlogic.formats.pages import Pages
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet

BYTE_FORMS = ("binary", "bytes", "ihex")
RAW_FORMS = (*BYTE_FORMS, "bits", "f32", "u8")
READ_FORMS = ("text", "hex", "memb", "coe", *RAW_FORMS)
WRITTEN_FORMS = ("text", "hex", "binary", "bits", "json")

_BY_SUFFIX = {".f32": "f32", ".u8": "u8", ".s8": "binary"}

Gain = float | str
"""A factor, or `auto` or `-auto`."""


@dataclass(frozen=True)
class FileFormat:
    """How one file holds its words."""

    form: str = "text"
    gain: Gain | None = None
    """What each value of the file is multiplied by, to give a soft value."""
    lsb_first: bool = False
    """Whether bit 0 of each byte of a binary word comes first."""
    padding_bit: int = 0
    """The bit that is written to fill a binary word's last byte."""
    low_first: bool = False
    """Whether each word is written from its last position to its first."""
    pages: Pages | None = None

    @property
    def is_raw(self) -> bool:
        """Whether the file is a run of bytes, in which no line ends a word."""
        return self.form in RAW_FORMS

    def check(self, alphabet: Alphabet) -> None:
        """Raise InputError if a file like this cannot hold positions of the alphabet."""
        if self.pages and (self.form not in BYTE_FORMS or self.low_first or alphabet.signed):
            raise InputError("--page goes with raw bytes alone, and not with --low-first or --soft")
        if not isinstance(alphabet, SoftAlphabet):
            if self.form in ("f32", "u8") or self.gain is not None:
                option = f"--from {self.form}" if self.form in ("f32", "u8") else "--gain"
                raise InputError(f"{option} is for the soft values that decode takes with --soft")
            if self.form == "bits" and alphabet != BIT:
                raise InputError(f"the form bits cannot hold {alphabet.unit}s; give binary")
        elif self.form == "bits" and self.gain is not None:
            raise InputError("--gain does not apply to hard bits; leave it out")


def input_form(given: str | None, name: str) -> str | None:
    """The form that was given or, failing that, the one that the file's name tells."""
    named = _BY_SUFFIX.get(PurePath(name).suffix.lower())
    if given not in (None, *READ_FORMS):
        raise InputError(f"read_as must be one of {', '.join(READ_FORMS)}, not {given!r}")
    if given == "binary" and named not in (None, "binary"):
        raise InputError(
            f"{name} is named as {named}, which --binary would misread; leave --binary out, "
            "or rename the file if it is not that"
        )
    return given or named
