"""The buffer that turns the order of the wire into the order of the points."""

from amaranth import Cat, Const, Module, Mux, Signal, Value, signed
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.hadamard.plan import HadamardDesign
from majlogic.hdl import soft
from majlogic.hdl.decoders.hadamard.transform import frame_index
from majlogic.hdl.signals import delay_by
from majlogic.hdl.storage import ram, rom


class Reorder(wiring.Component):
    """Stores each value at its point, and reads a whole word out with no gap while the next comes.

    Ports:
        i_valid, i_value: The values of a word's beats one by one, with their padding.
        o_start: High `LATENCY` clocks after the last of them. Point 0 follows on the next clock.
        o_value: The clipped value, negated where the mask is 1, and 0 at a point that is not sent.
        o_sent, o_bit: Whether the point is sent, and its hard decision less the mask.
    """

    LATENCY = 3

    def __init__(self, design: HadamardDesign) -> None:
        self._design, bits = design, design.word.alphabet.bits
        outputs = {
            "o_start": Out(1),
            "o_value": Out(signed(bits)),
            "o_sent": Out(1),
            "o_bit": Out(1),
        }
        super().__init__({"i_valid": In(1), "i_value": In(bits)} | outputs)

    def elaborate(self, platform: object) -> Module:
        m, design, plan = Module(), self._design, self._design.plan
        n, slots = design.code.n, design.word.beats * design.width
        slot = Signal(range(slots))
        bank = Signal()
        with m.If(self.i_valid):
            m.d.sync += slot.eq(Mux(slot == slots - 1, 0, slot + 1))
        whole = delay_by(m, self.i_valid & (slot == slots - 1), 1, "whole", reset=True)
        m.d.sync += bank.eq(bank ^ whole)

        value = Cat(soft.magnitude(self.i_value), soft.hard_decision(self.i_value))
        write, (read,) = ram(m, "values", len(value), 2 * plan.size, doc="Two words, by point.")
        sent = self.i_valid & (slot < n) if slots > n else self.i_valid
        index, _ = frame_index(m, whole, plan.order, "point")
        m.d.comb += [
            write.en.eq(delay_by(m, sent, 1, "sent")),
            write.addr.eq(Cat(self._point(m, slot), bank)),
            write.data.eq(delay_by(m, value, 1, "value")),
            read.addr.eq(Cat(index, ~bank)),
            self.o_start.eq(delay_by(m, whole, 2, "start", reset=True)),
        ]

        masked = [x for at, x in enumerate(plan.points) if design.code.mask >> n - 1 - at & 1]
        unsent = sorted(set(range(plan.size)) - set(plan.points))
        present = ~_among(m, index, unsent, "unsent")
        bit = read.data[-1] ^ _among(m, index, masked, "masked")
        size = read.data[:-1]
        m.d.sync += [
            self.o_value.eq(Mux(present, Mux(bit, -size, size), 0)),
            self.o_sent.eq(present),
            self.o_bit.eq(present & bit),
        ]
        return m

    def _point(self, m: Module, slot: Signal) -> Value:
        """The point at which the value in a slot belongs. It comes a clock later."""
        plan = self._design.plan
        if plan.points == tuple(range(len(plan.points))):
            return delay_by(m, Cat(slot, 0)[: plan.order], 1, "slot")
        rows = [{"point": point} for point in plan.points] + [{}] * self._design.word.padding
        return rom(
            m, "points", data.StructLayout({"point": plan.order}), rows, slot, Const(1)
        ).point


def _among(m: Module, index: Value, points: list[int], name: str) -> Value:
    """Whether the index is one of the points. The answer comes a clock later."""
    return delay_by(m, index.matches(*points), 1, name) if points else Const(0)
