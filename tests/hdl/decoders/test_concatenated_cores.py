"""The cores of the concatenated codes, as exported Verilog."""

import itertools

import numpy as np
import pytest
import symbol_words
from amaranth.lib.memory import Memory

import support
from majlogic.hdl.cores import decoder, encoder
from majlogic.sim import stimulus
from majlogic.sim.campaign import campaign
from majlogic.sim.engines import Bench, Traffic, run
from majlogic.sim.models import model
from support import design

LECTURE = {"concat-49-9": 9, "concat-120-44": 9, "justesen-120-20": 12}


@pytest.fixture(autouse=True)
def _simulator():
    support.need("iverilog")


@pytest.fixture
def rng():
    return np.random.default_rng(13)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("concat-49-9", {}),
        ("concat-49-9", {"method": "naive", "erasures": True, "width": 49, "optimize": "speed"}),
        ("concat-49-9", {"shorten": 6, "width": 5, "correct": 3, "pipeline": 1}),
        ("concat-49-18", {"shorten": 15, "width": 3, "output": "codeword", "optimize": "speed"}),
        ("concat-120-44", {"width": 8, "erasures": True, "optimize": "speed", "correct": 0}),
        ("justesen-42-18", {"width": 4, "erasures": True}),
        ("justesen-120-20", {"width": 11, "output": "codeword", "optimize": "speed"}),
        ("justesen-310-135", {"method": "naive", "width": 10, "optimize": "speed"}),
    ],
)
def test_the_cores_match_the_model_and_their_stated_timing(name, options):
    report = campaign(design(name, **options), engine="icarus", words=16)
    assert report.ok and report.failed


@pytest.mark.slow
def test_the_cores_run_in_amaranths_simulator():
    assert campaign(design("justesen-42-9", width=6, optimize="speed"), words=8).corrected


@pytest.mark.slow
def test_a_users_own_code_corrects_packed_errors(tmp_path, rng):
    made = design(symbol_words.own_code(tmp_path), width=7, optimize="speed", output="codeword")
    sent = run(encoder(made), stimulus.messages(made, 40, rng), engine="icarus").words
    words = sent ^ symbol_words.packed(made, 40, 10, rng)
    decoded = run(decoder(made), words, engine="icarus").decoded
    assert (decoded.words == sent).all()
    assert (decoded.errors == 10).all()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "t"), LECTURE.items())
def test_gmd_corrects_packed_errors_where_the_naive_decoder_stops_at_5(name, t, rng):
    support.need("verilator")
    made = design(name)
    weights = np.resize([t, 5, t, 6, t, t + 1], 900)
    sent = stimulus.messages(made, len(weights), rng)
    words = model(made).encode(sent)
    words[:600] ^= np.concatenate([symbol_words.packed(made, 1, w, rng) for w in weights[:600]])
    words[600:], _ = stimulus.damage(made, words[600:], weights[600:], rng)
    naive = decoder(design(name, method="naive", width=8, optimize="speed"))
    for core, engine, reach, count in (
        (decoder(made), "verilator", t, 900),
        (naive, "icarus", 5, 90),
    ):
        decoded = run(core, words[:count], engine=engine).decoded
        within = weights[:count] <= reach
        assert (decoded.failed == ~within).all()
        assert (decoded.words == sent[:count])[within].all()
        assert (decoded.errors == weights[:count] * within).all()


@pytest.mark.slow
@pytest.mark.parametrize(("index", "name"), list(enumerate(LECTURE)))
def test_gmd_corrects_the_reference_vectors_and_the_naive_decoder_flags_them(index, name):
    fact = support.shared("facts/concatenated.json")["instances"][index]
    sent = "".join(f"{block:0{fact['block_bits']}b}" for block in fact["blocks"][::-1])
    sent = np.array(list(sent), np.uint8)
    words = np.tile(sent, (len(fact["vectors"]), 1))
    for word, vector in zip(words, fact["vectors"], strict=True):
        word[::-1][vector["errors"]] ^= 1
    decoded = run(decoder(design(name, output="codeword")), words, engine="icarus").decoded
    assert (decoded.words == sent).all()
    assert decoded.errors.tolist() == [len(vector["errors"]) for vector in fact["vectors"]]
    assert run(decoder(design(name, method="naive")), words, engine="icarus").decoded.failed.all()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["concat-49-9", "justesen-42-9"])
def test_a_word_is_accepted_exactly_when_a_codeword_is_near(name, rng):
    made = design(name, erasures=True, width=7, optimize="speed")
    messages = np.array(list(itertools.product((0, 1), repeat=9)), np.uint8)
    codewords = model(made).encode(messages)
    # Erasures take the place of some packed errors, and of a few bits that were right.
    flips = np.concatenate([symbol_words.packed(made, 50, made.t + more, rng) for more in range(4)])
    erased = rng.random(flips.shape) < np.where(flips, 0.3, 0.02)
    words = codewords[rng.integers(1, 512, len(flips))] ^ flips
    changes = ((words[:, None] != codewords) & ~erased[:, None]).sum(axis=2)
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * made.t
    assert 20 < near.sum() < 180
    decoded = run(decoder(made), words, erased, engine="icarus").decoded
    assert (decoded.failed == ~near).all()
    assert (decoded.words == messages[changes.argmin(axis=1)])[near].all()
    assert (decoded.errors == np.where(near, changes.min(axis=1), 0)).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"width": 5, "method": "naive"}, {"width": 20, "optimize": "speed"}]
)
def test_pauses_never_bring_two_words_too_close(options, rng):
    made = design("concat-49-9", **options)
    words, _ = stimulus.assortment(model(made), 24, rng)
    expected, core = model(made).decode(words), decoder(made)
    with Bench(core, "icarus") as bench:
        for seed, pause in enumerate((0.03, 0.3, 0.8)):
            result = bench.run(words, traffic=Traffic(pause=pause, seed=seed))
            assert not expected.differences(result.decoded).size
            assert result.latency <= core.latency


@pytest.mark.parametrize("width", [1, 3, 7, 8])
def test_the_encoder_gives_a_beat_each_clock(width):
    assert encoder(design("concat-120-44", width=width)).cycles_per_word == -(-120 // width)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("rs-15-13", {"erasures": True, "optimize": "speed"}),
        ("rs-7-3", {"erasures": True, "pipeline": 0, "optimize": "speed"}),
        ("concat-49-15", {"width": 7, "optimize": "speed", "output": "codeword"}),
        ("concat-49-18", {"width": 49, "optimize": "speed", "method": "naive"}),
    ],
)
def test_no_result_depends_on_a_read_of_the_address_being_written(name, options, monkeypatch):
    """Block RAM leaves that read undefined. The other tests see the old data, and this the new."""
    plain = Memory.read_port

    def transparent(memory, **options):
        return plain(memory, transparent_for=memory.write_ports, **options)

    monkeypatch.setattr(Memory, "read_port", transparent)
    assert campaign(design(name, **options), engine="icarus", words=40).failed
