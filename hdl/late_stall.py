"""Backpressure for a large serial core, whose clock enable needs a clock of its own to travel."""

from amaranth import Cat, EnableInserter, Module, Mux, Signal, Value

from majlogic.hdl.core import Core
from majlogic.hdl.shell import Intake
from majlogic.hdl.signals import ANY_START, STALL
from majlogic.hdl.stall import Stall

OVERRUN = 2
"""The steps that the body still takes after the output has refused a beat."""


def stall_late(
    core: Core,
    body: Module,
    *,
    valid: Value,
    data: Value,
    last: Value,
    failed: Value,
    errors: Value,
    ready: Value | int = 1,
    intake: Intake | None = None,
    stall: Stall | None = None,
) -> Module:
    """As `stall_as_one` with a skid buffer, but the body stops a clock later.

    The enable is then one flip-flop straight after another, so the placer can put it beside a
    global buffer. The output lags the body by as many steps as it refused in the last two clocks.
    The status is not buffered: the body must hold it for `OVERRUN` steps after the last beat.
    """
    m, stall = Module(), stall or Stall(late=True)
    refused, stalled = stall.refused, stall.stalled
    advance = Signal(init=1, attrs={ANY_START: 1, STALL: 1})
    m.d.sync += [
        refused.eq(core.o.valid & ~core.o.ready),
        stalled.eq(refused),
        advance.eq(~refused),
    ]

    beat = Signal(len(data) + 1, name="output_beat")
    one_ago = Signal.like(beat, name="one_ago", reset_less=True)
    two_ago = Signal.like(beat, name="two_ago", reset_less=True)
    was_valid = Signal(reset_less=True)
    with m.If(advance):
        m.d.sync += [one_ago.eq(beat), two_ago.eq(one_ago), was_valid.eq(valid)]
    lagging = Mux(refused & stalled, two_ago, one_ago)
    m.d.comb += [
        beat.eq(Cat(data, last)),
        core.o.valid.eq(refused | Mux(stalled, was_valid, valid)),
        Cat(core.o.payload, core.last).eq(Mux(refused | stalled, lagging, beat)),
        core.failed.eq(failed),
        core.errors.eq(errors),
        core.i.ready.eq(~stalled & ready),
    ]

    if intake:
        waiting = Signal()
        due = waiting | (~stalled & core.i.valid)
        m.d.sync += [waiting.eq(due & refused), intake.step.eq(due & ~refused)]
        with m.If(advance):
            m.d.sync += intake.beat.eq(core.i.payload)
        m.submodules += intake.module
    m.submodules += EnableInserter(advance)(body)
    return m
