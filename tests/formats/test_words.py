"""Files of words, as people and their programs save them."""

import io
import json
import logging
from contextlib import suppress

import numpy as np
import pytest
from command_line import run
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from majlogic.cli import main
from majlogic.formats.forms import FileFormat
from majlogic.formats.results import ResultWriter
from majlogic.formats.words import read_words
from majlogic.gen import limits
from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.errors import InputError
from majlogic.gen.soft.alphabet import SoftAlphabet

BYTE, NIBBLE, SAMPLE = Alphabet(8), Alphabet(4), Alphabet(20, signed=True)
TEN_BITS, SIXTEEN_BITS, SOFT = Alphabet(10), Alphabet(16), SoftAlphabet(4)

BITS = [[1, 0, 1, 1, 0, 0, 1], [0, 0, 0, 0, 1, 1, 1]]
SYMBOLS = [[0x0B, 0xA2, 0x10], [0x20, 0x00, 0xFF]]
SAMPLES = [[12, -300, 4500], [0, 7, -1]]


def read(data, length=7, alphabet=BIT, form="text", **options):
    """The rows, with None where a position is erased."""
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    batches = read_words(stream, length, alphabet, FileFormat(form), **options)
    return [row for words, erased in batches for row in np.where(erased, None, words).tolist()]


@pytest.mark.parametrize(
    "text",
    [
        "1011001\n0000111",
        "1011001\r\n0000111\r\n",
        "1011001\r0000111\r",
        '\n  1011001  \n\n,,,\n""\n\t0000111\n\n',
        "# two words\n1011001 # first\n// next\n0000111 // second\n",
        "/* two\nwords */ 1011001\n0000 /* low */ 111\n",
        "1 0 1 1 0 0 1\n0\t0\t0\t0\t1\t1\t1\n",
        "1,0,1,1,0,0,1\n0;0;0;0;1;1;1;\n",
        '"1","0","1","1","0","0","1"\n"0000111"\n',
        "101_1001\n000 0111,\n",
        "1.0,0.0,1.0,1.0,0.0,0.0,1.0\nFALSE,FALSE,FALSE,FALSE,TRUE,TRUE,TRUE\n",
        "0b1011001\n0B111\n",
        "0x59\n0X7\n",
        "7'b101_1001\n7'h07\n",
        "7'd89;\n7'o007;\n",
        "[1, 0, 1, 1, 0, 0, 1]\n(0, 0, 0, 0, 1, 1, 1)\n",
        "words = [\n  [1, 0, 1, 1,\n   0, 0, 1],\n  [0, 0, 0, 0, 1, 1, 1],\n]\n",
        "['1011001', '0000111']",
        "[0b1011001, 0b0000111]",
        "uint8_t words[2] = {0x59, 0x07};",
        repr(np.array(BITS, np.uint8)),
        str(np.array(BITS)),
        json.dumps(BITS, indent=2),
        "1011001\n\u00a0\n000\u00a00111\n",
    ],
)
def test_spellings_of_bits(text, caplog):
    assert read(text) == BITS
    assert not caplog.records


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"],
)
def test_encodings(encoding):
    assert read("1011001 # caf\u00e9\r\n0000111\r\n".encode(encoding)) == BITS


