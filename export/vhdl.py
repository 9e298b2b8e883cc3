"""The cores' declarations in VHDL."""

import re
from collections.abc import Sequence

from majlogic.export.rendering import render
from majlogic.gen.design import Design
from majlogic.gen.interface import Port
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell


def vhdl_package(design: Design, **more: Sequence[Port]) -> str:
    """The text of a package with a component for each core, and for `more` modules by name."""
    components: dict[str, Sequence[Port]] = {}
    for part, make in (("encoder", encoder), ("decoder", decoder)):
        interface = with_shell(make(design)).interface
        components[_identifier(f"{design.stem}_{part}")] = [*interface.controls, *interface.ports]
    components |= {_identifier(name): ports for name, ports in more.items()}
    package = _identifier(f"{design.stem}_pkg")
    return render("templates/package.vhd.j2", design, package=package, components=components)


def _identifier(name: str) -> str:
    """Put backslashes round a name that VHDL forbids, such as one with two underscores in a row."""
    return name if re.fullmatch(r"[A-Za-z](_?[A-Za-z0-9])*", name) else f"\\{name}\\"
