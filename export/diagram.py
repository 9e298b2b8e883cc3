"""The block diagram: the blocks that the decoder declares, each with its storage."""

import textwrap
from collections import Counter

from majlogic.export.decoders import exporter_of
from majlogic.export.rendering import render
from majlogic.gen.design import Design
from majlogic.gen.wording import counted
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.cores import decoder
from majlogic.hdl.netlist import Storage, storage_by_block
from majlogic.hdl.verilog.top import Lowered, lower


def block_diagram(design: Design, circuit: Lowered | None = None) -> str:
    """Draw the decoder. Pass its `circuit`, if there is one, to save elaborating it again."""
    if circuit is None:
        bare = decoder(design)
        ports = [(port.name, bare.signal(port), port.is_input) for port in bare.interface.ports]
        circuit = lower(bare, ports, target=design.target)
    core = next(part for part in circuit.design.parts if isinstance(part, DecoderCore))
    found = storage_by_block(circuit, core.schematic)
    storage = {block: _lines(held) for block, held in found.items()}
    return render(
        "templates/diagram.svg.j2",
        design,
        chain=core.schematic,
        storage=storage,
        texts=[textwrap.wrap(block.text, 17) for block in core.schematic.blocks],
        panels=exporter_of(design).panels(core),
    )


def _lines(held: list[Storage]) -> list[str]:
    flip_flops = sum(width for width, depth in held if not depth)
    lines = [counted(flip_flops, "flip-flop")] if flip_flops else []
    for (width, depth), count in Counter(each for each in held if each.depth).items():
        lines.append(f"{depth} x {width} memory" + (f" ({count})" if count > 1 else ""))
    return lines
