"""Writing a bundle."""

import os
from collections.abc import Callable, Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from majlogic import _memories
from majlogic.export.bundle import bundle_folder, write_bundle
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError


def generate(
    design: Design,
    folder: str | os.PathLike[str],
    *,
    device: str | None = None,
    liberty: str | os.PathLike[str] | None = None,
    depth: int | None = None,
    init: str | os.PathLike[str] | bytes | Iterable[int] | None = None,
    read_as: str | None = None,
    on_reset: str | None = None,
    read_port: bool = False,
    bus: str | None = None,
    force: bool = False,
    echo: Callable[[str], object] | None = None,
) -> list[Path]:
    """Write the bundle, in place of any earlier one in the folder, and return its files.

    Args:
        design: What `majlogic.design` gave.
        folder: Where the files go.
        device: A name that `majlogic boards` lists; the datasheet then gives the cost on it.
            It sets the target, if the design has none.
        liberty: The Liberty file of the standard cells, for the device `asic` alone.
        depth: Write the bundle of a protected memory of so many words.
        init, read_as, on_reset, read_port, bus: With `depth`, as for `majlogic.memory`.
        force: Replace files that majlogic did not write, or that were edited since.
        echo: A function such as `print`, which gets one line on what the decoder corrects, its
            clocks a word and its size.
    """
    if depth is not None and device is not None:
        raise InputError("a memory's datasheet has no cost; leave out the device")
    choices: dict[str, Any] = {"init": init, "read_as": read_as, "on_reset": on_reset}
    choices |= {"read_port": read_port, "bus": bus}
    for name, value in choices.items():
        if depth is None and value is not None and value is not False:
            raise InputError(f"{name} is for a protected memory; give its depth too")
    memory = None if depth is None else _memories.memory(design, depth=depth, **choices).interface
    design = memory.design if memory else design
    if folder == "":
        raise InputError("the folder's path is empty; for the current folder, give '.'")
    if liberty is not None and device is None:
        raise InputError("--liberty is for --device asic; give both")
    output, cost = bundle_folder(design, Path(folder), force=force), None
    if device is not None:
        from majlogic.boards.devices import lookup_device
        from majlogic.boards.retargeting import with_default_target
        from majlogic.boards.synthesis import synthesize

        design = with_default_target(design, lookup_device(device).target)
        cost = asdict(synthesize(design, device, liberty=liberty))
        cost["liberty"] = liberty and Path(liberty).name
    return write_bundle(design, output, cost, echo, memory)
