"""Binary words that are sent as a polynomial, highest power first, and how they lie in beats."""

from dataclasses import dataclass

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode


def in_cyclic_order(code: BinaryCode) -> bool:
    """Whether the word is a cyclic one, highest power first, perhaps shortened and extended."""
    origins, extended = code.root_positions, int(code.root_positions[0] is None)
    return (
        code.root.polynomial is not None
        and origins[extended:] == tuple(range(code.n - extended))
        and (not extended or code.is_check(bits.ones(code.n)))
    )


def divisible(code: BinaryCode) -> bool:
    """Whether a word is the message and then its remainder, so that a divider encodes it."""
    return bool(code.divisor) or (in_cyclic_order(code) and code.message_leads)


@dataclass(frozen=True)
class Beats:
    """A word in cyclic order, `width` bits to a beat. Lanes count from the last bit sent."""

    code: BinaryCode
    width: int

    @property
    def period(self) -> int:
        return self.code.root.n

    @property
    def generator(self) -> int:
        generator = self.code.divisor or self.code.root.polynomial
        assert generator
        return generator

    @property
    def beats(self) -> int:
        return -(-self.code.n // self.width)

    @property
    def padding(self) -> int:
        return self.beats * self.width - self.code.n

    @property
    def parity_lane(self) -> int | None:
        """Where the bit of an extended code lies in the last beat."""
        return self.padding if self.code.added else None

    @property
    def uncoded(self) -> int:
        """How many low lanes of the last beat hold no position of the cyclic code."""
        return self.padding + len(self.code.added)
