"""The user's own code, from `--poly` or a TOML file."""

import binascii
import json
from itertools import product

import pytest
from command_line import run
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from majlogic.formats.sources import load, typed_options
from majlogic.gen import limits
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options

# The (7,4) Hamming code of x^3+x+1.
ROWS = ("1000101", "0100111", "0010110", "0001011")
GENERATOR = f"generator = {json.dumps(ROWS)}\n"


@pytest.fixture
def code(tmp_path):
    def read(text):
        path = tmp_path / "my code.toml"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return load(str(path), Options())

    return read


def rows(code):
    return tuple(f"{row:0{code.n}b}" for row in code.rows)


@pytest.mark.parametrize(
    "text",
    [
        GENERATOR,
        'poly = "x^3+x+1"\nlength = 7\n',
        "poly = 0xb\nlength = 7\nn = 7\nk = 4\n",
        "poly = [3, 1, 0]\nlength = 7\n",
        'Poly = "X^3 + X + 1"\r\nLENGTH = "7"\r\n',
        'parity_check = ["1110100", "0111010", "1101001"]\n',
        "parity-check = [[1,1,1,0,1,0,0], [0,1,1,1,0,1,0], [1,1,0,1,0,0,1]]\n",
        'generator = """\n1000 101\n0100 111  # second\n0010 110\n0001 011\n"""\n',
        'generator = ["0x45", "0x27", "0x16", "0x0b"]\nlength = 7\n',
        'code = "hamming-7-4"\n',
        "poly = \u201cx^3+x+1\u201d // from the book\nlength = 7\n",
        f"```toml\n{GENERATOR}```\n",
        f"My Hamming code\n{GENERATOR}",
        GENERATOR.encode("utf-8-sig"),
        GENERATOR.encode("utf-16"),
        f"# caf\u00e9\n{GENERATOR}".encode("cp1252"),
    ],
)
def test_each_way_to_write_the_hamming_code(code, text):
    assert rows(code(text)) == ROWS


def test_a_cyclic_matrix_is_known_to_be_cyclic(code):
    assert code(GENERATOR).polynomial == 0b1011
    shifts = ("1011000", "0101100", "0010110", "0001011")
    unsystematic = code(f"generator = {json.dumps(shifts)}")
    assert rows(unsystematic) == shifts
    assert unsystematic.root.polynomial == 0b1011


def test_the_message_is_the_earliest_positions_that_can_carry_it(code):
    # The second position repeats the first, so the message is the first and the third.
    assert rows(code('parity_check = ["1100", "0011"]')) == ("1100", "0011")


def test_a_code_is_shortened_then_extended_then_masked(code):
    made = code(f'name = "link"\n{GENERATOR}shorten = 1\nextend = true\nmask = "1000011"\n')
    assert (made.name, made.mask) == ("link", 0b1000011)
    assert rows(made) == ("1001110", "0101101", "0010111")


@pytest.mark.parametrize("outer", ['code = "rs-15-11"', 'name = "rs-15-11"', "n = 15\nk = 11"])
def test_a_concatenated_code(code, outer):
    made = code(f'name = "both"\n[outer]\n{outer}\n[inner]\n{GENERATOR}')
    assert (made.kind, made.name, made.n, made.k) == ("concatenated", "both", 105, 44)


def test_a_reed_solomon_code(code):
    made = code("n = 204\nk = 188\nfield = 0x11d\nfirst_root = 0\n")
    assert (made.n, made.k, made.field.polynomial, made.first_root) == (204, 188, 0x11D, 0)


def test_the_wire_of_a_reed_solomon_code(code):
    made = code(
        'n = 7\nk = 3\nfield = 0xb\nbasis = ["110", "010", "001"]\n'
        'shorten = 1\nshorten_at = "end"\ninterleave = 2\nmask = "0o17"\n'
    )
    assert (made.n, made.k, made.gap, made.to_wire(0b101)) == (12, 4, 1, 0b111)
    assert made.mask_symbols == (*[0] * 10, 1, 7)


