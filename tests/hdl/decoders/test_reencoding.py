"""The Type I decoder that reads its status off what is left in the syndrome register."""

import numpy as np
import pytest
from binary_trials import random_messages, row, verilog_decoder

import majlogic
from majlogic.hdl.decoders.majority.reencoding import ReencodingDecoder
from support import design, need

CASES = [
    ("bch-15-7", {}),
    ("bch-15-7", {"pipeline": 7, "correct": 1, "mask": 0x5412}),
    ("bch-15-7", {"pipeline": 1, "shorten": 6}),
    ("hamming-7-4", {"pipeline": 2, "method": "multi-step"}),
    ("ds-21-11", {"shorten": 3, "pipeline": 5, "correct": 0}),
    ("golay-23-12", {"shorten": 4}),
    ("golay-23-12", {"shorten": 5, "pipeline": 4, "correct": 2, "method": "threshold"}),
]


def made_for_speed(name, options):
    made = design(name, optimize="speed", form="type1", **options)
    assert isinstance(majlogic.decoder(made), ReencodingDecoder)
    return made


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), CASES)
def test_every_syndrome_gets_the_answer_of_a_search_of_all_codewords(name, options):
    made = made_for_speed(name, options)
    n, k = made.code.n, made.code.k
    messages = np.array([row(message, k) for message in range(1 << k)])
    codewords = majlogic.encode(made, messages)
    patterns = np.array([row(syndrome, n) for syndrome in range(1 << n - k)])
    words = majlogic.encode(made, random_messages(made, len(patterns))) ^ patterns
    distances = (words[:, None] != codewords).sum(axis=2)
    near = distances.min(axis=1) <= made.correct
    with verilog_decoder(made) as decode:
        decoded = decode(words)
    assert (decoded.failed == ~near).all()
    assert (decoded.errors == distances.min(axis=1) * near).all()
    assert (decoded.words == messages[distances.argmin(axis=1)])[near].all()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), [*CASES[:4], ("ds-73-45", {}), ("rm-31-16", {})])
def test_it_keeps_its_timing_and_survives_stalls_and_a_reset(name, options):
    need("iverilog")
    made = made_for_speed(name, options)
    report = majlogic.campaign(made, engine="icarus", words=40)
    assert (report.cycles_per_word, report.latency) == (made.code.n, made.code.n + 4)


@pytest.mark.parametrize("name", ["bch-15-7", "ds-73-45"])
def test_with_no_skid_buffer_a_beat_does_not_wait(name):
    need("iverilog")
    made = design(name, form="type1", pipeline=2)
    assert isinstance(majlogic.decoder(made), ReencodingDecoder)
    report = majlogic.campaign(made, engine="icarus", words=40)
    assert (report.cycles_per_word, report.latency) == (made.code.n, made.code.n + 3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bch-15-7", "golay-23-12"])
def test_it_is_proved(name):
    proof = majlogic.prove(made_for_speed(name, {}))
    assert {each.result for each in proof.properties} == {"proved"}


def test_a_faster_serial_core_does_not_take_the_place_of_a_parallel_one():
    assert design("golay-23-12", optimize="speed").form == "parallel"
