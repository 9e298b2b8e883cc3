"""From syndromes to errors: the textbook's decoder, with divisions, on a whole batch at once.

A polynomial is a row, its constant first.
"""

from collections.abc import Sequence

import numpy as np

from majlogic.gen.algebra.field import Field
from majlogic.gen.codes.code import Alphabet
from majlogic.sim.models.base import dtype


class Arithmetic:
    """The arithmetic of GF(2^m) on arrays, with tables of logarithms."""

    def __init__(self, gf: Field) -> None:
        self.order, self.dtype = gf.order, dtype(Alphabet(gf.m))
        # Zero has a logarithm so large that any sum with it lands among the zeros of `_powers`.
        self._powers = np.zeros(4 * gf.order + 1, self.dtype)
        self._powers[: 2 * gf.order] = gf.exp * 2
        self._logarithms = np.full(gf.order + 1, 2 * gf.order)
        self._logarithms[gf.exp] = np.arange(gf.order)

    def log(self, a: np.ndarray) -> np.ndarray:
        return self._logarithms.take(a)

    def times_power(self, logarithms: np.ndarray, exponents: np.ndarray) -> np.ndarray:
        """Multiply the elements that have these logarithms by powers of alpha."""
        return self._powers.take(logarithms + exponents % self.order)

    def multiply(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        return self._powers.take(self.log(a) + self.log(b))

    def divide(self, a: np.ndarray, b: np.ndarray) -> np.ndarray:
        """Divide a by b. Where b is zero, the result is a."""
        return self.times_power(self.log(a), -self.log(b))

    def evaluate(self, polynomials: np.ndarray, exponents: np.ndarray) -> np.ndarray:
        """Evaluate polynomials at powers of alpha: one row of exponents for all, or one each."""
        values = np.zeros((len(polynomials), exponents.shape[-1]), self.dtype)
        for power in np.flatnonzero(polynomials.any(axis=0)):
            values ^= self.times_power(self.log(polynomials[:, power, None]), power * exponents)
        return values

    def term(self, a: np.ndarray, b: np.ndarray, j: int) -> np.ndarray:
        """The coefficient of x^j in the product of two polynomials."""
        return np.bitwise_xor.reduce(self.multiply(a[:, : j + 1], b[:, j::-1]), axis=1)


class Errata:
    """Finds the errors and the erased values of words whose codewords vanish at a run of roots.

    Args:
        gf: The field.
        roots: The exponents of alpha, `step` apart.
        step: The coefficient of x^p has the locator alpha^(step * p).
        exponents: For each column of a word, its power of x.
    """

    def __init__(
        self, gf: Field, roots: Sequence[int], step: int, exponents: Sequence[int]
    ) -> None:
        self._gf, self._roots, self._step = Arithmetic(gf), roots, step
        self._exponents = np.array(exponents)

    def syndromes(self, words: np.ndarray) -> np.ndarray:
        """Evaluate each word at the roots. Leading columns that are zero may be left out."""
        logarithms, exponents = self._gf.log(words), self._exponents[-words.shape[1] :]
        terms = (self._gf.times_power(logarithms, root * exponents) for root in self._roots)
        return np.stack([np.bitwise_xor.reduce(each, axis=1) for each in terms], axis=1)

    def errors(self, syndromes: np.ndarray, erased: np.ndarray) -> np.ndarray:
        """The error at each position. For a word that cannot be corrected it means nothing."""
        gf, locator = self._gf, self._locator(syndromes, erased)
        rows, columns = np.nonzero(gf.evaluate(locator, -self._step * self._exponents) == 0)

        # Forney's formula. The terms of odd degree are x times the derivative.
        evaluator = np.stack([gf.term(locator, syndromes, j) for j in range(len(self._roots))], 1)
        odd = locator * (np.arange(locator.shape[1]) % 2 == 1)
        exponents = self._exponents[columns, None]
        above, below = (gf.evaluate(p[rows], -self._step * exponents) for p in (evaluator, odd))
        values = gf.times_power(gf.log(gf.divide(above, below)), -self._roots[0] * exponents)
        errors = np.zeros(erased.shape, gf.dtype)
        errors[rows, columns] = values[:, 0]
        return errors

    def _locator(self, syndromes: np.ndarray, erased: np.ndarray) -> np.ndarray:
        """Run Massey's algorithm, starting from the locator of the erasures."""
        gf, count = self._gf, len(self._roots)
        locator = np.zeros((len(syndromes), count + 1), gf.dtype)
        locator[:, 0] = 1
        erasures, columns = erased.sum(axis=1), np.nonzero(erased)[1]
        firsts = erasures.cumsum() - erasures
        for index in range(min(erasures.max(initial=0), count)):
            rows = erasures > index
            exponents = self._step * self._exponents[columns[firsts[rows] + index], None]
            locator[rows, 1:] ^= gf.times_power(gf.log(locator[rows, :-1]), exponents)

        length, earlier = erasures.copy(), locator.copy()
        for j in range(count):
            active = j >= erasures
            discrepancy = (gf.term(locator, syndromes, j) * active)[:, None]
            earlier[active, 1:], earlier[active, 0] = earlier[active, :-1], 0
            update = gf.multiply(discrepancy, earlier)
            grows = (discrepancy[:, 0] != 0) & (2 * length <= j + erasures)
            earlier[grows] = gf.divide(locator[grows], discrepancy[grows])
            length = np.where(grows, j + 1 + erasures - length, length)
            locator ^= update
        return locator