@pytest.mark.parametrize(
    "title",
    [
        "word",
        "Hamming (7,4) test vectors",
        "Captured 2011-10-01 10:01:11",
        "b6,b5,b4,b3,b2,b1,b0",
        "0,1,2,3,4,5,6",
        "Received words\n--------------",
    ],
)
def test_a_title_is_skipped_with_a_warning(title, caplog):
    with caplog.at_level(logging.WARNING):
        assert read(f"{title}\n1011001\n0000111\n") == BITS
    assert caplog.messages[0].startswith("line 1: skipped")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1011001\n\n000011\n", "line 3: '000011' has 6 bits where 7 are needed"),
        ("10110011\n", "line 1: .* has 8 bits where 7"),
        ("1O11001\n0000111\n", "line 1: .* holds 'O'"),
        ("101x001\n0000111\n", "line 1: .* holds 'x'"),
        ("xxxxxxx\n0000111\n", "line 1: .* holds 'x'"),
        ("word: 1011001\n0000111\n", "line 1: .* holds 'w'"),
        ("first 0x59\n0x07\n", "line 1: .* holds 'f'"),
        ("about 1011001\n0000111\n", "line 1: .* holds 'a'"),
        ("1011001\nsecond part\n0000111\n", "line 2: .* holds 's'"),
        ("#N/A,0,1,1,0,0,1\n0000111\n", "line 1: #N/A is a spreadsheet's error"),
        ("0000111\n#DIV/0!\n", "line 2: #DIV/0! is a spreadsheet's error"),
        ("1.011E+06\n", "line 1: .* holds '.'"),
        ("5a\n", "line 1: .*hexadecimal needs 0x.*--from hex"),
        ("0x80\n", "line 1: '0x80' has 8 bits where 7"),
        ("8'h59\n", "line 1: .* has 8 bits where 7"),
        ("7'b1x11001\n", "line 1: .* is not a number like"),
        ("0x59 0x07\n", "line 1: "),
        ("just prose\n", "line 1: 'just prose' is not a word of 7 bits"),
        ("1011001\n/* rest\n0000111\n", "line 2: this /\\* comment is never closed"),
        ("[[1,0,1,1,0,0,1],\n", "line 1: this list is never closed"),
        ("[1,0,1,1,0,0,1] 0000111\n", "line 1: text follows the end of a list"),
        ("[1, 0, 1, ..., 0, 0, 1]\n", "line 1: .* holds '.'"),
        (b"\x59\x07\x00\x07", "line 1: this is not text; give --from binary"),
    ],
)
def test_what_is_not_a_binary_word_is_refused_by_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_line_past_the_limit_is_refused_unread():
    stream = io.BytesIO(b"1" * 8 * limits.LINE_BYTES)
    with pytest.raises(InputError, match=f"line 1: longer than the limit of {limits.LINE_BYTES}"):
        list(read_words(stream, 7, BIT))
    assert stream.tell() < 2 * limits.LINE_BYTES


def test_erasures():
    assert read("1?11001\n7'b10110??") == [[1, None, 1, 1, 0, 0, 1], [1, 0, 1, 1, 0, None, None]]
    assert read("0b ?? 10", 3, BYTE) == [[0x0B, None, 0x10]]
    with pytest.raises(InputError, match=r"line 2: \? marks an erasure, but none is taken"):
        read("1011001 # why?\n1?11001", no_erasures="none is taken")


@pytest.mark.parametrize(
    "text",
    [
        "0b a2 10\n20 00 ff\n",
        "0BA210\n2000FF\n",
        "0b,a2,10\n20:00:ff\n",
        "0x0b 0xa2 0x10\n0x2000ff\n",
        "8'h0b, 8'ha2, 8'h10\n24'h2000ff\n",
        "b a2 10\n20 0 ff\n",
        "[[11, 162, 16], [32, 0, 255]]",
        "{0x0b, 0xa2, 0x10},\n{0x20, 0x00, 0xff},",
        '["0b a2 10", "2000ff"]',
        "Received data\n0b a2 10\n20 00 ff\n",
        "s0,s1,s2\n0b,a2,10\n20,00,ff\n",
    ],
)
def test_spellings_of_symbols(text):
    assert read(text, 3, BYTE) == SYMBOLS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("01 02\n", "has 2 symbols where 3"),
        ("01 02 1f\n", r"GF\(16\) must be 00 to 0f, not 1f"),
        ("1 12 3\n", "may be decimal or hexadecimal"),
        ("01020\n", "is not made of symbols"),
        ("01 0g 03\n01 02 03\n", "line 1: '0g' is not made of symbols"),
        ("[1, 12, 3]\n[0a, 0b, 0c]\n", "line 2: numbers in a list are decimal; give --hex"),
    ],
)
def test_what_is_not_a_word_of_symbols_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text, 3, NIBBLE)


