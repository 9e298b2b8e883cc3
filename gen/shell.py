"""What the options for ports ask of a design, and the interfaces that the shell then gives it."""

import math
from dataclasses import replace

from majlogic.gen.codes.code import BIT
from majlogic.gen.design import Design
from majlogic.gen.interface import Framing, Interface

_BYTE = 8


def stated(design: Design) -> dict[str, str | int | bool | None]:
    """What a manifest says of the shell."""
    interface = outer(design, design.decoder_interface, registered=True)
    return {
        "ports": interface.style,
        "framed": interface.framed,
        "id_bits": interface.id_bits,
        "reset": interface.reset and interface.reset_style,
    }


def outer(design: Design, core: Interface, *, registered: bool) -> Interface:
    """The interface of the shell round one of the design's cores."""
    options = design.options
    axi = options.ports == "axi"
    if axi and design.code.alphabet == BIT and design.form != "parallel":
        core = replace(core, takes=_in_bytes(core.takes), gives=_in_bytes(core.gives))
    return replace(
        core,
        style=options.ports,
        framed=options.framed or axi,
        keeps=axi,
        id_bits=options.id_bits or 0,
        reset_style=options.reset or ("low" if axi else "high"),
        registered=registered or options.ports != "plain",
        result=design.output if options.ports == "plain" else core.result,
    )


def _in_bytes(framing: Framing) -> Framing:
    return replace(framing, lanes=math.lcm(framing.lanes, _BYTE))
