"""The way into the layered decoder."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.layered.plan import Arithmetic, LayeredDesign
from majlogic.hdl import soft
from majlogic.hdl.signals import cat_all
from majlogic.hdl.sparse.parts import looked_up, ram_in_parts
from majlogic.hdl.sparse.walk import Walk


def channel_bits(arithmetic: Arithmetic) -> int:
    """The bits of a stored channel value. A shortened bit has a 0 there, and a mark above it."""
    return arithmetic.channel_bits + bool(arithmetic.known)


class Intake(wiring.Component):
    """Holds the channel values of one word. Its first pass reads them, and then the next may come.

    Ports:
        i: The word, in beats of `group` values.
        loaded: It is complete. The input waits until `release`.
        block, channel: A block, and a clock later its values.
    """

    def __init__(self, design: LayeredDesign, group: int) -> None:
        self._design, self._group, lanes = design, group, design.plan.schedule.lanes
        self._blocks = design.code.matrix.columns // lanes
        super().__init__(
            {
                "i": In(stream.Signature(group * design.word.alphabet.bits)),
                "loaded": Out(1),
                "release": In(1),
                "block": In(range(max(self._blocks, 2))),
                "channel": Out(lanes * channel_bits(design.plan.arithmetic)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, design, group = Module(), self._design, self._group
        code, arithmetic, columns = design.code, design.plan.arithmetic, design.code.matrix.columns
        walk = Walk(m, "arriving", range(columns + code.padding), group)
        unsent = walk.among("unsent", code.punctured + code.shortened)
        place = walk.place(code.matrix.circulant, design.plan.schedule.lanes, self._blocks)
        full = Signal()
        m.d.sync += full.eq((full & ~self.release) | (walk.step & walk.last))
        m.d.comb += [
            walk.step.eq(~full & (self.i.valid | unsent)),
            self.i.ready.eq(~full & ~unsent),
            self.loaded.eq(full),
        ]

        sizes = arithmetic.channel
        table = [*sizes, -sizes[-1], *(-size for size in sizes[:0:-1])]
        if not design.options.soft:
            table = [sizes[1], -sizes[1]]
        mark = [walk.among("shortened", code.shortened)] if arithmetic.known else []
        values = []
        for at, value in enumerate(reversed(soft.lanes(self.i.payload, design.word.alphabet.bits))):
            scaled = looked_up(m, f"value_{at}", value, table, arithmetic.channel_bits)
            values.append(Cat(Mux(unsent, 0, scaled), mark))

        beat, doc = cat_all(values), "The channel values of the next word to be decoded."
        write, read = ram_in_parts(m, "values", len(self.channel), self._blocks, len(beat), doc)
        # A place is written on every clock until the walk leaves it, and the last value stays.
        writing = ~full & walk.among("is_column", range(columns))
        m.d.comb += [
            write.addr.eq(place.block),
            write.data.eq(cat_all([beat] * len(write.en))),
            write.en.eq(place.enables(writing)),
            read.addr.eq(self.block),
            self.channel.eq(read.data),
        ]
        return m
