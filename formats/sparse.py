"""A quasi-cyclic parity-check matrix in AFF3CT's `.qc` form."""

import io
import re
from pathlib import Path

from majlogic.formats.lines import LineError, read_lines, read_text
from majlogic.formats.quoting import quoted
from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.codes.sparse.own_codes import LONGEST_SPARSE, from_matrix
from majlogic.gen.errors import InputError


def is_qc(path: Path) -> bool:
    return path.suffix.lower() == ".qc"


def read_qc(path: Path, message: str | None) -> SparseCode:
    """Read a line `C R Z`, R lines of C shifts, and perhaps a line of C flags for what is sent."""
    stream = io.BytesIO(re.sub(r"%.*", "", read_text(path)).encode())
    lines = [(number, _numbers(number, line)) for number, line in read_lines(stream)]
    if not lines or len(lines[0][1]) != 3 or min(lines[0][1]) < 1:
        raise InputError(
            "a .qc file begins with three positive numbers: its block columns, its block rows and "
            "the circulant's size"
        )
    (_, (blocks, rows, size)), *lines = lines
    if max(blocks, rows) * size > LONGEST_SPARSE:
        raise InputError(
            f"a matrix may have up to {LONGEST_SPARSE} rows and columns, not {rows * size} and "
            f"{blocks * size}"
        )
    for number, values in lines:
        if len(values) != blocks:
            raise LineError(number, f"a row must have {blocks} numbers, not {len(values)}")
    if len(lines) not in (rows, rows + 1):
        raise InputError(f"the first line says {rows} block rows, but {len(lines)} lines follow")
    number, sent = lines[rows] if lines[rows:] else (0, [1] * blocks)
    if not set(sent) <= {0, 1}:
        raise LineError(number, f"after {rows} block rows, only flags of 0 or 1 may follow")
    layers = (
        tuple((block, shift % size) for block, shift in enumerate(shifts) if shift >= 0)
        for _, shifts in lines[:rows]
    )
    matrix = SparseMatrix(size, blocks, tuple(filter(None, layers)))
    punctured = (column for column in range(matrix.columns) if not sent[column // size])
    return from_matrix(matrix, message, punctured)


def _numbers(number: int, line: str) -> list[int]:
    items = re.findall(r"[^\s,;]+", line)
    for item in items:
        if not re.fullmatch(r"-1|[0-9]{1,9}", item):
            raise LineError(
                number, f"a shift is a whole number, or -1 for none, not {quoted(item)}"
            )
    return list(map(int, items))
