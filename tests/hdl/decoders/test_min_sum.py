"""Min-sum: its error rates, what it promises, and its Verilog and C against the model."""

import json

import bundles
import numpy as np
import pytest
from c_model import CModel
from command_line import run
from soft_words import gaussian, word_error_rate

import majlogic
from majlogic import InputError
from majlogic.export.certificate import certificate, certificate_files
from majlogic.sim import stimulus
from majlogic.sim.engines import Bench
from majlogic.sim.models import model
from support import design, need


def min_sum(name, **options):
    """The ring by itself: the test for noise is left out unless it is asked for."""
    return design(name, **{"soft": 4, "method": "min-sum", "false_accept": 1} | options)


SHAPES = [
    ("ds-21-11", {"false_accept": None}),
    ("ds-7-3", {"soft": 2, "target": "asic"}),
    (
        "mlen-15-4",
        {"soft": 3, "output": "codeword", "width": 4, "mask": 0x1234, "false_accept": None},
    ),
    ("ds-21-11", {"soft": 8, "shorten": 3, "width": 5, "pipeline": 0, "correct": 2, "passes": 1}),
    (
        "eg-15-7",
        {
            "soft": 5,
            "width": 15,
            "pipeline": 2,
            "optimize": "speed",
            "passes": 3,
            "false_accept": 0.8,
        },
    ),
    ("ds-21-11", {"shorten": 2, "pipeline": 1, "ports": "axi"}),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "decibels", "words", "most"),
    [
        ("ds-273-191", {}, 3.5, 10_000, 0.0025),
        ("ds-73-45", {}, 4, 20_000, 0.0022),
        ("ds-73-45", {"pipeline": 0}, 4, 20_000, 0.0022),
    ],
)
def test_the_word_error_rate_on_the_gaussian_channel(name, options, decibels, words, most):
    made = design(name, soft=4, false_accept=1, **options)
    assert made.method == "min-sum"
    assert word_error_rate(made, decibels, words) <= most


@pytest.mark.parametrize("name", ["darc", "isdbt-tmcc", "eg-63-37", "eg-63-13", "mlen-31-5"])
def test_it_loses_a_tenth_of_the_words_that_hard_decisions_lose(name):
    made = min_sum(name)
    messages, _, values = gaussian(made, 4, 400)
    hard = majlogic.decode(design(name), (values < 0).astype(int))
    lost = hard.failed | (hard.words != messages).any(axis=1)
    assert word_error_rate(made, 4, 400) < lost.mean() / 10


@pytest.mark.parametrize("name", ["ds-73-45", "mlen-15-4"])
def test_neither_bit_is_favoured(name):
    """With the same noise, any codeword fares exactly as the zeros do. A zero value has a side."""
    made = min_sum(name, output="codeword")
    _, sent, values = gaussian(made, 1, 1000)
    values = np.where(values, values.clip(-7), np.where(sent, -1, 1))
    on_words = majlogic.decode(made, values)
    on_zeros = majlogic.decode(made, np.where(sent, -values, values))
    assert (on_words.words != sent).any(axis=1).sum() > 50
    assert (on_words.words ^ sent == on_zeros.words).all()
    assert (on_words.failed == on_zeros.failed).all()
    assert (on_words.errors == on_zeros.errors).all()


def test_what_is_accepted_is_a_codeword_and_errors_counts_its_changes():
    made = min_sum("ds-73-45", output="codeword", shorten=5, mask=0xF0F0)
    values = gaussian(made, 1.5, 1000)[2]
    decoded = majlogic.decode(made, values)
    words = decoded.words[~decoded.failed]
    assert 500 < len(words) < 1000
    assert (majlogic.encode(made, words[:, :40]) == words).all()
    changes = np.where(decoded.failed, 0, (decoded.words != (values < 0)).sum(axis=1))
    assert (decoded.errors == changes).all()
    assert decoded.errors.max() > 8

    limited = majlogic.decode(min_sum("ds-73-45", shorten=5, mask=0xF0F0, correct=6), values)
    assert (limited.failed == decoded.failed | (decoded.errors > 6)).all()


@pytest.mark.parametrize("name", ["ds-7-3", "eg-15-7", "mlen-15-4", "ds-21-11"])
def test_it_does_not_stop_while_messages_are_under_way(name):
    """That would flag some words of t errors that the passes to come would have restored."""
    patterns, _ = design(name).guarantee.patterns(1000)
    messages, sent, _ = gaussian(min_sum(name), 0, len(patterns))
    decoded = majlogic.decode(min_sum(name), np.where(sent ^ patterns, -7, 7))
    assert not decoded.failed.any()
    assert (decoded.words == messages).all()


def test_a_codeword_is_left_as_it_is_however_weak():
    made = min_sum("ds-21-11")
    messages, sent, _ = gaussian(made, 0, 200)
    sizes = np.random.default_rng(0).integers(0, 3, sent.shape)
    decoded = majlogic.decode(made, np.where(sent, -1 - sizes, sizes))
    assert (decoded.words == messages).all()
    assert not (decoded.failed | (decoded.errors > 0)).any()


