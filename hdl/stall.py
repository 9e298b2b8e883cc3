"""Clock enables for the parts of a core that stalls, with no gate in their way."""

from amaranth import DomainRenamer, Elaboratable, EnableInserter, Module, Signal, Value

from majlogic.hdl.signals import STALLED, delay_by, gate_mux

_UNSTALLED = "unstalled"


class Stall:
    """Gives each part of a body one clock enable, which comes straight from a flip-flop.

    A stall disables every register of a body. A part with an enable of its own would need a gate
    between the two, and that gate and its long wires would be the core's slowest path. But
    `stall_late` knows of a stall a clock ahead, so the gate can stand before a flip-flop instead.

    Attributes:
        refused, stalled: Those of `stall_late`, which drives them if the stall is `late`.
    """

    def __init__(self, *, late: bool = False) -> None:
        self.late = late
        self.refused = Signal(name="refused")
        self.stalled = Signal(name="stalled", attrs={STALLED: 1})

    def part(self, m: Module, upcoming: Value, name: str) -> Module:
        """Add a submodule whose registers move on the body's next step after each `upcoming`."""
        part, due = Module(), delay_by(m, upcoming, 1, name)
        if not self.late:
            m.submodules += EnableInserter(due)(part)
            return part
        enable = Signal(name=name, reset_less=True)
        m.d[_UNSTALLED] += enable.eq(gate_mux(self.stalled, due, upcoming) & ~self.refused)
        m.submodules += DomainRenamer(_UNSTALLED)(EnableInserter(enable)(part))
        return part

    @staticmethod
    def join(core: Module) -> Elaboratable:
        """Put the parts back on the clock of the core, once the stall is applied to its body."""
        return DomainRenamer({_UNSTALLED: "sync"})(core)


def load_when(m: Module, value: Value, when: Value, name: str) -> Signal:
    """A register of a few bits, which loads through a multiplexer and so needs no enable."""
    register = Signal(len(value), name=name, reset_less=True)
    m.d.sync += register.eq(gate_mux(when, value, register))
    return register
