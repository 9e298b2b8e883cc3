"""A matrix over GF(2) in a file: an alist, NumPy's `.npy`, or rows as text, CSV or a literal."""

import io
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from pathlib import Path
from tokenize import TokenError
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.format import MAGIC_PREFIX

from majlogic.formats.layout import skip_titles
from majlogic.formats.lines import LineError, read_lines, read_text
from majlogic.formats.notation import Notation
from majlogic.formats.numerals import bit_string
from majlogic.formats.quoting import quoted, typography
from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.code import BIT
from majlogic.gen.codes.matrices import LONGEST
from majlogic.gen.codes.sparse.matrix import SparseRows
from majlogic.gen.codes.sparse.own_codes import LONGEST_SPARSE
from majlogic.gen.errors import InputError

# A literal may be assigned to a name, and wrapped in calls like `logical(` or `np.array(`.
# Text follows the brackets in Magma's heading, `[7, 4, 3] Linear Code`, which is a title.
_LITERAL = re.compile(r'(?m)^(?:\w+\s*:?=\s*)?(?:[\w.]+\(\s*)*(?=\[(?![^][\n]*\] +["A-Z]))')
_INNERMOST = re.compile(r"\[([^][]*)\]")


class Matrix(NamedTuple):
    rows: Sequence[int]
    """The first column is each row's most significant bit."""
    n: int


def read_matrix(path: Path) -> Matrix:
    """The matrix in a file, whose form is told by its content and not by its name."""
    return parse_matrix(_npy_text(path) or read_text(path))


def parse_matrix(text: str, *, strict: bool = True) -> Matrix:
    """The matrix in a text.

    Unless `strict`, an alist that looks transposed and a matrix of blocks are not refused. The
    alist is then read as it stands, and each block as one row.
    """
    stream = io.BytesIO(_from_gap(_without_matlab_comments(text)).encode())
    lines = list(read_lines(stream))
    shape = [len(line.split()) for _, line in lines[:3]]
    if shape[:2] == [2, 2] and shape[2:] > [2] and lines[0][1][0].isdigit():
        return _alist(lines, strict)
    text = "\n".join(line for _, line in lines)
    if literal := _LITERAL.search(text):
        matrix = from_rows(_literal(text[literal.end() :], strict))
        # Only titles may stand above. A row of zeros on line 0 stands for the matrix.
        above = [*lines[: text.count("\n", 0, literal.start())], (0, "0" * matrix.n)]
        if stray := next(skip_titles(iter(above), Notation(matrix.n, BIT)))[0]:
            raise LineError(stray, "this stands outside the matrix; put % before a comment")
        return matrix
    if width := _width(lines):
        lines = list(skip_titles(iter(lines), Notation(width, BIT)))
    return from_rows((f"line {number}", line) for number, line in lines)


def array_text(value: Any) -> str:
    """Spell an array of bits, a list of rows or one of SciPy's sparse matrices a row to a line."""
    if isinstance(value, list | tuple) and value and all(isinstance(row, str) for row in value):
        return "".join(f"{row}\n" for row in value)
    if max(shape := getattr(value, "shape", ()), default=0) > LONGEST:
        raise InputError(f"a matrix may have up to {LONGEST} rows and columns, not {shape}")
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
    except ValueError:
        raise InputError("the rows of a matrix must all be as long") from None
    if array.ndim != 2 or not array.size or array.dtype.kind not in "biuf":
        raise InputError(
            f"a matrix must be rows of numbers, not {array.dtype} of shape {array.shape}"
        )
    if (stray := (array != 0) & (array != 1)).any():
        raise InputError(f"a matrix must hold only 0 and 1, not {array[stray][0]}")
    digits = array.astype(np.uint8) + ord("0")
    return np.pad(digits, ((0, 0), (0, 1)), constant_values=ord("\n")).tobytes().decode()


def _npy_text(path: Path) -> str | None:
    """The rows of a matrix that NumPy has saved, or None for any other file."""
    readable = path.is_file() and os.access(path, os.R_OK)
    if not readable or np.fromfile(path, np.uint8, len(MAGIC_PREFIX)).tobytes() != MAGIC_PREFIX:
        return None
    try:
        array = np.load(path, mmap_mode="r")
    except (ValueError, SyntaxError, TokenError) as error:
        raise InputError(f"this is not an array of numbers from NumPy: {error}") from None
    return array_text(array)


def _from_gap(text: str) -> str:
    """Respell GAP's bits: `Display` prints a dot for 0, and `Print` gives 0*Z(2) and Z(2)^0."""
    text = text.replace("\\\n", "").replace("0*Z(2)", "0").replace("Z(2)^0", "1")
    return re.sub(r"(?m)^ *[1.](?: +[1.])+ *$", lambda row: row[0].replace(".", "0"), text)


def _width(lines: list[tuple[int, str]]) -> int | None:
    """The bits in the last line that is a row."""
    for _, line in reversed(lines):
        with suppress(InputError):
            return len(bit_string(line, None))
    return None


