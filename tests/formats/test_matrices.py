"""Matrices in the files that people keep them in, and the codes that they make."""

import io
import json
import random
import re
import shlex

import numpy as np
import pytest
from command_line import run

import majlogic
from majlogic.export.manifest import read_design
from majlogic.formats.matrices import read_matrix
from majlogic.gen.decoders.majority.planners.one_step import orthogonal_checks
from majlogic.gen.errors import InputError

H = [[1, 1, 0, 1, 0, 0], [0, 1, 1, 0, 1, 0], [1, 0, 1, 0, 0, 1]]
CHECKS_FIRST = [row[3:] + row[:3] for row in H]


def text(matrix, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in matrix)


def alist(matrix, padded=False):
    halves = [[np.flatnonzero(v) + 1 for v in side] for side in (np.transpose(matrix), matrix)]
    weights = [list(map(len, half)) for half in halves]
    lists = [
        [*ones, *[0] * padded * (max(counts) - len(ones))]
        for half, counts in zip(halves, weights, strict=True)
        for ones in half
    ]
    return text([map(len, halves), map(max, weights), *weights, *lists])


def npy(array):
    saved = io.BytesIO()
    np.save(saved, array)
    return saved.getvalue()


@pytest.fixture
def file(tmp_path):
    def write(content, name="my matrix.txt"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "content",
    [
        text(H),
        text(H, ""),
        text(H, ";").replace("\n", "\r\n").encode("utf-16"),
        "Parity checks\nc0,c1,c2,c3,c4,c5\n" + text(H, ","),
        text([[f"{bit:.18e}" for bit in row] for row in H]),
        "% three checks\nH = [1 1 0 1 0 0; 0 1 1 0 1 0; 1 0 1 0 0 1];\n",
        "H = logical([ ...\n 1,1,0, ... first\n 1,0,0 % one\n 0,1,1,0,1,0;\n 1,0,1,0,0,1\n]);",
        "[1 1 0 1 0 0]\n[0 1 1 0 1 0]\n[1 0 1 0 0 1]\n",
        "%{\nOld: [1 1]\n%}\nH = [1 1 0 1 0 0\n %{\n%{\n%}\n1 1 1 1 1 1\n %}\n011010; 101001];",
        "H = [[1 1 0 1 0 0]; [0 1 1 0 1 0]; [1 0 1 0 0 1]];",
        "gap> Display(H);\n" + text(H).replace("0", "."),
        str(H).replace("0", "0*Z(2)").replace("1", "Z(2)^0"),
        '[6, 3, 3] "Mine" Linear Code over GF(2)\nGenerator matrix:\n'
        + "".join(f"{row}\n" for row in np.array(H)),
        npy(np.array(H)),
        npy(np.asfortranarray(H, bool)),
        str(H),
        str(np.array(H)),
        '["110100", "011010", "101001"]',
        json.dumps(H, indent=1),
        repr(np.array(H, np.uint8)),
        alist(H),
        alist(H, padded=True),
        alist(np.transpose(H)),
    ],
)
def test_each_way_to_keep_a_matrix(file, content):
    assert read_matrix(file(content)) == ([0b110100, 0b011010, 0b101001], 6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "must have 1 to 8192 rows"),
        ("1 1 0 1\n0 1 1\n", "line 2: .* has 3 bits where 4"),
        ("1,1,0,1\n0,1,2,1\n", "line 2: .* holds '2'"),
        ("1,,0,1\n0,,1,1\n", "line 1: .* lacks a bit"),
        (",1,0,1\n0,1,1,1\n", "line 2: .* has 4 bits where 3 .*line 1 begins with an empty cell"),
        ("1 1 O 1\n0 1 1 0\n", "line 1: .* holds 'O'"),
        ("H = [1 1 0; 0 1]", "row 2: .* has 2 bits where 3"),
        ("H = [1 1 0; 0 1 1]';", "one matrix in full"),
        ("G = [1 1 1];\nH = [1 1 0; 0 1 1];", "one matrix in full"),
        ("G = [[1 0; 0 1] [0 1; 1 1]]", "put together from blocks"),
        ("G = [[1 0] [0 1]; [0 1] [1 1]]", "put together from blocks"),
        ("G = [[1,0],[0,1]; [0,1],[1,1]]", "put together from blocks"),
        ("G = [[1 0\n0 1], [0 1\n1 1]]", "put together from blocks"),
        ("G = [[1 0 1\n0 1 1]; [0 1 0\n1 1 1]]", "put together from blocks"),
        ("1 1 0\n%{\n0 1 1\n", "line 2: this %{ comment is never closed"),
        (",0,1,2\n0,1,0,1\n1,0,1,1\n", "line 1: the first column numbers the rows"),
        (alist(np.transpose([*H, H[0]])), "6 checks on only 4 positions, so it looks transposed"),
        (npy(np.array(H))[:-8], "not an array of numbers from NumPy"),
        (npy(np.array(H, object)), "not an array of numbers from NumPy"),
        (npy(np.arange(6).reshape(2, 3)), "only 0 and 1, not 2"),
        (npy(np.ones(6, int)), "must be rows of numbers"),
        ("H = [eye(3) P];", "row 1: .* holds 'e'"),
        ("1 1 0\n[0 1 1]\n", "line 1: this stands outside the matrix"),
        (alist(H)[:-3], "has 17 entries where its weights say 18"),
        (alist(H).replace("1 3 6", "1 3 5"), "two halves disagree on row 3, column 5"),
        ("90000 3\n2 3\n1 1 1\n", "up to 65535 rows and columns"),
    ],
)
def test_what_is_not_one_whole_matrix_is_refused(file, content, message):
    with pytest.raises(InputError, match=message):
        read_matrix(file(content))


