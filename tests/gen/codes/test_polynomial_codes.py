"""A generator polynomial at any length, and BCH codes by their sizes."""

import binascii
import zlib

import numpy as np
import pytest
from binary_trials import assert_corrects, patterns_up_to, row, verilog_decoder

import majlogic
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.codes.distance import distance
from majlogic.gen.codes.own_codes import from_polynomial
from majlogic.gen.options import Options
from majlogic.sim.engines import run
from support import design, need

CCITT, CRC_32 = 0x11021, 0x104C11DB7


def bits_of(data, order="big"):
    return np.unpackbits(np.frombuffer(data, np.uint8), bitorder=order)


@pytest.mark.parametrize("size", [8, 3000])
def test_the_check_bits_of_crc_16_are_those_of_xmodem(size):
    data = np.random.default_rng(size).bytes(size)
    made = design(poly=CCITT, length=8 * size + 16)
    (word,) = majlogic.encode(made, [bits_of(data)])
    assert np.array_equal(word, bits_of(data + binascii.crc_hqx(data, 0).to_bytes(2, "big")))


def test_crc_32_at_the_length_of_an_ethernet_frame_corrects_one_error():
    data = np.random.default_rng(0).bytes(1514)
    made = design(poly=CRC_32, length=8 * 1518)
    # zlib takes each byte's low bit first, and inverts its register before and after.
    check = (zlib.crc32(data, 0xFFFFFFFF) ^ 0xFFFFFFFF).to_bytes(4, "little")
    (word,) = majlogic.encode(made, [bits_of(data, "little")])
    assert np.array_equal(word, bits_of(data + check, "little"))
    assert_corrects(made, patterns_up_to(made.code.n, 1, 3))


@pytest.mark.parametrize(("poly", "length", "burst"), [(CCITT, 40, 3), (CRC_32, 96, 9)])
def test_bursts_are_trapped_however_long_the_period(poly, length, burst):
    made = design(poly=poly, length=length, burst=burst)
    ends = 1 << burst - 1 | 1
    patterns = np.array([row(ends << at, length) for at in range(0, length - burst + 1, 3)])
    with verilog_decoder(made) as decode:
        assert_corrects(made, patterns, decode)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "t"),
    [
        ({"poly": CCITT, "length": 80}, 1),
        ({"poly": CRC_32, "length": 56, "width": 8}, 2),
        ({"poly": CRC_32, "length": 36, "extend": True}, 7),
        ({"code": "hamming-255-247", "shorten": 246}, 2),
        ({"code": "hamming-255-247", "shorten": 246, "extend": True}, 2),
    ],
)
def test_a_shortened_code_stays_serial_and_uses_the_distance_that_it_gains(options, t):
    need("iverilog")
    made = design(**options)
    assert made.t >= t
    assert made.width == options.get("width", 1)
    with verilog_decoder(made) as decode:
        assert_corrects(made, patterns_up_to(made.code.n, made.t, 20), decode)
    messages = np.eye(made.code.k, dtype=np.uint8)[:3]
    sent = run(majlogic.encoder(made), messages, engine="icarus").decoded.words
    assert np.array_equal(sent, majlogic.encode(made, messages))


@pytest.mark.parametrize(("k", "d"), [(10, 15), (11, 12), (35, 9), (171, 7), (172, 6), (269, 5)])
def test_the_distance_of_crc_32_is_as_koopman_tabulates(k, d):
    assert distance(from_polynomial(CRC_32, k + 32, "")) == (d, True)


@pytest.mark.parametrize(
    ("name", "field", "generator"),
    [
        ("bch-4148-4096", None, 0x14523043AB86AB),  # Linux, lib/bch.c
        ("bch-7200-7032", None, 0x14062DBEA9869B262CD23A39069528FE7D7D11905A5),  # DVB-S2
        ("bch-38-26", None, 0x1539),  # Cospas-Sarsat
        ("bch-15-11", 0x19, 0x19),
        ("bch-15-7", 0x11D, 0x11D),
    ],
)
def test_a_bch_code_is_on_the_smallest_field_or_the_one_given(name, field, generator):
    code = lookup(name, Options(field=field))
    assert (f"bch-{code.n}-{code.k}", code.divisor) == (name, generator)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("bch-4200-4097", {}, "the nearest are bch-4200-4096, "),
        ("bch-65536-65519", {}, "at most 65535 bits"),
        ("bch-65535-1", {}, "at most 8192 check bits"),
        ("bch-78-64", {"field": 0x43}, "degree of 7 to 16"),
        ("bch-15-7", {"field": 0x1F}, "not a primitive polynomial"),
        ("golay-23-12", {"field": 0x13}, "--field does not apply"),
        ("hamming-72-64", {}, "you may mean secded-72-64"),
        ("hamming-71-64", {}, "you may mean bch-71-64"),
    ],
)
def test_a_size_that_there_is_not_is_refused_with_advice(name, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        design(name, **options)
