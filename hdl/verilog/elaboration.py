"""An Amaranth design as cells, with the signals and the components that they came from."""

import inspect
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amaranth import Elaboratable, Fragment, Module, Signal, Value
from amaranth.hdl import MemoryInstance, _ir, _nir
from amaranth.lib import memory, wiring

from majlogic.hdl.core import Core
from majlogic.hdl.verilog.stages import Stage

_PYTHON_SECTION = re.compile(r"^(Args|Attributes|Parameters|Raises):\n( .*\n?)*\n?", re.MULTILINE)


class Field(NamedTuple):
    path: tuple[str, ...]
    start: int
    width: int


class Elaboration:
    """Amaranth's netlist before it resolves signals into the cells that drive them.

    Attributes:
        top: The stage of `wrapper` and of the core, which is its only submodule.
        stages: The stage of each module, by its index in the netlist. A module with no name or no
            docstring is merged into its parent's stage.
        parts: The path of each component, the outermost first.
        memories: For each memory cell in turn, its path and its docstring.
    """

    def __init__(self, wrapper: Module, inputs: Sequence[tuple[str, Signal]]) -> None:
        ports = [(name, signal, _ir.PortDirection.Input) for name, signal in inputs]
        self._design = Fragment.get(wrapper, None).prepare(ports=ports, hierarchy=("top",))
        self.netlist = _nir.Netlist()
        self._emitter = _ir.NetlistEmitter(self.netlist, self._design)
        self._emitter.emit_fragment(self._design.fragment, None)

        ((core, _, _),) = self._design.fragment.subfragments
        self.top = Stage((), _description(core))
        self.stages, self._paths = {0: self.top}, dict[int, tuple[str, ...]]({0: ()})
        self.memories: list[tuple[tuple[str, ...], str]] = []
        self.parts: dict[Elaboratable, tuple[str, ...]] = {}
        self._names: dict[int, tuple[tuple[str, ...], str]] = {}
        self._visit(core, self.top, ())

    def _visit(self, fragment: Fragment, stage: Stage, path: tuple[str, ...]) -> None:
        index = self._emitter.fragment_module_idx[fragment]
        self.stages[index], self._paths[index] = stage, path
        self.parts |= dict.fromkeys(fragment.origins or (), path)
        for signal in _ports(fragment):
            self._names.setdefault(signal.duid, (path, signal.name))
        for child, name, _ in fragment.subfragments:
            below = (*path, name) if name else path
            if isinstance(child, MemoryInstance):
                self._take_memory(child, (*path, name or "memory"))
            elif type(child) is Fragment and name and (description := _description(child)):
                stage.children.append(Stage(below, description, stage))
                self._visit(child, stage.children[-1], below)
            elif type(child) is Fragment:
                self._visit(child, stage, below)

    def _take_memory(self, fragment: MemoryInstance, path: tuple[str, ...]) -> None:
        self.memories.append((path, _description(fragment)))
        self.parts |= dict.fromkeys(fragment.origins or (), path)
        for made in (made for made in fragment.origins or () if isinstance(made, memory.Memory)):
            for side, ports in (("read", made.read_ports), ("write", made.write_ports)):
                for port in ports:
                    for name, _, value in port.signature.flatten(port):
                        if isinstance(signal := Value.cast(value), Signal):
                            self._names[signal.duid] = path, f"{side}_{name[0]}"

    def name(self, signal: Signal, module: int) -> tuple[tuple[str, ...], str]:
        """Find a signal's path and name: those of a port, or else in the module that drives it."""
        return self._names.get(signal.duid, (self._paths[module], signal.name))

    def layout(self, signal: Signal) -> list[tuple[Field, int]]:
        """For each bit, its field and the index of the module that assigns it."""
        return list(zip(self._fields(signal), self._driving_modules(signal), strict=True))

    def _fields(self, signal: Signal) -> list[Field]:
        """For each bit, the innermost field of a structure that holds it. An array stays whole."""
        found = [Field((), 0, len(signal))] * len(signal)
        nets = self.netlist.signals[signal]
        for path, field in self.netlist.signal_fields.get(signal, {}).items():
            if path and field.value and all(isinstance(step, str) for step in path):
                start, width = nets.index(field.value[0]), len(field.value)
                found[start : start + width] = [Field(path, start, width)] * width
        return found

    def _driving_modules(self, signal: Signal) -> list[int]:
        drivers = list(self._emitter.drivers.get(signal, {}).values())
        modules = [drivers[0].module_idx if drivers else 0] * len(signal)
        for driver in drivers[1:]:
            for assignment in driver.assignments:
                width = len(assignment.value)
                modules[assignment.start : assignment.start + width] = [driver.module_idx] * width
        return modules


def _description(fragment: Fragment) -> str:
    """Take the docstring, less its sections on Python. Amaranth's own docstrings are left out.

    Of a core's, only the summary is taken, since the rest tells of options that it may not have.
    """
    for made in fragment.origins or ():
        ours = not type(made).__module__.startswith("amaranth.")
        if doc := made.__doc__ if ours else vars(made).get("__doc__"):
            text = _PYTHON_SECTION.sub("", inspect.cleandoc(doc)).strip()
            return text.partition("\n\n")[0] if isinstance(made, Core) else text
    return ""


def _ports(fragment: Fragment) -> Iterator[Signal]:
    for made in fragment.origins or ():
        if isinstance(made, wiring.Component):
            values = [Value.cast(value) for _, _, value in made.signature.flatten(made)]
        else:
            values = list(vars(made).values()) if isinstance(made, Elaboratable) else []
        yield from (value for value in values if isinstance(value, Signal))
