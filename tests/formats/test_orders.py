"""Words whose bytes have bit 0 first, and words that are written lowest power first."""

import pytest
from command_line import run

# The Hamming word of the message 1000 is 1000101. With bit 0 first, these are 0x01 and 0x51.
HAMMING = ("hamming-7-4", "--lsb-first")


def test_bit_0_of_each_byte_comes_first_and_the_padding_is_high():
    assert run("encode", *HAMMING, "--binary", "--to", "binary", stdin=b"\xf1").raw == b"\x51"
    assert run("decode", *HAMMING, "--binary", stdin=b"\xd1").lines == ["1000\tok\t0"]
    assert run("encode", *HAMMING, "--to", "hex", stdin="1000").lines == ["51"]


@pytest.mark.parametrize(("form", "word"), [("text", "0x51"), ("hex", "51"), ("text", "1000101")])
def test_hexadecimal_digits_are_bytes_and_bits_stay_in_wire_order(form, word):
    assert run("decode", *HAMMING, "--from", form, "--to", "hex", stdin=word).lines == ["01\tok\t0"]


def test_a_word_of_several_bytes_keeps_their_order():
    # The Golay word of the message 0x001 is 0x0018eb.
    assert run("encode", "golay24", "--lsb-first", "--hex", "--to", "hex", stdin="0008").lines == [
        "0018d7"
    ]
    assert "a word is 2 bytes" in run("encode", "golay24", "--lsb-first", stdin="0x001").refusal


def test_a_code_file_may_say_so(tmp_path):
    (path := tmp_path / "code.toml").write_text('code = "hamming-7-4"\nlsb_first = true')
    assert run("encode", path, "--to", "binary", stdin="1000").raw == b"\x51"


def test_the_padding_is_ones_under_the_mask_ones():
    arguments = ("encode", "nand-512-4", "--binary", "--to", "binary")
    assert run(*arguments, "--mask", "ones", stdin=b"\xff" * 512).raw == b"\xff" * 519
    assert run(*arguments, stdin=b"\xff" * 512).raw[-1] & 0x0F == 0


def test_words_and_messages_are_reversed_with_low_first():
    # 1 + x + x^3 is the generator, and so the word of the message 1.
    assert run("encode", "hamming-7-4", "--low-first", stdin="1000").lines == ["1101000"]
    assert run("decode", "hamming-7-4", "--low-first", stdin="1101001").lines == [
        "1000\tcorrected\t1"
    ]
    assert run("decode", "hamming-7-4", "--low-first", "--erasures", stdin="?1?1000").lines == [
        "1000\tcorrected\t0"
    ]
