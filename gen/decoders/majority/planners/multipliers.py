"""Making one stage's checks from shifts of the stage before, with few XORs.

If a stage gives the error sums over all shifts of a base b, then the taps a give the sum over
a * b modulo x^n + 1. The a for a given check is dense as a rule, so bases and checks are searched.
"""

from collections.abc import Iterator
from random import Random

from majlogic.gen.algebra import bits, poly
from majlogic.gen.algebra.geometry import POINT, Flat, Geometry
from majlogic.gen.decoders.majority.planners.packing import cheapest_disjoint, first_disjoint

_STEPS = 500_000
"""The shift-and-add steps that are spent on a stage's multipliers once it has a solution."""

_POOL = 400
_BASES = 8
_SAMPLED_BASES = 1500
_PACKING_EFFORT = 100_000


class Multiples:
    """The multiples of a base modulo x^n + 1, for an odd n."""

    def __init__(self, base: int, n: int) -> None:
        self._base, self._n = base, n
        self._annihilator = poly.divide(poly.cycle(n), poly.gcd(poly.cycle(n), base))[0]
        self._inverse = _inverse(base, self._annihilator)

    def multiplier(self, check: int, slides: int) -> int | None:
        """A light polynomial a for which a * base = check, or None if there is none.

        Multiples of the annihilator may be added, which can clear any run of taps as long as
        the code that is left has dimensions. That run is slid along, as in error trapping.
        """
        taps = cyclic_product(check, self._inverse, self._n)
        if cyclic_product(taps, self._base, self._n) != check:
            return None
        taps = poly.remainder(taps, self._annihilator)
        best, weight, shift = taps, taps.bit_count(), 0
        length = self._annihilator.bit_length()
        for slide in range(1, slides):
            taps <<= 1
            if taps.bit_length() == length:
                taps ^= self._annihilator
                if taps.bit_count() < weight:
                    best, weight, shift = taps, taps.bit_count(), slide
        return bits.rotate(best, -shift, self._n)


def cyclic_product(a: int, b: int, n: int) -> int:
    product = poly.multiply(a, b)
    return product & bits.ones(n) ^ product >> n


def cheapest_stage(
    geometry: Geometry, target: Flat, dimension: int, count: int, random: Random
) -> tuple[Flat, list[int]]:
    """A base of that dimension, and multipliers for `count` checks orthogonal on the target."""
    n, (held,) = geometry.n, geometry.positions([target])
    spreads = _spreads(geometry, target, dimension, random)
    pool = list(dict.fromkeys(check for spread in spreads for check in spread))
    slides = min(n, 4 * _STEPS // len(pool))
    bases_left = min(_BASES, 1 + _STEPS // (slides * len(pool)))

    best: tuple[int, Flat, list[int]] | None = None
    for flat in _bases(geometry, dimension, count if target == POINT else 0, random):
        (base,) = geometry.positions([flat])
        taps = _plain_multipliers(base, n) if target == POINT else {}
        shifts = first_disjoint(check ^ held for check, a in taps.items() if a.bit_count() == 1)
        if len(shifts) >= count:
            return flat, [taps[rest ^ held] for rest in shifts[:count]]

        multiples = Multiples(base, n)
        if multiples.multiplier(pool[0], 0) is None:
            continue
        for check in pool:
            if (found := multiples.multiplier(check, slides)) is not None:
                taps[check] = min(taps.get(check, found), found, key=int.bit_count)
        xors = {check ^ held: a.bit_count() - 1 for check, a in taps.items()}
        # The search may lose its way in a large pool, but one spread is orthogonal as it is.
        for costs in (xors, {c ^ held: xors[c ^ held] for c in spreads[0] if c in taps}):
            below = best[0] if best else n * count
            if chosen := cheapest_disjoint(costs, count, below, _PACKING_EFFORT):
                best = sum(costs[rest] for rest in chosen), flat, [taps[r ^ held] for r in chosen]
        bases_left -= best is not None
        if not bases_left:
            break
    assert best, f"no flat of {geometry} generates the others"
    return best[1:]


def _spreads(geometry: Geometry, target: Flat, dimension: int, random: Random) -> list[list[int]]:
    """Some sets of checks, each orthogonal on the target."""

    def spread() -> list[int]:
        return geometry.positions(list(geometry.around(target, dimension, random)))

    first = spread()
    is_the_only_one = dimension == len(target) // geometry.s + 1
    return [first, *(spread() for _ in range(0 if is_the_only_one else _POOL // len(first)))]


def _bases(geometry: Geometry, dimension: int, wanted: int, random: Random) -> Iterator[Flat]:
    """Random flats to serve as a base. For checks on a point, the most fruitful come first."""
    points = geometry.q**dimension
    if wanted and points * (points - 1) <= 2 * geometry.n:
        flats = [geometry.any_flat(dimension, random) for _ in range(_SAMPLED_BASES)]
        bases = dict(zip(geometry.positions(flats), flats, strict=True))
        free = {b: len(first_disjoint(s ^ 1 for s in _shifts(b, geometry.n))) for b in bases}
        yield from (bases[base] for base in sorted(bases, key=lambda base: -free[base]))
    for _ in range(_SAMPLED_BASES):
        yield geometry.any_flat(dimension, random)


def _shifts(positions: int, n: int) -> dict[int, int]:
    """The shifts that hold position 0, each with how far it is moved."""
    return {bits.rotate(positions, -p, n): -p % n for p in bits.positions(positions)}


def _plain_multipliers(base: int, n: int) -> dict[int, int]:
    """The shifts of the base, of its square and of its fourth power, with their multipliers."""
    taps: dict[int, int] = {}
    multiplier, power = 1, base
    for _ in range(3):
        for check, shift in _shifts(power, n).items():
            taps.setdefault(check, bits.rotate(multiplier, shift, n))
        multiplier, power = cyclic_product(multiplier, power, n), cyclic_product(power, power, n)
    return taps


def _inverse(a: int, modulus: int) -> int:
    previous, current, before, factor = modulus, poly.remainder(a, modulus), 0, 1
    while current > 1:
        quotient, rest = poly.divide(previous, current)
        previous, current = current, rest
        before, factor = factor, before ^ poly.multiply(quotient, factor)
    return factor
