"""One lane of the layered decoder, which updates a check one bit at a time."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.layered.plan import Arithmetic
from majlogic.hdl.selection import less
from majlogic.hdl.signals import wire_of
from majlogic.hdl.sparse.parts import looked_up


class Lane(wiring.Component):
    """Finds the two least magnitudes of a check, while it updates the bits of the check before.

    A message is a level with a sign above it. The numbers below are clocks, counted from an edge's
    `old_message` on the way in, and from its `sign` on the way out.

    Ports:
        old_message, forget (0): The edge's last message, and whether to take it as zero.
        old_sum (1): The sum of its bit.
        extrinsic (2): That sum less the message. It waits outside until the check is complete.
        starts, index (3): The edge is a check's first; a number that no other of its edges has.
        complete (4): The edge was the check's last. The way out may begin on the next clock.
        sign, wanted (0): The top bit of an edge's extrinsic value, and its index.
        rest (1): The other bits of that value.
        new_message (1), new_sum (2): The results.
    """

    def __init__(self, arithmetic: Arithmetic, index_bits: int) -> None:
        self._arithmetic = arithmetic
        message, total = arithmetic.level_bits + 1, arithmetic.sum_bits
        inputs = {"old_message": message, "forget": 1, "old_sum": total, "starts": 1}
        inputs |= {"index": index_bits, "complete": 1, "sign": 1, "wanted": index_bits}
        super().__init__(
            {name: In(width) for name, width in (inputs | {"rest": total - 1}).items()}
            | {
                "extrinsic": Out(total),
                "new_message": Out(message),
                "new_sum": Out(total),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, arithmetic = Module(), self._arithmetic
        bits, sizes = arithmetic.level_bits, arithmetic.messages
        values, width = [*sizes, *(-size for size in sizes)], sizes[-1].bit_length() + 1

        def register(name: str, width: int = 1) -> Signal:
            return Signal(width, name=name, reset_less=True)

        minus_old = register("minus_old", width)
        extrinsic = register("difference", arithmetic.sum_bits)
        # In plain gates, so that `forget` alone drives the flip-flops' reset.
        negated = Cat(
            self.old_message.matches(*(at for at, value in enumerate(values) if -value >> bit & 1))
            for bit in range(width)
        )
        m.d.sync += [
            minus_old.eq(Mux(self.forget, 0, negated)),
            extrinsic.eq(self.old_sum + minus_old.as_signed()),
        ]

        level, negative = register("level", bits), register("negative")
        span, high = 1 << bits, extrinsic[bits:]
        levels = [*arithmetic.levels[:span], *arithmetic.levels[:0:-1]]
        in_range = looked_up(m, "in_range", Cat(extrinsic[:bits], extrinsic[-1]), levels, bits)
        is_large = wire_of(m, "is_large", high.any() & ~high.all())
        m.d.sync += [level.eq(in_range | is_large.replicate(bits)), negative.eq(extrinsic[-1])]

        least, second = register("least", bits), register("second", bits)
        place, odd = register("place", len(self.index)), register("odd")
        is_least = wire_of(m, "is_least", self.starts | less(level, least))
        displaced = wire_of(m, "displaced", least | self.starts.replicate(bits))
        with m.If(is_least):
            m.d.sync += [least.eq(level), place.eq(self.index)]
        with m.If(self.starts | less(level, second)):
            m.d.sync += second.eq(Mux(is_least, displaced, level))
        m.d.sync += odd.eq((odd & ~self.starts) ^ negative)

        found = (least, second, place, odd)
        least, second, place, odd = held = [register(f"held_{x.name}", len(x)) for x in found]
        with m.If(self.complete):
            m.d.sync += Cat(held).eq(Cat(found))

        message, sign = register("message", bits + 1), register("extrinsic_sign")
        total = register("total", arithmetic.sum_bits)
        value = looked_up(m, "value", message, values, width)
        m.d.sync += [
            message.eq(Cat(Mux(place == self.wanted, second, least), odd ^ self.sign)),
            sign.eq(self.sign),
            total.eq(Cat(self.rest, sign) + value.as_signed()),
        ]
        m.d.comb += [
            self.extrinsic.eq(extrinsic),
            self.new_message.eq(message),
            self.new_sum.eq(total),
        ]
        return m
