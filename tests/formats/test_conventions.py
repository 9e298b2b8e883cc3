"""When every word fails, `decode` names the convention that the words follow."""

import numpy as np
import pytest
from command_line import run


def random_lines(count, length):
    random = np.random.default_rng(length)
    return "".join(random.bytes(length).hex() + "\n" for _ in range(count))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tried", "sent", "k"),
    [
        ("rs-204-188", "rs-204-188 --field 0x11d --first-root 0", 188),
        ("dvb-rs", "rs-204-188 --field 0x12d --first-root 1", 188),
        ("ccsds-rs", "ccsds-tm", 223),
        ("rs-60-44 --field 0x11d", "rs-60-44 --field 0x11d --first-root 0 --low-first", 44),
        ("rs-55-23 --field 0x11d --interleave 2", "ccsds-tm --shorten 200 --interleave 2", 46),
        ("ccsds-tm", "rs-255-223 --field 0x187 --first-root 112 --root-step 11", 223),
        ("rs-48-32 --field 0x11d", "rs-48-32 --field 0x11d --first-root 1 --shorten-at end", 32),
    ],
)
def test_the_convention_of_damaged_words_is_named(tried, sent, k):
    words = run("encode", *sent.split(), stdin=random_lines(3, k)).lines
    outcome = run("decode", *tried.split(), stdin="\n".join(f"5aa5{word[5:]}" for word in words))
    assert all("\tfailed\t" in line for line in outcome.lines)
    assert f"they fit {sent}\n" in outcome.err


@pytest.mark.parametrize(
    ("code", "n"),
    [
        ("bch-255-223 --shorten 127 --hex", 16),
        ("rs-204-188", 204),
        ("rs-12-10 --field 0x11d", 12),
        ("rs-130-128", 130),
    ],
)
def test_noise_fits_no_convention(code, n):
    noise = random_lines(24, n).splitlines()
    answers = run("decode", *code.split(), stdin="\n".join(noise)).lines
    failing = [word for word, answer in zip(noise, answers, strict=True) if "failed" in answer]
    assert len(failing) >= 8
    assert "fit" not in run("decode", *code.split(), stdin="\n".join(failing)).err


@pytest.mark.parametrize(
    ("code", "size", "sent", "tried", "hint"),
    [
        ("nand-512-8", 512, "--lsb-first", "", "with --lsb-first"),
        ("nand-512-8", 512, "", "--lsb-first", "without --lsb-first"),
        ("nand-512-8", 512, "--mask ones", "", "with --mask ones"),
        ("nand-512-8", 512, "", "--mask ones", "without --mask ones"),
        ("nand-512-4", 512, "--lsb-first --mask ones", "", "with --lsb-first and with --mask ones"),
        ("bch-255-215 --shorten 15", 25, "--low-first", "", "with --low-first"),
        ("rs-40-24 --field 0x11d", 24, "--low-first", "", "with --low-first"),
        ("rs-40-24 --field 0x11d", 24, "--mask ones", "", "with --mask ones"),
    ],
)
def test_the_order_and_the_mask_of_raw_words_are_named(code, size, sent, tried, hint):
    data = np.random.default_rng(1).bytes(3 * size)
    words = run("encode", *f"{code} {sent} --binary --to binary".split(), stdin=data).raw
    damaged = bytes([words[0] ^ 4]) + words[1:]
    outcome = run("decode", *f"{code} {tried} --binary".split(), stdin=damaged)
    assert f"every word failed, but they fit this code {hint}\n" in outcome.err


def test_empty_sectors_do_not_hide_the_hint():
    data = bytes(512) + np.random.default_rng(1).bytes(512)
    words = run("encode", "nand-512-8", "--lsb-first", "--binary", "--to", "binary", stdin=data).raw
    outcome = run("decode", "nand-512-8", "--binary", stdin=words)
    assert "holds data failed, but they fit this code with --lsb-first" in outcome.err
