"""The binary codes of real standards, as exported Verilog."""

from typing import NamedTuple

import numpy as np
import pytest
from binary_trials import (
    assert_corrects,
    every_pattern,
    patterns_up_to,
    random_messages,
    random_patterns,
    row,
    verilog_decoder,
)

import majlogic
from majlogic.gen.codes.families.standards import SECTION
from majlogic.sim.engines import run
from support import design, need, shared


class Standard(NamedTuple):
    n: int
    k: int
    d: int
    message: int
    word: int

    @property
    def t(self):
        return (self.d - 1) // 2


# One word of each, with where it comes from.
STANDARDS = {
    "darc": Standard(
        272, 190, 18, 0x8C4CCC2CAC6CEC1C9C, 0x2313330B2B1B3B0727121AFE00710291BF055E4
    ),  # CRC-82/DARC check value
    "isdbt-tmcc": Standard(
        184, 102, 18, 0xF4962D2CFFF8962D2CFFFFFFF, 0x3D258B4B3FFE258B4B3FFFFFFD6DB3DED2640AC5D3E35A
    ),  # gr-isdbt
    "golay23": Standard(23, 12, 7, 0x512, 0x2895EB),  # codec2
    "golay24": Standard(24, 12, 8, 0x523, 0x523697),  # libm17
    "dmr-slot-type": Standard(20, 8, 8, 0x53, 0x53F2B),  # ok-dmrlib
    "dmr-emb": Standard(16, 7, 6, 0x9, 0x1391),  # ok-dmrlib
    "ale-golay": Standard(24, 12, 8, 0x14A, 0x14A42A),  # ALELite
    "ax100-golay": Standard(24, 12, 8, 0x46, 0x3EF046),  # 1kuns_pf.wav
    "pocsag": Standard(32, 21, 6, 0xF9A42, 0x7CD215D8),  # sync word
    "qr-format": Standard(15, 5, 7, 0x4, 0x45F9),  # ZXing
    "ccsds-tc-bch": Standard(63, 56, 4, 0x22F600FF00421A, 0x117B007F80210D09),  # SpacePyLibrary
    "tetra-aach": Standard(30, 14, 8, 0x275A, 0x275A22FC),  # osmo-tetra
    "hqc-rm17": Standard(128, 8, 64, 0x65, 0xC3C3C3C33C3C3C3CC3C3C3C33C3C3C3C),  # PQClean
    "p25-nid": Standard(63, 16, 23, 0x2930, 0x29300F3B5DF801C2 >> 1),  # from the air
    "sarsat-bch1": Standard(82, 61, 7, 0xADCD00800440401, 0x15B9A0100088080259549),  # C/S T.001
    "sarsat-bch2": Standard(38, 26, 5, 0x2570017, 0x2570017151),  # C/S T.001
}

# n, k and t. Their words are tried in the model; the cores of such codes have tests of their own.
LONG = {
    "nand-512-4": (4148, 4096, 4),
    "nand-512-8": (4200, 4096, 8),
    "nand-1024-24": (8528, 8192, 24),
    "dvb-s2-bch": (32400, 32208, 12),
    "dvb-s2-bch-short": (7200, 7032, 12),
    "sarsat-sgb": (250, 202, 6),
}

BCH = [*LONG, "p25-nid", "sarsat-bch1", "sarsat-bch2"]


def encoded(made, messages):
    need("iverilog")
    return run(majlogic.encoder(made), np.atleast_2d(messages), engine="icarus").decoded.words


def test_every_preset_is_tried_here():
    assert set(SECTION.presets) == {*STANDARDS, *LONG, "rds", "nand-256-1"}


@pytest.mark.slow
@pytest.mark.parametrize("name", STANDARDS)
def test_a_preset_sends_the_standards_word_and_corrects_its_t(name):
    made, standard = design(name), STANDARDS[name]
    n, k, t = standard.n, standard.k, standard.t
    assert (made.code.n, made.code.k, made.t) == (n, k, t)
    word, message = row(standard.word, n), row(standard.message, k)
    assert np.array_equal(encoded(made, message), [word])
    with verilog_decoder(made) as decode:
        decoded = decode(word ^ random_patterns(n, t, 4))
        assert (decoded.words == message).all()
        assert (decoded.errors == t).all()
        if standard.d % 2 == 0:
            assert decode(word ^ random_patterns(n, t + 1, 12)).failed.all()


@pytest.mark.slow
@pytest.mark.parametrize("name", STANDARDS)
def test_a_preset_restores_the_whole_word_and_an_even_distance_flags_one_more(name):
    made, standard = design(name, output="codeword"), STANDARDS[name]
    assert_corrects(made, patterns_up_to(standard.n, standard.t, 5000))
    if standard.d % 2 == 0:
        words = majlogic.encode(made, random_messages(made, 1000))
        past = words ^ random_patterns(standard.n, standard.t + 1, 1000)
        assert majlogic.decode(made, past).failed.all()


