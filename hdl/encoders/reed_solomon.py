"""The systematic Reed-Solomon encoder."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.decoders.algebraic.plan import AlgebraicDesign
from majlogic.hdl.core import EncoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.lanes import join, split
from majlogic.hdl.field import linear_map
from majlogic.hdl.mask import mask_of_beat
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, wire_of


class Remainder:
    """The register of a division by the generator, with its symbols in the wire's basis.

    Interleaved codewords are one codeword of generator(x^depth), so they need nothing of their own.
    """

    def __init__(self, code: ReedSolomonCode, lanes: int) -> None:
        self._code, self._lanes = code, lanes
        places = range(code.n - code.k)
        self._terms = [Signal(code.field.m, name=f"remainder_{i}") for i in places]
        padded = [*reversed(self._terms), *[Const(0, code.field.m)] * lanes]
        self.top: list[Value] = padded[:lanes]
        """The symbols that leave with the next step, from the highest."""

    def step(
        self, m: Module, message: Sequence[Value], top: Sequence[Value], dividing: Value
    ) -> list:
        """The assignments that take in a beat of the message if `dividing`, and else only shift.

        `top` is the leaving symbols, with zeros for any that belong to the word before.
        """
        code, width = self._code, self._code.field.m
        if code.gap:
            # The unsent zeros after the message are a constant factor on each of its symbols.
            fed, weights = [*message, *top], self._weights(code.gap) + self._weights(0)
        else:
            fed, weights = [a ^ b for a, b in zip(message, top, strict=True)], self._weights(0)
        quotient = wire_of(m, "quotient", Mux(dividing, Cat(fed), 0))
        elements = [code.from_wire(1 << bit) for bit in range(width)]
        products = {
            weight: [code.to_wire(code.field.multiply(weight, element)) for element in elements]
            for weight in {weight for lane in weights for weight in lane}
        }
        below = [*[0] * self._lanes, *self._terms]
        return [
            term.eq(
                below[i] ^ linear_map(quotient, [p for w in weights for p in products[w[i]]], width)
            )
            for i, term in enumerate(self._terms)
        ]

    def _weights(self, zeros: int) -> list[list[int]]:
        """For each lane, the remainder of a 1 in that lane with so many zeros after it."""
        code, depth = self._code, self._code.interleave
        taps, multiply = code.generator[:-1], code.field.multiply
        powers = [list(taps)]
        for _ in range(zeros + (self._lanes - 1) // depth):
            *low, high = powers[-1]
            powers.append([a ^ multiply(high, tap) for a, tap in zip([0, *low], taps, strict=True)])
            del powers[: -self._lanes]
        powers = powers[-1 - (self._lanes - 1) // depth :]
        weights = [[0] * len(self._terms) for _ in range(self._lanes)]
        for later, lane in enumerate(reversed(weights)):
            lane[later % depth :: depth] = powers[later // depth]
        return weights


class Divider(wiring.Component):
    """Passes k symbols through on the same clock, then sends their remainder by the generator.

    Ports:
        last: Goes with `o`; high on a word's last symbol.
    """

    def __init__(self, code: ReedSolomonCode) -> None:
        self._code = code
        symbols = stream.Signature(code.field.m)
        super().__init__({"i": In(symbols), "o": Out(symbols), "last": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m, code = Module(), self._code
        m.submodules.position = position = Counter(code.n)
        in_message, remainder = position.before(code.k), Remainder(code, 1)
        m.d.comb += [
            self.i.ready.eq(in_message & self.o.ready),
            self.o.valid.eq(self.i.valid | ~in_message),
            self.o.payload.eq(Mux(in_message, self.i.payload, remainder.top[0])),
            self.last.eq(position.last),
            position.step.eq(self.o.valid & self.o.ready),
        ]
        divided = remainder.step(m, [self.i.payload], remainder.top, in_message)
        with m.If(position.step):
            m.d.sync += divided
        return m


class ReedSolomonEncoder(EncoderCore):
    """Passes the message on, then its remainder by the generator, with no gap between words.

    Where the message ends within a beat, the divider sees it some lanes late, as if zeros went
    before it. Every step of the division then takes a full beat.
    """

    def __init__(self, design: AlgebraicDesign) -> None:
        super().__init__(design)
        self.cycles_per_word = self.gives.beats
        self.latency = 1 + self.gives.beats - self.takes.beats

    def elaborate(self, platform: object) -> Module:
        m, code, lanes, late = Module(), self.design.code, self.takes.lanes, self.takes.padding
        m.submodules.beat = beat = Counter(self.gives.beats)
        taking, remainder = beat.before(self.takes.beats), Remainder(code, lanes)
        m.d.comb += beat.step.eq(self.i.valid | ~taking)
        previous = Signal(self.takes.width, reset_less=True)
        held, arriving = split(previous, code.field.m), split(self.i.payload, code.field.m)

        # On a word's first beat, the late lanes still hold the end of the word before.
        def fresh(symbols: list[Value]) -> list[Value]:
            return [Mux(beat.at(0), 0, symbol) for symbol in symbols]

        prompt, top = lanes - late, remainder.top
        message = [*fresh(held[prompt:]), *arriving[:prompt]]
        divided = remainder.step(m, message, [*fresh(top[:late]), *top[late:]], taking)
        with m.If(beat.step):
            m.d.sync += divided
            m.d.sync += previous.eq(Mux(taking, self.i.payload, join([*top[late:], *top[:late]])))

        whole = delay_by(m, beat.before(self.takes.beats - 1), 1, "whole")
        tail = [Mux(whole, a, b) for a, b in zip(held[prompt:], top[:late], strict=True)]
        mask = mask_of_beat(m, code.mask, self.gives, beat, "mask")
        return stall_as_one(
            self,
            m,
            valid=delay_by(m, beat.step, 1, "valid", reset=True),
            data=join([*held[:prompt], *tail]) ^ mask,
            last=delay_by(m, beat.last, 1, "last"),
            ready=taking,
            skid=self.design.optimize == "speed",
        )
