"""Finding a code by its name."""

import difflib
import re
from functools import cache
from typing import Any

from majlogic.gen.codes.code import Code
from majlogic.gen.codes.families import (
    bch,
    concatenated,
    convolutional,
    cyclic,
    difference_set,
    doubly_transitive,
    finite_geometry,
    golay,
    ldpc,
    maximum_length,
    memory,
    ols,
    real_reed_muller,
    reed_muller,
    reed_solomon,
    standards,
)
from majlogic.gen.codes.family import Builder, Family, Member, Section
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

SECTIONS: tuple[Section, ...] = (
    bch.SECTION,
    concatenated.SECTION,
    convolutional.SECTION,
    cyclic.SECTION,
    difference_set.SECTION,
    doubly_transitive.SECTION,
    finite_geometry.SECTION,
    golay.SECTION,
    ldpc.SECTION,
    maximum_length.SECTION,
    memory.SECTION,
    ols.SECTION,
    real_reed_muller.SECTION,
    reed_muller.SECTION,
    reed_solomon.SECTION,
    standards.SECTION,
)

FAMILIES: dict[str, Family] = {f.prefix: f for section in SECTIONS for f in section.families}
PRESETS: dict[str, Builder] = {k: v for section in SECTIONS for k, v in section.presets.items()}

USUAL = (
    "secded-39-32", "secded-72-64", "dected-79-64", "hamming-7-4", "bch-15-7", "golay-24-12",
    "ds-73-45", "ds-273-191", "rs-255-239", "rs-255-223",
)  # fmt: skip
"""The codes to start from when no standard sets one."""

EXAMPLE_OPTIONS: dict[str, dict[str, Any]] = {"lte-tbcc": {"data_bits": 40}}
"""What a preset is listed with, if it needs an option that its standard leaves open."""


def lookup(name: str, options: Options | None = None) -> Code:
    """The code of that name, in any letter case.

    The error for an unknown name gives the nearest.
    """
    options = options or Options()
    wanted = name.strip().lower().replace("_", "-")
    if wanted in PRESETS:
        return PRESETS[wanted](wanted, options)
    prefix, _, size = wanted.partition("-")
    if prefix not in FAMILIES:
        raise InputError(_unknown(name, wanted))
    family = FAMILIES[prefix]
    if family.of_name:
        return family.of_name(wanted)
    if family.of_size and (sized := re.fullmatch(r"([1-9][0-9]{0,8})-(0|[1-9][0-9]{0,8})", size)):
        return family.of_size(int(sized[1]), int(sized[2]), wanted, options)
    members = _members(prefix)
    if wanted in members:
        return members[wanted].build(wanted, options)

    n, k = [*map(int, re.findall(r"\d{1,9}", size)), 0, 0][:2]
    ranked = sorted(members, key=lambda m: (abs(members[m].n - n), abs(members[m].k - k)))
    nearest = [m for m in ranked[:3] if members[m].n == members[ranked[0]].n]
    article = "an" if family.title[0].lower() in "aio" or family.title[:2] == "ex" else "a"
    verb = "is" if len(nearest) == 1 else "are"
    rule = f" ({family.rule})" if family.rule else ""
    advice = family.advice(n, k) or f"the nearest {verb} {', '.join(nearest)}"
    raise InputError(f"{name} is not {article} {family.title} code{rule}; {advice}")


@cache
def _members(prefix: str) -> dict[str, Member]:
    family = FAMILIES[prefix]
    return {family.name(member): member for member in family.members()}


def _unknown(name: str, wanted: str) -> str:
    prefix, dash, size = wanted.partition("-")
    close = difflib.get_close_matches(wanted, PRESETS, n=2, cutoff=0.7)
    close += [p + dash + size for p in difflib.get_close_matches(prefix, FAMILIES, n=1)]
    hint = f" (did you mean {' or '.join(close)}?)" if close else ""
    return (
        f"{name[:100]!r} is not a known code{hint}; give a name that `majlogic list` shows, "
        f"a family-n-k of {', '.join(sorted(FAMILIES))}, or a TOML file"
    )
