"""The user's own binary code, from a generator or a parity-check matrix."""

from collections.abc import Sequence
from dataclasses import replace

from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.errors import InputError

LONGEST = 8192
"""A dense matrix has at most so many rows or columns, since its memory grows as their product."""


def from_generator(rows: Sequence[int], n: int) -> BinaryCode:
    """The code whose word is the sum of the rows that its message picks."""
    span = linear.Span()
    for number, row in enumerate(rows, 1):
        if (recipe := span.express(row)) is not None:
            earlier = [str(index + 1) for index in bits.positions(recipe)]
            listed = ", ".join(earlier[:8]) + (" and more" if earlier[8:] else "")
            fault = {0: "is zero", 1: f"repeats row {listed}"}.get(
                len(earlier), f"is the sum of rows {listed}"
            )
            raise InputError(
                f"the rows of generator are linearly dependent: row {number} {fault}; leave it out"
            )
        span.add(row)
    if len(rows) == n:
        raise InputError(f"generator must have fewer rows than columns, not {n} of each")
    return _linear_code(tuple(rows), n, ())


def from_parity_check(rows: Sequence[int], n: int, message: str | None = None) -> BinaryCode:
    """The code with these checks, which may be redundant.

    `message` is `first`, `last`, positions in wire order with commas between, or `earliest` for
    the earliest positions that can carry it. That is the default, unless the check bits seem to
    come first.
    """
    basis = linear.null_space(rows, n)
    if not 0 < len(basis) < n:
        fault = "every row is zero" if basis else f"its rank is {n}, so no word but zero passes"
        raise InputError(f"the parity-check matrix defines no code: {fault}")
    if message is not None and message != "earliest":
        return _linear_code(_systematic(basis, n, message), n, tuple(rows))
    generator, k = tuple(linear.echelon(basis)), len(basis)
    identity = {1 << column for column in range(n - k)}
    leads = identity <= {row >> k for row in rows}
    if message is None and leads and not identity <= {row & bits.ones(n - k) for row in rows}:
        earliest = "first" if generator[-1].bit_length() == n - k + 1 else "earliest"
        raise InputError(
            "the parity-check matrix begins with an identity, so its check bits may come first; "
            f"give --message last if they do, or --message {earliest} to take the message from "
            "the earliest positions (in a TOML file, the key message)"
        )
    return _linear_code(generator, n, tuple(rows))


def _systematic(basis: list[int], n: int, message: str) -> tuple[int, ...]:
    """The generator that puts each message bit at its position."""
    k = len(basis)
    named = {"first": range(k), "last": range(n - k, n)}
    carrying = list(named.get(message) or map(int, message.split(",")))
    if len(carrying) != k or len(set(carrying) & set(range(n))) != k:
        raise InputError(f"--message must be first, last or {k} different positions, 0 to {n - 1}")
    order = carrying + sorted(set(range(n)) - set(carrying))
    reduced = linear.echelon(bits.from_array(bits.to_array(basis, n)[:, order]))
    pivots = [order[n - row.bit_length()] for row in reduced]
    if fixed := [position for position in carrying if position not in set(pivots)]:
        listed = ",".join(map(str, sorted(pivots)))
        raise InputError(
            f"--message cannot include position {fixed[0]}, which the checks fix from the others"
            + (f"; --message {listed} would do" if k <= 64 else "")
        )
    back = sorted(range(n), key=order.__getitem__)
    return tuple(bits.from_array(bits.to_array(reduced, n)[:, back]))


def _linear_code(rows: tuple[int, ...], n: int, checks: tuple[int, ...]) -> BinaryCode:
    """Make the code of a generator. If it is cyclic, mark it so, which allows the serial forms."""
    code = BinaryCode(name=f"linear-{n}-{len(rows)}", length=n, rows=rows, given_checks=checks)
    basis = tuple(linear.echelon(rows))
    generator = basis[-1]
    if poly.degree(generator) != n - code.k or poly.remainder(poly.cycle(n), generator):
        return code
    cyclic = cyclic_code(code.name, n, generator, given_checks=checks)
    if cyclic.rows == rows:
        return cyclic
    return replace(code, parent=cyclic, origins=tuple(range(n))) if cyclic.rows == basis else code
