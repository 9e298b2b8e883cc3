"""Pseudo-random bits, and messages made of them."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.interface import Framing

NOISE_BITS = 31


def next_noise(noise: Value) -> Value:
    """The next 31 bits of the sequence of x^31 + x^3 + 1. Its period is prime, so all occur."""
    bits = list(noise)
    for index in range(NOISE_BITS):
        bits.append(bits[index] ^ bits[index + 3])
    return Cat(bits[NOISE_BITS:])


class Messages(wiring.Component):
    """An endless stream of messages, which depends only on what `seed` was while `load` was high.

    The seed must not be zero.
    """

    def __init__(self, framing: Framing) -> None:
        self._framing = framing
        beats = stream.Signature(framing.width)
        super().__init__({"load": In(1), "seed": In(NOISE_BITS), "o": Out(beats)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        framing = self._framing
        count = -(-framing.width // NOISE_BITS)
        states = [Signal(NOISE_BITS, name=f"state{n}", reset_less=True) for n in range(count)]
        beat = Signal(range(framing.beats))
        last = beat == framing.beats - 1

        with m.If(self.load):
            m.d.sync += [s.eq(self.seed.rotate_left(n + 1)) for n, s in enumerate(states)]
            m.d.sync += beat.eq(0)
        with m.Elif(self.o.ready):
            m.d.sync += [state.eq(next_noise(state)) for state in states]
            m.d.sync += beat.eq(Mux(last, 0, beat + 1))

        m.d.comb += [self.o.valid.eq(1), self.o.payload.eq(Cat(states))]
        if framing.padding:
            with m.If(last):
                m.d.comb += self.o.payload[: framing.padding * framing.alphabet.bits].eq(0)
        return m
