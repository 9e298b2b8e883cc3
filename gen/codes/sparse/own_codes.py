"""The user's own sparse code."""

from collections.abc import Iterable

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.encoding import earliest_message, find_encoding
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.errors import InputError

LONGEST_SPARSE = 65_535
"""The most rows or columns."""

MOST_ONES = 1 << 20


def from_matrix(
    matrix: SparseMatrix, message: str | None, punctured: Iterable[int] = ()
) -> SparseCode:
    """The code with these checks, which may be redundant.

    `message` is `first`, `last`, `earliest`, or rising columns with commas between.
    """
    if not matrix.layers:
        raise InputError("the parity-check matrix defines no code: every row is zero")
    if matrix.ones > MOST_ONES:
        raise InputError(f"a sparse matrix may have up to {MOST_ONES} ones, not {matrix.ones}")
    carrying, unsent = _message(matrix, message), tuple(punctured)
    n, k = matrix.columns - len(unsent), len(carrying)
    if n <= k:
        raise InputError(f"only {n} columns are sent, which must be more than the {k} of a message")
    return SparseCode(name=f"linear-{n}-{k}", matrix=matrix, message=carrying, punctured=unsent)


def _message(matrix: SparseMatrix, message: str | None) -> tuple[int, ...]:
    columns, weights, layers = matrix.columns, matrix.column_weights, len(matrix.layers)
    if message is None and weights[:layers].max() == 1 < weights[-layers:].max():
        raise InputError(
            "the parity-check matrix begins with an identity, so its check bits may come first; "
            "give --message last if they do, or else --message earliest"
        )
    earliest = earliest_message(_mirror(matrix) if message == "last" else matrix)
    if not (k := len(earliest)):
        raise InputError(
            f"the parity-check matrix defines no code: its rank is {columns}, so no word but zero "
            "passes"
        )
    if message in (None, "earliest"):
        return earliest
    if message in ("first", "last"):
        if earliest[-1] >= k:
            raise InputError(
                f"--message cannot be {message}, since the checks fix some of those {k} positions "
                "from the others; leave it out"
            )
        return earliest if message == "first" else tuple(range(columns - k, columns))
    carrying = tuple(map(int, str(message).split(",")))
    if len(carrying) != k or list(carrying) != sorted(set(carrying) & set(range(columns))):
        raise InputError(
            f"--message must be first, last or, for min-sum, {k} rising positions below {columns}"
        )
    find_encoding(matrix, carrying)
    return carrying


def _mirror(matrix: SparseMatrix) -> SparseMatrix:
    """The matrix with its columns, and the rows of each circulant, in the opposite order."""
    size, last = matrix.circulant, matrix.blocks - 1
    layers = (tuple((last - block, -shift % size) for block, shift in x) for x in matrix.layers)
    return SparseMatrix(size, matrix.blocks, tuple(layers))
