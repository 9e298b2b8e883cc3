"""A protected memory as an Amaranth component, and as Verilog."""

from collections.abc import Mapping

from amaranth import Module
from amaranth.lib import wiring

from majlogic.gen.interface import Port
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl import verilog
from majlogic.hdl.memory.array import ProtectedArray
from majlogic.hdl.memory.front import ARRAY, Front
from majlogic.hdl.memory.pins import signature
from majlogic.hdl.memory.slaves import ADDED_LATENCY
from majlogic.hdl.verilog import syntax


class BusMemory(wiring.Component):
    """A protected RAM on a bus: the array, and in front of it the slaves and the registers.

    Attributes:
        latency: The clocks from an access to its answer, if the array is ready.
    """

    def __init__(self, memory: MemoryDesign) -> None:
        self._MustUse__silence = True
        self.interface, self.array = memory, ProtectedArray(memory)
        self.front = Front(memory, self.array.latency)
        self.latency = self.array.latency + ADDED_LATENCY[str(memory.bus)]
        super().__init__(signature(memory.ports))

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.array, m.submodules.front = self.array, self.front
        for port in self.interface.ports:
            outer, inner = getattr(self, port.name), getattr(self.front, port.name)
            m.d.comb += inner.eq(outer) if port.is_input else outer.eq(inner)
        for port in self.interface.array_ports:
            outer, inner = getattr(self.front, ARRAY + port.name), getattr(self.array, port.name)
            m.d.comb += inner.eq(outer) if port.is_input else outer.eq(inner)
        return m


def protected_memory(memory: MemoryDesign) -> ProtectedArray | BusMemory:
    """The memory's component. Making one is cheap; elaborating it is the work."""
    return BusMemory(memory) if memory.bus else ProtectedArray(memory)


def memory_verilog(memory: MemoryDesign) -> str:
    """The memory's file, with the reset and for the target that its design asks for.

    Behind a bus, the array and the front are written apart. Each then keeps all its ports by name,
    and the proof can watch the wires between them.
    """
    component = protected_memory(memory)
    if isinstance(component, ProtectedArray):
        return _module(memory, component, memory.module, memory.ports)
    front = component.front
    return "\n".join(
        [
            _top(memory, front.ports),
            _module(memory, front, f"{memory.module}_front", front.ports),
            _module(memory, component.array, f"{memory.module}_array", memory.array_ports),
        ]
    )


def _module(memory: MemoryDesign, part: wiring.Component, name: str, ports: list[Port]) -> str:
    domain = verilog.Domain(
        clock=memory.clock,
        reset=memory.reset,
        active_low=memory.reset_is_low,
        asynchronous=memory.reset_is_asynchronous,
    )
    signals = [(port.name, getattr(part, port.name), port.is_input) for port in ports]
    return verilog.write(part, name, signals, target=memory.design.target, domain=domain)


def _top(memory: MemoryDesign, front: list[Port]) -> str:
    """The module that joins the front to the array."""
    outer = [*memory.controls, *memory.ports]
    wires = [port for port in front if port not in outer]

    def instance(part: str, connections: Mapping[str, str]) -> list[str]:
        controls = [(port.name, port.name) for port in memory.controls]
        return syntax.instance(
            f"{memory.module}_{part}", f"u_{part}", [*controls, *connections.items()]
        )

    def declare(port: Port) -> str:
        return f"wire {syntax.Wire(port.name, range(port.width))}"

    definition = syntax.definition(
        memory.module,
        [f"{'input ' if port.is_input else 'output'} {declare(port)}" for port in outer],
        [
            [*(f"{declare(port)};" for port in wires), "wire unused = commanding;"],
            instance("front", {port.name: port.name for port in front}),
            instance("array", {port.name: ARRAY + port.name for port in memory.array_ports}),
        ],
    )
    lines = [
        "// A protected RAM on a bus. The array holds the words, and the front has the bus slaves",
        "// and the registers. The datasheet describes each port.",
        "// verilator lint_off TIMESCALEMOD",
        *definition,
    ]
    return "".join(f"{part}\n" for line in lines for part in syntax.wrap(line))
