"""Reed-Solomon codes.

A codeword is a polynomial, sent highest power first: the message, then the check symbols. A word
on the wire is one codeword or several interleaved, perhaps in another basis and under a mask.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import ClassVar

from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.algebra.field import Field, default_field, is_primitive
from majlogic.gen.codes.code import Alphabet, Code
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options, flag

SYMBOL_BITS = range(3, 17)
LONGEST = (1 << SYMBOL_BITS[-1]) - 1

DEEPEST = 32
"""The most interleaved codewords in a word."""

MOST_CHECKS = 512
"""The most check symbols in a codeword. The generator and the solver grow with their square."""


@dataclass(frozen=True, kw_only=True)
class ReedSolomonCode(Code):
    """A Reed-Solomon code. `n` and `k` count a whole word, and all other sizes one codeword."""

    kind: ClassVar[str] = "reed_solomon"
    options = frozenset(
        {"field", "first_root", "root_step", "shorten", "shorten_at", "interleave", "mask"}
    )

    length: int
    redundancy: int
    """The number of check symbols."""
    field: Field
    first_root: int
    root_step: int
    """The generator's roots are alpha^(root_step * (first_root + j)), for j from 0."""
    shorten_at: str = "start"
    """The end of the message that has the unsent zeros of a shortened codeword."""
    interleave: int = 1
    """Symbol p of a word, counted from the first sent, belongs to codeword p mod this."""
    basis: tuple[int, ...] = ()
    """The symbol for each bit of a field element, highest first. Empty in the polynomial basis."""
    mask: int = 0
    """The number that is added to every word. Its highest bits fall on the first symbol."""

    @property
    def n(self) -> int:
        return self.length * self.interleave

    @property
    def k(self) -> int:
        return (self.length - self.redundancy) * self.interleave

    @property
    def distance(self) -> int:
        return self.redundancy + 1

    @property
    def alphabet(self) -> Alphabet:
        return Alphabet(self.field.m)

    @property
    def codeword(self) -> "ReedSolomonCode":
        """The code of one of the interleaved codewords, with no mask."""
        return replace(self, interleave=1, mask=0)

    @property
    def gap(self) -> int:
        """The number of unsent zeros between a codeword's message and its check symbols."""
        return self.field.order - self.length if self.shorten_at == "end" else 0

    @property
    def exponents(self) -> tuple[int, ...]:
        """The power of x of each symbol of a codeword, in wire order."""
        message = range(self.redundancy + self.gap, self.length + self.gap)
        return (*range(self.redundancy), *message)[::-1]

    @cached_property
    def roots(self) -> tuple[int, ...]:
        """The generator's roots, as exponents of alpha."""
        indices = range(self.first_root, self.first_root + self.redundancy)
        return tuple(self.root_step * index % self.field.order for index in indices)

    @cached_property
    def generator(self) -> tuple[int, ...]:
        """The generator polynomial's coefficients, the constant first."""
        return tuple(self.field.with_roots(self.roots))

    @cached_property
    def mask_symbols(self) -> tuple[int, ...]:
        """The mask of each symbol of a word, from the first sent."""
        digits = bits.to_array([self.mask], self.n * self.field.m)
        return tuple(bits.from_array(digits.reshape(self.n, self.field.m)))

    def to_wire(self, element: int) -> int:
        """The symbol that is sent for a field element, before the mask."""
        return linear.combine(self.basis[::-1], element) if self.basis else element

    def from_wire(self, symbol: int) -> int:
        """The inverse of `to_wire`."""
        return (linear.Span(self.basis[::-1]).express(symbol) or 0) if self.basis else symbol

    def adjusted(self, options: Options) -> "ReedSolomonCode":
        """Apply the options: shorten the code, then interleave it, then add a numeric mask."""
        self.refuse_other_field(options, self.name)
        code = self.shortened(options.shorten) if options.shorten else self
        code = code.zeros_at(options.shorten_at) if options.shorten_at else code
        code = code.interleaved(options.interleave) if options.interleave else code
        if code.n != self.n:
            units = "bytes" if code.field.m == 8 else f"symbols of {code.field.m} bits"
            basis = ", all in the dual basis" if code.basis else ""
            code = code.with_wire_note(
                f"{code.k} message {units}, then {code.n - code.k} check {units}{basis}"
            )
        return code.masked(options.mask) if isinstance(options.mask, int) else code

    def shortened(self, count: int) -> "ReedSolomonCode":
        """The code with `count` fewer message symbols in each codeword."""
        if count > (most := self.codeword.k - 1):
            raise InputError(f"--shorten must be 0 to {most} for {self.name}, not {count}")
        code = replace(self, name=f"{self.name}-s{count}", length=self.length - count)
        return replace(code, mask=self.mask & bits.ones(code.n * self.field.m))

    def zeros_at(self, end: str) -> "ReedSolomonCode":
        """The code with its unsent zeros at the `"start"` or the `"end"` of the message."""
        if end not in ("start", "end"):
            raise InputError(f"--shorten-at must be start or end, not {end!r}")
        return replace(self, shorten_at=end)

    def interleaved(self, depth: int) -> "ReedSolomonCode":
        """The code with `depth` interleaved codewords in each word."""
        if depth == self.interleave:
            return self
        if self.interleave > 1 or self.mask:
            raise InputError(
                f"{self.name} fixes --interleave at {self.interleave}, not {depth}; leave it out"
            )
        if not 1 <= depth <= (most := min(DEEPEST, LONGEST // self.length)):
            why = f"; a word has at most {LONGEST} symbols" if most < DEEPEST else ""
            raise InputError(f"--interleave must be 1 to {most} for {self.name}, not {depth}{why}")
        return replace(self, name=f"{self.name}-i{depth}", interleave=depth)

    def masked(self, mask: int) -> "ReedSolomonCode":
        """The code with a number added to every word."""
        if mask >> (size := self.n * self.field.m):
            raise InputError(
                f"--mask has {mask.bit_length()} bits, and a word of {self.name} has {size}"
            )
        return replace(self, mask=self.mask ^ mask)

    def in_basis(self, rows: Sequence[int]) -> "ReedSolomonCode":
        """The code that sends an element as the sum of the rows that its bits select."""
        m = self.field.m
        if len(rows) != m or any(row >> m for row in rows):
            raise InputError(f"basis must have {m} rows of {m} bits in GF({1 << m})")
        if len(linear.Span(rows)) < m:
            raise InputError("the rows of basis are linearly dependent, so two symbols look alike")
        return replace(self, basis=tuple(rows))

    def refuse_other_field(self, options: Options, name: str) -> None:
        """Raise if the options ask for a field or roots that a standard or a file has fixed."""
        for option, value, fixed, style in (
            ("field", options.field, self.field.polynomial, "#x"),
            ("first_root", options.first_root, self.first_root, "d"),
            ("root_step", options.root_step, self.root_step, "d"),
        ):
            if value not in (None, fixed):
                raise InputError(
                    f"{name} fixes {flag(option)} at {fixed:{style}}, not {value:{style}}; "
                    "leave it out"
                )


def reed_solomon(
    name: str,
    n: int,
    k: int,
    field: int | None = None,
    first_root: int | None = None,
    root_step: int | None = None,
) -> ReedSolomonCode:
    """The systematic code, by default on the smallest field and with the roots from alpha^1 up."""
    if not 2 <= n <= LONGEST:
        raise InputError(f"n must be 2 to {LONGEST} for a Reed-Solomon code, not {n}")
    if not 0 < k < n:
        raise InputError(f"k must be 1 to {n - 1} for a Reed-Solomon code of length {n}, not {k}")
    if n - k > MOST_CHECKS:
        raise InputError(f"n - k must be at most {MOST_CHECKS} check symbols, not {n - k}")
    smallest = default_field(max(SYMBOL_BITS[0], n.bit_length()))
    gf = smallest if field is None else _field(field)
    size = f"GF({gf.order + 1})"
    if n > gf.order:
        raise InputError(
            f"n must be at most {gf.order} on the field {gf.polynomial:#x}, {size}, not {n}; "
            f"--field {smallest.polynomial:#x} is large enough"
        )
    first_root = 1 if first_root is None else first_root
    root_step = 1 if root_step is None else root_step
    if not 0 <= first_root < gf.order:
        raise InputError(f"--first-root must be 0 to {gf.order - 1} in {size}, not {first_root}")
    if not 0 < root_step < gf.order:
        raise InputError(f"--root-step must be 1 to {gf.order - 1} in {size}, not {root_step}")
    if (factor := gcd(root_step, gf.order)) > 1:
        valid = next(step for step in range(root_step, gf.order) if gcd(step, gf.order) == 1)
        raise InputError(
            f"--root-step {root_step} shares the factor {factor} with {gf.order}, the order of "
            f"alpha in {size}; the next valid step is {valid}"
        )
    return ReedSolomonCode(
        name=name,
        title=f"Reed-Solomon code over {size}",
        length=n,
        redundancy=n - k,
        field=gf,
        first_root=first_root,
        root_step=root_step,
    )


def _field(polynomial: int) -> Field:
    m = poly.degree(polynomial)
    if m not in SYMBOL_BITS:
        raise InputError(
            f"--field must be a polynomial of degree {SYMBOL_BITS[0]} to {SYMBOL_BITS[-1]}, "
            f"such as 0x11d for GF(256), not one of degree {max(m, 0)}"
        )
    if not is_primitive(polynomial):
        raise InputError(
            f"--field {polynomial:#x} ({poly.text(polynomial)}) is not a primitive polynomial; "
            f"{default_field(m).polynomial:#x} is one for GF({1 << m})"
        )
    return Field(polynomial)
