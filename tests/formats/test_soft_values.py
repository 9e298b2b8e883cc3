"""A demodulator's samples, in its own files and in arrays."""

import io
from itertools import islice

import numpy as np
import pytest
from command_line import run

import majlogic
from majlogic.formats.forms import FileFormat
from majlogic.formats.words import read_stream
from majlogic.gen.codes.code import BIT
from majlogic.gen.soft.alphabet import SoftAlphabet
from support import design

SOFT = SoftAlphabet(4)
CODE = ("rm-8-4", "--soft", 4)
MESSAGES = ["1011", "0110", "1101"]


def stream(data, alphabet=SOFT, **file):
    pieces = read_stream(io.BytesIO(data), alphabet, FileFormat(**file))
    return [piece.tolist() for piece in pieces]


@pytest.fixture
def samples():
    """Three words at an amplitude of 0.2, each with one weak sample of the wrong sign."""
    clean = 0.2 * (1 - 2.0 * majlogic.encode(design("rm-8-4"), MESSAGES))
    return np.where(np.eye(3, 8, 2), -0.25 * clean, clean)


def test_quantise_scales_rounds_and_clips():
    assert majlogic.quantise([[0.26, -0.4], [9, -np.inf]], 4, 4).tolist() == [[1, -2], [7, -7]]
    # The mean magnitude is 20, which becomes 8.
    assert majlogic.quantise([10, -30, 20], 5).tolist() == [4, -12, 8]
    assert majlogic.quantise(np.int8([-128, 64, 0]), 4, "-auto").tolist() == [7, -4, 0]
    assert majlogic.quantise([0.0, 0.0], 4).tolist() == [0, 0]


def test_the_automatic_gain_comes_from_the_first_65536_values():
    values = np.repeat(np.float32([0.5, 1.5, 0.25]), [32768, 32768, 70000])
    expected = np.repeat([2, 6, 1], [32768, 32768, 70000]).tolist()
    assert majlogic.quantise(values, 4).tolist() == expected
    assert np.concatenate(stream(values.tobytes(), form="f32")).tolist() == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0.5, np.nan], 4), "a sample is NaN"),
        (([1j], 4), "must be real numbers"),
        (([0.5], 9), "must be 2 to 8"),
        (([0.5], 4, 0), "a number other than 0"),
        (([0.5], 4, "loud"), "must be auto, -auto or a number"),
        (([0, 1, 1], 4), "hard bits"),
        (([0.0, 1.0, 1.0], 4), "hard bits"),
    ],
)
def test_quantise_refuses(arguments, message):
    with pytest.raises(majlogic.InputError, match=message):
        majlogic.quantise(*arguments)


@pytest.mark.parametrize(
    ("name", "options", "save"),
    [
        ("rx.F32", "", lambda x: x.astype("<f4").tobytes()),
        ("rx.dat", "--from f32 --gain -auto", lambda x: (-x).astype("<f4").tobytes()),
        ("rx.u8", "", lambda x: (128 + 500 * x).astype("u1").tobytes()),
        ("rx.s8", "--gain -0.04", lambda x: (-500 * x).astype("i1").tobytes()),
        ("rx.bin", "--from bits", lambda x: (x < 0).tobytes()),
        ("rx.csv", "--gain 20", lambda x: "\n".join(",".join(map(str, r)) for r in x).encode()),
    ],
)
def test_a_demodulators_file_is_decoded(name, options, save, samples, tmp_path):
    (tmp_path / name).write_bytes(save(samples))
    lines = run("decode", *CODE, tmp_path / name, *options.split()).lines
    assert lines == [f"{message}\tcorrected\t1" for message in MESSAGES]


@pytest.mark.parametrize(
    ("arguments", "data", "message"),
    [
        ("rm-8-4 --soft 4", b"0 1 1 0 0 1 1 0\n", "hard bits"),
        ("rm-8-4 --soft 4", b"01100110\n", "hard bits"),
        ("rm-8-4 --soft 4 --binary", bytes([0, 1] * 4), "hard bits"),
        ("rm-8-4 --soft 4 --from u8", bytes([0, 1] * 4), "hard bits"),
        ("rm-8-4 --soft 4 --from f32", np.float32([0, 1] * 4).tobytes(), "hard bits"),
        ("rm-8-4 --soft 4", b"0.5 1 1 1 1 1 1 1\n", "need --gain"),
        ("rm-8-4 --soft 4 --binary", bytes([100] * 8), "need --gain"),
        ("rm-8-4 --soft 4 --gain 2", b"0,5;1,5;1,5;1,5\n", "commas inside its numbers"),
        ("rm-8-4 --soft 4 --gain 2", b"nan 1 1 1 1 1 1 1\n", "'nan' is not a sample"),
        ("rm-8-4 --soft 4 --from f32", bytes(33), "word 2 ends after 1 of its 32 bytes"),
        ("rm-8-4 --soft 4 rx.f32 --binary", b"", "named as f32, which --binary would misread"),
        ("rm-8-4 --from f32", bytes(32), "--from f32 is for the soft values"),
        ("rm-8-4 --gain 2", b"01100110\n", "--gain is for the soft values"),
        ("rm-8-4 --from bits", bytes([2] * 8), "must be 0 to 1, not 2"),
        ("rs-7-3 --from bits", bytes(7), "bits cannot hold symbols"),
    ],
)
def test_what_would_be_misread_is_refused(arguments, data, message):
    assert message in run("decode", *arguments.split(), stdin=data).refusal


def test_unpacked_bits_are_written_and_read():
    word = run("encode", "hamming-7-4", "--to", "bits", stdin="1000").raw
    assert word == bytes([1, 0, 0, 0, 1, 0, 1])
    assert run("decode", "hamming-7-4", "--from", "bits", stdin=word).lines == ["1000\tok\t0"]


def test_a_stream_comes_a_line_at_a_time_or_in_pieces():
    assert stream(b"Bits\n101\n0x5a\n", BIT) == [[1, 0, 1], [0, 1, 0, 1, 1, 0, 1, 0]]
    assert stream(b"0a 0\n5\n", BIT, form="hex") == [[0] * 4 + [1, 0, 1, 0] + [0] * 4, [0, 1, 0, 1]]
    assert stream(b"1 -2\n3\n") == [[1, -2], [3]]
    assert stream(b"\x81", BIT, form="binary") == [[1, 0, 0, 0, 0, 0, 0, 1]]


def test_a_stream_is_not_read_far_ahead():
    source = io.BytesIO(bytes([96, 160]) * (1 << 22))
    (first,) = islice(read_stream(source, SOFT, FileFormat("u8")), 1)
    assert first[:4].tolist() == [-4, 4, -4, 4]
    assert source.tell() <= 1 << 21


def test_arrays_that_are_not_soft_values_are_refused():
    soft = design("rm-8-4", soft=4)
    with pytest.raises(majlogic.InputError, match="hard bits"):
        majlogic.decode(soft, majlogic.encode(soft, "1011"))
    with pytest.raises(majlogic.InputError, match=r"majlogic\.quantise"):
        majlogic.decode(soft, np.full(8, 0.5))
