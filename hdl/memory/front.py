"""The logic between a bus and the array."""

from amaranth import Module, Mux
from amaranth.lib import wiring

from majlogic.gen.interface import Port
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory.pins import Pins, signature
from majlogic.hdl.memory.registers import Registers
from majlogic.hdl.memory.slaves import SLAVES

ARRAY = "array_"
"""The prefix of the front's ports that face the array."""

COMMANDING = Port("commanding", "commanding", 1, False, "", "A REWRITE or a CLEAR is waiting.")
"""An output that only the proof reads."""


def inner_ports(memory: MemoryDesign) -> list[Port]:
    """The front's ports that face the array."""
    return [p._replace(name=ARRAY + p.name, is_input=not p.is_input) for p in memory.array_ports]


class Front(wiring.Component):
    """The bus slaves and the registers, in front of the array.

    While a REWRITE or a CLEAR waits for the array, the slaves wait behind it. `commanding` is then
    high.
    """

    def __init__(self, memory: MemoryDesign, latency: int) -> None:
        self._MustUse__silence = True
        self._memory, self._latency = memory, latency
        self.ports = [*memory.ports, *inner_ports(memory), COMMANDING]
        super().__init__(signature(self.ports))

    def elaborate(self, platform: object) -> Module:
        m, memory, array = Module(), self._memory, Pins(self, ARRAY)
        add_slave, (*to_array, to_registers) = SLAVES[str(memory.bus)], memory.slaves
        m.submodules.registers = registers = Registers(memory, array)
        pins = Pins(self, to_registers.prefix)
        add_slave(m, pins, Pins(registers, ""), to_registers, Registers.LATENCY)

        # These stand for the array's ports, as the slaves see them.
        shared = signature(memory.array_ports).create(path=("bus",))
        outputs = [each.name for each in memory.array_ports if not each.is_input]
        for name in (name for name in outputs if not name.endswith("req_ready")):
            m.d.comb += getattr(shared, name).eq(getattr(array, name))
        for slave in to_array:
            port, inner = Pins(shared, slave.prefix), Pins(array, slave.prefix)
            add_slave(m, Pins(self, slave.prefix), port, slave, self._latency)
            m.d.comb += [
                port.req_ready.eq(inner.req_ready & ~self.commanding),
                inner.req_valid.eq(port.req_valid & ~self.commanding),
                inner.req_addr.eq(port.req_addr),
            ]
        rewriting = registers.rewriting
        with m.If(rewriting):
            m.d.comb += [array.req_valid.eq(1), array.req_addr.eq(registers.rewrite_addr)]
        m.d.comb += [
            array.req_write.eq(shared.req_write | rewriting),
            array.req_data.eq(Mux(rewriting, registers.rewrite_data, shared.req_data)),
            array.req_strobe.eq(Mux(rewriting, -1, shared.req_strobe)),
            array.inject.eq(Mux(rewriting, registers.rewrite_inject, self.inject)),
            registers.scrub.eq(self.scrub),
            self.commanding.eq(~registers.req_ready),
            self.irq.eq(registers.irq),
        ]
        for name in (each.name for each in memory.ports if each.name in outputs):
            m.d.comb += getattr(self, name).eq(getattr(array, name))
        return m
