"""The beats that a serial decoder gives."""

from amaranth import Const, Module, Signal, Value

from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.design import Design
from majlogic.hdl.cyclic.division import clear_lanes
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.cyclic.wire import add_mask
from majlogic.hdl.signals import delay_by, gate_mux

Output = tuple[Value, Value, Value]
"""A beat's data, and its valid and last flags."""


def sent(m: Module, design: Design, sweep: Sweep, corrected: Value) -> Output:
    """The result's beats, from a register that holds the last of them until the sweep is over."""
    count = design.result.beats
    if design.output == "codeword":
        corrected = add_mask(
            m, Beats(design.code, design.width), corrected, sweep.counter, lag=sweep.lag
        )
    data = Signal(len(corrected), reset_less=True)
    valid = Signal()
    last = Signal(reset_less=True)
    whole = count == sweep.beats
    early = Const(1) if whole else sweep.before(count - 1)
    beat = clear_lanes(corrected, design.result.padding, sweep.last if whole else ~early)
    m.d.sync += data.eq(beat if whole else gate_mux(sweep.before(count), beat, data))
    m.d.sync += [valid.eq(sweep.running & (early | sweep.last)), last.eq(sweep.last)]
    return data, valid, last


def later(m: Module, beats: Output, clocks: int) -> Output:
    data, valid, last = beats
    return (
        delay_by(m, data, clocks, "data"),
        delay_by(m, valid, clocks, "valid", reset=True),
        delay_by(m, last, clocks, "last"),
    )