@pytest.mark.parametrize(
    "text",
    [
        "12 -300 4500\n0 7 -1\n",
        "12,-300,4500\n0;+7;-1\n",
        "12.0\t-3.000000e+02\t4500.00\n0 7 20'shfffff\n",
        "x0,x1,x2\n12,-300,4500\n0,7,-1\n",
        repr(np.array(SAMPLES)),
        repr([list(row) for row in np.array(SAMPLES)]),
    ],
)
def test_spellings_of_samples(text):
    assert read(text, 3, SAMPLE) == SAMPLES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 524288", "must be -524288 to 524287, not 524288"),
        ("1 2 \u22123", "retype U\\+2212 MINUS SIGN"),
        ("about 1 2 3\n4 5 6", "line 1: 'about' is not a sample"),
        ("1 2 3.5", "'3.5' is not a sample"),
        ("1 2 4.500", "'4.500' is not a sample"),
        ("1 2 1.23E+05", "'1.23e\\+05' is not a sample"),
        ("1;2,5", "commas inside its numbers"),
        ("1 4,500", "commas inside its numbers"),
        ("1,,2,3", "has an empty cell"),
        ("1 NaN 3\n1 2 3", "line 1: 'nan' is not a sample"),
    ],
)
def test_what_is_not_a_word_of_samples_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text, 3, SAMPLE)


def test_readmemh_files(caplog):
    assert read("// words\n@0\n59 07\n", form="hex") == BITS
    assert read("0b\n", form="hex") == [[0, 0, 0, 1, 0, 1, 1]]
    assert read("0b\na2\n10\n@3 20\n00\nff\n", 3, BYTE, form="hex") == SYMBOLS
    assert read("0000c ffed4 01194\n00000\n00007\nfffff\n", 3, SAMPLE, form="hex") == SAMPLES
    assert read("@10 59\n@11\n7\n", form="hex") == BITS
    assert not caplog.records
    for address in ("@10", "@0"):
        with pytest.raises(InputError, match=f"line 2: the address {address} is not the next one"):
            read(f"59\n{address}\n7\n", form="hex")
    with pytest.raises(InputError, match="line 4: the last word ends after 1 of its 3 symbols"):
        read("0b\na2\n10\n20\n", 3, BYTE, form="hex")


@pytest.mark.parametrize(
    ("text", "length", "alphabet"),
    [
        ("00 1f\n", 16, BIT),
        ("00\n1f\n", 16, BIT),
        ("@00000000\n82 CD E9 67 99 B7\n", 24, BIT),
        ("82c de9\n", 24, BIT),
        ("0001 0002 0003 0004\n", 32, BIT),
        ("00 1f 01 02\n", 2, SIXTEEN_BITS),
    ],
)
def test_numbers_that_could_be_pieces_of_wider_ones_are_refused(text, length, alphabet):
    with pytest.raises(InputError, match=r"or a piece of one; give --from bytes"):
        read(text, length, alphabet, form="hex")


def test_a_short_number_gets_zeros_in_front():
    assert read("1f\n20\n3a5\n", 12, form="hex") == read("0x01f\n0x020\n0x3a5\n", 12)


@pytest.mark.parametrize(
    ("header", "alphabet"),
    [("0,1,2", SOFT), ("0 1 2", SOFT), ("0\t1\t2", SAMPLE), ('"0";"1";"2"', NIBBLE)],
)
def test_the_header_of_pandas_is_not_taken_for_a_word(header, alphabet):
    with pytest.raises(InputError, match=r"line 1: .* as pandas writes them; put # before"):
        read(f"{header}\n3,2,1\n", 3, alphabet)
    assert read("[0,1,2]\n3,2,1\n0,1,2", 3, alphabet) == [[0, 1, 2], [3, 2, 1], [0, 1, 2]]


def test_raw_output_with_a_failed_word_is_written_and_ends_with_status_1():
    outcome = run("decode", "golay24", "--to", "binary", stdin="0xffffff\n0x00000f\n")
    assert (outcome.status, outcome.raw[:2], len(outcome.raw)) == (1, b"\xff\xf0", 4)
    assert "1 of 2 words failed" in outcome.err
    assert run("decode", "golay24", "--to", "binary", stdin="0x000007\n").status == 0


