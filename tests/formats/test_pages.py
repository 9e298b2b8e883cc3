"""Raw NAND pages."""

import re

import bchlib
import numpy as np
import pytest
from command_line import run

LAYOUT = ("nand-512-8", "--page", "1024+32", "--check-at", 2, "--check-step", 14)
DATA = np.random.default_rng(0).bytes(2048)


def page(data):
    """A page with the check bytes that Linux's own BCH library gives."""
    first, second = (bytes(bchlib.BCH(8, m=13).encode(data[at : at + 512])) for at in (0, 512))
    return data + b"\xff\xff" + first + b"\xff" + second + b"\xff" * 3


DUMP = page(DATA[:1024]) + page(DATA[1024:])


def test_pages_are_written():
    assert run("encode", *LAYOUT, "--binary", stdin=DATA).raw == DUMP


def test_a_dump_is_corrected_and_summed_up():
    dump = bytearray(DUMP)
    dump[600] ^= 0x07  # data of the second sector
    dump[1024 + 16] ^= 0x80  # its first check byte
    dump[1024 + 15] ^= 0xFF  # a spare byte that belongs to no sector
    outcome = run("decode", *LAYOUT, "--to", "binary", stdin=bytes(dump))
    assert (outcome.status, outcome.raw) == (0, DATA)
    assert "4 sectors: 0 erased, 1 corrected, 0 failed; most flips in one: 4" in outcome.err


def test_erased_and_failed_sectors_are_counted():
    linux = (*LAYOUT, "--mask", "ones")
    dump = bytearray(run("encode", *linux, "--binary", stdin=DATA[:1024]).raw + b"\xff" * 1056)
    dump[:4] = bytes(~byte & 0xFF for byte in dump[:4])
    dump[1056] = 0xFC
    outcome = run("decode", *linux, stdin=bytes(dump))
    assert [line.split("\t")[1] for line in outcome.lines] == ["failed", "ok", "corrected", "ok"]
    assert "4 sectors: 2 erased, 0 corrected, 1 failed; most flips in one: 2" in outcome.err


def test_a_dump_without_pages_is_summed_up_too():
    outcome = run("decode", "nand-512-4", "--binary", stdin=b"\xfe" + b"\xff" * 518)
    assert "1 sector: 1 erased, 0 corrected, 0 failed; most flips in one: 1" in outcome.err


def test_check_bytes_of_reed_solomon_sectors_touch_by_default():
    code, data = ("rs-12-8", "--field", "0x11d"), DATA[:16]
    words = run("encode", *code, "--binary", "--to", "binary", stdin=data).raw
    written = run("encode", *code, "--binary", "--page", "16+10", "--check-at", 1, stdin=data).raw
    assert written == data + b"\xff" + words[8:12] + words[20:] + b"\xff"


@pytest.mark.parametrize(
    ("arguments", "size", "message"),
    [
        ("decode nand-512-8 --page 1024+32 --check-at 2", 1024, "after 1024 of its 1056 bytes"),
        ("encode nand-512-8 --page 1024+32 --check-at 2 --binary", 1536, "after 1 of the last"),
        ("encode rs-12-8 --field 0x11d --variable --framed --page 16+8 --check-at 0 --binary",
         12, "no shortened sector"),
        ("decode nand-512-8 --page 1024+32", 0, "needs --check-at, .* from 0 to 6"),
        ("decode nand-512-8 --page 1024+32 --check-at 7", 0, "from 0 to 6"),
        ("decode nand-512-8 --page 1024+16 --check-at 0", 0, "need 26 spare bytes"),
        ("decode nand-512-8 --page 1000+32 --check-at 0", 0, "whole sectors of 512"),
        ("decode nand-512-8 --page 1024+32 --check-at 0 --check-step 12", 0, "13 check bytes"),
        ("decode nand-512-8 --page 2112", 0, r"like 2048\+64"),
        ("decode nand-512-8 --check-at 2", 0, "go with --page"),
        ("encode nand-512-8 --page 512+16 --check-at 2 --to text", 0, "raw bytes alone"),
        ("decode hamming-7-4 --page 512+16 --check-at 2", 0, "begins with whole data bytes"),
    ],
)  # fmt: skip
def test_a_layout_that_does_not_fit_is_refused(arguments, size, message):
    assert re.search(message, run(*arguments.split(), stdin=bytes(size)).refusal)
