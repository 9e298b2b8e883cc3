"""A stage as a Verilog module: its ports, wires, submodules and registers."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from majlogic.gen.target import Target
from majlogic.hdl.signals import ANY_START
from majlogic.hdl.verilog import syntax
from majlogic.hdl.verilog.expressions import Expressions
from majlogic.hdl.verilog.gates import VARIABLE, Bit, Bits
from majlogic.hdl.verilog.memories import MemoryModule
from majlogic.hdl.verilog.names import Names
from majlogic.hdl.verilog.registers import Registers
from majlogic.hdl.verilog.stages import Kind, Memory, ReadPort, Stage, Variable, WritePort
from majlogic.hdl.verilog.syntax import Wire
from majlogic.hdl.verilog.usage import Usage

# Each note opens a file only if its pattern occurs there.
_NOTES = {
    r"_q1\b": "A register named x_q1, x_q2 and so on holds x of that many clocks ago.",
    r"& ~\{\d+\{|\| \(\w+ & ~\w+\)": "(a & s) | (b & ~s) is a multiplexer with no clock enable.",
    r"\^\(\w+ & \d+'h": "^(x & ROW) is one bit of x times a constant matrix, whose row is ROW.",
}


def write_file(top: Stage, name: str, ports: Sequence[Variable], target: Target) -> str:
    """Write the core's module, and after it those of its stages and memories."""
    file = _File(name, Usage(ports), target)
    modules = [_Module(file, top, ports).text(name), *file.modules]
    body = "\n\n".join("\n".join(chain(*map(syntax.wrap, lines))) for lines in modules)
    notes = "".join(f"// {note}\n" for sign, note in _NOTES.items() if re.search(sign, body))
    return (
        f"{notes}// The core has no delays, so it suits any timescale, or none.\n"
        f"// verilator lint_off TIMESCALEMOD\n\n{body}\n\n// verilator lint_on TIMESCALEMOD\n"
    )


class _File:
    """The modules below the core's, each after the one that holds it."""

    def __init__(self, name: str, usage: Usage, target: Target) -> None:
        self.name, self.usage, self.target = name, usage, target
        self.modules: list[list[str]] = []
        self._names = Names([name])
        self._defined: dict[tuple[str, ...], str] = {}

    def define(self, path: Sequence[str], module: "_Module | MemoryModule", place: int) -> str:
        """Add a module and return its name. Numbered copies of one module share a definition."""
        key = (re.sub(r"\d+", "", "_".join(path)), *module.text(""))
        if key not in self._defined:
            # The core's own name stays as it is, whatever its underscores.
            own = self._names.fresh("_".join(["core", *path])).removeprefix("core")
            self._defined[key] = self.name + own
            self.modules.insert(place, module.text(self._defined[key]))
        return self._defined[key]


