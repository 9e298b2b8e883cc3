"""An encoder for the inner code, which may change from one block to the next."""

from collections.abc import Sequence

from amaranth import Cat, Const, Elaboratable, Module, Mux, Signal, Value

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.hdl.signals import xor_tree


class InnerCode(Elaboratable):
    """Holds the generator rows of the present position, the first sent first.

    The bits of the rows that change with the position follow a linear recurrence, so a feedback
    shift register stands in for a table of them. For a Justesen code it has the bits of a symbol;
    for a fixed inner code it has none, and the rows are constants.

    Ports:
        step: Go on to the next position.
        last: With `step`, go to the first.
    """

    def __init__(self, code: ConcatenatedCode) -> None:
        self.step = Signal()
        self.last = Signal()
        self._mask = Const(code.mask, code.block_bits)
        size = code.block_bits
        flat = [sum(row << i * size for i, row in enumerate(rows)) for rows in code.inner[::-1]]
        fixed = bits.ones(code.symbol_bits * size)
        for rows in flat:
            fixed &= ~(rows ^ flat[0])
        varying = [rows & ~fixed for rows in flat]
        order, self._taps = _recurrence(varying, code.symbol_bits * size)
        self._state = Signal(order, init=min(order, 1), name="recurrence")
        sums = linear.transpose(varying[:order], code.symbol_bits * size)
        entries = [
            Cat(self._state[i] for i in bits.positions(terms)).xor()
            if terms
            else Const(flat[0] >> index & 1, 1)
            for index, terms in enumerate(sums)
        ]
        self._rows = [Cat(entries[i : i + size]) for i in range(0, len(entries), size)]

    def block(self, symbol: Value) -> Value:
        """The block that is sent for the symbol at the present position."""
        terms = [Mux(bit, row, 0) for bit, row in zip(symbol, self._rows, strict=True)]
        return xor_tree(terms) ^ self._mask

    def difference(self, symbol: int) -> Value:
        """The change in a block when the constant `symbol` is added to its symbol."""
        return xor_tree([self._rows[bit] for bit in bits.positions(symbol)])

    def elaborate(self, platform: object) -> Module:
        m, state = Module(), self._state
        if len(state):
            following = state.shift_left(1) ^ Mux(state[-1], self._taps, 0)
            with m.If(self.step):
                m.d.sync += state.eq(Mux(self.last, 1, following))
        return m


def _recurrence(values: Sequence[int], width: int) -> tuple[int, int]:
    """Find the least order r, and which of any r values in a row add up to the next.

    At worst, r is the number of values, and nothing is left to predict.
    """
    stream = sum(value << index * width for index, value in enumerate(values))
    for order in range(len(values)):
        window = bits.ones((len(values) - order) * width)
        earlier = linear.Span(stream >> index * width & window for index in range(order))
        if (taps := earlier.express(stream >> order * width)) is not None:
            return order, taps
    return len(values), 0


def weight(value: Value) -> Value:
    """How many bits are set."""
    if len(value) < 2:
        return value
    half = len(value) // 2
    return (weight(value[:half]) + weight(value[half:]))[: len(value).bit_length()]
