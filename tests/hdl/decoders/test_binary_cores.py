"""The binary cores in each form, against encoded messages and a search of all codewords."""

from itertools import product

import numpy as np
import pytest
from amaranth import ClockDomain, Module
from amaranth.sim import Simulator
from binary_trials import (
    assert_corrects,
    assert_keeps_the_promise,
    every_pattern,
    patterns_of_weight,
    random_messages,
    random_patterns,
    verilog_decoder,
)
from hypothesis import given, settings
from hypothesis import strategies as st

import majlogic
from majlogic.sim.engines import Bench, Traffic, run
from support import design, need, shared

FORMS = ["type1", "type2", "parallel"]


def rough(bench):
    """Decoding with pauses, stalls, a blocked output and a reset in mid-word."""
    return lambda words, erased=None: bench.run(words, erased, traffic=Traffic.rough()).decoded


@pytest.fixture
def icarus():
    need("iverilog")


@pytest.mark.slow
@pytest.mark.usefixtures("icarus")
@pytest.mark.parametrize("optimize", ["area", "speed"])
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("name", "t"), [("ds-7-3", 1), ("bch-15-7", 2), ("dti0-15-6", 2), ("ds-21-11", 2)]
)
def test_every_pattern_is_corrected_and_nothing_else_is_accepted(name, t, form, optimize):
    made = design(name, form=form, optimize=optimize)
    with Bench(majlogic.decoder(made), "icarus") as bench:
        assert_corrects(made, every_pattern(made.code.n, t), rough(bench))
        assert_keeps_the_promise(made, t, 60, rough(bench))


@pytest.mark.usefixtures("icarus")
@pytest.mark.parametrize("form", FORMS)
def test_the_unknown_vote_of_an_odd_number_of_checks_is_a_failure(form):
    made = design("dti0-15-6", form=form)
    patterns = patterns_of_weight(15, 3)
    words = majlogic.encode(made, random_messages(made, len(patterns))) ^ patterns
    decoded = majlogic.simulate(made, words, engine="icarus")
    assert decoded.failed.all()
    assert not decoded.errors.any()


@pytest.mark.slow
@pytest.mark.usefixtures("icarus")
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("standard", "shorten"), [("darc", 1), ("isdbt_tmcc", 89)])
def test_the_standards_words_survive_8_errors(standard, shorten, form):
    made = design("ds-273-191", shorten=shorten, form=form)
    (facts,) = (code for code in shared("standards.json") if code["id"] == standard)
    messages = np.array([list(map(int, v["message"])) for v in facts["vectors"]], np.uint8)
    words = np.array([list(map(int, v["codeword"])) for v in facts["vectors"]], np.uint8)
    assert np.array_equal(run(majlogic.encoder(made), messages, engine="icarus").words, words)
    received = words ^ random_patterns(made.code.n, 8, len(words))
    decoded = majlogic.simulate(made, received, engine="icarus")
    assert np.array_equal(decoded.words, messages)
    assert decoded.errors.tolist() == [8] * len(words)


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("correct", [0, 1])
def test_correct_lowers_what_is_accepted(form, correct):
    made = design("bch-15-7", form=form, correct=correct)
    assert_keeps_the_promise(made, correct, 20, lambda words: majlogic.simulate(made, words))


