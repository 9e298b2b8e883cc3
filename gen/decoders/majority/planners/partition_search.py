"""Searching for subcodes that share one position and together reach a code's distance.

The search starts from orthogonal checks, which are subcodes of distance 2. Each step dissolves a
few subcodes and makes new ones from their positions and the unused ones.
"""

from dataclasses import dataclass
from random import Random

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.planners.light_checks import checks_on
from majlogic.gen.decoders.majority.planners.subcodes import LOOKUP_BITS, Subcode, puncture

_CANDIDATES = 600
_PATIENCE = 60
"""The steps without a gain after which the search starts again."""
_POLISH = 40
"""The steps for each position that are spent on smaller tables, once the goal is reached."""


@dataclass(frozen=True)
class Partition:
    """Subcodes that meet only in the position they decide."""

    subcodes: tuple[Subcode, ...]

    @property
    def distance(self) -> int:
        return 1 + sum(subcode.distance - 1 for subcode in self.subcodes)

    @property
    def t(self) -> int:
        return (self.distance - 1) // 2

    @property
    def entries(self) -> int:
        """The number of entries in all its tables."""
        return sum(1 << len(subcode.checks) for subcode in self.subcodes)

    def __str__(self) -> str:
        sizes = [
            (subcode.support.bit_count(), len(subcode.checks), subcode.distance)
            for subcode in self.subcodes
        ]
        subcodes = " ".join(f"({n},{n - r},{delta})" for n, r, delta in sizes)
        return f"{subcodes}: distance {self.distance}, t = {self.t}, {self.entries:,} table entries"


def search(
    code: BinaryCode, position: int, orthogonal: list[int], goal: int, effort: int
) -> list[Partition]:
    """The smallest partition found for each distance, best first.

    `effort` counts the table entries that are worked out, so the result never depends on the clock.
    """
    start = Partition(tuple(Subcode(position, (check,)) for check in orthogonal))
    if start.distance >= goal:
        return [start]
    walk, smallest = _Walk(code, position), {start.distance: start}

    def merit(partition: Partition) -> tuple[int, int]:
        return min(partition.distance, goal), -partition.entries

    current, idle, fruitless = start, 0, 0
    while walk.spent < effort and (max(smallest) < goal or fruitless < _POLISH * code.n):
        found, fruitless = walk.step(current), fruitless + 1
        if found.distance not in smallest or found.entries < smallest[found.distance].entries:
            smallest[found.distance], fruitless = found, 0
        idle = 0 if merit(found) > merit(current) else idle + 1
        if merit(found) >= merit(current) or idle > _PATIENCE:
            current, idle = found, idle % (_PATIENCE + 1)

    front: list[Partition] = []
    for reached, partition in sorted(smallest.items(), reverse=True):
        if reached >= start.distance and (not front or partition.entries < front[-1].entries):
            front.append(partition)
    return front


class _Walk:
    def __init__(self, code: BinaryCode, position: int) -> None:
        self.spent = 0
        self._code, self._position, self._random = code, position, Random(0)
        self._light = checks_on(code, position, _CANDIDATES)

    def step(self, partition: Partition) -> Partition:
        random, here = self._random, 1 << self._position
        subcodes = random.sample(partition.subcodes, len(partition.subcodes))
        count = random.choice((1, 2, 2, 3, 3, 4, 6))
        kept = subcodes[count:]
        free = bits.ones(self._code.n) ^ here ^ sum(subcode.support ^ here for subcode in kept)
        for _ in range(random.randrange(count + 1)):
            if fitting := [check for check in self._light if not check & ~(free | here)]:
                check = fitting[int(len(fitting) * random.random() ** 3)]
                kept.append(Subcode(self._position, (check,)))
                free &= ~check
        proven = sum(subcode.support ^ here for subcode in subcodes[:count])
        while (subcode := self._trim_subcode(free, proven)).distance > 1:
            kept.append(subcode)
            free &= ~subcode.support
        return Partition(tuple(kept))

    def _trim_subcode(self, free: int, proven: int) -> Subcode:
        """A subcode on the free positions, less those that its distance does not need.

        If its table would be too large, the positions that served in a subcode before go last.
        """
        subcode = puncture(self._code, self._position, free)
        order = bits.positions(subcode.support ^ 1 << self._position)
        self._random.shuffle(order)
        for position in sorted(order, key=lambda p: proven >> p & 1):
            if len(subcode.checks) > LOOKUP_BITS:
                subcode = subcode.without([position])
        self.spent += 200 * self._code.n
        # Settling for one less now and then leaves positions for another subcode.
        wanted = max(2, self._distance(subcode) - (self._random.random() < 0.3))
        for position in order if subcode.distance > 1 else ():
            if subcode.support >> position & 1:
                smaller = subcode.without([position])
                subcode = smaller if self._distance(smaller) >= wanted else subcode
        return subcode

    def _distance(self, subcode: Subcode) -> int:
        self.spent += subcode.support.bit_count() * (1000 + (1 << len(subcode.checks)))
        return subcode.distance
