"""The cores of the real-number codes."""

import numpy as np
import pytest
import real_words
from real_words import design

import support
from majlogic.hdl.cores import decoder, encoder
from majlogic.sim.campaign import campaign
from majlogic.sim.engines import Bench, Traffic, run
from majlogic.sim.models import model

METHODS = ["median", "plurality"]


@pytest.fixture
def rng():
    return np.random.default_rng(11)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "options", "engine"),
    [
        ("realrm-2-1", {"bits": 2}, "icarus"),
        ("realrm-4-3", {"output": "codeword"}, "icarus"),
        ("realrm-8-1", {"correct": 2}, "icarus"),
        ("realrm-8-4", {"bits": 32, "noise": 9}, "amaranth"),
        ("realrm-16-11", {}, "icarus"),
    ],
)
def test_the_cores_match_the_model_and_their_stated_timing(name, options, engine, method):
    if engine == "icarus":
        support.need("iverilog")
    report = campaign(design(name, method=method, **options), engine=engine, words=12)
    assert report.ok and report.failed


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["realrm-16-11", "realrm-32-6"])
def test_t_large_errors_leave_the_exact_message(name, method, rng):
    support.need("iverilog")
    made = design(name, method=method)
    sent = real_words.messages(made, 16, rng)
    words = run(encoder(made), sent, engine="icarus").words
    words = words + real_words.errors(made, 16, made.t, rng)
    decoded = run(decoder(made), words, engine="icarus").decoded
    assert (decoded.words == sent).all()
    assert (decoded.errors == made.t).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "method"), [("realrm-16-11", "plurality"), ("realrm-64-22", "median")]
)
def test_noise_moves_no_sample_past_its_bound(name, method, rng):
    support.need("verilator")
    made = design(name, method=method, noise=3)
    golden, sent = model(made), real_words.messages(made, 100, rng)
    damage = real_words.errors(made, 100, made.t, rng) + real_words.noise(made, 100, rng)
    hostile = real_words.assorted(made, 200, rng)
    with Bench(decoder(made), "verilator") as bench:
        decoded = bench.run(golden.encode(sent) + damage).decoded
        assert (abs(decoded.words - sent) <= made.plan.certificate.bounds).all()
        assert (decoded.errors == made.t).all()
        assert not golden.decode(hostile).differences(bench.run(hostile).decoded).size


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("realrm-8-7", {"bits": 3, "output": "codeword"}),
        ("realrm-8-4", {"bits": 6, "noise": 1, "output": "codeword"}),
        ("realrm-16-5", {"bits": 32}),
    ],
)
def test_no_input_overflows_a_sum_or_changes_the_timing(name, options, method, rng):
    support.need("iverilog")
    made = design(name, method=method, **options)
    core, words = decoder(made), real_words.assorted(made, 48, rng)
    expected, result = model(made).decode(words), run(core, words, engine="icarus")
    assert not expected.differences(result.decoded).size
    # The estimates of a failed word show an overflow that its status would hide.
    assert method == "plurality" or (result.words == expected.words).all()
    assert (result.cycles_per_word, result.latency) == (core.cycles_per_word, core.latency)


@pytest.mark.slow
def test_plurality_corrects_unequal_errors_past_t_and_fails_on_a_tie(rng):
    made = design("realrm-16-11", method="plurality")
    sent = real_words.messages(made, 2, rng)
    words = sent @ made.code.matrix
    words[0, [0, 8]] += 40
    words[1, [1, 9]] += [40, -25]
    decoded = run(decoder(made), words, traffic=Traffic.rough(1)).decoded
    assert (decoded.failed.tolist(), decoded.errors.tolist()) == ([True, False], [0, 2])
    assert (decoded.words[1] == sent[1]).all()
