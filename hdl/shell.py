"""Backpressure by a clock enable, which makes all of a core stand still at once."""

from amaranth import Cat, Const, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import stream

from majlogic.hdl.core import Core
from majlogic.hdl.signals import ANY_START, STALL


class Intake:
    """The part of a body that moves only when it takes a beat, and so needs no clock enable.

    Behind a skid buffer, each beat first waits a clock in a register. `step` can then be a
    flip-flop that has the stall in it, where valid and the enable would otherwise need a gate
    in front of all the logic that they steer.

    Attributes:
        module: Holds the logic that does nothing while `step` is low.
        step: High on each clock on which the body advances and takes `beat`.
    """

    def __init__(self, width: int) -> None:
        self.module = Module()
        self.step = Signal(name="taking")
        self.beat = Signal(width, name="input_beat", reset_less=True)


def stall_as_one(
    core: Core,
    body: Module,
    *,
    valid: Value,
    data: Value,
    last: Value,
    failed: Value | int = 0,
    errors: Value | int = 0,
    syndrome: Value | int = 0,
    unused: Value | int = 0,
    ready: Value | int = 1,
    intake: Intake | None = None,
    skid: bool,
) -> Module:
    """Give a body that knows no stalls the core's stream ports, by gating its clock enable.

    On each of its clocks the body takes a beat if `core.i.valid` and `ready` are high, and gives
    one if `valid` is. Its outputs must depend on its registers alone.

    With `skid`, a skid buffer catches the beat that the output refuses. The enable then comes
    straight from a flip-flop, and no path leads from `o.ready` to anything else. Where `o.ready`
    is tied high, synthesis removes the buffer and the enable together.

    A body with an `intake` reads its beats from that, and is always ready.
    """
    m = Module()
    given = {"o.payload": data, "last": last, "o_unused": unused}
    given |= {"failed": failed, "errors": errors, "syndrome": syndrome}
    outputs = [(core.signal(p), given[p.member]) for p in core.interface.fields(inputs=False)]
    ports = Cat(port for port, _ in outputs)
    beat = Signal(len(ports), name="output_beat")
    m.d.comb += beat.eq(Cat(_resize(value, len(port)) for port, value in outputs))

    if skid:
        advance = add_skid_buffer(m, core.o, ports, valid=valid, beat=beat)
        if intake:
            refused = core.o.valid & ~core.o.ready
            waiting = Signal()
            due = waiting | (advance & core.i.valid)
            m.d.sync += [waiting.eq(due & refused), intake.step.eq(due & ~refused)]
            with m.If(advance):
                m.d.sync += intake.beat.eq(core.i.payload)
    else:
        advance = Signal()
        m.d.comb += [advance.eq(core.o.ready | ~valid), core.o.valid.eq(valid), ports.eq(beat)]
        if intake:
            m.d.comb += [intake.step.eq(core.i.valid & advance), intake.beat.eq(core.i.payload)]

    if intake:
        m.submodules += intake.module
    m.d.comb += core.i.ready.eq(advance & ready)
    m.submodules += EnableInserter(advance)(body)
    return m


def add_skid_buffer(
    m: Module, output: stream.Interface, ports: Value, *, valid: Value, beat: Value
) -> Signal:
    """Offer a body's beat on the ports of a stream, and return the body's clock enable."""
    # Where flip-flops start at 0, one that must start at 1 gets an inverter after it. So the
    # enable may start at either value, and the outputs follow its complement.
    advance = Signal(init=1, attrs={ANY_START: 1, STALL: 1})
    holding = Signal()
    skid_buffer = Signal(len(beat), reset_less=True)
    refused = output.valid & ~output.ready
    m.d.sync += [advance.eq(~refused), holding.eq(refused)]
    with m.If(advance):
        m.d.sync += skid_buffer.eq(beat)
    m.d.comb += [output.valid.eq(holding | valid), ports.eq(Mux(holding, skid_buffer, beat))]
    return advance


def _resize(value: Value | int, width: int) -> Value:
    return Cat(Value.cast(value), Const(0, width))[:width]
