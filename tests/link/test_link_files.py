"""A link on the command line's files, in a code file, and in a curve."""

import io
import logging
import tracemalloc

import numpy as np
import pytest
from link_streams import ASM, air

import majlogic
from majlogic.sim.curves.choice import transmission
from support import design

SENT = np.random.default_rng(0).integers(256, size=(3, 40), dtype=np.uint8)


def through(function, made, content, **forms):
    target = io.BytesIO()
    function(made, io.BytesIO(content), target, **forms)
    return target.getvalue()


@pytest.mark.parametrize("form", ["text", "hex", "binary", "bits"])
@pytest.mark.parametrize("inner", ["none", "dvb-s-5-6"])
def test_what_encode_writes_decode_reads_in_every_form(form, inner):
    made = design("ccsds-link", shorten=183, convolutional=inner, marker="0x1acffc1d5")
    stream = through(majlogic.encode_file, made, SENT.tobytes(), read_as="binary", write_as=form)
    assert (
        through(majlogic.decode_file, made, stream, read_as=form, write_as="binary")
        == SENT.tobytes()
    )


def test_lsb_first_holds_for_the_stream_in_files_and_on_axi_ports():
    made = design("bch-63-45", marker=ASM, lsb_first=True, ports="axi")
    stream = through(majlogic.encode_file, made, bytes(6), read_as="binary", write_as="binary")
    assert stream[:4].hex() == "58f33fb8"
    assert majlogic.decoder(made).takes.byte_order == [7, 6, 5, 4, 3, 2, 1, 0]


def test_line_breaks_mean_nothing_and_each_frame_gives_a_line():
    made = design("pocsag", marker="0x7cd215d8")
    lines = through(majlogic.encode_file, made, b"101100111000111100001\n" * 2).split()
    assert [line[:32] for line in lines] == [f"{0x7CD215D8:032b}".encode()] * 2
    text = b"110" + b"".join(lines)
    wrapped = b"\r\n".join(text[at : at + 7] for at in range(0, len(text), 7))
    assert through(majlogic.decode_file, made, wrapped) == b"101100111000111100001\tok\t0\n" * 2


@pytest.mark.slow
def test_memory_does_not_grow_with_the_recording(tmp_path):
    made, peaks = design("ccsds-link", shorten=183, soft=4), []
    burst = air(made, majlogic.encode(made, SENT)).astype(np.int8).tobytes()
    through(majlogic.decode_file, made, burst, read_as="binary")
    for repeats in (320, 960):
        (tmp_path / "pass.s8").write_bytes(burst * repeats)
        tracemalloc.start()
        majlogic.decode_file(made, tmp_path / "pass.s8", tmp_path / "frames", write_as="binary")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert (tmp_path / "frames").read_bytes() == SENT.tobytes() * repeats
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options", "advice"),
    [
        ("ccsds-link", {"convolutional": "nasa-dsn-conv"}, "--convolutional conv-133n-171"),
        ("ccsds-link", {"convolutional": "conv-171-133"}, "--convolutional conv-171-133"),
        (
            "ccsds-link",
            {"differential": True, "interleave": 2},
            "--interleave 2 and --differential",
        ),
        ("ccsds-link", {"randomiser": "none"}, "--randomiser none"),
        (
            "ccsds-rs",
            {"marker": ASM, "randomiser": "ccsds", "convolutional": "ccsds-conv"},
            "the conventional basis of ccsds-rs",
        ),
    ],
)
def test_a_recording_in_another_convention_is_told_which(caplog, code, options, advice):
    sender, made = design(code, shorten=183, **options), design("ccsds-link", shorten=183, soft=4)
    rng = np.random.default_rng(1)
    stream = majlogic.encode(sender, rng.integers(256, size=(2, sender.code.k)))
    values = air(made, np.append(rng.integers(2, size=777), stream), rng, deviation=0.5)
    with caplog.at_level(logging.WARNING):
        through(majlogic.decode_file, made, values.astype(np.int8).tobytes(), read_as="binary")
    assert caplog.messages[-1].endswith(f"but the stream decodes with {advice}")


def test_noise_is_told_no_convention(caplog):
    noise = np.random.default_rng(2).integers(-7, 8, 20_000).astype(np.int8).tobytes()
    assert not through(majlogic.decode_file, design("ccsds-link", soft=4), noise, read_as="binary")
    assert caplog.messages == ["no frame was found"]


def test_a_code_file_holds_a_link_and_options_override_it(tmp_path):
    path = tmp_path / "beacon.toml"
    path.write_text(
        'code = "ccsds-tm"\nshorten = 183\nmarker = 0x1ACFFC1D\nrandomiser = "ccsds"\n'
        'convolutional = "ccsds-conv"\npuncture = "1101"\ndifferential = true\nmarker_errors = 1\n'
    )
    twin = design("ccsds-link", shorten=183, puncture="1101", differential=True)
    assert np.array_equal(majlogic.encode(majlogic.design(path), SENT), majlogic.encode(twin, SENT))
    assert majlogic.design(path).plan.search.errors == 1
    assert majlogic.encode(majlogic.design(path, convolutional="none"), SENT).size == 3 * 608


@pytest.mark.parametrize("digits", ["0x00ff12", "0x034776c7", "7215", "1acf"])
def test_a_bare_marker_in_a_code_file_keeps_its_digits(tmp_path, digits):
    (path := tmp_path / "a.toml").write_text(f'code = "pocsag"\nmarker = {digits}  # sync\n')
    sent = "".join(map(str, majlogic.encode(majlogic.design(path), "0" * 21)[0]))
    assert sent[:-32] == "".join(f"{int(digit, 16):04b}" for digit in digits.removeprefix("0x"))


def test_a_links_puncturing_may_be_a_list(tmp_path):
    path = tmp_path / "a.toml"
    path.write_text('code = "pocsag"\nconvolutional = "conv-5-7"\npuncture = [1, 1, 0, 1]\n')
    assert majlogic.design(path).code.n == 48


@pytest.mark.slow
def test_a_curve_counts_the_marker_as_overhead_and_a_missed_frame_as_lost():
    made = design("ccsds-link", shorten=183, soft=4)
    assert transmission(made).rate == 320 / 1216
    (curve,) = majlogic.curve([made], channel="gaussian", levels=[0, 7], words=50, jobs=1).curves
    assert [point.word.value for point in curve.points] == [1, 0]
