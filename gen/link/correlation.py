"""Finding a marker among the symbols of a convolutional code, before they are decoded.

Once the encoder's register holds only bits of the marker, its symbols are known whatever came
before. Finding them gives the symbol phase, the puncturing phase and the polarity at once.

A window of symbols is given a cost against each pattern, which is a coarse log-likelihood ratio. A
strong symbol costs 0 if it agrees and 12 if not, and a weak one 1 or 5. Unlike a plain correlation,
this cost cannot be made small by silence or by a wrong gain.
"""

from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from math import comb

import numpy as np

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.errors import OptionError

_FEWEST_SYMBOLS, _MOST_SYMBOLS = 16, 64

_FALSE_MATCHES = 2.0**-19
"""How often random symbols may pass for a marker, for each symbol."""

_FALSE_SEQUELS = 1 / 128
"""How often the random symbols that follow a burst's last frame may be near a marker."""

_STOLEN_FRAMES = 1e-4
"""The share of frames in which random symbols may pass for a marker that is sure."""

_SLIP = 16
"""So many bits before the next marker is due, a frame stops holding on to its phase."""


@dataclass(frozen=True)
class Pattern:
    symbols: tuple[int, ...]
    phase: int
    """The place of its first symbol among those that one period of the puncturing sends."""
    inverted: bool


@dataclass(frozen=True, kw_only=True)
class Correlation:
    """A window matches at a cost of at most `found`, or if no symbol disagrees.

    A match sets the phase. For `guarded` symbols after it, only a match that is sure changes it.
    """

    patterns: tuple[Pattern, ...]
    """In order of priority. Each is followed by its inverse."""
    strong: int
    """The least magnitude of a strong symbol."""
    found: int
    near: int
    """The most that a marker may cost directly after a frame, and in its phase."""
    sure: int | None
    """The most that a sure match costs. None if the marker is too short ever to be sure."""
    guarded: int
    false_rate: float
    """How often random symbols match at most, for each symbol."""

    @property
    def length(self) -> int:
        return len(self.patterns[0].symbols)

    def guarded_beats(self, lanes: int) -> int:
        return -(-self.guarded // lanes)


def plan_correlation(code: LinkCode, soft: int | None) -> Correlation:
    patterns = _patterns(code)
    length, is_soft = len(patterns[0].symbols), soft is not None
    chances = [len(patterns) * chance for chance in _chances(length, is_soft=is_soft)]

    def most_cost(rate: float) -> int:
        return max([0, *(cost for cost, chance in enumerate(chances) if chance <= rate)])

    per_frame = (code.marker_length + code.codeword_bits) / code.sent_bits
    found = most_cost(_FALSE_MATCHES)
    can_be_sure = chances[0] * code.n <= 10 * _STOLEN_FRAMES
    return Correlation(
        patterns=patterns,
        strong=(1 << soft >> 3) + 1 if soft else 1,
        found=found,
        near=max(found, most_cost(_FALSE_SEQUELS * len(patterns))),
        sure=min(found, most_cost(_STOLEN_FRAMES / code.n)) if can_be_sure else None,
        guarded=max(_FEWEST_SYMBOLS, int(code.sent_bits - _SLIP / per_frame)),
        false_rate=chances[found],
    )


def _patterns(code: LinkCode) -> tuple[Pattern, ...]:
    inner = code.convolutional
    assert inner
    markers = [code.marker_bits]
    if code.differential:
        levels = np.bitwise_xor.accumulate(code.marker_bits)
        # In a transparent code, the other level before the marker gives the inverse symbols.
        markers = [levels] if code.is_transparent else [levels, levels ^ 1]
    steps = max(0, code.marker_length - inner.memory)
    known = [
        (
            inner.convolve(marker)[inner.sent_marks(step, steps)] if steps else [],
            inner.sent_in(step),
        )
        for step in range(len(inner.sent))
        for marker in markers
    ]
    length = min(_MOST_SYMBOLS, *(len(symbols) for symbols, _ in known))
    if length < _FEWEST_SYMBOLS:
        digits = -(-(inner.memory + int(np.ceil(float(_FEWEST_SYMBOLS * inner.rate))) + 1) // 4)
        raise OptionError(
            f"--marker must have at least {digits} digits behind {inner.name}, not "
            f"{len(code.marker)}: fewer cannot show the phase of the symbols"
        )
    return tuple(
        Pattern(tuple(int(symbol) ^ inverted for symbol in symbols[:length]), phase, inverted)
        for symbols, phase in known
        for inverted in (False, True)
    )


@cache
def _chances(length: int, *, is_soft: bool) -> list[float]:
    """For each cost, how likely random signs are to match at it, given the worst magnitudes."""
    worst = [0.0] * (12 * length + 1)
    for weak in range(length + 1) if is_soft else [0]:
        ways = [1] + [0] * 12 * length
        for wrong_weak in range(weak + 1):
            for wrong_strong in range(not wrong_weak, length - weak + 1):
                cost = weak + 4 * wrong_weak + 12 * wrong_strong
                ways[cost] += comb(weak, wrong_weak) * comb(length - weak, wrong_strong)
        worst = list(map(max, worst, (count / 2**length for count in accumulate(ways))))
    return worst
