"""Error patterns of an exact weight, a beat each clock."""

import random
from dataclasses import replace
from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.boards.gateware.messages import NOISE_BITS
from majlogic.boards.protocol import ERROR_BITS
from majlogic.gen.codes.code import Alphabet
from majlogic.gen.interface import Framing
from majlogic.hdl.counter import Counter


class Pattern(wiring.Component):
    """Marks `weight` positions of each word.

    Ports:
        weight: At most the word's length, and steady from reset on.
        noise: Fresh bits each clock.
        o: A mark for each position of the beat. It may change while it waits.
    """

    def __init__(self, framing: Framing) -> None:
        self._framing = framing
        marks = stream.Signature(framing.lanes)
        super().__init__({"weight": In(ERROR_BITS), "noise": In(NOISE_BITS), "o": Out(marks)})


class DrawnPattern(Pattern):
    """For beats of one position: it draws a lot for each position, and stores no pattern."""

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        length = self._framing.length
        to_come = Signal(range(length), init=length - 1)
        placed = Signal(min(ERROR_BITS, length.bit_length()))
        owed = (self.weight - placed)[: len(placed)]
        # A fair draw is among the positions that are left; the next power of two is near enough.
        lot = Cat(self.noise[bit] & to_come[bit:].any() for bit in range(len(to_come)))
        m.d.comb += [self.o.valid.eq(1), self.o.payload.eq((lot < owed) | (to_come < owed))]
        with m.If(self.o.ready):
            m.d.sync += [to_come.eq(to_come - 1), placed.eq(placed + self.o.payload)]
            with m.If(to_come == 0):
                m.d.sync += [to_come.eq(length - 1), placed.eq(0)]
        return m


class ShuffledPattern(Pattern):
    """For wider beats: it keeps a word of marks, which it rotates and shuffles after each word."""

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        framing = self._framing
        marks = Signal(framing.length)
        placed = Signal(ERROR_BITS)
        beat = Signal(range(framing.beats))
        last = beat == framing.beats - 1
        m.d.comb += self.o.valid.eq(placed == self.weight)
        padded = Cat(marks, Const(0, framing.padding))
        m.d.comb += self.o.payload.eq(padded.word_select(beat, framing.lanes)[::-1])

        # With no swaps the marks only turn, so those that enter after reset never meet.
        swaps = Mux(self.o.valid, self.noise, 0)
        turned = [marks[-1] | ~self.o.valid, *marks[:-1]]
        order = random.Random(0).sample(range(framing.length), framing.length)
        for pair, (a, b) in enumerate(zip(order[::2], order[1::2], strict=False)):
            swap, first, second = swaps[pair % NOISE_BITS], turned[a], turned[b]
            turned[a], turned[b] = Mux(swap, second, first), Mux(swap, first, second)

        with m.If(~self.o.valid | (self.o.ready & last)):
            m.d.sync += marks.eq(Cat(turned))
        with m.If(~self.o.valid):
            m.d.sync += placed.eq(placed + 1)
        with m.Elif(self.o.ready):
            m.d.sync += beat.eq(Mux(last, 0, beat + 1))
        return m


class SparingPattern(Pattern):
    """Leaves the beats that hold a word's last `spared` positions without a mark."""

    def __init__(self, framing: Framing, spared: int) -> None:
        super().__init__(framing)
        self._beats = (framing.length - spared) // framing.lanes

    def elaborate(self, platform: Any) -> Module:
        m, framing = Module(), self._framing
        m.d.comb += self.o.valid.eq(1)
        if self._beats:
            start = replace(framing, length=self._beats * framing.lanes)
            m.submodules.start = marks = pattern(start)
            m.submodules.beat = beat = Counter(framing.beats)
            m.d.comb += [marks.weight.eq(self.weight), marks.noise.eq(self.noise)]
            m.d.comb += beat.step.eq(self.o.valid & self.o.ready)
            with m.If(beat.before(self._beats)):
                wiring.connect(m, marks.o, wiring.flipped(self.o))
        return m


def pattern(framing: Framing, spared: int = 0) -> Pattern:
    if spared:
        return SparingPattern(framing, spared)
    return DrawnPattern(framing) if framing.lanes == 1 else ShuffledPattern(framing)


def error_value(alphabet: Alphabet, noise: Value) -> Value:
    """Choose the bits to flip in a marked position. At least one is flipped."""
    if alphabet.signed:
        # Half of the range is far more than any noise that the design lets pass uncounted.
        return Const(1 << alphabet.bits - 1, alphabet.bits)
    bits = noise[-alphabet.bits :]
    return Cat(bits[0] | ~bits.any(), bits[1:])
