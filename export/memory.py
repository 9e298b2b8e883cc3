"""The bundle of a protected memory."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from majlogic.export import manifest, origin
from majlogic.export.rendering import header, render
from majlogic.export.vhdl import vhdl_package
from majlogic.formats.firmware import read_image
from majlogic.gen.design import Design
from majlogic.gen.designer import explain
from majlogic.gen.detection import detects
from majlogic.gen.errors import InputError
from majlogic.gen.memory import MemoryDesign
from majlogic.gen.memory.registers import EVENTS, PERIOD_BITS
from majlogic.gen.options import command_words
from majlogic.hdl.memory import ProtectedArray, memory_verilog, protected_memory


def memory_files(memory: MemoryDesign, cores: dict[str, str]) -> dict[str, str]:
    """The bundle by file name, given the files that its `cores` have."""
    design, module, stem = memory.design, memory.module, memory.design.stem
    fields = manifest.manifest(design)
    fields["memory"] = _fields(memory)
    values = {
        "memory": memory,
        "latency": fields["memory"]["latency"],
        "array_latency": ProtectedArray(memory).latency,
        "detects": detects(design),
        "explanation": explain(design),
        "command": fields["command"],
        "events": EVENTS,
        "period_bits": PERIOD_BITS,
    }
    templates = {
        f"{stem}_tb.v": "bus_testbench.v" if memory.bus else "testbench.v",
        "datasheet.md": "datasheet.md",
        f"{stem}.core": "core",
    }
    if memory.bus:
        templates[f"{stem}_registers.h"] = "registers.h"
    if memory.init:
        templates[_image_file(design)] = "init.hex"
    opening = "".join(f"// {line}\n" for line in header(design))
    files = cores | {
        manifest.FILE: json.dumps(fields, indent=2) + "\n",
        f"{stem}_pkg.vhd": vhdl_package(design, **{module: [*memory.controls, *memory.ports]}),
        f"{module}.v": f"{opening}\n{memory_verilog(memory)}",
    }
    for name, template in templates.items():
        files[name] = render(f"templates/memory/{template}.j2", design, **values)
    # Each file names the command that makes it again, which here is the memory's.
    return {name: text.replace(fields["command"], _command(memory)) for name, text in files.items()}


def read_memory(folder: Path, design: Design) -> MemoryDesign | None:
    """The memory that a bundle builds round its design, if it has one."""
    stated = manifest.read_manifest(folder)
    if "memory" not in stated:
        return None
    try:
        fields = stated["memory"]
        if stated["format"] == 1:
            return MemoryDesign(design, fields["depth"], is_first_release=True)
        choices = {name: fields[name] for name in ("depth", "on_reset", "read_port", "bus")}
        has_image = fields["init"] is not None
    except (KeyError, TypeError):
        raise InputError(f"the manifest in {folder} has no valid `memory`") from None
    memory = MemoryDesign(design, **choices)
    if not has_image:
        return memory
    words = read_image(folder / _image_file(design), "hex", width=design.code.k, depth=memory.depth)
    return replace(memory, init=tuple(words))


def _image_file(design: Design) -> str:
    """The name of the bundle's copy of the image, which holds its words for `$readmemh`."""
    return f"{design.stem}_init.hex"


def _fields(memory: MemoryDesign) -> dict[str, Any]:
    """What the manifest says of the memory."""
    fields = {
        "module": memory.module,
        "file": f"{memory.module}.v",
        "depth": memory.depth,
        "latency": protected_memory(memory).latency,
        "on_reset": memory.on_reset,
        "init": _image_file(memory.design) if memory.init else None,
        "read_port": memory.read_port,
        "bus": memory.bus,
        "clock": memory.clock,
        "reset": memory.reset,
        "ports": manifest.port_fields(memory.ports),
    }
    if memory.bus:
        fields["registers"] = {
            name: {"offset": 4 * register.address, "words": register.words}
            for name, register in memory.registers.items()
        }
    return fields


def _command(memory: MemoryDesign) -> str:
    options: dict[str, object] = {"depth": memory.depth}
    if memory.init:
        options |= {"init": _image_file(memory.design), "from": "hex"}
    elif memory.keeps:
        options["on_reset"] = "keep"
    options |= {"read_port": memory.read_port, "bus": memory.bus}
    given = {name: value for name, value in options.items() if value}
    return origin.command(memory.design, "memory", *command_words(given))
