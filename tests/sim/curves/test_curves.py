"""Error rates against channel quality."""

import csv
import itertools
import math
from contextlib import contextmanager
from statistics import NormalDist

import numpy as np
import pytest
from soft_words import word_error_rate

import majlogic
from majlogic import InputError
from majlogic.gen.guarantee import binomial_tail
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.sim.curves import Rate, plot
from support import design


def _point(made, level, words=40_000, **options):
    return majlogic.curve(made, levels=[level], words=words, **options).curves[0].points[0]


def _tail(n, most, p):
    return sum(math.comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(most + 1, n + 1))


def _near(rate, exact):
    """Within twice the 95% interval, which chance misses once in ten thousand."""
    return abs(rate.value - exact) <= rate.high - rate.low < exact / 2


def test_all_four_rates_match_a_sum_over_every_error_pattern():
    made, p = design("bch-15-7"), 0.1
    patterns = np.array(list(itertools.product((0, 1), repeat=15)), np.uint8)
    weights = patterns.sum(axis=1)
    chances = p**weights * (1 - p) ** (15 - weights)
    decoded = majlogic.decode(made, patterns)
    wrong_bits = np.where(decoded.failed, weights / 15, decoded.words.mean(axis=1))
    point = _point(made, p)
    assert _near(point.bit, chances @ wrong_bits)
    assert _near(point.flagged, chances @ decoded.failed)
    assert _near(point.undetected, chances @ (~decoded.failed & (weights > 2)))
    assert _near(point.word, _tail(15, 2, p))


def test_a_perfect_code_flags_nothing():
    point = _point(design("hamming-7-4"), 0.1)
    assert point.flagged.value == 0
    assert point.undetected == point.word


@pytest.mark.parametrize(
    ("name", "options", "channel", "level", "exact"),
    [
        ("bch-15-7", {"correct": 1}, "bsc", 0.03, _tail(15, 1, 0.03)),
        ("bch-15-7", {"output": "codeword"}, "erasure", 0.2, _tail(15, 2, 0.1)),
        ("bch-15-7", {"erasures": True}, "erasure", 0.2, _tail(15, 4, 0.2)),
        ("rs-15-11", {}, "bsc", 0.02, _tail(15, 2, 1 - 0.98**4)),
        ("rs-15-10", {"erasures": True}, "erasure", 0.07, _tail(15, 5, 1 - 0.93**4)),
        ("concat-49-9", {}, "bsc", 0.15, _tail(49, 9, 0.15)),
        (
            "hamming-7-4",
            {},
            "gaussian",
            3,
            _tail(7, 1, NormalDist().cdf(-math.sqrt(2 * 4 / 7 * 10**0.3))),
        ),
    ],
)
def test_the_word_error_rate_and_its_formula_are_the_binomial_tail(
    name, options, channel, level, exact
):
    point = _point(design(name, **options), level, 20_000, channel=channel)
    assert point.bounded_distance == pytest.approx(exact)
    assert _near(point.word, exact)


def test_the_uncoded_line_is_that_of_antipodal_signalling():
    # The textbook's figure: 9.6 dB for a bit error rate of 1e-5.
    point = _point(design("rs-7-3"), 9.6, 1, channel="gaussian")
    assert point.uncoded_bit == pytest.approx(1e-5, rel=0.03)


def test_iterative_decoding_falls_below_the_formula():
    point = _point(design("ds-73-45", method="iterative"), 0.05, 3000)
    assert point.word.high < point.bounded_distance


def test_a_soft_design_is_measured_on_the_rounded_samples_with_the_hard_one_beside_it():
    made = design("ds-21-11", soft=3, method="min-sum")
    soft, hard = majlogic.curve(made, channel="gaussian", levels=[2], words=20_000).curves
    assert (soft.label, hard.label) == ("ds-21-11 min-sum, soft 3", "ds-21-11 one-step, t=2")
    assert _near(soft.points[0].word, word_error_rate(made, 2, 60_000))
    assert soft.points[0].bounded_distance is None
    assert hard.points[0] == _point(design("ds-21-11"), 2, 20_000, channel="gaussian")
    assert len(majlogic.curve([design("ds-21-11"), made], levels=[2], words=10).curves) == 2


def test_the_soft_values_are_the_samples_rounded_and_clipped():
    samples = np.array([-9, -1, -0.13, -0.12, 0.12, 0.13, 1, 1.6, 9])
    assert SoftAlphabet(4).quantise(samples).tolist() == [-7, -4, -1, 0, 0, 1, 4, 6, 7]


def test_an_erased_bit_is_a_soft_zero():
    # Five erasures are always within the distance of 6. Guessed, three can be too many.
    made = design("ds-21-11", soft=4, method="min-sum")
    soft, hard = majlogic.curve(made, channel="erasure", levels=[0.15], words=4000).curves
    assert soft.points[0].word.high < _tail(21, 5, 0.15) < hard.points[0].word.low


def test_the_gain_is_the_distance_between_the_curves():
    made, rate = design("ds-21-11", soft=4, method="min-sum"), 0.02
    curves = majlogic.curve(made, channel="gaussian", levels=range(2, 7), words=8000, gain_at=rate)
    soft, hard = (curve.gain for curve in curves.curves)
    assert word_error_rate(made, soft.needed, 20_000) == pytest.approx(rate, rel=0.2)
    assert soft.over_hard == pytest.approx(hard.needed - soft.needed, abs=0.15)
    uncoded = NormalDist().inv_cdf((1 - rate) ** (1 / 11)) ** 2 / 2
    assert soft.needed + soft.over_uncoded == pytest.approx(10 * math.log10(uncoded), abs=0.001)
    assert f"a gain of {soft.over_hard:.2f} dB over hard decisions" in curves.table()
    assert curves.csv().splitlines()[0].endswith("gain_needed,gain_over_uncoded,gain_over_hard")