@pytest.mark.parametrize("name", LONG)
def test_a_long_preset_corrects_its_t_and_flash_and_dvb_are_a_byte_wide(name):
    made, (n, k, t) = design(name), LONG[name]
    assert (made.code.n, made.code.k, made.t, made.width) == (n, k, t, 8 if n > 250 else 1)
    assert_corrects(made, random_patterns(n, t, 3))


@pytest.mark.parametrize("name", BCH)
def test_a_bch_preset_sends_the_words_of_other_encoders(name):
    (entry,) = (each for each in shared("presets.json") if each["id"] == name)
    for vector in entry["vectors"]:
        message, word = int(vector["message"], 16), int(vector["codeword"], 16)
        (sent,) = majlogic.encode(design(name), [row(message, entry["k"])])
        assert np.array_equal(sent, row(word, entry["n"]))


def test_the_mask_ones_is_the_one_with_which_linux_stores_a_sector():
    """Linux adds the inverted check bytes of an erased sector, whose last four bits are padding."""
    made = design("nand-512-4", mask="ones")
    assert (made.code.mask, made.code.padding_bit) == (0x2813CC3996AC7F >> 4, 1)
    assert "--mask ones" in "\n".join(majlogic.describe(design("nand-512-4")))


@pytest.mark.parametrize(
    ("name", "options", "wire"),
    [
        ("ccsds-tm", {"shorten": 23}, "200 message bytes, then 32 check bytes, all in the dual"),
        ("dvb-rs", {"interleave": 2}, "376 message bytes, then 32 check bytes."),
        ("nand-512-4", {"shorten": 96}, "4000 message bits and 52 check bits."),
    ],
)
def test_show_gives_the_sizes_of_a_preset_that_options_have_changed(name, options, wire):
    assert f"On the wire: {wire}" in "\n".join(majlogic.describe(design(name, **options)))


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in STANDARDS if name not in BCH])
def test_the_words_of_other_encoders_and_from_the_air_pass(name):
    (entry,) = (e for e in shared("standards.json") if e["id"] == name.replace("-", "_"))
    cases = entry["vectors"] + entry.get("off_air", [])
    messages, words, received = (
        np.array([list(map(int, case.get(key, case["codeword"]))) for case in cases], np.uint8)
        for key in ("message", "codeword", "received")
    )
    assert np.array_equal(encoded(design(name), messages), words)
    with verilog_decoder(design(name)) as decode:
        decoded = decode(received)
    assert not decoded.failed.any()
    assert np.array_equal(decoded.words, messages)
    assert decoded.errors.tolist() == [case.get("errors", 0) for case in cases]


@pytest.mark.parametrize(
    ("name", "word"), [("golay24", 0x0018EB), ("ale-golay", 0x0015C7), ("ax100-golay", 0xFFE001)]
)
def test_the_three_extended_golay_codes_differ_on_the_wire(name, word):
    assert np.array_equal(encoded(design(name), row(1, 12)), [row(word, 24)])


@pytest.mark.slow
@pytest.mark.parametrize("width", [1, 3, 8])
def test_the_pocsag_sync_word_is_a_codeword_and_its_mirror_image_is_not(width):
    with verilog_decoder(design("pocsag", width=width)) as decode:
        decoded = decode([row(0x7CD215D8, 32), row(0x1BA84B3E, 32)])
    assert (~decoded.failed & (decoded.errors == 0)).tolist() == [True, False]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["golay24", "dmr-slot-type"])
def test_every_pattern_up_to_3_errors_leaves_the_whole_codeword(name):
    made = design(name, output="codeword")
    with verilog_decoder(made, "verilator") as decode:
        assert_corrects(made, every_pattern(made.code.n, 3), decode)


def test_a_word_that_needs_a_shortened_position_changed_fails():
    """The parent's words with one shortened bit set, as they look once that bit is dropped."""
    parents = majlogic.encode(design("golay24"), np.eye(12, dtype=np.uint8)[:4])
    assert row(0x007B4, 20).tolist() in parents[:, 4:].tolist()
    with verilog_decoder(design("dmr-slot-type")) as decode:
        assert decode(parents[:, 4:]).failed.all()


def test_the_perfect_code_turns_4_errors_into_another_word_and_says_so():
    made = design("golay23")
    with verilog_decoder(made) as decode:
        decoded = decode(np.vstack([row(0x00000F, 23), random_patterns(23, 4, 20)]))
    assert not decoded.failed.any()
    assert (decoded.errors == 3).all()
    assert decoded.words.any(axis=1).all()
    assert "nothing is flagged" in " ".join(majlogic.describe(made))


@pytest.mark.parametrize("name", STANDARDS)
def test_show_says_what_is_on_the_wire_and_what_is_left(name):
    told = "\n".join(majlogic.describe(design(name)))
    assert "On the wire: " in told
    assert "Left to you: " in told
