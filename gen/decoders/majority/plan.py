"""How the errors of a binary word are decided: plain data that knows no clock.

Every value in a plan is the parity of the error pattern over some set of positions. A check
gives one exactly, because the codeword drops out of it; a gate estimates one from others.
Positions are those of the code's root.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design


class Tap(NamedTuple):
    """The output of an earlier gate.

    In a cyclic plan a gate can be read at any `shift`: it is then the same gate with every
    position p moved to p + shift.
    """

    gate: int
    shift: int = 0


@dataclass(frozen=True, slots=True)
class Sum:
    """The XOR of the received bits in `check`, a word of the dual code, and of some gates."""

    check: int = 0
    taps: tuple[Tap, ...] = ()


@dataclass(frozen=True, slots=True)
class Vote:
    """A gate that is 1 when the weights of its true inputs add up to `threshold` or more."""

    target: int
    """The positions whose error sum it estimates."""
    inputs: tuple[Sum, ...]
    threshold: int
    weights: tuple[int, ...] = ()
    """A positive weight for each input, or nothing if all are 1."""

    @property
    def sums(self) -> tuple[Sum, ...]:
        return self.inputs

    @property
    def all_weights(self) -> tuple[int, ...]:
        return self.weights or (1,) * len(self.inputs)


@dataclass(frozen=True, slots=True)
class ScoredSubcode:
    """A table that scores a subcode's syndrome; `sums[i]` is bit i of the index into `scores`."""

    sums: tuple[Sum, ...]
    scores: bytes


@dataclass(frozen=True, slots=True)
class SubcodeVote:
    """A gate that is 1 when the scores of its subcodes add up to `threshold` or more."""

    target: int
    subcodes: tuple[ScoredSubcode, ...]
    threshold: int

    @property
    def sums(self) -> tuple[Sum, ...]:
        return tuple(total for subcode in self.subcodes for total in subcode.sums)


Gate = Vote | SubcodeVote


@dataclass(frozen=True, kw_only=True)
class MajorityPlan:
    architecture: ClassVar[str] = "majority"

    method: str
    gates: tuple[Gate, ...]
    """The gates, each of which taps only those before it."""
    flips: tuple[Sum, ...]
    """The error bit of each position. A cyclic plan gives that of position 0 alone, and shifts it
    for the others."""
    passes: tuple[int, ...] = ()
    """For `iterative`, the only gate's threshold in each pass. A pass runs from the first position
    sent to the last, and feeds each correction back."""
    lock: int = 0
    """For `scr-trap`, whose flips give e[0] + e[1]: how many of those sums in a row must be zero
    before the error bit is taken to be zero."""

    @property
    def cyclic(self) -> bool:
        return len(self.flips) == 1

    @cached_property
    def gate_count(self) -> int:
        """The most gates behind any one bit."""
        return max(map(len, self._cones))

    @cached_property
    def check_count(self) -> int:
        """The most distinct check sums behind any one bit.

        A vote that is only passed on is none.
        """
        return max(
            len({total for g in cone for total in self.gates[g].sums if not self._is_wire(total)})
            for cone in self._cones
        )

    @cached_property
    def stored(self) -> tuple[int, ...]:
        """The gates that are read at a shift. A serial core fills a buffer with each, in a pass."""
        return tuple(sorted({tap.gate for total in self.sums() for tap in total.taps if tap.shift}))

    @cached_property
    def distinct_sums(self) -> frozenset[Sum]:
        return frozenset(self.sums())

    def sums(self) -> Iterator[Sum]:
        for gate in self.gates:
            yield from gate.sums
        yield from self.flips

    def _is_wire(self, total: Sum) -> bool:
        return not total.check and len(total.taps) == 1 and total.taps[0].gate not in self.stored

    @cached_property
    def _cones(self) -> set[frozenset[int]]:
        """The sets of gates that the voted positions depend on."""
        behind: list[frozenset[int]] = []
        for index, gate in enumerate(self.gates):
            tapped = {tap.gate for total in gate.sums for tap in total.taps}
            behind.append(frozenset([index]).union(*(behind[g] for g in tapped)))
        # A position that is worked out from the votes on others, like a check bit, adds no gate.
        voted = tuple(flip for flip in self.flips if not flip.check) or self.flips
        if any(len(cone) > 1 for cone in behind):
            voted = self.flips
        return {frozenset().union(*(behind[tap.gate] for tap in flip.taps)) for flip in voted}


MajorityDesign = Design[BinaryCode, MajorityPlan]
