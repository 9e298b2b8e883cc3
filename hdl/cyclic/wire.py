"""What a serial word has on the wire beside its cyclic code: a mask, and an overall parity."""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.algebra import bits
from majlogic.gen.codes.cyclic_order import Beats
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by, wire_of


def add_mask(m: Module, layout: Beats, beat: Value, counter: Counter, *, lag: int = 0) -> Value:
    """The beat that the counter is at, with its part of the mask added."""
    if not layout.code.mask:
        return beat
    mask, flips = layout.code.mask << layout.padding, Signal(layout.width, name="mask")
    with m.Switch(counter.state):
        for index, state in enumerate(counter.states[: layout.beats]):
            if part := mask >> (layout.beats - 1 - index) * layout.width & bits.ones(layout.width):
                with m.Case(state):
                    m.d.comb += flips.eq(part)
    return wire_of(m, "masked", beat ^ delay_by(m, flips, lag, "mask"))


def with_even_parity(
    m: Module, layout: Beats, beat: Value, first: Value, last: Value, step: Value | int = 1
) -> Value:
    """The beat, where a word's last has the parity of all earlier bits in the parity's lane."""
    lane = layout.parity_lane
    if lane is None:
        return beat
    carried = Signal(name="parity_so_far", reset_less=True)
    before, beat = carried & ~first, wire_of(m, "without_parity", beat)
    with m.If(step):
        m.d.sync += carried.eq(before ^ beat.xor())
    parity = before ^ beat[lane + 1 :].xor()
    return Cat(beat[:lane], Mux(last, parity, beat[lane]), beat[lane + 1 :])
