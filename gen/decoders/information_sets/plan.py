"""The plan of a decoder by two information sets, and the search for them."""

from dataclasses import dataclass
from random import Random
from typing import ClassVar

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError

ERRORS = 3
"""Of so many errors, one of two disjoint sets holds at most one."""

_ORDERS = 200
"""How many orders of the positions are searched for two sets."""

InformationSet = dict[int, int]
"""For each of its positions, the codeword that has a 1 there and on no other of them."""


@dataclass(frozen=True, kw_only=True)
class InformationSetPlan:
    """Encode the word again from each set, as it is and with each one position flipped.

    The answer is the guess that lands near enough to the word.
    """

    architecture: ClassVar[str] = "information_sets"
    method: ClassVar[str] = "information-sets"

    length: int
    """The code's length, plus one if it has words of odd weight. Position n is then a parity bit
    that the decoder makes up."""
    sets: tuple[InformationSet, ...]

    @property
    def gate_count(self) -> int:
        return sum(len(each) + 1 for each in self.sets)

    @property
    def check_count(self) -> int:
        return sum(self.length - len(each) for each in self.sets)


InformationSetDesign = Design[BinaryCode, InformationSetPlan]


def even_rows(code: BinaryCode) -> list[int]:
    """The generator matrix, with each row's parity at position n."""
    return [row | bits.parity(row) << code.n for row in code.rows]


def plan(code: BinaryCode) -> InformationSetPlan:
    """The message is the first set where it can be. In a self-dual code the rest is another."""
    rows = even_rows(code)
    length = code.n + any(row >> code.n for row in rows)
    columns, message = linear.transpose(rows, length), set(code.readout)
    order = sorted(range(length), key=lambda p: 1 << p not in message)
    shuffler = Random(0)
    for _ in range(_ORDERS):
        first = _independent_positions(columns, order)
        second = _independent_positions(columns, [p for p in order if p not in first])
        if len(second) == code.k:
            return InformationSetPlan(
                length=length, sets=(_reduce_on(rows, first), _reduce_on(rows, second))
            )
        shuffler.shuffle(order)
    raise InputError(f"no two disjoint information sets were found in {code.name}")


def _independent_positions(columns: list[int], order: list[int]) -> list[int]:
    span = linear.Span()
    return [p for p in order if span.add(columns[p])]


def _reduce_on(rows: list[int], positions: list[int]) -> InformationSet:
    inside = bits.from_positions(positions)
    span = linear.Span(row & inside for row in rows)
    return {p: linear.combine(rows, span.express(1 << p) or 0) for p in sorted(positions)}
