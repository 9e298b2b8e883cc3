"""Binary linear codes.

A word is an integer whose bit p is position p. Position n - 1 is sent first, so in a cyclic code
a position is an exponent of x, and a word is also the value on a parallel port.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

from majlogic.gen import limits
from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.algebra.field import Field
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.division import Division
from majlogic.gen.codes.monomials import Monomials
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import MATRIX_FILES, Options


@dataclass(frozen=True, kw_only=True)
class BinaryCode(Code):
    kind: ClassVar[str] = "binary"
    options = frozenset(
        {
            "poly",
            "length",
            "crc",
            "shorten",
            "extend",
            "mask",
            "blank",
            "lsb_first",
            "field",
            "message",
            *MATRIX_FILES,
        }
    )

    length: int
    rows: Sequence[int]
    """The generator matrix; the first row belongs to the first message bit. A tuple, or a
    `Division`, which spares a long code its matrix until a row is read."""
    mask: int = 0
    """The number that is added to every word on the wire."""
    polynomial: int | None = None
    """The generator polynomial, if this code is cyclic at its own length."""
    field: Field | None = None
    """The field of a BCH code, in which alpha^1 to alpha^(distance - 1) are roots."""
    distance: int | None = None
    """The construction's minimum distance, or a lower bound. No guarantee rests on it."""
    methods: tuple[str, ...] = ()
    """The methods that suit the code and are tried by default. If it is empty, all are tried."""
    orthogonal_checks: tuple[int, ...] = ()
    """The construction's checks. Those that contain one position are orthogonal on it."""
    given_checks: tuple[int, ...] = ()
    """The user's own parity-check matrix, row for row. It may be redundant."""
    partitions: tuple[tuple[int, ...], ...] = ()
    """Known partitions of a cyclic code's positions into subcodes that share only position 0."""
    monomials: Monomials | None = None
    """The monomial of each row, if this is a Reed-Muller code in its natural order."""
    parent: "BinaryCode | None" = None
    """The code that is decoded in this one's place. It has no parent itself."""
    origins: tuple[int | None, ...] = ()
    """For each position, where it lies in the parent; None for one that is added, like a parity
    bit. The parent's other positions are shortened: they hold 0 and are not sent."""

    @property
    def n(self) -> int:
        return self.length

    @property
    def k(self) -> int:
        return len(self.rows)

    @property
    def root(self) -> "BinaryCode":
        """The code that a plan is made for."""
        return self.parent or self

    @property
    def has_matrix_root(self) -> bool:
        """Whether the root can stand in for the code as a matrix.

        A polynomial of a long period has no such root: its cyclic code is too long.
        """
        return self.root.n <= limits.LENGTH and bool(self.root.polynomial or not self.divisor)

    @property
    def is_plain(self) -> bool:
        """Whether nothing is known of the code but its matrix."""
        root = self.root
        return not (root.polynomial or root.divisor or root.methods or root.monomials)

    @property
    def divisor(self) -> int | None:
        """The generator polynomial, if a word is a message, its remainder and perhaps a parity."""
        return self.rows.divisor if isinstance(self.rows, Division) else None

    @cached_property
    def root_positions(self) -> tuple[int | None, ...]:
        return self.origins if self.parent else tuple(range(self.n))

    @cached_property
    def added(self) -> dict[int, int]:
        """For each position that the root code lacks, the positions that sum to it."""
        lacking = [p for p, origin in enumerate(self.root_positions) if origin is None]
        others = bits.ones(self.n) ^ bits.from_positions(lacking)
        if all(self.is_check(others | 1 << p) for p in lacking):
            return dict.fromkeys(lacking, others)
        span = linear.Span(column * (others >> p & 1) for p, column in enumerate(self.columns))
        return {p: span.express(self.columns[p]) or 0 for p in lacking}

    @cached_property
    def columns(self) -> list[int]:
        """For each position, the message bits that it sums; the first is the most significant."""
        return linear.transpose(self.rows[::-1], self.n)

    @cached_property
    def checks(self) -> list[int]:
        """The rows of a parity-check matrix."""
        return linear.null_space(self.rows, self.n)

    @cached_property
    def readout(self) -> list[int]:
        """For each message bit, first to last, the positions of a codeword that sum to it."""
        alone = {column: position for position, column in enumerate(self.columns)}
        units = [1 << bit for bit in reversed(range(self.k))]
        if all(unit in alone for unit in units):
            return [1 << alone[unit] for unit in units]
        span = linear.Span(reversed(self.columns))
        return [bits.reverse(span.express(unit) or 0, self.n) for unit in units]

    @property
    def systematic(self) -> bool:
        """Whether each message bit stands somewhere in the word as it is."""
        return self.message_leads or all(positions.bit_count() == 1 for positions in self.readout)

    @cached_property
    def message_leads(self) -> bool:
        """Whether the first k bits sent are the message as it is."""
        if self.divisor:
            return True
        return self.columns[self.n - self.k :] == [1 << bit for bit in range(self.k)]

    def is_check(self, positions: int) -> bool:
        """Whether every codeword sums to zero over these positions."""
        if positions >> self.n:
            return False
        if (
            isinstance(self.rows, Division)
            and self.rows.extended
            and positions == bits.ones(self.n)
        ):
            return True
        # The columns of a leading message are unit vectors, whose sum can be read off.
        summed = self.n - self.k * self.message_leads
        return linear.combine(self.columns, positions & bits.ones(summed)) == positions >> summed

    def adjusted(self, options: Options) -> "BinaryCode":
        """Apply the options: shorten the code, then extend it, then add a numeric mask."""
        if options.field and not (self.field and self.field.polynomial == options.field):
            raise OptionError(f"--field does not apply to {self.name}; leave it out")
        code = self.shortened(options.shorten) if options.shorten else self
        code = code.extended() if options.extend else code
        if code is not self:
            code = code.with_wire_note(f"{code.k} message bits and {code.n - code.k} check bits")
        code = replace(code, lsb_first=True) if options.lsb_first else code
        if not isinstance(options.mask, int):
            return code
        if options.mask >> code.n:
            size = options.mask.bit_length()
            raise InputError(f"--mask has {size} bits, and a word of {code.name} has {code.n}")
        return replace(code, mask=code.mask ^ options.mask)

    def shortened(self, count: int) -> "BinaryCode":
        """The systematic code that leaves out the first `count` message bits."""
        if count >= self.k:
            raise InputError(f"--shorten must be 0 to {self.k - 1} for {self.name}, not {count}")
        name = f"{self.name}-s{count}"
        if isinstance(self.rows, Division):
            n, shorter = self.n - count, replace(self.rows, k=self.k - count)
            return self._derive(name, shorter, self.mask & bits.ones(n), self.root_positions[:n])
        code = self if self.systematic else replace(self, rows=tuple(linear.echelon(self.rows)))
        dropped = sum(code.readout[:count])
        kept = [p for p in range(self.n) if not dropped >> p & 1]
        picked = [self.n - 1 - p for p in reversed(kept)]
        *rows, mask = bits.from_array(
            bits.to_array([*code.rows[count:], self.mask], self.n)[:, picked]
        )
        origins = [self.root_positions[p] for p in kept]
        return self._derive(name, tuple(rows), mask, origins)

    def extended(self) -> "BinaryCode":
        """The code with one more bit, which makes the parity even before any mask."""
        rows: Sequence[int]
        if isinstance(self.rows, Division) and not self.rows.extended:
            rows = replace(self.rows, extended=True)
        else:
            rows = tuple(row << 1 | bits.parity(row) for row in self.rows)
        code = self._derive(f"{self.name}-ext", rows, self.mask << 1, [None, *self.root_positions])
        return replace(code, distance=self.distance and self.distance + self.distance % 2)

    def checks_first(self) -> "BinaryCode":
        """This cyclic code with each word rotated, so that its message comes last."""
        return replace(self, rows=tuple(bits.rotate(row, self.k, self.n) for row in self.rows))

    def plain(self) -> "BinaryCode":
        """The same words, as a linear code of which nothing more is known."""
        notes = self.notes
        if generator := self.root.polynomial or self.divisor:
            notes += (
                f"It is decoded as a plain matrix, not by its generator {poly.text(generator)}.",
            )
        return BinaryCode(
            name=self.name,
            title=self.title,
            notes=notes,
            length=self.n,
            # With its parent goes the knowledge that the last bit is a parity.
            rows=tuple(self.rows) if self.added else self.rows,
            mask=self.mask,
            lsb_first=self.lsb_first,
            padding_bit=self.padding_bit,
        )

    def _derive(
        self, name: str, rows: Sequence[int], mask: int, origins: Sequence[int | None]
    ) -> "BinaryCode":
        return replace(
            self,
            name=name,
            length=len(origins),
            rows=rows,
            mask=mask,
            polynomial=None,
            orthogonal_checks=(),
            given_checks=(),
            partitions=(),
            monomials=None,
            parent=self.root,
            origins=tuple(origins),
        )


def cyclic_code(name: str, n: int, generator: int, **details: Any) -> BinaryCode:
    """The systematic cyclic code: the message, then the check bits."""
    degree = poly.degree(generator)
    if not 0 < degree < n:
        raise InputError(
            f"the polynomial's degree must be 1 to {n - 1} at length {n}, not {max(degree, 0)}"
        )
    if poly.power_of_x(n, generator) != 1:
        raise InputError(f"{poly.text(generator)} does not divide x^{n}+1")
    rows = Division(generator, n - degree)
    return BinaryCode(name=name, length=n, rows=rows, polynomial=generator, **details)