@pytest.mark.parametrize(
    ("key", "value", "fixed"),
    [("first_root", 1, 0), ("root_step", 2, 1), ("field", 0x187, "0x11d")],
)
def test_a_key_that_contradicts_its_preset_is_refused(key, value, fixed, code):
    with pytest.raises(InputError, match=f"dvb-rs fixes {key} at {fixed}; delete the key {key}"):
        code(f'code = "dvb-rs"\n{key} = {value}')
    assert code(f'code = "dvb-rs"\n{key} = {fixed}').first_root == 0


@pytest.mark.parametrize(
    ("number", "length", "advice"),
    [
        ("0x1021", 17, "give 0x1021 with --crc 16, or add --crc 12"),
        ("4129", 56, "give 0x1021 with --crc 16"),
        ("0x04C11DB7", 64, "give 0x4c11db7 with --crc 32"),
        ("0xA001", 40, "give 0x8005 with --crc 16"),
        ("0xEDB88320", 64, "give 0x4c11db7 with --crc 32"),
    ],
)
def test_a_crc_polynomial_without_its_top_term_is_refused(number, length, advice):
    assert advice in run("show", "--poly", number, "--length", length).refusal


def test_crc_sets_the_top_term(code):
    message = b"123456789"
    arguments = ("--poly", "0x1021", "--crc", 16, "--length", 88, "--binary", "--to", "binary")
    word = run("encode", *arguments, stdin=message).raw
    assert word == message + binascii.crc_hqx(message, 0).to_bytes(2, "big")
    assert code("poly = 0x1021\ncrc = 16\nlength = 88").k == 72
    assert (
        "degree, 12, not 8" in run("show", "--poly", "0x1021", "--crc", 8, "--length", 40).refusal
    )
    assert "--crc goes with --poly" in run("show", "bch-15-7", "--crc", 8).refusal


def test_terms_or_a_short_length_leave_no_doubt():
    assert load(None, typed_options({"poly": "0x1021", "length": 16})).k == 4
    options = typed_options({"poly": "x^12+x^5+1", "length": 20})
    assert load(None, options).k == 8
    # A manifest holds the polynomial as a number, and its command must still be accepted.
    assert typed_options(options.written()) == options


