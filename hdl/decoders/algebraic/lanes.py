"""The positions of a beat."""

from collections.abc import Callable

from amaranth import Cat, Const, Module, Mux, Value

from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.hdl.counter import Counter


def split(beat: Value, bits: int) -> list[Value]:
    """Split a beat into its positions, in wire order."""
    return [beat[low : low + bits] for low in reversed(range(0, len(beat), bits))]


def join(positions: list[Value]) -> Value:
    """Join positions in wire order into a beat."""
    return Cat(reversed(positions))


def clear_end(beat: Value, bits: int, when: Value) -> Value:
    """Clear the lowest bits of a beat while `when` is high."""
    return Cat(Mux(when, 0, beat[:bits]), beat[bits:]) if bits else beat


def gap_flag(m: Module, layout: Layout, step: Value) -> Value:
    """A flag for the beat that the gap follows. `step` must be high on every beat."""
    if not layout.gap:
        return Const(0)
    m.submodules.beat = beat = Counter(layout.beats)
    m.d.comb += beat.step.eq(step)
    return beat.at(layout.gap_beat)


def across_gap(layout: Layout, at_gap: Value, make: Callable[[bool], Value]) -> Value:
    """Choose between what `make` gives for an ordinary beat and for the one before the gap."""
    return Mux(at_gap, make(True), make(False)) if layout.gap else make(False)