@pytest.mark.parametrize("content", [text(H, ","), "H = [1 1 0; 0 1 1];"])
def test_a_bare_matrix_is_refused_with_both_options(file, content):
    assert "--generator FILE or --parity-check FILE" in run("show", file(content)).refusal


def test_a_generator_gives_the_sum_of_its_rows(file):
    assert run("encode", "--generator", file(text(H)), stdin="101").lines == ["011101"]


@pytest.mark.parametrize(
    ("where", "positions"), [("first", [0, 1, 2]), ("last", [3, 4, 5]), ("5,0,1", [5, 0, 1])]
)
def test_the_message_stands_where_it_is_said_to(file, where, positions):
    matrix = np.array(H if where == "first" else CHECKS_FIRST)
    design = majlogic.design(parity_check=file(text(matrix)), message=where)
    messages = np.array([[1, 0, 0], [0, 1, 1], [1, 0, 1]])
    words = majlogic.encode(design, messages)
    assert not (words @ matrix.T % 2).any()
    assert (words[:, positions] == messages).all()
    assert (majlogic.decode(design, words ^ np.eye(3, 6, 2, np.uint8)).words == messages).all()


def test_an_identity_in_front_is_refused_unless_the_message_is_placed(file):
    rows = json.dumps(CHECKS_FIRST)
    assert "give --message last" in run("show", file(f"parity_check = {rows}")).refusal
    at_both_ends = [row[3:] + row for row in H]
    for content in (f'parity_check = {rows}\nmessage = "last"', f"parity_check = {at_both_ends}"):
        assert run("show", file(content)).status == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--parity-check M --message 0,1", "3 different positions, 0 to 5"),
        ("--parity-check M --message 0,1,6", "3 different positions, 0 to 5"),
        ("--parity-check M --message 0,1,3", "cannot include position 3.*0,1,2 would do"),
        ("--parity-check M --message middle", "first, last, earliest or positions"),
        ("--generator M --message last", "goes with a parity-check matrix"),
        ("bch-15-7 --message last", "goes with a parity-check matrix"),
        ("--generator M --parity-check M", "either --parity-check or --generator"),
        ("bch-15-7 --generator M", "either the code 'bch-15-7' or --generator"),
    ],
)
def test_options_that_do_not_fit_are_refused(file, arguments, message):
    words = [file(text(H)) if word == "M" else word for word in arguments.split()]
    assert re.search(message, run("show", *words).refusal)


@pytest.mark.parametrize("shuffled", [False, True])
def test_the_rows_of_a_difference_set_circulant_are_its_orthogonal_checks(file, shuffled):
    columns = random.Random(1).sample(range(21), 21) if shuffled else range(21)
    matrix = [[int((c - shift) % 21 in (0, 2, 7, 8, 11)) for c in columns] for shift in range(21)]
    design = majlogic.design(parity_check=file(text(matrix)), method="one-step")
    assert (design.code.k, design.t) == (11, 2)
    rows = {int(text([row], ""), 2) for row in matrix}
    found = orthogonal_checks(design.code.root).values()
    assert all(len(checks) == 5 and set(checks) <= rows for checks in found)


@pytest.mark.slow
@pytest.mark.parametrize("option", ["--parity-check", "--generator", None])
def test_a_bundle_is_made_again_from_its_own_folder(file, tmp_path, monkeypatch, option):
    path, folder = file(alist(CHECKS_FIRST), "mine.alist"), tmp_path / "bundle"
    placed = [] if option == "--generator" else ["--message", "last"]
    assert run("generate", *filter(None, [option]), path, *placed, "-o", folder).status == 0
    path.unlink()
    files = {each: each.read_bytes() for each in folder.rglob("*") if each.is_file()}
    assert not any(b"mine.alist" in content for content in files.values())
    assert read_design(folder).code.n == 6
    monkeypatch.chdir(folder)
    command = json.loads(files[folder / "manifest.json"])["command"]
    assert run(*shlex.split(command)[1:]).status == 0
    assert files == {each: each.read_bytes() for each in files}
