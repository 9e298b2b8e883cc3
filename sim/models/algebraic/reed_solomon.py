"""The golden model of the Reed-Solomon codes.

It takes nothing on trust from the algorithm: a result is accepted by its own syndromes and its own
count of changes.
"""

import numpy as np

from majlogic.gen.algebra import linear
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicDesign
from majlogic.sim.models.algebraic.errata import Arithmetic, Errata
from majlogic.sim.models.base import Decoded, Model, dtype


class Codec:
    """Encodes and corrects batches of single codewords, in the polynomial basis and unmasked."""

    def __init__(self, code: ReedSolomonCode) -> None:
        self._code, self._gf = code.codeword, Arithmetic(code.field)
        self._errata = Errata(code.field, code.roots, code.root_step, code.exponents)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        code, generator = self._code, np.array(self._code.generator[::-1])
        rest = np.zeros((len(messages), code.n + code.gap), self._gf.dtype)
        rest[:, : code.k] = messages
        for index in range(code.k + code.gap):
            multiples = self._gf.multiply(rest[:, index, None], generator)
            rest[:, index : index + len(generator)] ^= multiples
        return np.hstack([messages.astype(rest.dtype), rest[:, -code.redundancy :]])

    def correct(self, words: np.ndarray, erased: np.ndarray, bound: int) -> Decoded:
        """The codewords that explain the words by e errors and s erasures with 2e + s <= bound."""
        received = np.where(erased, 0, words).astype(self._gf.dtype)
        result = received.copy()
        syndromes = self._errata.syndromes(received)
        failed = np.zeros(len(words), bool)
        if (dirty := syndromes.any(axis=1)).any():
            result[dirty] ^= self._errata.errors(syndromes[dirty], erased[dirty])
            failed[dirty] = self._errata.syndromes(result[dirty]).any(axis=1)
        changes = ((result != received) & ~erased).sum(axis=1)
        failed |= 2 * changes + erased.sum(axis=1) > bound
        result[failed] = received[failed]
        return Decoded(result, failed, np.where(failed, 0, changes))


class ReedSolomonModel(Model):
    """Encodes and decodes words as they are sent: interleaved, in their basis and masked."""

    def __init__(self, design: AlgebraicDesign) -> None:
        super().__init__(design)
        code = design.code
        self._codec, self._depth = Codec(code), code.interleave
        symbols = linear.all_sums(code.to_wire(1 << bit) for bit in range(code.field.m))
        self._to_wire = np.array(symbols, dtype(code.alphabet))
        self._from_wire = self._to_wire.argsort().astype(self._to_wire.dtype)
        self._mask = np.array(code.mask_symbols, self._to_wire.dtype)

    def encode(self, messages: np.ndarray) -> np.ndarray:
        codewords = self._codec.encode(self._deinterleave(self._from_wire[messages]))
        return self._to_wire[self._interleave(codewords)] ^ self._mask

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        marks = np.zeros(words.shape, bool) if erased is None else erased
        elements = self._from_wire[np.where(marks, 0, words ^ self._mask)]
        found = self._codec.correct(
            self._deinterleave(elements), self._deinterleave(marks), self.design.plan.bound
        )
        result = self._to_wire[self._interleave(found.words)]
        failed = found.failed.reshape(-1, self._depth).sum(axis=1) > 0
        errors = found.errors.reshape(-1, self._depth).sum(axis=1) * ~failed
        if self.design.output == "codeword":
            return Decoded(result ^ self._mask, failed, errors)
        return Decoded(result[:, : self.design.code.k], failed, errors)

    def _deinterleave(self, words: np.ndarray) -> np.ndarray:
        """Split the words into a row for each of their codewords."""
        length = words.shape[1] // self._depth
        return words.reshape(-1, length, self._depth).swapaxes(1, 2).reshape(-1, length)

    def _interleave(self, codewords: np.ndarray) -> np.ndarray:
        length = codewords.shape[1]
        words = codewords.reshape(-1, self._depth, length).swapaxes(1, 2)
        return words.reshape(-1, length * self._depth)
