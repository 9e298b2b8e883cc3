"""Whether a user's parity-check matrix is decoded by min-sum, or by the certified decoders.

This is settled before the code is made, since those decoders need a dense generator.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import SparseMatrix, SparseRows
from majlogic.gen.codes.sparse.own_codes import from_matrix
from majlogic.gen.decoders.layered.architecture import Layered
from majlogic.gen.errors import InputError
from majlogic.gen.options import GENERAL, Options

_FEWEST_SOFT, _FEWEST_HARD = 16, 24
"""With fewer message or check bits, a search or a table reaches the code's distance, and min-sum
does no better. `benchmarks/ldpc.py choice` compares them."""

_HEAVIEST_COLUMNS = 8
"""With more checks on a bit on average, majority logic certifies many errors, at far less cost."""

_SHORT_CYCLES = 0.25
"""Min-sum does badly where more than this share of the pairs of checks that meet do so twice."""


def sparse_code(rows: Sequence[int], n: int, options: Options) -> SparseCode | None:
    """The code of a parity-check matrix, or None if it is better held as a `BinaryCode`."""
    if isinstance(rows, SparseRows):
        return from_matrix(SparseMatrix.from_rows(rows.ones, n), options.message)
    named = options.method or options.lanes or options.passes
    is_light = sum(map(int.bit_count, rows)) <= _HEAVIEST_COLUMNS * n
    if not (_allows_min_sum(options) and (named or is_light)):
        return None
    # A cyclic code has serial decoders of its own, among them min-sum on a ring.
    if not options.lanes and (options.soft or not named) and _is_cyclic(rows, n):
        return None
    ones = [[n - 1 - position for position in bits.positions(row)] for row in rows]
    matrix = SparseMatrix.from_rows(ones, n)
    if named:
        return from_matrix(matrix, options.message)
    if not _suits_min_sum(matrix, soft=bool(options.soft)):
        return None
    try:
        code = from_matrix(matrix, options.message)
    except InputError:
        return None
    fewest = _FEWEST_SOFT if options.soft else _FEWEST_HARD
    return code if min(code.k - options.shorten, code.n - code.k) >= fewest else None


def as_sparse(code: Code, options: Options) -> SparseCode | None:
    """Likewise for a code that has been made from a parity-check matrix, and not altered since."""
    if not isinstance(code, BinaryCode) or not code.given_checks or code.mask:
        return None
    message = ",".join(str(code.n - positions.bit_length()) for positions in code.readout)
    sparse = sparse_code(code.given_checks, code.n, replace(options, message=message))
    return sparse and replace(sparse, name=code.name, title=code.title, lsb_first=code.lsb_first)


def _allows_min_sum(options: Options) -> bool:
    """Without soft values, `--correct` asks for a number of errors that is certain."""
    return (
        options.given().keys() <= GENERAL | SparseCode.options | Layered.options
        and options.method in (None, *Layered.methods)
        and options.form in (None, "serial")
        and options.ports != "plain"
        and not options.pipeline
        and bool(options.correct is None or options.soft or options.method or options.lanes)
    )


def _is_cyclic(rows: Sequence[int], n: int) -> bool:
    span = linear.Span(rows)
    return all(bits.rotate(row, 1, n) in span for row in rows)


def _suits_min_sum(matrix: SparseMatrix, *, soft: bool) -> bool:
    """Whether the matrix is sparse, with few cycles of length 4.

    If every check has a bit of its own, as in the codes for memories, the distance is small and
    majority logic reaches it. Min-sum then gains only from soft values.
    """
    weights = matrix.column_weights
    if weights.min() < 1 or weights.mean() > _HEAVIEST_COLUMNS or weights.max() > 64:
        return False
    if not soft and all(any(weights[block] == 1 for block, _ in x) for x in matrix.layers):
        return False
    checks_on: list[list[int]] = [[] for _ in range(matrix.columns)]
    for row, terms in enumerate(matrix.split(1).layers):
        for column, _ in terms:
            checks_on[column].append(row)
    pairs = [pair for checks in checks_on for pair in combinations(checks, 2)]
    return len(pairs) - len(set(pairs)) <= _SHORT_CYCLES * len(pairs)
