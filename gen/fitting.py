"""The catalogue's codes that can carry a given message at a given distance."""

from collections.abc import Iterator
from typing import Any

from majlogic.gen import limits
from majlogic.gen.algebra.field import PRIMITIVE
from majlogic.gen.algebra.patterns import pattern_count
from majlogic.gen.codes import catalogue
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.families.bch import designed_distances
from majlogic.gen.codes.family import Family
from majlogic.gen.decoders.majority.planners.subcodes import LOOKUP_BITS
from majlogic.gen.options import Options

_BYTE = 8

_SLACK = 8
"""A code more than so many times as long as its message and corrections need is passed over."""

_LONGEST_TREE = 1024
"""Bits in a code whose votes in several steps are planned within a few seconds."""

_TABULATED = 8
"""BCH codes on fields up to this degree go by their textbook names, and others by their size."""


def fitting_codes(
    data_bits: int, correct: int, detect: int
) -> Iterator[tuple[str, dict[str, Any]]]:
    """From each family the code with the fewest check bits, and the options that make it fit.

    To correct c errors and notice up to d takes a distance of c + d + 1. Overall parity adds the
    last step where that is even.
    """
    needed, seen = correct + detect + 1, set()
    t = (needed - 1) // 2
    bch = _bch(data_bits, t)
    # Where two families hold one code, it goes by the name that needs no option.
    for family in sorted(catalogue.FAMILIES.values(), key=lambda each: each.prefix != "dected"):
        code = bch if family.prefix == "bch" else _fewest_checks(family, data_bits, t)
        # Several families hold a Hamming code, each in an order of its own.
        if not code or (code.root.n + 1 == 1 << code.n - code.k and family.prefix != "hamming"):
            continue
        if bch and _is_hopeless(code, bch):
            continue
        distance = max(code.distance or 0, needed)
        if (same := (code.root.polynomial or code.rows, distance)) in seen:
            continue
        seen.add(same)
        options = {"shorten": code.k - data_bits, "extend": distance != code.distance}
        if (distance - 1) // 2 + detect >= distance:
            options["correct"] = distance - 1 - detect
        yield code.name, {name: value for name, value in options.items() if value}


def fitting_reed_solomon(
    data_bits: int, correct: int, detect: int
) -> Iterator[tuple[str, dict[str, Any]]]:
    """The Reed-Solomon code on the smallest symbols, from bytes up, that has room for the message.

    Each wrong bit spoils at most one symbol, so the counts of errors hold for bits too.
    """
    checks = correct + detect
    for bits in range(_BYTE, limits.CYCLIC_LENGTH.bit_length() + 1):
        k = -(-data_bits // bits)
        if k + checks < 1 << bits:
            options = {
                "field": hex(PRIMITIVE[bits]),
                "correct": correct if checks // 2 > correct else 0,
            }
            yield f"rs-{k + checks}-{k}", {name: value for name, value in options.items() if value}
            return


def _is_hopeless(code: BinaryCode, bch: BinaryCode) -> bool:
    """Whether it is slow to plan, and spends many times the check bits of the BCH code."""
    slow = code.n > _LONGEST_TREE and "one-step" not in code.methods
    return slow and code.n - code.k > _SLACK * (bch.n - bch.k)


def _bch(data_bits: int, t: int) -> BinaryCode | None:
    """On the smallest field that has room."""
    for m in range(data_bits.bit_length(), limits.CYCLIC_LENGTH.bit_length() + 1):
        checks = next((r for r, distance in designed_distances(m) if distance > 2 * t), 1 << m)
        if data_bits + checks < 1 << m and checks <= limits.LENGTH:
            n = (1 << m) - 1 if m <= _TABULATED else data_bits + checks
            code = catalogue.lookup(f"bch-{n}-{n - checks}")
            assert isinstance(code, BinaryCode)
            return code
    return None


def _fewest_checks(family: Family, data_bits: int, t: int) -> BinaryCode | None:
    longest = _SLACK * (data_bits + 2 * t)
    members = [m for m in family.members() if m.k >= data_bits and m.n <= longest]
    for member in sorted(members, key=lambda m: (m.n - m.k, m.n)):
        checks = member.n - member.k
        # Singleton's bound and Hamming's spare the building of most members.
        if checks < 2 * t or pattern_count(member.n, t) > 1 << checks:
            continue
        code = member.build(family.name(member), Options())
        if not isinstance(code, BinaryCode):
            return None
        decodable = code.methods or code.field or checks <= LOOKUP_BITS
        if (code.distance or 0) > 2 * t and decodable:
            return code
    return None
