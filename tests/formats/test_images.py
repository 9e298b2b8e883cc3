"""Firmware images: Intel hex, the output of `objcopy -O verilog`, and `.coe` files."""

import io

import pytest

from majlogic.formats.forms import FileFormat
from majlogic.formats.words import read_stream, read_words
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError

BYTE = Alphabet(8)
END = ":00000001FF\n"


def record(address, data, kind=0):
    body = bytes([len(data), address >> 8, address & 0xFF, kind, *data])
    return f":{body.hex()}{-sum(body) & 0xFF:02x}\n".upper()


def read(text, form, length=16, alphabet=BIT):
    """Each binary word as a number, and any other as a list."""
    batches = read_words(io.BytesIO(text.encode()), length, alphabet, FileFormat(form))
    rows = [row for batch in batches for row in batch.words.tolist()]
    return [int("".join(map(str, row)), 2) for row in rows] if alphabet == BIT else rows


IHEX = record(0, [8, 0], kind=4) + record(3, [0x34]) + record(0, [0x00, 0x1F, 0x12]) + END
OBJCOPY = "@08000000\r\n00 1F 12\r\n@08000003\r\n34\r\n"
COE = "; 2 words\nmemory_initialization_radix=10;\nmemory_initialization_vector=\n31,\n4660;\n"


@pytest.mark.parametrize(
    ("text", "form"),
    [
        (IHEX, "ihex"),
        (OBJCOPY, "bytes"),
        ("001f12\n34\n", "bytes"),
        (COE, "coe"),
        ("MEMORY_INITIALIZATION_RADIX = 16; hex\nmemory_initialization_vector = 1f 1234; 2", "coe"),
        ("radix=2;\ncoefdata=11111, 1001000110100\n;\n; the end", "coe"),
    ],
)
def test_each_image_gives_its_words(text, form):
    assert read(text, form) == [0x001F, 0x1234]


def test_bytes_fill_a_word_from_its_start_and_numbers_from_its_end():
    assert read("12 3f", "bytes", 12) == read("radix=16;\ncoefdata=123;", "coe", 12) == [0x123]


def test_images_of_symbols_and_samples():
    assert read(IHEX, "ihex", 2, BYTE) == [[0x00, 0x1F], [0x12, 0x34]]
    assert read("radix=10;\ncoefdata=16,\n255;", "coe", 2, BYTE) == [[16, 255]]
    assert read("radix=10;\ncoefdata=-20,12;", "coe", 2, Alphabet(12, signed=True)) == [[-20, 12]]


@pytest.mark.parametrize(
    ("text", "form", "alphabet"),
    [(IHEX, "ihex", BYTE), (IHEX, "ihex", BIT), (COE, "coe", BIT), (OBJCOPY, "bytes", BIT)],
)
def test_hex_refuses_an_image_and_names_its_form(text, form, alphabet):
    with pytest.raises(InputError, match=f"give --from {form}"):
        read(text, "hex", 16, alphabet)


@pytest.mark.parametrize(
    ("text", "form", "message"),
    [
        (IHEX.replace("1F", "1E"), "ihex", "not a valid image for --from ihex"),
        (record(0, [1, 2]) * 2 + END, "ihex", "not a valid image for --from ihex"),
        (OBJCOPY, "ihex", "not a valid image for --from ihex"),
        (IHEX.removesuffix(END), "ihex", "may be cut short"),
        (record(0, [1, 2]) + record(4, [3, 4]) + END, "ihex", "a gap from the address 0x2"),
        ("@0\n00 1f\n@4\n12 34\n", "bytes", "line 3: the address @4 is not the next one"),
        ("001f 1234\n", "bytes", "line 1: .* is not bytes of two digits each"),
        ("00 1f\n12 3g\n", "bytes", "line 2: .* is not bytes"),
        ("00 1f 12", "bytes", "word 2 ends after 1 of its 2 bytes"),
        (COE.replace("31", "1f"), "coe", "line 4: '1f' is not a number of the radix 10"),
        (COE.replace("4660", "65536"), "coe", "line 5: .* has 17 bits"),
        (COE.replace("=10", "=12"), "coe", "line 2: the radix must be"),
        (COE.replace("31,", "31;"), "coe", "line 5: .* one vector up to its ;"),
        ("memory_initialization_vector=1;", "coe", "line 1: a .coe file has a radix"),
        ("001f\n1234\n", "coe", "no line of the .coe file begins with"),
    ],
)
def test_a_damaged_image_is_refused(text, form, message):
    with pytest.raises(InputError, match=message):
        read(text, form)


@pytest.mark.parametrize(
    ("text", "form", "message"),
    [
        ("radix=10;\ncoefdata=1,4660;", "coe", "line 2: '4660' is not a symbol of 8 bits"),
        ("0001\n0002\n0003\n", "hex", "could be one symbol or several"),
        ("@0\n00000001 00000002 00000003\n", "hex", "could be one symbol or several"),
    ],
)
def test_a_wide_number_is_not_split_into_symbols(text, form, message):
    with pytest.raises(InputError, match=message):
        read(text, form, 3, BYTE)


def test_a_whole_word_of_symbols_may_stand_in_groups():
    assert (
        read("0102 0304\n", "hex", 4, BYTE) == read("01020304\n", "hex", 4, BYTE) == [[1, 2, 3, 4]]
    )


def test_a_stream_of_bits_refuses_numbers_that_have_no_width():
    with pytest.raises(InputError, match="--from coe is for words of a fixed length"):
        list(read_stream(io.BytesIO(COE.encode()), BIT, FileFormat("coe")))
