"""A serial port: eight data bits, no parity, one stop bit, `divisor` clocks to a bit."""

from typing import Any

from amaranth import Cat, Const, Module, Signal
from amaranth.lib import cdc, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.errors import InputError

_LEAST_DIVISOR = 4
_TOLERANCE = 0.02


def divisor_for(clock_hz: float, baud: int) -> int:
    divisor = round(clock_hz / baud) if baud > 0 else 0
    if divisor < _LEAST_DIVISOR or abs(clock_hz / divisor / baud - 1) > _TOLERANCE:
        raise InputError(
            f"--baud must be within {_TOLERANCE:.0%} of the board's {clock_hz / 1e6:g} MHz "
            f"divided by a whole number of {_LEAST_DIVISOR} or more, not {baud}"
        )
    return divisor


class Receiver(wiring.Component):
    """Receives bytes on `rx`, and offers each on `o` for one clock."""

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        super().__init__({"rx": In(1, init=1), "o": Out(stream.Signature(8, always_ready=True))})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        line = Signal(init=1)
        m.submodules += cdc.FFSynchronizer(self.rx, line, init=1, reset_less=False)

        timer = Signal(range(self._divisor))
        left = Signal(range(11))
        with m.If(left == 0):
            # Half a bit from the start bit's edge, each sample falls in the middle of its bit.
            m.d.sync += timer.eq(self._divisor // 2 - 1)
            with m.If(~line):
                m.d.sync += left.eq(10)
        with m.Elif(timer != 0):
            m.d.sync += timer.eq(timer - 1)
        with m.Else():
            m.d.sync += [timer.eq(self._divisor - 1), left.eq(left - 1)]
            m.d.sync += self.o.payload.eq(Cat(self.o.payload[1:], line))
            m.d.comb += self.o.valid.eq((left == 1) & line)
            with m.If((left == 10) & line):
                m.d.sync += left.eq(0)  # A glitch, not a start bit.
        return m


class Transmitter(wiring.Component):
    """Sends each byte of `i` on `tx`."""

    def __init__(self, divisor: int) -> None:
        self._divisor = divisor
        super().__init__({"i": In(stream.Signature(8)), "tx": Out(1, init=1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        timer = Signal(range(self._divisor))
        # The stop bit marks the end: when it has left, the register is zero.
        bits = Signal(9)
        m.d.sync += timer.eq(timer - 1)
        with m.If(timer == 0):
            m.d.sync += timer.eq(self._divisor - 1)
            with m.If(bits != 0):
                m.d.sync += Cat(self.tx, bits).eq(bits)
            with m.Else():
                m.d.comb += self.i.ready.eq(1)
                with m.If(self.i.valid):
                    m.d.sync += Cat(self.tx, bits).eq(Cat(Const(0), self.i.payload, Const(1)))
        return m