def test_the_most_negative_value_counts_as_its_neighbour():
    made, values = min_sum("ds-21-11", soft=2), np.random.default_rng(0).integers(-2, 2, (500, 21))
    first, second = (majlogic.decode(made, each) for each in (values, values.clip(-1)))
    assert not first.differences(second).size


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), SHAPES)
def test_the_verilog_is_the_model(name, options):
    need("iverilog")
    report = majlogic.campaign(min_sum(name, **options), engine="icarus", words=90)
    assert min(report.ok, report.corrected) > 5


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), SHAPES[:4])
def test_the_c_model_is_the_model(name, options, tmp_path):
    made, rng = min_sum(name, **options), np.random.default_rng(0)
    golden, in_c = model(made), CModel(made, tmp_path)
    messages, (words, _) = stimulus.messages(made, 50, rng), stimulus.assortment(golden, 2000, rng)
    assert (in_c.encode(messages) == golden.encode(messages)).all()
    assert not golden.decode(words).differences(in_c.decode(words)).size


def test_a_word_takes_only_the_passes_that_it_needs():
    need("iverilog")
    made = min_sum("ds-21-11", passes=3, pipeline=1)
    values, core = gaussian(made, 2, 200)[2], majlogic.decoder(made)
    passes = model(made).passes(values)
    with Bench(core, "icarus") as bench:
        runs = [bench.run(values[passes == count][:3]) for count in range(4)]
    assert [run.cycles_per_word for run in runs] == [25, 46, 67, 88]
    assert (runs[3].cycles_per_word, runs[3].latency) == (core.cycles_per_word, core.latency)


@pytest.mark.slow
def test_the_bundle_passes_its_own_testbench(tmp_path):
    manifest = bundles.write(min_sum("ds-21-11", target="asic"), tmp_path)
    assert (manifest["soft"], manifest["t"]) == (4, 0)
    assert (manifest["decoder"]["in_width"], manifest["encoder"]["out_width"]) == (4, 1)
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")
    assert "measured" in (tmp_path / "datasheet.md").read_text()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"taps": [[0, 1, 2, 3, 4]]}, "does not satisfy"),
        ({"period": 22}, "not cyclic"),
        ({"k": 12}, "not the code's"),
        (None, "share two"),
    ],
)
def test_the_shipped_checker_refuses_a_false_certificate(change, reason):
    made, names = min_sum("ds-21-11"), {"__name__": "checker"}
    exec(certificate_files(made)["check_certificate.py"], names)
    fields = json.loads(json.dumps(certificate(made)))
    assert names["check"](fields) == 0
    # The sum of two lines of the plane is a check too, but meets its own shifts more than once.
    line = set(fields["taps"][0])
    change = change or {"taps": [sorted(line ^ {(tap + 1) % 21 for tap in line})]}
    with pytest.raises(ValueError, match=reason):
        names["check"](fields | change)


@pytest.mark.slow
def test_the_proofs_cover_the_streams_and_the_encoder_and_say_what_is_left():
    pytest.importorskip("oxidd")
    proof = majlogic.prove(min_sum("ds-7-3", soft=3, passes=2, false_accept=None))
    left = {each.name: each.detail for each in proof.properties if each.result != "proved"}
    assert list(left) == ["decoder.words", "decoder.corrects", "decoder.accepts"]
    assert all("simulation" in detail for detail in left.values())


def test_soft_values_are_read_as_text_and_as_signed_bytes():
    # The generator is the codeword of the message 1. Three weak values are wrong.
    values = [-6 if bit == "1" else 6 for bit in f"{design('ds-21-11').code.polynomial:021b}"]
    for at in (0, 10, 17):
        values[at] //= -6
    code = ("ds-21-11", "--soft", 4, "--method", "min-sum")
    line = " ".join(map(str, values))
    assert run("decode", *code, stdin=line).lines == ["00000000001\tcorrected\t3"]
    raw = np.array(values, np.int8).tobytes()
    assert run("decode", *code, "--binary", "--to", "binary", stdin=raw).raw == bytes([0, 0x20])
    assert "must be -8 to 7, not 8" in run("decode", *code, stdin="8" + line[2:]).refusal
    assert majlogic.trace(min_sum("ds-21-11"), line)[-1].endswith("01, corrected, 3 changed")


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("dti-63-49", {}, "overlap in at most one position"),
        ("golay-23-12", {}, "overlap in at most one position"),
        ("ds-21-11", {"extend": True}, "ds-21-11-ext is not one"),
        ("ds-21-11", {"soft": None}, "needs --soft"),
        ("ds-21-11", {"soft": 9}, "--soft must be 2 to 8"),
        ("ds-21-11", {"form": "parallel"}, "--form must be type2"),
        ("ds-21-11", {"pipeline": 9}, "--pipeline must be 0 to 5"),
        ("ds-21-11", {"weakest": 2}, "--weakest does not apply"),
        ("rs-15-11", {"method": None}, "--soft does not apply to rs-15-11"),
    ],
)
def test_what_does_not_fit_is_refused(name, options, words):
    with pytest.raises(InputError, match=words):
        min_sum(name, **options)
