"""The Berlekamp-Massey decoder of binary codes, as exported Verilog."""

import itertools

import numpy as np
import pytest
from algebraic_trials import check_cores, check_recorded_word, random_shape

import majlogic
import support
from majlogic.hdl.cores import decoder
from majlogic.sim import stimulus
from majlogic.sim.engines import run
from majlogic.sim.models import model

# Narrow-sense codes; lengths that are not primitive; further roots; and a run that starts at 0.
CODES = ["bch-15-5", "bch-31-11", "bch-63-39", "golay-23-12", "ds-21-11", "ds-73-45", "mlen-15-4"]


def design(name, **options):
    return support.design(name, method="berlekamp-massey", **options)


@pytest.fixture(autouse=True)
def _simulator():
    support.need("iverilog")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_random_design_corrects_to_its_bound_and_follows_the_model_past_it(seed):
    rng, name = np.random.default_rng(seed), CODES[seed % len(CODES)]
    whole = design(name)
    shorten = int(rng.integers(whole.code.k - 1)) * (seed % 2)
    n = whole.code.n - shorten
    options = random_shape(rng, [1, 2, 3, 8, n - 1, n]) | {
        "shorten": shorten,
        "extend": bool(rng.integers(2)),
        "mask": int(rng.integers(1 << min(n, 62))) * (seed % 3 == 0),
        "correct": whole.t - (seed % 5 == 4),
    }
    check_cores(design(name, **options), seed)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bch-63-16", {"optimize": "speed", "width": 1}),
        ("bch-31-16", {"optimize": "speed", "form": "parallel", "extend": True}),
        ("bch-255-231", {"width": 1}),
        ("bch-200-168", {"field": 0x1002D, "optimize": "speed", "width": 5}),
    ],
)
def test_each_kind_of_solver_reaches_the_designed_distance(name, options):
    check_cores(design(name, **options), 1, count=3)


@pytest.mark.parametrize(
    ("name", "width", "beats"),
    [("bch-63-16", 1, 63), ("bch-255-191", 1, 255), ("bch-4200-4096", 8, 525)],
)
def test_for_speed_words_follow_with_no_gap(name, width, beats):
    assert decoder(design(name, optimize="speed", width=width)).cycles_per_word == beats


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"shorten": 3},
        {"shorten": 4, "extend": True, "erasures": True},
        {"shorten": 3, "correct": 1},
    ],
)
def test_every_syndrome_is_accepted_exactly_when_a_codeword_is_near(options):
    """Many of them fit two errors only with a position that is not sent."""
    made, rng = design("bch-15-7", width=5, output="codeword", **options), np.random.default_rng(3)
    n, k = made.code.n, made.code.k
    codewords = model(made).encode(np.array(list(itertools.product((0, 1), repeat=k)), np.uint8))
    cosets = np.pad(list(itertools.product((0, 1), repeat=n - k)), ((0, 0), (k, 0)))
    words = cosets.astype(np.uint8) ^ codewords[rng.integers(1, len(codewords), len(cosets))]
    erased = rng.random(words.shape) < 0.15 * made.erasures
    changes = ((words[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * made.correct
    decoded = run(decoder(made), words, erased, engine="icarus").decoded
    assert (decoded.failed == ~near).all()
    assert (decoded.words == codewords[changes.argmin(axis=1)])[near].all()
    assert (decoded.errors == changes.min(axis=1) * near).all()


def test_a_word_with_the_consecutive_roots_alone_is_failed():
    """x^4 + x + 1 has the roots that the decoder uses, and the code also has x^2 + x + 1."""
    made, wider = design(None, poly=0x79, length=15), support.design("hamming-15-11")
    words = model(wider).encode(stimulus.messages(wider, 24, np.random.default_rng(4)))
    belongs = (model(made).encode(words[:, :9]) == words).all(axis=1)
    assert 0 < belongs.sum() < len(words)
    assert (run(decoder(made), words, engine="icarus").decoded.failed == ~belongs).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p25-nid", "nand-512-8", "sarsat-sgb", "dvb-s2-bch-short"])
def test_the_word_of_a_standard_encodes_and_survives_t_errors(name):
    check_recorded_word(name, 0, method="berlekamp-massey", form="serial")


def test_a_search_too_wide_to_build_is_refused(tmp_path):
    with pytest.raises(majlogic.InputError, match="use a smaller --width"):
        majlogic.generate(design("nand-1024-24", width=1024), tmp_path)
