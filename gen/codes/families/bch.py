"""Narrow-sense BCH codes, primitive or shortened, and the Hamming codes among them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from majlogic.gen import limits
from majlogic.gen.algebra import poly
from majlogic.gen.algebra.field import Field, default_field, is_primitive
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.families.finite_geometry import methods_for
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.codes.flats import flats_in
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

_DEGREES = range(2, limits.CYCLIC_LENGTH.bit_length() + 1)

_SEARCHED = range(2, limits.LENGTH.bit_length())
"""The field degrees whose codes `find` searches. Larger codes are made from their size."""

_MOST_CHECKS = limits.LENGTH
"""The most check bits in a word. The time to make the generator grows with their square."""


def bch(field: Field, distance: int, name: str = "", n: int | None = None) -> BinaryCode:
    """The code with the roots alpha^1 to alpha^(distance - 1), shortened to n bits if given."""
    generator = field.minimal_polynomial(range(1, distance))
    k = field.order - poly.degree(generator)
    title = "Hamming code" if distance == 3 else f"BCH code of designed distance {distance}"
    code = cyclic_code(
        f"bch-{field.order}-{k}",
        field.order,
        generator,
        field=field,
        distance=distance,
        title=title,
    )
    if code.n <= limits.LENGTH:
        # Every one lies in a Hamming code, so some geometry fits. Few are served to their distance.
        flats = flats_in(code)[0]
        code = replace(code, methods=methods_for(flats)) if flats.t == distance // 2 else code
    if n and n < code.n:
        code = replace(code.shortened(code.n - n), title=f"Shortened {title}")
    return replace(code, name=name or code.name)


def designed_distances(m: int) -> Iterator[tuple[int, int]]:
    """The check bits and the designed distance of each code over GF(2^m), the weakest first."""
    order = (1 << m) - 1
    taken: set[int] = set()
    for exponent in range(1, order + 1, 2):
        if exponent not in taken:
            if taken:
                yield len(taken), exponent
            if len(taken) > _MOST_CHECKS:
                return
            taken.update((exponent << i) % order for i in range(m))


def _of_size(n: int, k: int, name: str, options: Options) -> BinaryCode:
    """Make the code on the field of `--field`, or else on the smallest with n - k check bits."""
    if n > limits.CYCLIC_LENGTH:
        raise InputError(f"a BCH code has at most {limits.CYCLIC_LENGTH} bits, not {n}")
    if n - k > _MOST_CHECKS:
        raise InputError(f"a BCH code has at most {_MOST_CHECKS} check bits, not {n - k}")
    given = _given_field(options, n)
    degrees = [given.m] if given else [m for m in _DEGREES if n < 1 << m]
    for m in degrees:
        if k and (distance := dict(designed_distances(m)).get(n - k)):
            return bch(given or default_field(m), distance, name, n)
    # A larger field spends more check bits on the same t, so the smallest gives the advice.
    n = max(n, 3)
    sizes = [n - checks for checks, _ in designed_distances(degrees[0]) if checks < n]
    nearest = [f"bch-{n}-{size}" for size in sorted(sizes, key=lambda size: abs(size - k))[:3]]
    field = f" over GF(2^{given.m})" if given else ""
    verb = "is" if len(nearest) == 1 else "are"
    advice = f"the nearest {verb} {', '.join(nearest)}" if nearest else "choose a smaller --field"
    raise InputError(f"{name} is not a BCH code{field}; {advice}")


def _given_field(options: Options, n: int) -> Field | None:
    """The field of `--field`, which must hold words of n bits."""
    if options.field is None:
        return None
    field, least = Field(options.field), max(n.bit_length(), _DEGREES[0])
    if not least <= field.m <= _DEGREES[-1]:
        raise InputError(
            f"--field must have a degree of {least} to {_DEGREES[-1]} for a word of {n} bits, "
            f"not {field.m}"
        )
    if not is_primitive(field.polynomial):
        raise InputError(
            f"--field {field.polynomial:#x} is not a primitive polynomial; "
            f"{default_field(field.m).polynomial:#x} is one for GF(2^{field.m})"
        )
    return field


def _member(m: int, checks: int) -> Member:
    n = (1 << m) - 1
    return Member(n, n - checks, partial(_of_size, n, n - checks))


def _bch_members() -> Iterator[Member]:
    """The BCH codes of full length."""
    return (_member(m, checks) for m in _SEARCHED for checks, _ in designed_distances(m))


def _hamming_members() -> Iterator[Member]:
    return (_member(m, m) for m in _SEARCHED)


def _not_hamming(n: int, k: int) -> str:
    """Suggest a name. Memory designers call any single-error code a Hamming code."""
    checks = next(r for r in count(2) if (1 << r) - r > k)
    if n == k + checks + 1 and k in range(4, 1025):
        return f"you may mean secded-{n}-{k}"
    return f"you may mean bch-{n}-{k}, a shortened one" if n == k + checks < 1 << 16 else ""


_FAMILIES = (
    Family("bch", "BCH", _bch_members, of_size=_of_size),
    Family("hamming", "Hamming", _hamming_members, advice=_not_hamming),
)

_LISTED = (
    "hamming-7-4", "hamming-15-11", "hamming-31-26", "hamming-63-57", "hamming-127-120",
    "hamming-255-247", "bch-15-7", "bch-15-5", "bch-31-21", "bch-31-16", "bch-31-6", "bch-63-51",
)  # fmt: skip

SECTION = Section(_FAMILIES, _LISTED)