@pytest.mark.slow
@pytest.mark.usefixtures("icarus")
@pytest.mark.parametrize(
    "options",
    [
        {"form": "type1"},
        {"form": "type2", "width": 4, "extend": True, "optimize": "speed"},
        {"form": "parallel", "shorten": 2, "pipeline": 2},
        {"form": "serial", "width": 3, "correct": 1},
    ],
)
def test_with_erasures_a_word_is_accepted_exactly_when_2e_plus_s_is_at_most_2t(options):
    made, rng = design("bch-15-7", erasures=True, **options), np.random.default_rng(3)
    messages = np.array(list(product((0, 1), repeat=made.code.k)), np.uint8)
    codewords = majlogic.encode(made, messages)
    shape = (300, made.code.n)
    erased = rng.random(shape) < 0.17
    noise = (rng.random(shape) < 0.06) | (erased & (rng.random(shape) < 0.5))
    received = codewords[rng.integers(1, len(codewords), shape[0])] ^ noise

    changes = ((received[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    accepted = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * made.correct
    assert 30 < accepted.sum() < 270
    with Bench(majlogic.decoder(made), "icarus") as bench:
        for decoded in (rough(bench)(received, erased), majlogic.decode(made, received, erased)):
            assert np.array_equal(decoded.failed, ~accepted)
            assert np.array_equal(decoded.errors, changes.min(axis=1) * accepted)
            assert np.array_equal(
                decoded.words[accepted], messages[changes.argmin(axis=1)][accepted]
            )


@pytest.mark.parametrize(("errors", "share"), [(8, 1.0), (10, 0.98), (11, 0.90)])
def test_passes_restore_most_darc_words_past_t(errors, share):
    made = design("darc", method="iterative")
    messages = random_messages(made, 3000)
    received = majlogic.encode(made, messages) ^ random_patterns(272, errors, 3000)
    decoded = majlogic.decode(made, received)
    restored = (decoded.words == messages).all(axis=1) & ~decoded.failed
    assert made.plan.passes == (14, 13, 12, 11, 10, 9)
    assert restored.mean() >= share
    assert (decoded.errors[restored] == errors).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [{"pipeline": 3}, {"pipeline": 1, "width": 4, "shorten": 4, "extend": True}, {"pipeline": 30}],
)
def test_a_pipeline_changes_no_answer_of_the_passes(options):
    made = design("ds-73-45", method="iterative", **options)
    assert made.pipeline == options["pipeline"]
    received = majlogic.encode(made, random_messages(made, 150))
    received ^= random_patterns(made.code.n, 7, 150)
    expected = majlogic.decode(made, received)
    assert 0 < expected.failed.sum() < len(received)
    with verilog_decoder(made) as decode:
        assert not len(expected.differences(decode(received)))


def test_passes_stop_at_a_zero_syndrome():
    made = design("ds-73-45", method="iterative")
    core = majlogic.decoder(made)
    assert run(core, majlogic.encode(made, random_messages(made, 2))).latency < core.latency / 2


def test_a_parallel_core_with_no_pipeline_has_no_register():
    core, m = majlogic.decoder(design("bch-15-7", form="parallel", pipeline=0)), Module()
    m.domains.sync = sync = ClockDomain()
    m.submodules.core = core

    async def poke(ctx):
        # The message 0x11 is 0x11eb; here with two errors.
        ctx.set(core.i.payload, 0x11EB ^ 0x2200)
        for valid, ready, reset in product((0, 1), repeat=3):
            for port, value in ((core.i.valid, valid), (core.o.ready, ready), (sync.rst, reset)):
                ctx.set(port, value)
            assert (ctx.get(core.o.valid), ctx.get(core.i.ready)) == (valid and not reset, ready)
            assert (ctx.get(core.o.payload), ctx.get(core.errors)) == (0x11, 2)

    simulator = Simulator(m)
    simulator.add_testbench(poke)
    simulator.run()


CODES = [
    ("bch-15-7", None), ("ds-21-11", "iterative"), ("hamming-7-4", "scr"), ("rm-15-11", "scr"),
    ("hamming-7-4", "scr-trap"), ("hamming-15-11", "scr-trap"), ("bch-15-5", "multi-step"),
    ("cyclic-21-8", "common-symbol"), ("qr-format", None), ("ols-24-16", None), ("rm-16-5", None),
    ("ds-73-45", None),
]  # fmt: skip


@st.composite
def designs(draw):
    name, method = draw(st.sampled_from(CODES))
    code = design(name, method=method).code
    forms = [*FORMS, "serial"] if code.polynomial else ["parallel", "serial"]
    forms = ["type2"] if method in ("scr", "scr-trap", "iterative") else forms
    choices = {
        "form": forms,
        "optimize": ["area", "speed"],
        "output": ["message", "codeword"],
        "correct": [None, None, 0, 1],
        "pipeline": [None, 0, 1, 2, 3, 20],
        "erasures": [False, method not in ("iterative", "scr-trap")],
        "shorten": [0, 1, code.k - 1] if method != "scr-trap" else [0],
        "extend": [False, method != "scr-trap"],
        "width": [1, 2, 3, 4, 5, 8] + [code.n - 1, code.n, code.n + 2] * (code.n < 20),
    }
    options = {option: draw(st.sampled_from(values)) for option, values in choices.items()}
    if options["form"] == "parallel":
        del options["width"]
    return majlogic.design(name, method=method, **options)


@pytest.mark.slow
@settings(max_examples=60)
@given(designs(), st.integers(0, 1000))
def test_any_mix_of_options_matches_the_model_and_its_stated_timing(made, seed):
    need("iverilog")
    assert majlogic.campaign(made, engine="icarus", words=16, seed=seed).words == 16


@pytest.mark.slow
@pytest.mark.usefixtures("icarus")
def test_wide_data_waits_for_its_status_in_block_ram_through_stalls():
    made = design("ols-96-64", optimize="speed")
    with Bench(majlogic.decoder(made), "icarus") as bench:
        assert_corrects(made, random_patterns(96, 2, 200), rough(bench))


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"form": "parallel", "pipeline": 4, "output": "codeword"},
        {"form": "type2", "width": 64, "optimize": "speed"},
    ],
    ids=["parallel", "overlapped"],
)
def test_a_register_of_thousands_of_bits_runs_in_amaranths_simulator(options):
    made = design(poly="x+1", length=3200, **options)
    words = majlogic.encode(made, random_messages(made, 2))
    words[1, 7] ^= 1
    decoded = majlogic.simulate(made, words)
    assert decoded.failed.tolist() == [False, True]
    assert np.array_equal(decoded.words[0], words[0, : made.result.length])
