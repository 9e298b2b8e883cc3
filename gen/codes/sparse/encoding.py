"""Which columns of a sparse matrix carry the message, and how the others follow from them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import xor

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.sparse.matrix import SparseMatrix, Term
from majlogic.gen.codes.sparse.triangular import Step, Triangular, triangulate
from majlogic.gen.errors import InputError


@dataclass(frozen=True)
class Encoding:
    """A program that adds shifted blocks. No step reads its own target, and none is empty.

    Blocks past those of the matrix hold sums that are not sent.
    """

    circulant: int
    """That of the matrix, or 1 where the message does not fill whole blocks."""
    blocks: int
    steps: tuple[Step, ...]
    gap: int
    """The number of blocks that substitution alone does not give."""

    @property
    def terms(self) -> int:
        return sum(len(step.terms) for step in self.steps)

    def run(self, blocks: Sequence[int], words: int = 1) -> list[int]:
        """All blocks, from the first ones. Each integer holds a block of so many `words`.

        Position i of word w is bit i `words` + w.
        """
        found, length = [*blocks, *[0] * (self.blocks - len(blocks))], self.circulant * words
        for target, terms in self.steps:
            turned = (bits.rotate(found[block], -shift * words, length) for block, shift in terms)
            found[target] = reduce(xor, turned)
        return found


def earliest_message(matrix: SparseMatrix) -> tuple[int, ...]:
    """The earliest columns that can carry a message."""
    leading = matrix.blocks - len(matrix.layers)
    if matrix.circulant > 1 and leading > 0:
        effects = _gap_effects(triangulate(matrix, range(leading, matrix.blocks)))
        if len(linear.Span(effects)) == len(effects):
            return tuple(range(leading * matrix.circulant))
    plain = matrix.split(1)
    start = max(plain.blocks - plain.checks, 0)
    solved = triangulate(plain, range(start, plain.blocks))
    span, free = linear.Span(), []
    for index, column in enumerate(solved.gap):
        if not span.add(solved.effect(column)):
            free.append(1 << index | (span.express(solved.effect(column)) or 0))
    # Each free choice of the gap gives a codeword within the last columns, and so a message bit.
    values = [0] * plain.blocks
    for column, value in zip(solved.gap, linear.transpose(free, len(solved.gap)), strict=True):
        values[column] = value
    for target, terms in solved.steps:
        values[target] = reduce(xor, (values[column] for column, _ in terms), 0)
    codewords = linear.Span()
    late = [column for column in range(start, plain.blocks) if codewords.add(values[column])]
    early = [
        column
        for column in reversed(range(start))
        if len(span) == len(solved.unused) or not span.add(solved.effect(column))
    ]
    return (*reversed(early), *late)


def find_encoding(matrix: SparseMatrix, given: Collection[int]) -> Encoding:
    """The program that completes a codeword from the `given` columns."""
    size = matrix.circulant
    known = sorted({column // size for column in given})
    if len(known) * size != len(given):
        return find_encoding(matrix.split(1), given)
    solved = triangulate(matrix, set(range(matrix.blocks)) - set(known))
    steps = _by_substitution(solved) or _from_the_message(solved, known)
    # A block that is always zero is the sum of a known one with itself.
    filled = (Step(target, terms or ((known[0], 0),) * 2) for target, terms in steps)
    blocks = max(matrix.blocks, *(step.target + 1 for step in steps))
    return Encoding(size, blocks, tuple(filled), len(solved.gap))


def _by_substitution(solved: Triangular) -> list[Step] | None:
    """Substitute with a gap of zeros, get the gap from the unused checks, and substitute again.

    The result is None unless independent block rows fix the gap. With dual-diagonal check bits
    the gap is one block, and is simply the sum of all block rows.
    """
    size, count, gap = solved.matrix.circulant, len(solved.unused), solved.gap
    effects = _gap_effects(solved)
    rows = list(range(count))
    if size == 1:
        rows = sorted(vector.bit_length() - 1 for vector in linear.echelon(effects))
    kept = bits.from_positions(rows) if size == 1 else -1
    span = linear.Span(effect & kept for effect in effects)
    if not len(span) == len(effects) == len(rows) * size:
        return None

    sums = [Step(solved.matrix.blocks + at, solved.unused[row]) for at, row in enumerate(rows)]
    needed = {block for step in sums for block, _ in step.terms}
    for target, terms in reversed(solved.steps):
        if target in needed:
            needed.update(block for block, _ in terms)
    zero, stale = set(gap), set(gap)
    first, second = [], []
    for step in [*solved.steps, *sums]:
        is_sum = step.target >= solved.matrix.blocks
        if is_sum or step.target in needed:
            first.append(Step(step.target, tuple(t for t in step.terms if t[0] not in zero)))
        if not is_sum and (step.target not in needed or any(b in stale for b, _ in step.terms)):
            second.append(step)
            stale.add(step.target)
    recipes = [(step.target, span.express(1 << row)) for step, row in zip(sums, rows, strict=True)]
    return [*first, *_gap_steps(solved, recipes), *second]


def _from_the_message(solved: Triangular, known: Sequence[int]) -> list[Step]:
    """Get the gap from the known blocks directly, where some checks are redundant.

    If the checks leave bits of the gap free, those are zero for the first bit of each known block.
    """
    span = linear.Span(_gap_effects(solved))
    recipes = [(block, span.express(solved.effect(block))) for block in known]
    return [*_gap_steps(solved, recipes), *solved.steps]


def _gap_effects(solved: Triangular) -> list[int]:
    size = solved.matrix.circulant
    return [solved.effect(block, position) for block in solved.gap for position in range(size)]


def _gap_steps(solved: Triangular, recipes: Iterable[tuple[int, int | None]]) -> list[Step]:
    """A recipe has a block, and the bits of the gap that change with that block's first bit."""
    size = solved.matrix.circulant
    terms: list[list[Term]] = [[] for _ in solved.gap]
    for block, recipe in recipes:
        if recipe is None:
            raise InputError("the checks fix some bits of the message from the others")
        for position in bits.positions(recipe):
            terms[position // size].append((block, -position % size))
    return [Step(block, tuple(each)) for block, each in zip(solved.gap, terms, strict=True)]
