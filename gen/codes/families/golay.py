"""The perfect Golay code and its extension."""

from dataclasses import replace

from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.options import Options

GENERATOR = 0xC75

PERFECT = (
    "The code is perfect: every word lies within 3 of a codeword, so nothing is flagged and 4 "
    "errors come out as another codeword. --extend adds the bit that flags them."
)


def golay(name: str, options: Options | None = None, generator: int = GENERATOR) -> BinaryCode:
    return cyclic_code(
        name,
        23,
        generator,
        title="Golay code",
        notes=(PERFECT,),
        distance=7,
        methods=("scr", "threshold"),
    )


def _extended_golay(name: str, options: Options) -> BinaryCode:
    return replace(
        golay("golay-23-12").extended(),
        name=name,
        title="Extended Golay code",
        notes=("The last bit makes the parity even, so every word with 4 errors is flagged.",),
    )


_FAMILIES = (
    Family("golay", "Golay", lambda: (Member(23, 12, golay), Member(24, 12, _extended_golay))),
)

_LISTED = ("golay-23-12", "golay-24-12")

SECTION = Section(_FAMILIES, _LISTED)
