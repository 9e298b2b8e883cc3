"""A queue for what must wait outside a core until its word comes out."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.signals import gate_mux


class Queue(wiring.Component):
    """A FIFO of a few flip-flops, whose entries move up to its head.

    An entry is at the head from the clock after it is pushed, and comes straight from a register.

    Ports:
        push, entry: Add this entry. Never while every slot is `occupied`.
        pop: Drop the head. Never while it is empty.
    """

    def __init__(self, *, width: int, depth: int) -> None:
        self._depth = depth
        inputs = {"push": In(1), "entry": In(width), "pop": In(1)}
        super().__init__(inputs | {"head": Out(width), "occupied": Out(depth)})

    def elaborate(self, platform: object) -> Module:
        m, depth, occupied = Module(), self._depth, self.occupied
        slots = [Signal.like(self.entry, name=f"slot_{i}", reset_less=True) for i in range(depth)]
        moved = Mux(self.push, Cat(1, occupied), occupied[1:])[:depth]
        m.d.sync += occupied.eq(gate_mux(self.push != self.pop, moved, occupied))
        for i, slot in enumerate(slots):
            behind = Mux(occupied[i + 1], slots[i + 1], self.entry) if i + 1 < depth else self.entry
            m.d.sync += slot.eq(gate_mux(self.pop | ~occupied[i], behind, slot))
        m.d.comb += self.head.eq(slots[0])
        return m
