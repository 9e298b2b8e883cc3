"""Recognising the codes whose checks include all the flats of a finite geometry."""

from dataclasses import dataclass, replace
from functools import cache
from random import Random

import numpy as np

from majlogic.gen.algebra import roots
from majlogic.gen.algebra.geometry import POINT, Geometry, geometries
from majlogic.gen.codes.binary import BinaryCode


@dataclass(frozen=True)
class Flats:
    """All the flats of one dimension, as the checks of a cyclic code."""

    geometry: Geometry
    dimension: int

    @property
    def t(self) -> int:
        return self.geometry.orthogonal_count(self.dimension) // 2

    @property
    def targets(self) -> list[int]:
        """The dimension of the flats that each step decides; the last step decides a point."""
        return self.geometry.steps(self.dimension)[1:]

    @property
    def tree_size(self) -> tuple[int, int]:
        """The gates and checks of a multi-step decoder in which no two gates share a check."""
        inputs, steps = 2 * self.t, len(self.targets)
        return sum(inputs**level for level in range(steps)), inputs**steps

    def on_a_point(self) -> list[int]:
        """The largest set of the flats in which any two share only position 0."""
        around = list(self.geometry.around(POINT, self.dimension, Random(0)))
        return self.geometry.positions(around) if around else []


def flats_in(code: BinaryCode) -> list[Flats]:
    """The flats that are checks of the code, for each geometry of its length, the best first."""
    return _recognise(code.n, code.polynomial) if code.polynomial else []


@cache
def _recognise(n: int, generator: int) -> list[Flats]:
    found = []
    for geometry in geometries(n):
        if geometry.n != n:
            continue
        is_root = roots.roots(generator, n, geometry.field)
        for dimension in range(1, geometry.m):
            if factor := _factor_onto(geometry.zeros(dimension), is_root):
                found.append(Flats(replace(geometry, multiplier=pow(factor, -1, n)), dimension))
                break
    return sorted(found, key=lambda f: (-f.t, len(f.targets), f.geometry.s * f.dimension))


def _factor_onto(zeros: np.ndarray, is_root: np.ndarray) -> int | None:
    """A multiplier that takes each of the geometry's zeros to a root of the code."""
    n = len(is_root)
    factors = np.array(roots.multipliers(n))
    for zero in np.intersect1d(zeros, roots.coset_leaders(n)):
        factors = factors[is_root[factors * zero % n]]
        if not len(factors):
            return None
    return int(factors[0])