def test_no_gain_is_told_of_a_rate_that_the_points_do_not_reach():
    curves = majlogic.curve(design("rs-7-3"), channel="gaussian", levels=[0], words=9, gain_at=1e-3)
    assert curves.curves[0].gain.needed is None
    assert "No two points" in curves.table()


def test_the_tail_of_a_long_code_does_not_overflow():
    assert binomial_tail(8191, 4095, 0.5) == pytest.approx(0.5)


def test_the_intervals_are_wilsons():
    # Newcombe, Statistics in Medicine 17 (1998), the examples 81/263 and 0/20.
    assert (Rate.of(81 / 263, 263).low, Rate.of(81 / 263, 263).high) == pytest.approx(
        (0.2553, 0.3662), abs=1e-4
    )
    assert (Rate.of(0, 20).low, Rate.of(0, 20).high) == pytest.approx((0, 0.1611), abs=1e-4)


@pytest.mark.slow
def test_the_interval_of_the_bit_rate_allows_for_errors_that_come_in_clumps():
    made = design("rs-7-3")
    exact = _point(made, 0.08, 200_000, seed=999).bit.value
    rates = [_point(made, 0.08, 300, seed=seed).bit for seed in range(200)]
    assert 180 <= sum(rate.low <= exact <= rate.high for rate in rates) < 200


def test_a_seed_fixes_a_point_whatever_else_is_measured():
    made, other = design("rs-7-3"), design("rs-7-5")
    together = majlogic.curve([other, made], levels=[0.1, 0.05], words=500, seed=7)
    assert together.curves[1].points[1] == _point(made, 0.1, 500, seed=7)
    assert together.curves[1].points[1] != _point(made, 0.1, 500, seed=8)


@pytest.mark.parametrize("channel", ["bsc", "erasure", "gaussian"])
def test_the_default_levels_span_each_designs_fall(channel):
    designs = [design("rs-7-5"), design("concat-49-9")]
    for curve in majlogic.curve(designs, channel=channel, words=10).curves:
        formula = [point.bounded_distance for point in curve.points]
        assert 1e-8 <= min(formula) < 1e-3
        assert max(formula) > 0.1


def test_a_point_ends_early_once_enough_words_are_lost_and_progress_adds_up():
    tasks = []

    @contextmanager
    def listener(description, total):
        done = []
        yield done.append
        tasks.append((total, sum(done)))

    made = design("bch-15-7")
    with majlogic.listening(listener):
        rare, common = majlogic.curve(made, levels=[0.001, 0.2]).curves[0].points
    assert rare.words == 200_000 > common.words >= 1000 / common.word.value
    assert tasks == [(100, 100)] * 2


@pytest.mark.slow
@pytest.mark.parametrize(("suffix", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml")])
def test_the_picture_has_its_csv_beside_it_and_repeats_exactly(suffix, mark, tmp_path):
    designs = [design("rs-7-3"), design("rs-7-5")]
    for name in "ab":
        curves = majlogic.curve(
            designs, levels=[1e-6, 0.1], words=200, output=tmp_path / f"{name}.{suffix}"
        )
    picture = (tmp_path / f"a.{suffix}").read_bytes()
    assert picture.startswith(mark)
    assert picture == (tmp_path / f"b.{suffix}").read_bytes()
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert [row["design"][:6] for row in rows] == ["rs-7-3", "rs-7-3", "rs-7-5", "rs-7-5"]
    assert float(rows[3]["word"]) == pytest.approx(curves.curves[1].points[1].word.value)


def test_the_plot_shows_what_was_measured_with_the_formula_and_the_uncoded_line():
    curves = majlogic.curve(design("rs-7-3"), levels=[0.05, 0.1], words=500)
    points, (bits, words, *_) = curves.curves[0].points, plot.draw(curves).axes
    for axes, values in (
        (bits, [0.05, 0.1]),
        (bits, [point.bit.value for point in points]),
        (words, [point.word.value for point in points]),
        (words, [point.word.high for point in points]),
        (words, [point.bounded_distance for point in points]),
        (words, [1 - 0.95**9, 1 - 0.9**9]),
    ):
        assert pytest.approx(values) in [list(line.get_ydata()) for line in axes.lines]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("rs-7-3", {"channel": "fading"}, "--channel must be one of"),
        ("rs-7-3", {"levels": [1.5]}, "p must be .* not 1.5"),
        ("rs-7-3", {"levels": [math.nan]}, "p must be .* not nan"),
        ("rs-7-3", {"levels": []}, "at least one level"),
        ("rs-7-3", {"words": 0}, "--words must be 1 or more"),
        ("rs-7-3", {"errors": 0}, "--errors must be 1 or more"),
        ("rs-7-3", {"jobs": 0}, "--jobs must be 1 or more"),
        ("rs-7-3", {"down_to": 0}, "--down-to must be .* between 0 and 1"),
        ("rs-7-3", {"resume": True}, "--resume goes on from the CSV file of -o"),
        ("rs-7-3", {"seed": -1}, "--seed must be 0 or more"),
        ("rs-7-3", {"gain_at": 0.01}, "needs --channel gaussian"),
        ("rs-7-3", {"gain_at": 1, "channel": "gaussian"}, "between 0 and 1"),
        ("rs-7-3", {"output": "rates.gif"}, "must end in .png"),
        ("realrm-16-11", {}, "is a real-number code"),
    ],
)
def test_bad_input_is_refused_before_anything_is_measured(name, options, words):
    with pytest.raises(InputError, match=words):
        majlogic.curve(design(name), **options)
