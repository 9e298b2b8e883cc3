"""From a component and a list of ports to the text of its file."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from amaranth import ClockDomain, Elaboratable, Module, Signal, Value

from majlogic.gen.target import Target
from majlogic.hdl.verilog.elaboration import Elaboration
from majlogic.hdl.verilog.lowering import Lowering
from majlogic.hdl.verilog.stages import Kind, Variable
from majlogic.hdl.verilog.writer import write_file

Port = tuple[str, Value, bool]
"""A name, its value in the component, and whether it is an input."""


@dataclass(frozen=True, kw_only=True)
class Domain:
    """The ports behind the `sync` domain. With None for a name, the module has no such port."""

    clock: str | None = "clk"
    reset: str | None = "rst"
    active_low: bool = False
    asynchronous: bool = False


_USUAL = Domain()


class Lowered(NamedTuple):
    """A component as stages, variables and gates."""

    design: Elaboration
    lowering: Lowering
    ports: list[Variable]
    target: Target

    def text(self, module: str) -> str:
        """Write the top module under this name, and a module for each stage and memory in it."""
        return write_file(self.design.top, module, self.ports, self.target)


def write(component: Elaboratable, module: str, ports: Iterable[Port], **options: Any) -> str:
    """Write a component's file. The options are those of `lower`."""
    return lower(component, ports, **options).text(module)


def lower(
    component: Elaboratable,
    ports: Iterable[Port],
    *,
    target: Target,
    domain: Domain = _USUAL,
    attributes: Mapping[str, Mapping[str, str | int]] | None = None,
) -> Lowered:
    """Elaborate a component, and fold its logic.

    Args:
        component: Its submodules that have a name and a docstring become modules.
        ports: All but the clock and the reset, which come first. One of no bits is left out.
        target: Decides on initial values, and on the workarounds for iCE40.
        domain: The clock and the reset.
        attributes: Verilog attributes of the ports, the clock and reset among them, by name.
    """
    wrapper = Module()
    wrapper.domains.sync = sync = ClockDomain(async_reset=domain.asynchronous)
    wrapper.submodules.core = component
    # With no names of their own, these are written as the ports that drive them.
    sync.clk.name = sync.rst.name = ""
    controls = [(domain.clock, sync.clk, True), (domain.reset, sync.rst, True)]

    pins: list[tuple[str, Signal, bool]] = []
    for name, value, is_input in [*controls, *ports]:
        if name and len(value):
            pin = Signal(len(value), name=name if is_input else "")
            level = ~pin if value is sync.rst and domain.active_low else pin
            wrapper.d.comb += value.eq(level) if is_input else pin.eq(value)
            pins.append((name, pin, is_input))

    design = Elaboration(wrapper, [(name, pin) for name, pin, is_input in pins if is_input])
    lowering = Lowering(design, gated_muxes=target.ice40_workarounds)
    variables = []
    for name, pin, is_input in pins:
        bits = lowering.bits(pin)
        output = Variable(name, (), design.top, Kind.OUTPUT, len(pin), (pin.duid, 0))
        output.drivers.update(enumerate(bits))
        variables.append(bits[0].origin if is_input else output)
        variables[-1].attributes = (attributes or {}).get(name, {})
    return Lowered(design, lowering, variables, target)
