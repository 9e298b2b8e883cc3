"""The test by which a soft decoder flags a result that pure noise could have given.

Nearly any soft values lie near some codeword, so finding one says little. The test asks how near
it is. Its threshold comes from a union bound that holds for any decoder of an (n, k) code: noise
passes for one of the 2^k codewords with at most 2^k times the chance that it passes for a given
one.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import accumulate, islice, takewhile
from statistics import NormalDist

import numpy as np

from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.soft.alphabet import SoftAlphabet

LEAST_DEFAULT = 0.05
"""The default share of noise that is accepted, if the hard decoder's share is less."""

_ROOM = 5 / 4
"""Where all results within t changes pass, the bound charges the hard decoder's whole share for
them, and would leave nothing for the soft gain. The default is then larger by this factor. In fact
a soft decoder gives such a result for less of the noise, as it often prefers another codeword."""

_RATIOS = [Fraction(0), *(Fraction(32 + step % 32, 1 << 20 - step // 32) for step in range(480))]
"""The thresholds to choose from, ascending. Six significant bits make a small multiplier."""

_SUMS = 1 << 14
"""The length of the transform by which the distribution of a sum is found."""

_NEGLIGIBLE, _LARGEST_EXPONENT = 1e-15, 700


@dataclass(frozen=True, kw_only=True)
class NoiseTest:
    """Judges a codeword by its metric, which is the sum of the magnitudes that it contradicts.

    A word with more than n - k zeros is rejected, since they leave the codeword open. Any other
    passes if

        metric + weak_cost * (the number of weak values) <= ratio * (the sum of all magnitudes),

    or if it is one that the decoder promises to correct, by `distance` or by `changes`. Without the
    cost of weak values no ratio would serve a code of high rate: noise has so many of them that
    some codeword contradicts nothing else.
    """

    n: int
    k: int
    alphabet: SoftAlphabet
    false_accept: float
    """The largest share of words of Gaussian noise that pass."""
    ratio: Fraction | None
    """None if only the zeros are counted, as for a perfect code, whose hard decoder accepts all."""
    distance: int | None = None
    """A result at a generalized distance below this passes."""
    changes: int | None = None
    """A result that changes at most this many hard decisions passes."""

    @property
    def weak_below(self) -> int:
        """A value is weak if its magnitude is less than this."""
        return max(self.alphabet.nominal // 8, 1)

    @property
    def weak_cost(self) -> Fraction:
        """A larger cost would reject more of the good words whose gain is too low."""
        return Fraction(self.alphabet.nominal, 16)

    @property
    def weights(self) -> tuple[int, int, int]:
        """The inequality in integers: the factors of the metric, the weak values and the sum.

        The first two are powers of two.
        """
        ratio = self.ratio or Fraction(0)
        scale = max(ratio.denominator, self.weak_cost.denominator)
        return scale, int(scale * self.weak_cost), int(scale * ratio)

    def sentences(self) -> list[str]:
        """The rule, as `show` and the datasheet give it."""
        lines = [f"A word with more than {self.n - self.k} zeros is flagged."]
        if self.ratio is None:
            return lines
        weak = f"magnitude below {self.weak_below}" if self.weak_below > 1 else "zero"
        sure = f"changes more than {self.changes} hard decisions"
        if self.distance is not None:
            sure = f"lies at a generalized distance of {self.distance} or more"
        return [
            *lines,
            f"So is a result that {sure}, if the magnitudes that it contradicts, plus "
            f"{self.weak_cost} for each {weak}, exceed {self.ratio} of the sum of all magnitudes.",
            f"At most {self.false_accept:.2g} of the words of pure noise are then accepted, if the "
            f"noise is Gaussian with a mean magnitude of {self.alphabet.nominal}.",
        ]


@cache
def noise_test(
    *, n: int, k: int, bits: int, false_accept: float | None, t: int, distance: int | None = None
) -> NoiseTest | None:
    """The most lenient test that accepts at most `false_accept` of pure noise; None if that is 1.

    Args:
        n, k: The bits that are sent, and those of the message.
        bits: The bits in a soft value.
        false_accept: By default, the share that the hard decoder accepts, or `LEAST_DEFAULT`.
        t: The errors that the code's hard decoder corrects, or 0 if it has none.
        distance: The generalized distance that the decoder is certified to reach. Without one, the
            test passes any result within t changes.
    """
    if false_accept == 1:
        return None
    if false_accept is not None and not (isinstance(false_accept, float) and 0 < false_accept < 1):
        raise InputError(f"--false-accept must be above 0 and at most 1, not {false_accept!r}")
    hard = next(islice(_hard_shares(n, k), t, None))
    share = false_accept or max(hard if distance else hard * _ROOM, LEAST_DEFAULT)
    test = NoiseTest(n=n, k=k, alphabet=SoftAlphabet(bits), false_accept=share, ratio=None)
    if share >= 1:
        return test
    test = replace(test, distance=distance, changes=t if distance is None else None)
    promised = hard if distance is None else _share_nearer_than(test, distance)
    if false_accept and false_accept < promised:
        raise OptionError(
            f"--false-accept must be at least {_round_up(promised):.2g}, not {false_accept:g}: so "
            "much noise lies among the words that this decoder promises to accept",
            option="false_accept",
        )

    # Strong words that are no codewords, such as frames out of step, must fare no better.
    too_many = len(list(takewhile(lambda each: each <= max(share, hard), _hard_shares(n, k))))

    def is_too_lenient(ratio: Fraction) -> bool:
        return ratio * n >= too_many or promised + _share_by_ratio(test, ratio) > share

    return replace(test, ratio=_RATIOS[bisect_left(_RATIOS, True, 1, key=is_too_lenient) - 1])


def _hard_shares(n: int, k: int) -> Iterator[float]:
    """The share of all hard words that lie within 0, 1, 2 and more changes of a codeword."""
    patterns = accumulate(range(n), lambda count, at: count * (n - at) // (at + 1), initial=1)
    return (min(count, 1 << n - k) / (1 << n - k) for count in accumulate(patterns))


def _share_by_ratio(test: NoiseTest, ratio: Fraction) -> float:
    """A bound on the share of noise that passes the inequality."""
    values, chances = _noise(test.alphabet)
    metric, weak, total = replace(test, ratio=ratio).weights
    terms = (
        total * abs(values) + metric * values.clip(max=0) - weak * (abs(values) < test.weak_below)
    )
    return _union_bound(test, terms, chances, 0)


def _share_nearer_than(test: NoiseTest, distance: int) -> float:
    """A bound on the share of noise that lies at a generalized distance below `distance`."""
    values, chances = _noise(test.alphabet)
    share = 0.0
    for largest in range(1, test.alphabet.surest + 1):
        least = (test.n - distance) * largest + 1
        up_to, below = abs(values) <= largest, abs(values) < largest
        share += _union_bound(test, values[up_to], chances[up_to], least)
        share -= _union_bound(test, values[below], chances[below], least)
    return share


def _noise(alphabet: SoftAlphabet) -> tuple[np.ndarray, np.ndarray]:
    """Each soft value, and its chance in noise whose mean magnitude is the nominal one."""
    values = np.arange(-alphabet.surest, alphabet.surest + 1)
    noise = NormalDist(0, alphabet.nominal * math.sqrt(math.pi / 2))
    return values, np.diff([0, *(noise.cdf(value + 0.5) for value in values[:-1]), 1])


def _union_bound(test: NoiseTest, terms: np.ndarray, chances: np.ndarray, least: int) -> float:
    """2^k times the chance that n independent terms add up to `least` or more.

    The chances are tilted until the mean sum is `least`, so that the far tail is found with full
    precision by a transform. Sums that wrap round in it can only raise the bound.
    """
    below, most = terms - terms.max(), test.n * int(terms.max())
    if least > most:
        return 0.0
    low, high = 0.0, 40.0
    for _ in range(24):
        tilt = (low + high) / 2
        tilted = chances * np.exp(tilt * below)
        low, high = (low, tilt) if tilted @ (terms - least / test.n) > 0 else (tilt, high)
    exponent = test.n * math.log(tilted.sum()) + tilt * (most - least)
    chernoff = math.exp(min(test.k * math.log(2) + exponent, _LARGEST_EXPONENT))
    if chernoff < _NEGLIGIBLE:
        return chernoff
    spectrum = np.fft.rfft(np.bincount(terms % _SUMS, tilted / tilted.sum(), _SUMS))
    sums = np.roll(np.fft.irfft(spectrum**test.n), -least)[: most - least + 1]
    return chernoff * float(sums @ np.exp(-tilt * np.arange(len(sums))))


def _round_up(share: float) -> float:
    """Round to two significant digits, upwards."""
    unit = 10.0 ** (math.floor(math.log10(share)) - 1)
    return min(math.ceil(share / unit) * unit, 1)