def test_a_memory_file_is_read_whatever_its_line_breaks():
    assert read("0b a2\n10 20 @4 00\nff\n", 3, BYTE, form="hex") == SYMBOLS
    assert read("5 7 59\n", form="hex")[1:] == BITS[::-1]
    assert read("1011001 @1 000_0111\n", form="memb") == BITS
    assert read("1011001\n111\n", form="memb") == BITS
    cells = "00001011 10100010\n10000 00100000 0\n1111_1111"
    assert read(cells, 3, BYTE, form="memb") == SYMBOLS
    assert read("0111 1000\n1111", 3, SOFT, form="memb") == [[7, -8, -1]]
    with pytest.raises(InputError, match="line 2: '0000x000' is not a symbol of 8 bits"):
        read("00000001\n0000x000\n", 2, BYTE, form="memb")


@pytest.mark.parametrize("count", [1, 2, 25])
@pytest.mark.parametrize(
    ("length", "alphabet", "size"),
    [(16, BIT, 2), (72, BIT, 9), (4200, BIT, 525), (7, BYTE, 7), (5, SIXTEEN_BITS, 10)],
)
def test_a_dump_by_xxd_reads_as_its_bytes_do(length, alphabet, size, count):
    data = np.random.default_rng(size).bytes(count * size)
    dump = "".join(data[at : at + 30].hex() + "\n" for at in range(0, len(data), 30))
    assert read(dump, length, alphabet, form="hex") == read(data, length, alphabet, form="binary")


def test_zeros_in_front_do_not_make_a_number_a_dump():
    assert read("00008001\n00000002\n", 16, form="hex") == read("0x8001\n0x0002\n", 16)


@pytest.mark.parametrize(
    ("text", "length", "alphabet", "form"),
    [
        ("0b a2\n10\n", 3, BYTE, "hex"),
        ("00001011\n10100010\n00010000\n", 3, BYTE, "memb"),
        ("1011001 0000111\n", 7, BIT, "memb"),
        ("59\n07\n", 7, BIT, "hex"),
        ("@0\n59\n", 7, BIT, "hex"),
    ],
)
def test_a_memory_file_read_as_text_is_refused_with_its_option(text, length, alphabet, form):
    with pytest.raises(InputError, match=f"line 1: .*give --from {form}"):
        read(text, length, alphabet)


def test_symbols_above_eight_bits():
    for text in (
        "3ff 00a 120",
        "03ff,000a,0120",
        "3ff00a120",
        "0x3ff 0xa 10'h120",
        "[1023,10,288]",
    ):
        assert read(text, 3, TEN_BITS) == [[0x3FF, 0xA, 0x120]]
    assert read("??? 001 ??", 3, TEN_BITS) == [[None, 1, None]]
    assert read(b"\xff\x03\x0a\x00", 2, TEN_BITS, form="binary") == [[0x3FF, 0xA]]
    with pytest.raises(InputError, match=r"line 1: .*GF\(1024\) must be .* to 3ff, not 400"):
        read("400 000", 2, TEN_BITS)


def test_soft_values():
    assert read("7 -8 +0", 3, SOFT) == read(b"\x07\xf8\0", 3, SOFT, form="binary") == [[7, -8, 0]]
    with pytest.raises(InputError, match="line 1: a value must be -8 to 7, not 8"):
        read("1 8 1", 3, SOFT)
    with pytest.raises(InputError, match="word 1: each value must be -8 to 7, not -9"):
        read(b"\0\xf7\0", 3, SOFT, form="binary")


def test_words_of_several_lengths():
    assert read("01 02 03\n04 05\n060708", 3, BYTE, shortest=2) == [[1, 2, 3], [4, 5], [6, 7, 8]]
    assert read(b"\1\2\3\4\5", 3, BYTE, form="binary", shortest=2) == [[1, 2, 3], [4, 5]]
    assert read("1011001\n101\n0x5\n4'h5", shortest=3) == [BITS[0], *[[1, 0, 1]] * 2, [0, 1, 0, 1]]
    with pytest.raises(InputError, match="line 2: '04' has 1 symbols where 2 to 3 are needed"):
        read("01 02 03\n04\n", 3, BYTE, shortest=2)


