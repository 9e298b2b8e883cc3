"""The schedule and the arithmetic of layered min-sum, down to the last bit."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.design import Design

MESSAGE_BITS = 3
"""The fewest bits in a message's magnitude. Narrower input is shifted up to this."""

TESTING_CLOCKS = 4
"""The clocks from a word's last beat until it is known whether it needs any pass."""


@dataclass(frozen=True, kw_only=True)
class MinSumPlan:
    """A pass is `length` steps, and step s reads each class's check on the positions tap - s.

    A check sends each of its positions the least magnitude among the others, scaled down, with the
    sign that would satisfy it. The message is added `delay` steps later, and is not stored.

    A position's value v stands for v + 1/2. So its sign is never in doubt, its negative is ~v, and
    rounding and saturation treat 0 and 1 alike.
    """

    architecture: ClassVar[str] = "min_sum"
    method: ClassVar[str] = "min-sum"

    length: int
    """The length of the cyclic code, before any shortening."""
    taps: tuple[tuple[int, ...], ...]
    """One check of each cyclic class. No two share a position."""
    soft_bits: int
    shift: int
    """A message is a magnitude shifted down by this many bits."""
    delay: int
    window: int
    """Decoding ends with a pass in which the checks of the `watched` steps all hold."""
    passes: int

    @property
    def gate_count(self) -> int:
        return len(self.taps)

    @property
    def check_count(self) -> int:
        """How many messages a position gets in a pass."""
        return sum(map(len, self.taps))

    @property
    def message_bits(self) -> int:
        """The bits in a message's magnitude."""
        return max(self.soft_bits - 1, MESSAGE_BITS)

    @property
    def value_bits(self) -> int:
        return 1 + self.message_bits + self.shift

    @property
    def input_shift(self) -> int:
        """A soft value's magnitude is shifted up by this, to the top of a value's."""
        return self.value_bits - self.soft_bits

    @property
    def watched(self) -> range:
        """The last steps of a pass whose checks are known before it ends."""
        end = self.length - 1 - self.delay
        return range(end - self.window, end)


def check_levels(weight: int) -> int:
    """A check unit's levels of logic: magnitudes, a tree that finds the least two, and messages."""
    return (weight - 1).bit_length() + 2


MinSumDesign = Design[BinaryCode, MinSumPlan]


def clocks_a_word(design: MinSumDesign, passes: int) -> int:
    """The clocks between the first beats of two words, if the earlier takes so many passes."""
    return design.word.beats + TESTING_CLOCKS + passes * design.plan.length
