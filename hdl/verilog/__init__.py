"""Amaranth components as Verilog-2005."""

from amaranth import Signal, Value
from amaranth.lib import wiring

from majlogic.gen.target import ICE40, Target
from majlogic.hdl.core import Core
from majlogic.hdl.ports import shelled
from majlogic.hdl.ports.axi import vivado_attributes
from majlogic.hdl.verilog.top import Domain, Lowered, lower, write

__all__ = ["Domain", "Lowered", "convert", "convert_component", "lowered", "write"]


def convert(core: Core, module: str) -> str:
    """A core's file, with the ports and for the target that its shell asks for."""
    return lowered(core).text(module)


def lowered(core: Core) -> Lowered:
    """The circuit from which a core's file is written."""
    shell = shelled(core)
    interface = shell.interface
    domain = Domain(
        clock=interface.clock,
        reset=interface.reset,
        active_low=interface.reset_is_low,
        asynchronous=interface.reset_is_asynchronous,
    )
    ports = [(port.name, shell.signal(port), port.is_input) for port in interface.ports]
    attributes = vivado_attributes(interface)
    return lower(shell, ports, target=core.shell.target, domain=domain, attributes=attributes)


def convert_component(component: wiring.Component, module: str, target: Target = ICE40) -> str:
    """A file with the ports `clk` and `rst`, and the component's own by their paths."""
    ports = [
        ("_".join(map(str, path)), Value.cast(signal), member.flow == wiring.In)
        for path, member, signal in component.signature.flatten(component)
    ]
    signals = [port for port in ports if isinstance(port[1], Signal)]
    return write(component, module, signals, target=target)
