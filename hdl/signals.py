"""Signals made from values."""

from collections.abc import Iterable, Sequence

from amaranth import Cat, Const, Module, Signal, Value

ANY_START = "any_start"
"""An attribute for a register that may power up at either value. For an iCE40, whose flip-flops
all start at 0, the Verilog then gives only simulators its initial value."""

STALL = "stall"
"""An attribute for a register that enables a whole core. An iCE40 resets only while enabled, so
where a register has both, its Verilog applies this enable in plain gates. Synthesis would otherwise
put an OR between the enable and its pins."""

CONSTANT = "constant_"
"""The start of an attribute that names one value of a register, such as `constant_9="ONE: why"`.
The Verilog then assigns that value as a `localparam`, with the text as its comment."""

_GROUP = 128

STALLED = "stalled"
"""An attribute for a register that holds the complement of its module's `STALL`. The plain gates
then read it, since the enable itself lies far away, beside a global buffer."""


def stage(parent: Module, name: str, doc: str) -> Module:
    """A submodule that the Verilog makes a module of its own, with `doc` as its comment."""
    parent.submodules[name] = m = Module()
    m.__doc__ = doc
    return m


def wire_of(m: Module, name: str, value: Value) -> Signal:
    """A wire that carries the value. Amaranth builds an expression at each use, but a wire once."""
    wire = Signal(len(value), name=name)
    m.d.comb += wire.eq(value)
    return wire


def cat_all(parts: Iterable[Value]) -> Value:
    """`Cat` of the values, in groups, since the simulator cannot compile thousands in a row."""
    listed = list(parts)
    return Cat(Cat(listed[at : at + _GROUP]) for at in range(0, len(listed), _GROUP))


def gate_mux(select: Value, if_one: Value, if_zero: Value) -> Value:
    """A multiplexer in plain gates, in which synthesis sees no clock enable or reset.

    On an iCE40 those pins are slow to reach from logic, and are shared by a whole tile of
    flip-flops. The Verilog for any other target has an ordinary multiplexer in its place.
    """
    mask = cat_all([select] * len(if_zero))
    return (if_one & mask) | (if_zero & ~mask)


def xor_tree(terms: Sequence[Value]) -> Value:
    """The XOR of the values as a balanced tree, since a long chain overflows Amaranth's
    recursion."""
    if len(terms) < 2:
        return terms[0] if terms else Const(0)
    return xor_tree(terms[: len(terms) // 2]) ^ xor_tree(terms[len(terms) // 2 :])


def delay_by(m: Module, value: Value, clocks: int, name: str, *, reset: bool = False) -> Value:
    """The value as it was so many clocks ago. Only a value that steers a core needs `reset`."""
    return taps(m, value, clocks, name, reset=reset)[-1]


def taps(m: Module, value: Value, clocks: int, name: str, *, reset: bool = False) -> list[Value]:
    """The value as it is now, and as it was on each of so many earlier clocks."""
    line = [value]
    for age in range(1, clocks + 1):
        register = Signal(len(value), name=f"{name}_q{age}", reset_less=not reset)
        m.d.sync += register.eq(line[-1])
        line.append(register)
    return line
