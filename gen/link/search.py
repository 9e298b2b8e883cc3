"""How the frame synchroniser judges a marker, and what it does about markers inside a frame.

Each marker that is found opens a frame, even inside another, since only the decoder can tell a
marker-like pattern from a frame that was cut short. All of them are decoded in turn, and the result
of one that began inside a good frame is dropped.
"""

from dataclasses import dataclass
from functools import reduce

from majlogic.gen.algebra import bits
from majlogic.gen.codes.link import LinkCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.errors import OptionError
from majlogic.gen.guarantee import binomial_tail

SLOTS = 3
"""How many frames can be open at once. The first slot is kept for a frame that overlaps no other
of that slot, so false markers can never cost more than they would in a plain synchroniser."""

_FALSE_MARKERS = 2.0**-18
"""By default, how often random bits may pass for a marker, for each bit."""

_FALSE_SEQUELS = 1 / 64
"""How often the random bits that follow a burst's last frame may pass for a marker."""


@dataclass(frozen=True, kw_only=True)
class Search:
    length: int
    """The bits in the marker."""
    errors: int
    """How many of them may be wrong anywhere."""
    lenient: int
    """How many may be wrong directly after a frame. Such a frame is doubtful."""
    either_polarity: bool
    """Whether the bits may arrive inverted, so that the inverse marker counts too."""
    early: int
    """A marker within a doubtful frame's first so many bits cancels it. A cyclic code would
    otherwise take the misplaced frame for a good one with a few errors."""
    late: int
    """A frame whose marker ends within another's last so many bits is not dropped, unless a marker
    follows that other directly. The decoder may have mended a frame that was cut short."""
    shift: int
    """A marker that ends with a symbol in a frame's first so many bits crowds it. It is 0 unless
    the decoder takes a codeword that starts a few symbols late for another with a few errors."""
    suspect: int
    """A crowded frame fails with so many errors, since the decoder may have replaced that marker.
    The frame of that marker then fails too, unless it has fewer."""

    @property
    def false_rate(self) -> float:
        """How often random bits pass for a marker, for each bit."""
        return (1 + self.either_polarity) * _within(self.length, self.errors)

    def in_beats(self, lanes: int) -> list[int]:
        """`early`, `late` and `shift`, rounded up to whole beats."""
        return [-(-count // lanes) for count in (self.early, self.late, self.shift)]

    def miss_rate(self, chance: float, *, after_frame: bool) -> float:
        """How often a marker is missed, if each of its bits is wrong by that chance."""
        return binomial_tail(self.length, self.lenient if after_frame else self.errors, chance)


def plan_search(code: LinkCode, errors: int | None) -> Search:
    length = code.marker_length
    either_polarity = not code.differential and code.is_transparent
    if errors is None:
        errors = _most_errors(length, _FALSE_MARKERS / (1 + either_polarity))
    elif errors > length // 4:
        raise OptionError(
            f"--marker-errors must be 0 to {length // 4} for a marker of {length} bits, "
            f"not {errors}"
        )
    checks = code.codeword_bits - code.k * code.message_alphabet.bits
    return Search(
        length=length,
        errors=errors,
        lenient=max(errors, _most_errors(length, _FALSE_SEQUELS)),
        either_polarity=either_polarity,
        early=max(checks, length),
        late=checks,
        shift=checks // 2 if checks // 2 >= length and _survives_shifts(code) else 0,
        suspect=max(1, length // code.block.alphabet.bits - 1),
    )


def _survives_shifts(code: LinkCode) -> bool:
    """Whether the code is a cyclic Reed-Solomon code, and any randomiser's sequence is a codeword.

    The sequence of CCSDS is one at the depths 1, 2, 4 and 8.
    """
    block = code.block
    if not isinstance(block, ReedSolomonCode) or block.length != block.field.order:
        return False
    if not code.randomiser:
        return True
    rows = code.randomiser.sequence(code.codeword_bits).reshape(block.n, -1)[:: block.interleave]
    symbols, field = [block.from_wire(each) for each in bits.from_array(rows)], block.field
    roots = map(field.alpha, block.roots)
    return not any(reduce(lambda a, b: field.multiply(a, root) ^ b, symbols) for root in roots)


def _within(length: int, errors: int) -> float:
    """The chance that random bits differ from the marker in at most so many places."""
    return binomial_tail(length, length - errors - 1, 0.5)


def _most_errors(length: int, rate: float) -> int:
    return max([0, *(errors for errors in range(length) if _within(length, errors) <= rate)])
