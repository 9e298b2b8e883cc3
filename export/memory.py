"""The bundle of a protected memory."""

import json
from pathlib import Path

from majlogic.export import manifest, origin
from majlogic.export.rendering import header, render
from majlogic.export.vhdl import vhdl_package
from majlogic.gen.design import Design
from majlogic.gen.designer import explain
from majlogic.gen.detection import detects
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Port
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory import ProtectedMemory, memory_verilog


def read_memory(folder: Path, design: Design) -> MemoryDesign | None:
    """The memory that a bundle builds round its design, if it has one."""
    stated = manifest.read_manifest(folder)
    try:
        return MemoryDesign(design, stated["memory"]["depth"]) if "memory" in stated else None
    except (KeyError, TypeError):
        raise InputError(f"the manifest in {folder} has no valid `memory`") from None


def memory_files(memory: MemoryDesign, cores: dict[str, str]) -> dict[str, str]:
    """The bundle by file name, given the files that its `cores` have."""
    design, module, component = memory.design, memory.module, ProtectedMemory(memory)
    fields = manifest.manifest(design)
    fields["memory"] = {"module": module, "file": f"{module}.v", "depth": memory.depth}
    fields["memory"] |= {"latency": component.latency, "ports": manifest.port_fields(memory.ports)}
    controls = [Port(name, "", 1, True, "", "") for name in ("clk", memory.reset)]
    opening = "".join(f"// {line}\n" for line in header(design))
    values = {"memory": component, "detects": detects(design), "command": fields["command"]}
    files = cores | {
        manifest.FILE: json.dumps(fields, indent=2) + "\n",
        f"{design.stem}_pkg.vhd": vhdl_package(design, **{module: [*controls, *memory.ports]}),
        f"{module}.v": f"{opening}\n{memory_verilog(component)}",
        f"{design.stem}_tb.v": render("templates/memory/testbench.v.j2", design, **values),
        "datasheet.md": render(
            "templates/memory/datasheet.md.j2", design, explain=explain, **values
        ),
        f"{design.stem}.core": render("templates/memory/core.j2", design, **values),
    }
    # Each file names the command that makes it again, which here is the memory's.
    command = origin.command(design, "memory", "--depth", str(memory.depth))
    return {name: text.replace(fields["command"], command) for name, text in files.items()}
