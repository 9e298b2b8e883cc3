"""Amaranth components as Verilog-2005."""

from amaranth import Signal, Value
from amaranth.lib import wiring

from majlogic.gen.target import ICE40, Target
from majlogic.hdl.core import Core
from majlogic.hdl.ports import with_shell
from majlogic.hdl.ports.axi import vivado_attributes
from majlogic.hdl.verilog.top import Domain, Lowered, lower, write

__all__ = ["Domain", "Lowered", "convert", "convert_component", "lower_core", "write"]


def convert(core: Core, module: str) -> str:
    """Write a core's file, with the ports and for the target that its design asks for."""
    return lower_core(core).text(module)


def lower_core(core: Core) -> Lowered:
    """Turn a core into the circuit from which its file is written."""
    shell = with_shell(core)
    interface = shell.interface
    domain = Domain(
        clock=interface.clock,
        reset=interface.reset,
        active_low=interface.reset_is_low,
        asynchronous=interface.reset_is_asynchronous,
    )
    ports = [(port.name, shell.signal(port), port.is_input) for port in interface.ports]
    attributes = vivado_attributes(interface)
    circuit = lower(shell, ports, target=core.shell.target, domain=domain, attributes=attributes)
    listed = [f"{port.name}: {port.meaning}" for port in (*interface.controls, *interface.ports)]
    circuit.design.top.description += "\n\n" + "\n".join(listed)
    return circuit


def convert_component(component: wiring.Component, module: str, target: Target = ICE40) -> str:
    """Write a file whose ports are `clk`, `rst` and those of the component, named by path."""
    ports = [
        ("_".join(map(str, path)), Value.cast(signal), member.flow == wiring.In)
        for path, member, signal in component.signature.flatten(component)
    ]
    signals = [port for port in ports if isinstance(port[1], Signal)]
    return write(component, module, signals, target=target)
