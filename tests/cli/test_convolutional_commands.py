"""Frames of any length in files, through the command line."""

import io
import tracemalloc

import numpy as np
import pytest
from command_line import run

import majlogic
import support

pytestmark = pytest.mark.slow

RAW = ("--from", "binary", "--to", "binary")
TEXTBOOK = ("conv-7-5", "--tail", "zero")
# That code sends 1011 as this.
WORD = "111000010111"


def test_each_line_is_a_frame():
    assert run("encode", *TEXTBOOK, stdin="1011\n1\n").lines == [WORD, "111011"]
    lines = run("decode", *TEXTBOOK, stdin=f"{WORD}\n011011\n11101\n").lines
    assert lines[:2] == ["1011\tok\t0", "1\tcorrected\t1"]
    assert lines[2].endswith("\tfailed\t0")


def test_soft_values_json_and_hexadecimal():
    values = " ".join("-3" if bit == "1" else "2" for bit in WORD)
    answers = run("decode", *TEXTBOOK, "--soft", 3, "--json", stdin=f"{values}\n{values}\n").json
    assert answers == [{"word": "1011", "status": "ok", "count": 0}] * 2
    assert run("encode", *TEXTBOOK, "--hex", "--to", "hex", stdin="b\n").lines == ["e17"]
    assert run("encode", *TEXTBOOK, "--json", stdin="1011\n").json == [WORD]
    assert "no multiple of 4" in run("encode", *TEXTBOOK, "--to", "hex", stdin="1\n").refusal


@pytest.mark.parametrize("name", ["ccsds-conv", "dvb-s-7-8", "wifi-conv-3-4", "wifi-conv-2-3"])
@pytest.mark.parametrize("order", [(), ("--lsb-first",)])
def test_raw_bytes_come_back_whatever_the_padding(name, order):
    for size in (1, 2, 3, 7, 20_000):
        data = np.random.default_rng(size).bytes(size)
        sent = run("encode", name, *RAW, *order, stdin=data).raw
        assert run("decode", name, *RAW, *order, stdin=sent).raw == data


def test_raw_input_is_one_frame_unless_data_bits_divides_it():
    def statuses(*options):
        sent = run(
            "encode", *TEXTBOOK, *options, "--from", "binary", "--to", "bits", stdin=b"abc"
        ).raw
        lines = run(
            "decode", *TEXTBOOK, *options, "--from", "bits", "--to", "hex", stdin=sent
        ).lines
        return [line.split()[:2] for line in lines]

    assert statuses() == [["616263", "ok"]]
    assert statuses("--data-bits", 8) == [["61", "ok"], ["62", "ok"], ["63", "ok"]]


def test_raw_output_tells_of_a_frame_of_an_impossible_length():
    outcome = run("decode", "conv-7-5", "--soft", 4, *RAW, stdin=bytes([1] * 17))
    assert outcome.status == 1
    assert "1 of 1 frames failed" in outcome.err


def test_a_long_stream_is_decoded_in_constant_memory(tmp_path):
    design, data = support.design("conv-7-5"), np.random.default_rng(0).bytes(1 << 20)
    majlogic.encode_file(
        design, io.BytesIO(data), tmp_path / "sent", read_as="binary", write_as="binary"
    )
    majlogic.decode(design, "11")
    tracemalloc.start()
    majlogic.decode_file(
        design, tmp_path / "sent", tmp_path / "out", read_as="binary", write_as="binary"
    )
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (tmp_path / "out").read_bytes() == data
    # The frame has 16 million values, so even a byte for each would be more.
    assert peak < 10_000_000


def test_simulate_and_trace_take_frames_of_any_length(tmp_path):
    (tmp_path / "words").write_text(f"{WORD}\n011011\n")
    lines = run("simulate", *TEXTBOOK, tmp_path / "words", "--engine", "amaranth").lines
    assert lines == ["1011\tok\t0", "1\tcorrected\t1"]
    assert run("show", *TEXTBOOK, "--trace", "011011").lines[-1].endswith("1, corrected, 1 changed")


def test_a_code_file_takes_the_code_options_as_keys(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text('code = "conv-7-5"\ntail = "zero"\npuncture = [1, 1, 1, 0]\ndata_bits = 4\n')
    punctured = "".join(bit for at, bit in enumerate(WORD) if at % 4 != 3)
    assert run("encode", file, stdin="1011\n").lines == [punctured]


def test_a_curve_counts_a_stream_and_not_a_frames_weak_end():
    design = support.design("ccsds-conv", soft=4)
    soft, hard = majlogic.curve(design, levels=[6], words=100, jobs=1).curves
    assert soft.points[0].bit.value == 0
    assert hard.points[0].bit.value < 1e-3
