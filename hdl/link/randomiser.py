"""Adding a pseudo-random sequence to each codeword."""

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.lib.wiring import In, Out

from majlogic.gen.algebra import bits
from majlogic.gen.codes import link
from majlogic.gen.codes.code import BIT
from majlogic.gen.interface import Framing
from majlogic.hdl.link.stage import Stage, word_stream
from majlogic.hdl.link.values import in_order, invert, to_beat


class Randomiser(Stage):
    """Adds a sequence that starts again with each word. The same stage takes it off again.

    A soft value is negated where the sequence has a 1. It adds no latency.

    Ports:
        unused: How many lanes of a last beat are padding, which stays as it is.
    """

    def __init__(self, sequence: link.Randomiser, framing: Framing) -> None:
        self._sequence, self._framing = sequence, framing
        words = word_stream(framing.width)
        unused = In(range(framing.lanes), init=framing.padding)
        super().__init__({"i": In(words), "o": Out(words), "unused": unused})

    def elaborate(self, platform: object) -> Module:
        m, sequence, framing = Module(), self._sequence, self._framing
        alphabet = framing.alphabet if framing.alphabet.signed else BIT
        values = in_order(self.i.payload.data, alphabet)
        # The register holds a whole beat of the sequence, so that no sum lies in the data's path.
        held = max(sequence.degree, len(values))
        start = bits.from_positions(sequence.sequence(held).nonzero()[0].tolist())
        upcoming = Signal(held, init=start, name="sequence")
        taps = sequence.taps(2 * held)[len(values) :][:held]
        following = Cat(Cat(upcoming[at] for at in bits.positions(each)).xor() for each in taps)
        with m.If(self.i.valid & self.o.ready):
            m.d.sync += upcoming.eq(Mux(self.i.payload.last, start, following))

        per_lane = len(values) // framing.lanes
        results = []
        for at, value in enumerate(values):
            behind = framing.lanes - at // per_lane
            is_padding = (
                self.i.payload.last & (self.unused >= behind) if at >= per_lane else Const(0)
            )
            results.append(invert(value, upcoming[at] & ~is_padding, alphabet))
        m.d.comb += [
            self.o.payload.data.eq(to_beat(results)),
            self.o.payload.last.eq(self.i.payload.last),
            self.o.valid.eq(self.i.valid),
            self.i.ready.eq(self.o.ready),
        ]
        return m
