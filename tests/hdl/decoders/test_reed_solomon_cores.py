"""The Reed-Solomon cores, as exported Verilog."""

import itertools

import numpy as np
import pytest
import symbol_words
from algebraic_trials import check_cores, check_recorded_word, random_shape

import support
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.verilog import convert
from majlogic.sim import stimulus, tools
from majlogic.sim.campaign import campaign
from majlogic.sim.engines import Bench, Traffic, run
from majlogic.sim.models import model
from support import design


@pytest.fixture(autouse=True)
def _simulator():
    support.need("iverilog")


@pytest.fixture
def rng():
    return np.random.default_rng(12)


def _symbols(texts):
    return np.array([list(bytes.fromhex(text)) for text in texts], np.uint8)


def _standard(name):
    return next(s for s in support.shared("standards.json") if s["id"] == name.replace("-", "_"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("rs-2-1", {"erasures": True, "optimize": "speed"}),
        ("rs-7-6", {}),
        ("rs-7-1", {"optimize": "speed"}),
        ("rs-15-10", {"erasures": True, "optimize": "speed", "output": "codeword"}),
        ("rs-15-5", {"erasures": True, "correct": 0}),
        ("rs-31-25", {"correct": 2, "pipeline": 1, "first_root": 30, "root_step": 17}),
        ("rs-40-36", {"erasures": True, "field": "0x5b"}),
        ("rs-127-123", {"shorten": 100, "optimize": "speed", "pipeline": 0}),
        ("dvb-rs", {"optimize": "speed"}),
    ],
)
def test_the_cores_match_the_model_and_their_stated_timing(name, options):
    report = campaign(design(name, **options), engine="icarus", words=24)
    assert report.ok and report.failed


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_random_wire_is_corrected_to_its_bound_and_follows_the_model_past_it(seed):
    wire = symbol_words.random_wire(seed)
    # Every lane of a large field has an inverter of several multipliers.
    widths = [1, 2, 3, 4, 7, 32] if wire.m < 6 else [1, 2, 3] if wire.m < 11 else [1]
    check_cores(wire.design(**random_shape(np.random.default_rng(seed), widths)), seed, count=3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "index", "options"),
    [("ccsds-tm", 1, {"interleave": 4}), ("ccsds-tm-239", 0, {"width": 4}), ("kr4", 0, {})],
)
def test_a_recorded_frame_encodes_and_survives_t_errors(name, index, options):
    check_recorded_word(name, index, **options)


@pytest.mark.slow
def test_interleaved_frames_follow_with_no_gap_and_survive_the_longest_burst(rng):
    made = design("rs-31-25", interleave=5, optimize="speed")
    messages = stimulus.messages(made, 4, rng)
    places = np.arange(155) - np.array([[0], [77], [140], [33]])
    struck = (places >= 0) & (places < np.array([[15], [15], [15], [16]]))
    received = model(made).encode(messages) ^ struck * rng.integers(1, 32, struck.shape)
    seen = run(decoder(made), received, engine="icarus")
    assert (seen.words == messages)[:3].all() and seen.cycles_per_word == 155
    assert seen.decoded.errors.tolist() == [15, 15, 15, 0] and seen.decoded.failed[3]


@pytest.mark.slow
def test_a_decoder_that_rests_for_over_65535_clocks_keeps_its_timing(rng):
    support.need("verilator")
    made = design("rs-255-31")
    core, messages = decoder(made), stimulus.messages(made, 3, rng)
    received, _ = stimulus.damage(made, model(made).encode(messages), 112, rng)
    seen = run(core, received, engine="verilator")
    assert np.array_equal(seen.words, messages)
    assert seen.decoded.errors.tolist() == [112] * 3
    assert seen.cycles_per_word == core.cycles_per_word > 2**16 + 255
    assert seen.latency == core.latency


def test_the_decoder_runs_in_amaranths_simulator():
    assert campaign(design("rs-7-3", erasures=True), words=8).corrected


@pytest.mark.parametrize(
    ("name", "options", "beats"),
    [
        ("dvb-rs", {}, 204),
        ("ccsds-tm", {"interleave": 5}, 1275),
        ("rs-255-239", {"width": 4}, 64),
        ("kp4", {"width": 8}, 68),
    ],
)
def test_for_speed_words_follow_with_no_gap(name, options, beats):
    assert decoder(design(name, optimize="speed", **options)).cycles_per_word == beats


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ccsds-rs", "dvb-rs", "qr-rs"])
def test_the_words_of_a_standard_encode_and_survive_t_errors(name, rng):
    standard, made = _standard(name), design(name, optimize="speed")
    sent, words = (_symbols(v[key] for v in standard["vectors"]) for key in ("message", "codeword"))
    assert (run(encoder(made), sent, engine="icarus").words == words).all()
    received, _ = stimulus.damage(made, words, standard["t"], rng)
    decoded = run(decoder(made), received, engine="icarus").decoded
    assert (decoded.words == sent).all()
    assert (decoded.errors == standard["t"]).all()