def test_a_bch_code_on_another_field(code):
    # The generator of the (15,7) code on x^4+x+1 is 0x1d1, and this is its reciprocal.
    assert code('code = "bch-15-7"\nfield = "x^4+x^3+1"').polynomial == 0x117


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('code = "rs-7-3"\nbasis = ["110", "110", "001"]', "basis are linearly dependent"),
        ('code = "rs-7-3"\nmask = 0x200000', "mask: .* has 22 bits where 21"),
        ('code = "bch-15-7"\ninterleave = 2', "unknown key 'interleave'"),
        ("", "no code is defined"),
        ('poly = "x^3+x+1"', "needs a length; its shortest cyclic code has length 7"),
        ('poly = "x^3+x"\nlength = 8', r"x\^3\+x is no generator, which must have the term 1"),
        ('poly = "x^3+x"\nlength = 7', "must have the term 1"),
        ("poly = 1011\nlength = 7", "degree must be 1 to 6 at length 7, not 9"),
        ("poly = x^3+x+1\nlength = 7", "line 1: .* is not TOML"),
        ('poly = "x^3+x+1"\nlength = 1000000000', "length must be a whole number, 2 to 65535"),
        ('poly = "x^3+x+1"\nlenght = 7', "unknown key 'lenght' .did you mean length"),
        (f"{GENERATOR}poly = 11", "poly and generator each define the code"),
        (f"{GENERATOR}k = 3", "k is given as 3, but the code has k = 4"),
        (f'{GENERATOR}mask = "101"', "mask: '101' has 3 bits where 7"),
        (f"mask: 0x55\n{GENERATOR}", "line 1: .* is not TOML"),
        ('interleave 2\ncode = "rs-7-3"', "line 1: .* is not TOML"),
        (f'{GENERATOR}name = "a\\nb"', "name must be one line"),
        (f'{GENERATOR}name = "{"a" * 101}"', "name must be up to 100 characters"),
        ('generator = ["1100", "0110", "1010"]', "row 3 is the sum of rows 1, 2"),
        ('generator = ["1100", "1100"]', "linearly dependent: row 2 repeats row 1"),
        ('parity_check = ["0000"]', "every row is zero"),
        ('parity_check = ["10", "01", "11"]', "its rank is 2"),
        ('generator = ["1100", "011"]', "row 2 of generator: '011' has 3 bits where 4"),
        ('generator = ["1100", "0120"]', "row 2 of generator: '0120' holds '2'"),
        ("generator = [1100, 110]", "row 1 of generator: write it in quotes"),
        ('generator = ["10", "01"]', "fewer rows than columns"),
        ('[outer]\ncode = "rs-15-11"', r"a table \[inner\] is needed"),
        (f'outer = "rs-7-3"\n[inner]\n{GENERATOR}', "the inner code must have k = 3"),
        ("generator = " + "[" * 5000, "nested too deeply"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(code, text, message):
    with pytest.raises(InputError, match=f"my code.toml: .*{message}"):
        code(text)


@pytest.mark.parametrize("title", ["", "Link \U0001f469\u200d\U0001f680", "\u2714\ufe0f done"])
def test_a_title_may_be_empty_or_hold_joined_emoji(code, title):
    assert code(f'title = "{title}"\n{GENERATOR}').title == title


def test_a_file_past_the_limit_is_refused(code):
    with pytest.raises(InputError, match=f"larger than the limit of {limits.CODE_FILE_BYTES}"):
        code(GENERATOR + "#" * limits.CODE_FILE_BYTES)


def test_a_name_comes_before_a_file_of_that_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("golay-23-12", "mine"):
        (tmp_path / name).write_text(GENERATOR)
    assert [load(name, Options()).n for name in ("golay-23-12", "mine")] == [23, 7]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (None, {}, "name a code"),
        ("bch-15-7", {"poly": 0x13}, "either the code 'bch-15-7' or --poly"),
        ("bch-15-7", {"length": 15}, "--length goes with --poly"),
        (None, {"poly": 0x13}, "needs --length; its shortest cyclic code has length 15"),
        ("absent.toml", {}, "absent.toml: cannot be read"),
        ("a\x00b.toml", {}, "cannot be read"),
    ],
)
def test_a_code_is_given_in_exactly_one_way(source, options, message):
    with pytest.raises(InputError, match=message):
        load(source, Options(**options))


reusing_the_folder = settings(suppress_health_check=list(HealthCheck))


@given(checks=st.lists(st.integers(0, 127), min_size=1, max_size=5))
@reusing_the_folder
def test_parity_checks_give_exactly_the_words_that_pass_them(code, checks):
    passing = {w for w in range(128) if all((w & check).bit_count() % 2 == 0 for check in checks)}
    text = (
        f"parity_check = {json.dumps([f'{check:07b}' for check in checks])}\nmessage = 'earliest'"
    )
    if not any(checks):
        with pytest.raises(InputError, match="every row is zero"):
            code(text)
        return
    spanned = {0}
    for row in code(text).rows:
        spanned |= {word ^ row for word in spanned}
    assert spanned == passing


def test_a_value_of_any_type_under_any_key_gives_a_code_or_a_message(code):
    keys = ["name", "n", "poly", "length", "generator", "code", "mask", "shorten", "field", "outer"]
    values = ["-1", "0", "3", "nan", "true", '""', '"?"', "[]", "[[]]", "[{}]", "{}", "1979-05-27"]
    bases = [{"poly": "11", "length": "7"}, {"code": '"rs-7-3"'}, {"inner": '"hamming-7-4"'}, {}]
    for base, key, value in product(bases, keys, values):
        try:
            made = code("\n".join(f"{k} = {v}" for k, v in (base | {key: value}).items()))
        except InputError as error:
            assert "\n" not in str(error)
        else:
            assert 0 < made.k < made.n