def test_closed_standard_input_is_refused(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", None)
    assert main(["decode", "bch-15-7"]) == 2
    assert "standard input is closed" in capsys.readouterr().err


def test_raw_bytes():
    assert read(b"\xb2\x0e", form="binary") == BITS
    assert read(b"\x0b\xa2\x10\x20\x00\xff", 3, BYTE, form="binary") == SYMBOLS
    assert read(b"\xd4\xfe\xff\xff", 1, SAMPLE, form="binary") == [[-300]]
    assert read(b"\xb3\x0f", form="binary") == BITS
    with pytest.raises(InputError, match="word 2 ends after 1 of its 3 bytes"):
        read(b"\x01\x02\x03\x04", 3, BYTE, form="binary")
    with pytest.raises(InputError, match="word 1: each value must be 0 to 15"):
        read(b"\x01\x02\x13", 3, NIBBLE, form="binary")


def test_raw_bytes_may_come_a_few_at_a_time():
    class Trickle(io.BytesIO):
        def read1(self, size):
            return super().read1(min(size, 2))

    batches = read_words(Trickle(b"\x0b\xa2\x10\x20\x00\xff"), 3, BYTE, FileFormat("binary"))
    assert [word for batch in batches for word in batch.words.tolist()] == SYMBOLS


@st.composite
def files(draw):
    alphabet = draw(st.sampled_from([BIT, BIT, NIBBLE, BYTE, TEN_BITS, SIXTEEN_BITS, SOFT, SAMPLE]))
    length = draw(st.integers(1, 20))
    position = st.integers(alphabet.values[0], alphabet.values[-1])
    row = st.lists(position, min_size=length, max_size=length)
    rows = draw(st.lists(row, min_size=1, max_size=3))
    # Soft values that look like hard bits, or like the header of pandas, are refused.
    doubtful = set(np.ravel(rows).tolist()) == {0, 1} or rows[0] == list(range(length))
    assume(alphabet != SOFT or not doubtful)
    return length, alphabet, rows


@pytest.mark.slow
@given(files(), st.sampled_from(["text", "hex", "binary", "json"]))
@settings(max_examples=300)
def test_what_is_written_reads_back(file, form):
    length, alphabet, rows = file
    stream = io.BytesIO()
    writer = ResultWriter(stream.write, length, alphabet, FileFormat(form))
    for row in rows:
        writer.words(np.array([row], np.int64))
    writer.finish()
    assert read(stream.getvalue(), length, alphabet, form=form.replace("json", "text")) == rows


@given(files(), st.sampled_from([repr, json.dumps, lambda rows: repr(np.array(rows))]))
@settings(max_examples=200)
def test_python_lists_read_back(file, spell):
    length, alphabet, rows = file
    assert read(spell(rows), length, alphabet) == rows


@given(
    st.lists(st.text("01", min_size=9, max_size=9), min_size=1, max_size=3),
    st.integers(0, 8),
    st.characters(min_codepoint=33, max_codepoint=126, exclude_characters="01?#"),
)
@settings(max_examples=200)
def test_a_damaged_first_word_is_never_taken_for_a_title(words, at, damage):
    first = words[0][:at] + damage + words[0][at + 1 :]
    with suppress(InputError):
        # A prefix such as 0b makes a word of it again.
        assert len(read("\n".join([first, *words[1:]]), 9)) == len(words)


PIECES = [
    *"0179afx?_ ,;\n\n[](){}\"'#/*@=-.e:",
    "0x",
    "0b",
    "3'h",
    "0'h",
    "3'sd",
    "\u00b2",
    "\u0663",
]


@given(
    st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.binary(max_size=12),
    st.integers(1, 3),
    st.sampled_from([BIT, NIBBLE, TEN_BITS, SAMPLE]),
    st.sampled_from(["text", "hex", "memb"]),
)
@settings(max_examples=500)
def test_any_input_gives_valid_words_or_a_line(data, length, alphabet, form):
    try:
        rows = read(data, length, alphabet, form=form)
    except InputError as error:
        assert str(error).startswith("line ") and "\n" not in str(error)
    else:
        assert all(value is None or value in alphabet.values for row in rows for value in row)