@pytest.mark.slow
@pytest.mark.parametrize("index", [0, 1])
def test_frames_off_the_air_decode(index):
    frame = _standard("ccsds-rs")["off_air"][index]
    made = design("ccsds-rs", shorten=255 - frame["n"], output="codeword")
    decoded = run(decoder(made), _symbols([frame["received"]]), engine="icarus").decoded
    assert (decoded.words == _symbols([frame["codeword"]])).all()
    assert (decoded.failed[0], decoded.errors[0]) == (False, frame["errors"])


@pytest.mark.slow
@pytest.mark.parametrize(("name", "optimize"), [("rs-7-3", "area"), ("rs-7-2", "speed")])
def test_every_split_at_the_bound_is_corrected_and_one_more_erasure_fails(name, optimize, rng):
    made = design(name, erasures=True, optimize=optimize, output="codeword")
    checks = made.code.n - made.code.k
    counts = [(errors, checks - 2 * errors) for errors in range(made.t + 1)] + [(0, checks + 1)]
    wrong, erased = np.concatenate([symbol_words.splits(7, *count) for count in counts], axis=1)
    order = rng.permutation(len(wrong))
    wrong, erased = wrong[order], erased[order]
    sent = model(made).encode(stimulus.messages(made, len(wrong), rng))
    noise = wrong * rng.integers(1, 8, wrong.shape) + erased * rng.integers(8, size=wrong.shape)
    within = erased.sum(axis=1) <= checks
    with Bench(decoder(made), "icarus") as bench:
        for traffic in (Traffic(), Traffic.rough(2)):
            decoded = bench.run(sent ^ noise, erased, traffic=traffic).decoded
            assert (decoded.failed == ~within).all()
            assert (decoded.words == sent)[within].all()
            assert (decoded.errors == wrong.sum(axis=1)).all()


@pytest.mark.slow
def test_every_syndrome_is_accepted_exactly_when_a_codeword_is_near(rng):
    """Of the 4096 syndromes, most of those that fit two errors need a position that is not sent."""
    support.need("verilator")
    made = design("rs-5-1", erasures=True, output="codeword")
    codewords = model(made).encode(np.arange(8, dtype=np.uint8)[:, None])
    cosets = np.array([(0, *checks) for checks in itertools.product(range(8), repeat=4)], np.uint8)
    words = np.tile(cosets, (2, 1)) ^ codewords[rng.integers(1, 8, 2 * len(cosets))]
    erased = rng.random(words.shape) < 0.3
    erased[: len(cosets)] = False
    changes = ((words[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 4
    assert near[: len(cosets)].sum() == 1 + 5 * 7 + 10 * 7 * 7
    decoded = run(decoder(made), words, erased, engine="verilator").decoded
    assert (decoded.failed == ~near).all()
    assert (decoded.words == codewords[changes.argmin(axis=1)])[near].all()


@pytest.mark.slow
def test_a_root_in_the_shortened_part_fails_the_word(rng):
    made, parent = design("qr-rs"), design("rs-255-245", first_root=0)
    messages = np.zeros((20, 245), np.uint8)
    messages[:, -16:] = stimulus.messages(made, 20, rng)
    messages[np.arange(20), rng.integers(229, size=20)] = rng.integers(1, 256, 20)
    # Each word is now 1 to 5 symbols from a word of the parent, one of them in the unsent part.
    words, _ = stimulus.damage(
        made, model(parent).encode(messages)[:, 229:], np.arange(20) % 5, rng
    )
    assert run(decoder(made), words, engine="icarus").decoded.failed.all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dvb-rs", {"optimize": "speed"}),
        ("rs-7-3", {"erasures": True}),
        ("rs-12-8", {"erasures": True, "width": 3, "interleave": 2, "shorten_at": "end"}),
        ("concat-49-9", {"method": "naive"}),
        ("justesen-120-20", {"erasures": True, "width": 5, "optimize": "speed"}),
    ],
)
@pytest.mark.parametrize("part", [encoder, decoder])
def test_verilators_lint_is_silent(name, options, part, tmp_path):
    support.need("verilator")
    (tmp_path / "core.v").write_text(convert(part(design(name, **options)), "core"))
    tools.run("verilator", "--lint-only", "core.v", folder=tmp_path)
