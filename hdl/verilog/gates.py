"""Logic as a graph of single bits, whose constructors fold constants.

Each bit remembers the operator that made it, so that the text can join bits into vectors again.
"""

import operator
from collections.abc import Callable, Hashable, Sequence
from typing import Any


class Bit:
    """A constant, a bit of a variable, or the output of a gate.

    Attributes:
        op: A Verilog operator, with `r` before a reduction and `s` before a signed comparison.
        operands: A vector for each operand, least significant bit first.
        origin: A key that the bits of one vector share. For a variable's bit, the variable.
        index: The bit's place in that vector.
        size: About how many operators it takes to write the bit out.
    """

    __slots__ = ("index", "op", "operands", "origin", "size")

    def __init__(
        self, op: str, operands: Sequence["Bits"] = (), origin: Any = None, index: int = 0
    ) -> None:
        self.op, self.operands, self.origin, self.index = op, operands, origin, index
        self.size: int = 0
        if op in ARITHMETIC:
            self.size = SMALL + 1
        elif operands:
            self.size = op != "~"
            for bits in operands:
                self.size += len(bits) // 8 + sum([bit.size for bit in bits])


Bits = Sequence[Bit]

SMALL = 3
"""The size up to which a gate is written out wherever it is used."""

VARIABLE = "variable"
ARITHMETIC = frozenset(["+", "-", "neg", "*", "/", "%"])
BITWISE = frozenset("~&|^?")

ZERO, ONE = CONSTANTS = Bit("0"), Bit("1")

_CALCULATE: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "neg": operator.neg,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}


def constant(value: int, width: int) -> list[Bit]:
    return [CONSTANTS[value >> index & 1] for index in range(width)]


def extremes(bits: Bits) -> tuple[int, int]:
    """The least and the greatest unsigned value that the constant bits allow."""
    least = sum(1 << index for index, bit in enumerate(bits) if bit is ONE)
    return least, sum(1 << index for index, bit in enumerate(bits) if bit is not ZERO)


def inverse(a: Bit, origin: Hashable, index: int = 0) -> Bit:
    if a in CONSTANTS:
        return CONSTANTS[a is ZERO]
    return a.operands[0][0] if a.op == "~" else Bit("~", [[a]], (origin, "~"), index)


def gate(op: str, a: Bit, b: Bit, origin: Hashable, index: int = 0) -> Bit:
    """An AND, an OR or an XOR."""
    if a in CONSTANTS:
        a, b = b, a
    if b is CONSTANTS[op == "&"]:
        return a
    if b in CONSTANTS:
        return inverse(a, origin, index) if op == "^" else b
    if a is b:
        return ZERO if op == "^" else a
    return Bit(op, [[a], [b]], origin, index)


def mux(select: Bit, if_one: Bit, if_zero: Bit, origin: Hashable, index: int = 0) -> Bit:
    if select is ONE or if_one is if_zero:
        return if_one
    if select is ZERO:
        return if_zero
    return Bit("?", [[select], [if_one], [if_zero]], origin, index)


def reduction(op: str, bits: Bits, origin: Hashable) -> Bit:
    """The AND, OR or XOR of all the bits."""
    live = [bit for bit in bits if bit not in CONSTANTS]
    if op == "^":
        # Its zeros stay, since they show a masked vector for what it is.
        masked = [ZERO if bit is ONE else bit for bit in bits]
        parity = Bit("r^", [masked], origin) if len(live) > 1 else [*live, ZERO][0]
        return inverse(parity, origin) if bits.count(ONE) % 2 else parity
    neutral, deciding = (ONE, ZERO) if op == "&" else (ZERO, ONE)
    if deciding in bits:
        return deciding
    return Bit(f"r{op}", [live], origin) if len(live) > 1 else [*live, neutral][0]


def equal(a: Bits, b: Bits, origin: Hashable, op: str = "==") -> Bit:
    """Compare two vectors with `==` or `!=`."""
    pairs = [(x, y) for x, y in zip(a, b, strict=True) if x is not y]
    if any(x in CONSTANTS and y in CONSTANTS for x, y in pairs):
        return CONSTANTS[op == "!="]
    if len(pairs) > 1:
        return Bit(op, list(zip(*pairs, strict=True)), origin)
    differ = gate("^", *pairs[0], (origin, "^")) if pairs else ZERO
    return differ if op == "!=" else inverse(differ, origin)


def comparison(op: str, a: Bits, b: Bits, origin: Hashable, *, signed: bool) -> Bit:
    """Compare two vectors with `<`, `>`, `<=` or `>=`."""
    signed = signed and not (a[-1] is b[-1] is ZERO)
    while not signed and a and a[-1] is b[-1]:
        a, b = a[:-1], b[:-1]
    # With its sign inverted, a signed number is in the order of an unsigned one.
    ranges = [extremes([*v[:-1], inverse(v[-1], origin)] if signed else v) for v in (a, b)]
    outcomes = {_CALCULATE[op](x, y) for x in ranges[0] for y in ranges[1]}
    if len(outcomes) == 1:
        return CONSTANTS[outcomes.pop()]
    return Bit(f"s{op}" if signed else op, [a, b], origin)


def arithmetic(op: str, operands: Sequence[Bits], origin: Hashable) -> Bits:
    """An unsigned operator whose operands and result all have one width."""
    width = len(operands[0])
    least, most = zip(*map(extremes, operands), strict=True)
    if op in ("/", "%") and not all(most):
        return constant(0, width)
    if least == most:
        return constant(_CALCULATE[op](*most), width)
    if op in ("+", "-") and not most[1]:
        return operands[0]
    if op == "+" and not most[0]:
        return operands[1]
    reach = _CALCULATE[op](*most).bit_length() if op in ("+", "*") else width
    result = [Bit(op, operands, origin, i) if i < reach else ZERO for i in range(width)]
    if op in ("/", "%"):
        # Amaranth gives 0 for a divisor of 0, where Verilog gives X.
        divides = reduction("|", operands[1], (origin, "r|"))
        result = [mux(divides, bit, ZERO, (origin, "?"), i) for i, bit in enumerate(result)]
    return result


def barrel_shift(bits: Bits, amount: Bits, stride: int, fill: Bit, origin: Hashable) -> Bits:
    """Make a barrel shifter that shifts down by `amount` times `stride`, largest step first."""
    for power, select in reversed(list(enumerate(amount))):
        sources = range(stride << power, (stride << power) + len(bits))
        moved = [bits[at] if 0 <= at < len(bits) else fill for at in sources]
        bits = [mux(select, moved[i], bit, (origin, power), i) for i, bit in enumerate(bits)]
    return bits
