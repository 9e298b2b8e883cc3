"""The right answer to each word, stated from the code alone, with no plan and no circuit."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, Generic, NamedTuple

import numpy as np

from majlogic.formal.framing import Answer
from majlogic.formal.logic import Logic, V
from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.viterbi.design import NearestPath
from majlogic.gen.design import Design
from majlogic.gen.guarantee import BoundedDistance, Burst, Guarantee, Interleaved, WithinNoise
from majlogic.gen.interface import Framing
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.soft.guarantee import Measured
from majlogic.sim.beats import from_beats, to_beats
from majlogic.sim.models import model


class Case(NamedTuple, Generic[V]):
    """A message, and what the channel does to its word."""

    message: list[V]
    error: list[V]
    erased: list[V]
    """A mark for each position; empty without erasures."""


def specification_of(design: Design) -> "Specification":
    soft = isinstance(design.word.alphabet, SoftAlphabet)
    kinds = (_BY_GUARANTEE[each] for each in type(design.guarantee).mro() if each in _BY_GUARANTEE)
    return SoftSpecification(design) if soft else next(kinds)(design)


class Specification(ABC):
    """A code's rules. Each `breaks_` method returns 1 where an answer breaks its rule."""

    by_weight = True
    """Whether the number of errors and erasures alone decides what is corrected and accepted."""
    guarantee: Any

    def __init__(self, design: Design) -> None:
        self.design, self.guarantee, code = design, design.guarantee, design.code
        self.symbol_bits = code.alphabet.bits
        self.message_bits = code.k * code.message_alphabet.bits
        self.word_bits = code.n * self.symbol_bits
        self.marks = code.n * design.erasures
        # A word of e errors and s erasures is within reach when 2e + s is at most the bound.
        self.accepted, self.corrected = self._bounds()

    def _bounds(self) -> tuple[int, int]:
        return self.guarantee.accepted, self.guarantee.corrected

    def _most(self, bound: int) -> int:
        """The most changes in a word that the bound allows."""
        return bound // 2 * self.guarantee.codewords

    def _beyond(self, logic: Logic[V], changed: list[V], erased: Sequence[V], bound: int) -> V:
        """Whether these changes and erasures are more than the bound allows."""
        if not erased:
            return logic.at_least(changed, bound // 2 + 1)[-1]
        return logic.at_least([*changed, *changed, *erased], bound + 1)[-1]

    @abstractmethod
    def encode(self, logic: Logic[V], message: Sequence[V]) -> list[V]: ...

    @abstractmethod
    def received(self, logic: Logic[V], case: Case[V]) -> list[V]: ...

    @abstractmethod
    def _read(self, logic: Logic[V], codeword: Sequence[V]) -> list[V]:
        """Read the message out of a codeword. For any other word the result means nothing."""

    @abstractmethod
    def _changed_positions(
        self, logic: Logic[V], word: Sequence[V], codeword: Sequence[V]
    ) -> list[V]:
        """For each position, whether decoding counts as having changed it."""

    @abstractmethod
    def _wrong_positions(self, logic: Logic[V], error: Sequence[V]) -> list[V]:
        """For each position, whether it holds an error."""

    def _misses(self, logic: Logic[V], case: Case[V], answer: Answer[V]) -> V:
        """Whether an accepted answer is wrong for a case that is within reach."""
        struck = _unless(logic, self._wrong_positions(logic, case.error), case.erased)
        miscounted = _miscounts(logic, answer.errors, struck, self._most(self.corrected))
        return logic.or_(self.not_sent(logic, case, answer), miscounted)

    def not_sent(self, logic: Logic[V], case: Case[V], answer: Answer[V]) -> V:
        """Whether the result differs from what was sent."""
        whole = self.design.output == "codeword"
        return logic.differ(
            answer.word, self.encode(logic, case.message) if whole else case.message
        )

    def breaks_encoding(self, logic: Logic[V], message: Sequence[V], answer: Answer[V]) -> V:
        wrong = logic.differ(answer.word, self.encode(logic, message))
        return logic.any([wrong, answer.failed, *answer.padding])

    def within(self, logic: Logic[V], case: Case[V], bound: int) -> V:
        struck = _unless(logic, self._wrong_positions(logic, case.error), case.erased)
        beyond = self._beyond(logic, struck, case.erased, bound)
        return logic.invert(logic.any([beyond, *struck[: self.guarantee.spared]]))

    def breaks_correction(self, logic: Logic[V], case: Case[V], answer: Answer[V]) -> V:
        """Whether the answer is wrong, given that the case is `within` the bound `corrected`."""
        wrong = logic.or_(answer.failed, self._misses(logic, case, answer))
        if self.design.blank is None:
            return wrong
        blank, _ = self._blank(logic, self.received(logic, case), case.erased)
        return logic.and_(wrong, logic.invert(blank))

    def strays(self, logic: Logic[V], answer: Answer[V]) -> V:
        """Whether the result should be a codeword, and is none."""
        if self.design.output != "codeword":
            return logic.zero
        return logic.differ(answer.word, self._codeword(logic, answer))

    def changes(self, logic: Logic[V], word: Sequence[V], answer: Answer[V]) -> list[V]:
        return self._changed_positions(logic, word, self._codeword(logic, answer))

    def breaks_acceptance(
        self, logic: Logic[V], word: Sequence[V], erased: Sequence[V], answer: Answer[V]
    ) -> V:
        changed = _unless(logic, self.changes(logic, word, answer), erased)
        faults = [
            self._beyond(logic, changed, erased, self.accepted),
            _miscounts(logic, answer.errors, changed, self._most(self.accepted)),
            self.strays(logic, answer),
        ]
        wrong = logic.and_(logic.invert(answer.failed), logic.any(faults))
        if self.design.blank is None:
            return wrong
        blank, zeros = self._blank(logic, word, erased)
        faults = [answer.failed, _miscounts(logic, answer.errors, zeros, self.design.blank)]
        return logic.mux(blank, logic.any([*faults, *map(logic.invert, answer.word)]), wrong)

    def _blank(self, logic: Logic[V], word: Sequence[V], erased: Sequence[V]) -> tuple[V, list[V]]:
        """Whether a word is an erased sector, and for each position whether it counts as a zero."""
        signs = [value[-1] for value in _split(word, self.design.word.alphabet.bits)]
        zeros = _unless(logic, list(map(logic.invert, signs)), erased)
        too_many = Specification._beyond(self, logic, zeros, erased, 2 * (self.design.blank or 0))
        return logic.invert(too_many), zeros

    def breaks_zeros(self, logic: Logic[V], answer: Answer[V]) -> V:
        """The padding must be zero, and so must the count of a word that failed."""
        return logic.any([logic.and_(answer.failed, logic.any(answer.errors)), *answer.padding])

    def _codeword(self, logic: Logic[V], answer: Answer[V]) -> list[V]:
        whole = self.design.output == "codeword"
        return self.encode(logic, self._read(logic, answer.word) if whole else answer.word)


class LinearSpecification(Specification):
    """The rules of a code whose bits are sums of the message's bits, plus any mask."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        code = design.code
        units = [0, *(1 << bit for bit in range(self.message_bits))]
        messages = from_beats(units, Framing(code.k, code.k, code.message_alphabet))
        words = to_beats(model(design).encode(messages), Framing(code.n, code.n, code.alphabet))
        self.mask = words[0]
        self.columns = linear.transpose([word ^ self.mask for word in words[1:]], self.word_bits)
        """For each bit of the word, the bits of the message that it sums."""
        span = linear.Span()
        self.redundant = [
            p for p in reversed(range(self.word_bits)) if not span.add(self.columns[p])
        ]
        """The check positions. Every word is one codeword plus one pattern on these bits."""
        self.readout = [bits.reverse(span.express(unit) or 0, self.word_bits) for unit in units[1:]]
        """For each bit of the message, the bits of the unmasked codeword that sum to it."""
        assert len(span) == self.message_bits

    def encode(self, logic: Logic[V], message: Sequence[V]) -> list[V]:
        return self._add_mask(logic, _sums(logic, message, self.columns))

    def received(self, logic: Logic[V], case: Case[V]) -> list[V]:
        return list(map(logic.xor, self.encode(logic, case.message), case.error))

    def _read(self, logic: Logic[V], codeword: Sequence[V]) -> list[V]:
        return _sums(logic, self._add_mask(logic, codeword), self.readout)

    def _changed_positions(
        self, logic: Logic[V], word: Sequence[V], codeword: Sequence[V]
    ) -> list[V]:
        return self._wrong_positions(logic, list(map(logic.xor, word, codeword)))

    def _wrong_positions(self, logic: Logic[V], error: Sequence[V]) -> list[V]:
        return [logic.any(symbol) for symbol in _split(error, self.symbol_bits)]

    def _add_mask(self, logic: Logic[V], word: Sequence[V]) -> list[V]:
        return list(map(logic.xor, word, logic.constant(self.mask, self.word_bits)))


class BurstSpecification(LinearSpecification):
    """The rules of a burst decoder. A bound of 2L allows changes within L adjacent positions."""

    by_weight = False

    def _bounds(self) -> tuple[int, int]:
        return 2 * self.guarantee.reach, 2 * self.guarantee.reach

    def _beyond(self, logic: Logic[V], changed: list[V], erased: Sequence[V], bound: int) -> V:
        earlier = accumulate(changed, logic.or_)
        return logic.any(map(logic.and_, earlier, changed[bound // 2 :]))


class InterleavedSpecification(LinearSpecification):
    """The rules for a word of several codewords. The bound applies to each on its own."""

    by_weight = False

    def _beyond(self, logic: Logic[V], changed: list[V], erased: Sequence[V], bound: int) -> V:
        depth, beyond = self.guarantee.codewords, super()._beyond
        return logic.any(
            beyond(logic, changed[first::depth], erased[first::depth], bound)
            for first in range(depth)
        )


class SoftSpecification(LinearSpecification):
    """The rules of a soft decoder, on words whose values all have the largest magnitude."""

    def received(self, logic: Logic[V], case: Case[V]) -> list[V]:
        middle = self.design.word.alphabet.bits - 2
        signs = super().received(logic, case)
        return [bit for sign in signs for bit in (logic.one, *[logic.invert(sign)] * middle, sign)]

    def changes(self, logic: Logic[V], word: Sequence[V], answer: Answer[V]) -> list[V]:
        signs = [value[-1] for value in _split(word, self.design.word.alphabet.bits)]
        return super().changes(logic, signs, answer)


class RealSpecification(Specification):
    """The rules for signed samples. An error is added, and wraps round as a sample does."""

    guarantee: WithinNoise

    def encode(self, logic: Logic[V], message: Sequence[V]) -> list[V]:
        samples = self._samples(message, self.design.code.bits, self.symbol_bits)
        word = [_signed_sum(logic, samples, column) for column in self.design.code.matrix.T]
        return _join(word)

    def received(self, logic: Logic[V], case: Case[V]) -> list[V]:
        sent, errors = map(self._samples, (self.encode(logic, case.message), case.error))
        return _join(list(map(logic.add, sent, errors)))

    def _read(self, logic: Logic[V], codeword: Sequence[V]) -> list[V]:
        # A row's first position holds only that row and those before it.
        code, word = self.design.code, self._samples(codeword)
        samples: list[list[V]] = []
        for row, position in enumerate(code.monomials):
            signs = np.array([1, *-code.matrix[:row, position]]) * code.matrix[row, position]
            samples.append(_signed_sum(logic, [word[position], *samples], signs))
        return _join([sample[: code.bits] for sample in samples])

    def _changed_positions(
        self, logic: Logic[V], word: Sequence[V], codeword: Sequence[V]
    ) -> list[V]:
        tolerances = [self.guarantee.tolerance] * self.design.code.n
        return self._apart(logic, word, codeword, tolerances)[::-1]

    def _wrong_positions(self, logic: Logic[V], error: Sequence[V]) -> list[V]:
        noise = [self.guarantee.noise] * self.design.code.n
        return self._apart(logic, error, [logic.zero] * len(error), noise)[::-1]

    def _misses(self, logic: Logic[V], case: Case[V], answer: Answer[V]) -> V:
        if not self.guarantee.noise:
            return super()._misses(logic, case, answer)
        whole = self.design.output == "codeword"
        message = self._read(logic, answer.word) if whole else answer.word
        return logic.any(self._apart(logic, message, case.message, self.guarantee.bounds))

    def _apart(
        self, logic: Logic[V], a: Sequence[V], b: Sequence[V], bounds: Sequence[int]
    ) -> list[V]:
        """For each sample, first to last, whether the two differ by more than its bound."""
        size = len(a) // len(bounds)
        width = max(size, max(bounds).bit_length()) + 2
        pairs = zip(*(self._samples(each, size, width) for each in (a, b)), bounds, strict=True)
        return [
            logic.exceeds(
                logic.add(logic.add(x, y, subtract=True), logic.constant(bound, width)), 2 * bound
            )
            if bound
            else logic.differ(x, y)
            for x, y, bound in pairs
        ]

    def _samples(self, word: Sequence[V], size: int = 0, width: int = 0) -> list[list[V]]:
        """Split a word into its samples, first to last, with their signs extended to the width."""
        size = size or self.symbol_bits
        return [[*each, *[each[-1]] * (width - size)] for each in _split(word, size)][::-1]


_BY_GUARANTEE: dict[type[Guarantee], type[Specification]] = {
    BoundedDistance: LinearSpecification,
    Measured: LinearSpecification,
    NearestPath: LinearSpecification,
    Interleaved: InterleavedSpecification,
    Burst: BurstSpecification,
    WithinNoise: RealSpecification,
}


def _split(word: Sequence[V], size: int) -> list[Sequence[V]]:
    return [word[start : start + size] for start in range(0, len(word), size)]


def _join(samples: Sequence[Sequence[V]]) -> list[V]:
    return [bit for sample in reversed(samples) for bit in sample]


def _signed_sum(logic: Logic[V], samples: Sequence[Sequence[V]], signs: np.ndarray) -> list[V]:
    total = [logic.zero] * len(samples[0])
    for sample, sign in zip(samples, signs.tolist(), strict=True):
        total = logic.add(total, sample, subtract=sign < 0) if sign else total
    return total


def _sums(logic: Logic[V], values: Sequence[V], sets: Sequence[int]) -> list[V]:
    return [logic.parity(values[p] for p in bits.positions(each)) for each in sets]


def _unless(logic: Logic[V], flags: list[V], erased: Sequence[V]) -> list[V]:
    return list(map(logic.and_, flags, map(logic.invert, erased))) if erased else flags


def _miscounts(logic: Logic[V], number: Sequence[V], flags: list[V], most: int) -> V:
    """Whether up to `most` of the flags are 1, and the number says otherwise."""
    reached = logic.at_least(flags, most + 1)
    return logic.any(
        logic.all(reached[n], logic.invert(reached[n + 1]), logic.invert(logic.equals(number, n)))
        for n in range(most + 1)
    )