class _Module:
    """The text of one stage. Its submodules go into the file as it is made.

    Attributes:
        connections: Each port of a submodule, with the variable that passes through it.
    """

    def __init__(self, file: _File, stage: Stage, ports: Sequence[Variable] = ()) -> None:
        self._file, self._stage, self._usage = file, stage, file.usage.of[stage]
        self._names = Names([file.name, "unused", *(port.name for port in ports)])
        self._wires: dict[Variable, Wire] = {}
        self._expressions = Expressions(self._usage, self._wires, self._names)
        self.connections: list[tuple[Wire, Variable]] = []
        self._ports: list[str] = []
        self._declarations: list[str] = []
        self._assignments: list[str] = []
        self._port_assignments: list[str] = []

        children = [child for child in stage.children if file.usage.of[child].outputs]
        self._declare_core_ports(ports)
        self._declare_variables(children)
        self._paragraphs = [self._declarations, self._assignments]
        own = [variable for variable in _in_order(self._usage.own) if variable in self._wires]
        for variable in (variable for variable in own if variable.kind is Kind.WIRE):
            self._assignments.append(self._assignment(variable))
        self._paragraphs += map(self._instance, children)
        self._paragraphs += map(self._memory, stage.memories)
        self._paragraphs += self._registers([v for v in own if v.kind is Kind.REGISTER])
        for port in (port for port in ports if port.kind is Kind.OUTPUT):
            self._port_assignments.append(self._assignment(port))
        self._paragraphs.append(self._port_assignments)
        self._paragraphs.insert(0, self._expressions.constant_declarations())

    def text(self, name: str) -> list[str]:
        definition = syntax.definition(name, self._ports, self._paragraphs)
        return [*syntax.comment(self._stage.description), *definition]

    def _declare_core_ports(self, ports: Sequence[Variable]) -> None:
        unused = []
        for port in ports:
            self._wires[port] = wire = Wire(port.name, range(port.width))
            direction = "input " if port.kind is Kind.INPUT else "output"
            self._ports.append(f"{syntax.attributes(port.attributes)}{direction} wire {wire}")
            read = self._usage.own.get(port, ())
            unused += wire.slices([index for index in wire.indices if index not in read])[::-1]
        if unused:
            self._declarations.append(f"wire unused = &{{1'b0, {', '.join(unused)}}};")

    def _declare_variables(self, children: Sequence[Stage]) -> None:
        usage = self._usage
        for variable in _in_order(usage.inputs):
            self._wires[variable] = self._wire(variable, usage.inputs[variable])
            self._add_port(self._wires[variable], variable, "input  wire")
        held = {v: bits for v, bits in usage.own.items() if v not in self._wires}
        for child in children:
            held |= self._file.usage.of[child].outputs
        for variable in _in_order(usage.outputs):
            wire = self._wire(variable, usage.outputs[variable])
            if usage.outputs[variable] == held[variable]:
                self._wires[variable] = wire
                self._add_port(wire, variable, f"output {self._type(variable):4}")
            else:
                self._add_port(wire, variable, "output wire")
                whole = self._declare(variable, held[variable], "_all")
                self._port_assignments.append(f"assign {wire.name} = {whole.select(wire.indices)};")
        for variable in _in_order(held):
            if variable not in self._wires and not self._needs_no_wire(variable):
                suffix = "_q" if self._type(variable) == "reg" else "_int"
                self._declare(variable, held[variable], suffix)

    def _needs_no_wire(self, variable: Variable) -> bool:
        """Whether a variable is only another name for some other, or only feeds one port."""
        if variable.kind is not Kind.WIRE or variable.stage is not self._stage:
            return False
        sources = [variable.drivers[index] for index in sorted(self._usage.own[variable])]
        first = sources[0]
        if first.op == VARIABLE and all(
            (bit.origin, bit.index) == (first.origin, first.index + step)
            for step, bit in enumerate(sources)
        ):
            return True
        reader, *others = self._usage.readers[variable]
        is_output = isinstance(reader, Variable) and reader.kind is Kind.OUTPUT
        return not others and (is_output or isinstance(reader, Stage | ReadPort | WritePort))

    def _type(self, variable: Variable) -> str:
        return "reg" if variable.kind is Kind.REGISTER and variable.stage is self._stage else "wire"

    def _local(self, path: Sequence[str]) -> list[str]:
        """Drop the part of a path that it shares with this module's path."""
        pairs = zip(path, self._stage.path, strict=False)
        shared = next((at for at, (a, b) in enumerate(pairs) if a != b), len(self._stage.path))
        return list(path[shared:])

    def _name(self, variable: Variable) -> str:
        return "_".join([*self._local(variable.home), variable.name])

    def _wire(self, variable: Variable, indices: Iterable[int], suffix: str = "") -> Wire:
        return Wire(self._names.fresh(self._name(variable), suffix), indices)

    def _add_port(self, wire: Wire, variable: Variable, kind: str) -> None:
        hints = syntax.attributes(variable.attributes) if variable.stage is self._stage else ""
        self._ports.append(f"{hints}{kind} {wire}")
        self.connections.append((wire, variable))

    def _declare(self, variable: Variable, indices: Iterable[int], suffix: str) -> Wire:
        self._wires[variable] = wire = self._wire(variable, indices, suffix)
        hints = syntax.attributes(variable.attributes) if variable.stage is self._stage else ""
        self._declarations.append(f"{hints}{self._type(variable):4} {wire};")
        return wire

    def _value(self, subject: str, bits: Bits) -> str:
        self._expressions.subject = subject
        value = self._expressions.value(bits)
        self._define_terms()
        return value

    def _define_terms(self) -> None:
        for wire, value in reversed(list(self._expressions.new_terms())):
            self._declarations.append(f"wire {wire};")
            self._assignments.append(f"assign {wire.name} = {value};")

    def _assignment(self, variable: Variable) -> str:
        wire = self._wires[variable]
        value = self._value(wire.name, [variable.drivers[index] for index in wire.indices])
        return f"assign {wire.name} = {value};"

    def _instance(self, child: Stage) -> list[str]:
        place = len(self._file.modules)
        module, name = _Module(self._file, child), "_".join(self._local(child.path))
        connections = []
        for port, variable in module.connections:
            bits = [Bit(VARIABLE, (), variable, index) for index in port.indices]
            connections.append((port.name, self._value(f"{name}_{port.name}", bits)))
        definition = self._file.define(child.path, module, place)
        return syntax.instance(definition, self._names.fresh(f"u_{name}"), connections)

    def _memory(self, memory: Memory) -> list[str]:
        reads = {r: self._wires[r.data].indices for r in memory.reads if r.data in self._usage.own}
        if not reads:
            return []
        module = MemoryModule(memory, reads, self._file.target)
        name = "_".join(self._local(memory.path))
        connections = [(p, self._value(f"{name}_{p}", bits)) for p, bits in module.inputs.items()]
        connections += [(p, self._wires[read.data].name) for p, read in module.outputs.items()]
        path = *memory.path, "ram" if memory.writes else "rom"
        definition = self._file.define(path, module, len(self._file.modules))
        return syntax.instance(definition, self._names.fresh(f"u_{name}"), connections)

    def _registers(self, variables: Sequence[Variable]) -> list[list[str]]:
        registers, target = Registers(self._expressions), self._file.target
        starts, simulated = [], []
        for variable in variables:
            wire = self._wires[variable]
            self._expressions.subject = wire.name
            registers.add(variable, wire)
            self._define_terms()
            value = syntax.picked(variable.init, wire.indices)
            if target.ice40_workarounds and ANY_START in variable.attributes:
                simulated += syntax.simulated_start(wire.name, value)
            else:
                starts.append(f"{wire.name} = {value};")
        if not target.initial_values:
            return registers.blocks()
        return [*registers.blocks(), syntax.dense_block("initial", starts) + simulated]


def _in_order(variables: Mapping[Variable, object]) -> list[Variable]:
    """Sort the core's inputs first, and the other variables in the order of their making."""
    return sorted(
        variables, key=lambda v: (v.kind is not Kind.INPUT, v.order, min(v.drivers or [0]))
    )
