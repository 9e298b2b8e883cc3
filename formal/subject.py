"""A netlist together with the core that it is meant to be."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from majlogic.formal.effort import Undecided
from majlogic.formal.netlist import Netlist
from majlogic.formal.scoreboard import Scoreboard
from majlogic.hdl.core import Core
from majlogic.sim.adapter import FAULT, needs_adapter

HANDSHAKE = ("s_axis_tready", "m_axis_tvalid", "m_axis_tlast")


def port_widths(core: Core) -> tuple[dict[str, int], dict[str, int]]:
    """The inputs and the outputs that the core's Verilog must have, in any adapter."""
    ports = [*core.interface.as_streams.ports, *([FAULT] if needs_adapter(core) else [])]
    inputs = {"clk": 1, "rst": 1} | {port.name: port.width for port in ports if port.is_input}
    return inputs, {port.name: port.width for port in ports if not port.is_input}


@dataclass(frozen=True)
class Subject:
    """The netlist under proof. `core` only describes the ports; its logic plays no part."""

    core: Core
    netlist: Netlist

    def __post_init__(self) -> None:
        found = (self.netlist.inputs, self.netlist.outputs)
        for ports, wanted in zip(found, port_widths(self.core), strict=True):
            for name in sorted({*ports, *wanted}):
                if (width := len(ports.get(name, ()))) != wanted.get(name, 0):
                    raise Undecided(f"the port {name} has {width} bits, not {wanted.get(name, 0)}")

    def bits(self, *ports: str) -> list[int]:
        """List the literals of the named ports, leaving out the ports that do not exist."""
        known = self.netlist.inputs | self.netlist.outputs
        return [bit for port in ports for bit in known.get(port, ())]

    @property
    def data_in(self) -> list[int]:
        return self.bits("s_axis_tdata", "s_axis_tuser")

    @property
    def data_out(self) -> list[int]:
        return self.bits("m_axis_tdata", "failed", "errors")

    @property
    def beside(self) -> list[int]:
        """The inputs that come with the data and that the control reads, such as `tlast`."""
        return self.bits("s_axis_tlast", "s_axis_tkeep", "s_axis_tid")

    @property
    def patience(self) -> int:
        """The number of idle clocks in a row, far past the stated timing, that counts as a hang."""
        return 2 * (self.core.cycles_per_word + self.core.latency) + 16

    @cached_property
    def board(self) -> Scoreboard:
        return Scoreboard(self.netlist, self.core)

    @cached_property
    def after_reset(self) -> dict[int, int]:
        """The registers that one clock of reset sets, whatever they held."""
        registers = self.netlist.registers
        given = dict.fromkeys(self.bits("rst"), 1)
        values = self.netlist.graph.substitute(list(registers.values()), given)
        return {each: value for each, value in zip(registers, values, strict=True) if value < 2}

    @cached_property
    def data_dependent_control(self) -> set[int]:
        """The registers behind the handshake that have a reset and yet follow the data."""
        data_fanout, registers = self._reach(self.data_in), self.netlist.registers
        found: set[int] = set()
        roots = self.bits(*HANDSHAKE)
        while roots:
            fresh = (registers.keys() & self.netlist.graph.behind(roots)) - found
            fresh = {each for each in fresh if each not in data_fanout or each in self.after_reset}
            found |= fresh
            roots = [registers[each] for each in fresh]
        return found & data_fanout

    @cached_property
    def data(self) -> set[int]:
        """The uninverted literals of the data path, found from the wiring. All else is control."""
        return self._reach(self.data_in, self.data_dependent_control)

    @cached_property
    def _readers(self) -> dict[int, list[int]]:
        """For each plain literal, the gates and the registers that read it."""
        graph, readers = self.netlist.graph, defaultdict(list)
        roots = [*self.netlist.registers.values(), *self.bits(*self.netlist.outputs)]
        for literal in graph.behind(roots):
            for operand in graph.operands(literal):
                readers[operand & ~1].append(literal)
        for register, following in self.netlist.registers.items():
            readers[following & ~1].append(register)
        return readers

    def _reach(self, sources: Iterable[int], barred: Iterable[int] = ()) -> set[int]:
        """Find the literals that the sources can ever affect, other than through a barred one."""
        closed, waiting = set(barred), list(sources)
        reached: set[int] = set()
        while waiting:
            if (literal := waiting.pop()) not in reached and literal not in closed:
                reached.add(literal)
                waiting += self._readers[literal]
        return reached