def _without_matlab_comments(text: str) -> str:
    """The text without `%` comments and `%{ %}` blocks, which may be nested. No line moves."""
    opened, kept = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() == "%{":
            opened.append(number)
        kept.append("" if opened else line.partition("%")[0])
        if opened and line.strip() == "%}":
            opened.pop()
    if opened:
        raise LineError(opened[0], "this %{ comment is never closed; end it with %}")
    return "\n".join(kept)


def from_rows(written: Iterable[tuple[str, str]], n: int | None = None) -> Matrix:
    """Make a matrix from rows of bits. Each comes with its place, which an error names."""
    rows: list[int] = []
    above = ""
    for place, text in written:
        try:
            if "?" in text or re.search(r"[01]\s*(,\s*,|;\s*;)[\s,;]*[01]", text):
                raise InputError(f"{quoted(text)} lacks a bit; give 0 or 1 in each column")
            digits = bit_string(text, n)
            if not 2 <= (n := len(digits)) <= LONGEST:
                raise InputError(f"a row must have 2 to {LONGEST} bits, not {n}")
        except InputError as error:
            raise InputError(f"{place}: {error}{typography(text) or above}") from None
        if not rows and text[0] in ",;":
            above = f"; {place} begins with an empty cell"
        rows.append(int(digits, 2))
    if not n or not 0 < len(rows) <= LONGEST:
        raise InputError(f"a matrix must have 1 to {LONGEST} rows, not {len(rows)}")
    return Matrix(rows, n)


def _literal(text: str, strict: bool) -> Iterable[tuple[str, str]]:
    """The rows of MATLAB's `[1 0; 0 1]`, or of a list for each row."""
    text = re.sub(r"\.\.\.[^][\n]*\n", " ", text)
    rows = _INNERMOST.findall(text)
    if rest := re.sub(r"dtype=[\w.]+|[][()\s,;]", "", _INNERMOST.sub("", text)):
        raise InputError(f"the file must hold one matrix in full, but also has {quoted(rest)}")
    if len(rows) == 1:
        rows = re.split(r"""[;\n]|(?<=["']),""", rows[0])
    elif strict and _has_blocks(rows, _INNERMOST.split(text)[2:-1:2]):
        raise InputError(
            "the matrix is put together from blocks; write it in full, or if each inner bracket is "
            "one row, give each a line of its own with no ; inside"
        )
    filled = (row.strip().replace("\n", " ") for row in rows if row.strip(" \t\n,"))
    return ((f"row {number}", row) for number, row in enumerate(filled, 1))


def _has_blocks(lists: list[str], gaps: list[str]) -> bool:
    """Whether MATLAB would read these lists, with these gaps between, as other than a row each."""
    stacked = any(";" in gap for gap in gaps)
    if any(";" in each.strip("; \n") or (stacked and "\n" in each.strip()) for each in lists):
        return True
    if all(";" in gap or "\n" in gap for gap in gaps):
        return False
    # Lists side by side are rows only as Python writes them, with commas throughout.
    spaced = any(len(each.split()) > 1 and "," not in each for each in lists)
    return stacked or spaced or not all("," in gap for gap in gaps)


def _alist(lines: list[tuple[int, str]], strict: bool) -> Matrix:
    """Read MacKay's form: the sizes, the weights, then the ones of each column and each row."""
    for number, line in lines:
        if not re.fullmatch(r"(?:[0-9]{1,9}(?:\s+|$))+", line):
            raise LineError(number, f"an alist holds only whole numbers, not {quoted(line)}")
    n, m, _, _, *rest = (int(item) for _, line in lines for item in line.split())
    if not (2 <= n <= LONGEST_SPARSE and 1 <= m <= LONGEST_SPARSE):
        raise InputError(
            f"an alist may have up to {LONGEST_SPARSE} rows and columns, not {m} and {n}"
        )
    weights, ones = rest[: n + m], [index for index in rest[n + m :] if index]
    if len(weights) < n + m or len(ones) != sum(weights):
        raise InputError(f"the alist has {len(ones)} entries where its weights say {sum(weights)}")
    lists = [ones[start:end] for start, end in pairwise(accumulate(weights, initial=0))]
    by_column = {(row, column) for column, rows in enumerate(lists[:n], 1) for row in rows}
    by_row = {(row, column) for row, columns in enumerate(lists[n:], 1) for column in columns}
    if by_column != by_row:
        row, column = min(by_column ^ by_row)
        raise InputError(f"the alist's two halves disagree on row {row}, column {column}")
    if max(n, m) > LONGEST:
        checks = lists[n:] if m <= n else lists[:n]
        return Matrix(SparseRows([{at - 1 for at in row} for row in checks], max(n, m)), max(n, m))
    rows = [bits.from_positions(n - column for column in set(columns)) for columns in lists[n:]]
    if m <= n:
        return Matrix(rows, n)
    # Some programs write the rows first. The two are told apart only if one reading is no code.
    if len(linear.Span(rows)) == n:
        return Matrix([bits.from_positions(m - row for row in set(each)) for each in lists[:n]], m)
    if strict:
        raise InputError(
            f"the alist has {m} checks on only {n} positions, so it looks transposed; if it is, "
            f"put its columns before its rows, and if not, write the matrix as {m} rows of bits"
        )
    return Matrix(rows, n)
