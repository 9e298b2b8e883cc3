"""The registers that are put round a core, so that every path through it is timed."""

from collections.abc import Collection

from majlogic.hdl.core import Core
from majlogic.hdl.ports import with_shell

MODULE = "harness"

OPTIONAL = ("status", "backpressure")
"""The ports that a harness may leave unused: the status, and `m_axis_tready` or `enable`."""


def registered_ports(core: Core, used: Collection[str]) -> tuple[dict[str, int], dict[str, int]]:
    """The widths of the inputs and of the outputs that get a register."""
    interface, unused = with_shell(core).interface, _tied_high(core, used)
    ports = [
        port
        for port in (*interface.controls, *interface.ports)
        if port.name not in (interface.clock, *unused)
        and (port.carries != "word" or "status" in used)
    ]
    inputs = {port.name: port.width for port in ports if port.is_input}
    return inputs, {port.name: port.width for port in ports if not port.is_input}


def _tied_high(core: Core, used: Collection[str]) -> list[str]:
    names = {port.name for port in with_shell(core).interface.ports}
    return [] if "backpressure" in used else sorted(names & {"m_axis_tready", "enable"})


def pin_count(core: Core, used: Collection[str]) -> int:
    inputs, outputs = registered_ports(core, used)
    return 1 + sum(inputs.values()) + sum(outputs.values())


def harness(core: Core, module: str, used: Collection[str]) -> str:
    """Verilog that instantiates `module`, the exported core, between registers."""
    inputs, outputs = registered_ports(core, used)
    ports = ["input clk"]
    body = []
    for name, width in inputs.items():
        ports.append(f"input [{width - 1}:0] {name}_pin")
        body += [f"reg [{width - 1}:0] {name};", f"always @(posedge clk) {name} <= {name}_pin;"]
    for name, width in outputs.items():
        ports.append(f"output reg [{width - 1}:0] {name}_pin")
        body += [f"wire [{width - 1}:0] {name};", f"always @(posedge clk) {name}_pin <= {name};"]
    clock = with_shell(core).interface.clock
    connections = [f".{clock}(clk)"] if clock else []
    connections += [f".{name}({name})" for name in (*inputs, *outputs)]
    connections += [f".{name}(1'b1)" for name in _tied_high(core, used)]
    body.append(f"{module} core ({', '.join(connections)});")
    lines = [f"module {MODULE} ({', '.join(ports)});", *(f"  {line}" for line in body), "endmodule"]
    return "\n".join(lines) + "\n"
