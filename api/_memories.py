"""A protected memory as an Amaranth component."""

import operator
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from majlogic.formats import firmware
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.memory import MemoryDesign, with_default_mask
from majlogic.hdl.memory import BusMemory, ProtectedArray, protected_memory


def memory(
    design: Design,
    *,
    depth: int,
    init: str | os.PathLike[str] | bytes | Iterable[int] | None = None,
    read_as: str | None = None,
    on_reset: str | None = None,
    read_port: bool = False,
    bus: str | None = None,
) -> ProtectedArray | BusMemory:
    """A RAM that stores its words encoded, as an Amaranth component in the `sync` domain.

    Its ports are those of the Verilog. `generate` takes the same keywords, for its bundle.
    Unless the design has a mask, the words are stored with `mask="stuck"` where the code has one.

    Args:
        design: What `majlogic.design` gave, for a binary code in the parallel form.
        depth: How many words it holds.
        init: Its contents at power-up: an image's path, raw little-endian bytes, or the words.
        read_as: The form of the image's file, as `--from` takes it.
        on_reset: `"clear"` or `"keep"`. The default is to keep the words only if there is `init`.
        read_port: Add a second port that only reads, whose names begin with `fetch_`.
        bus: `"wishbone"` or `"axi-lite"`, in place of the plain ports.
    """
    if on_reset is None:
        on_reset = "clear" if init is None else "keep"
    # The choices are checked before the image is read, which needs the width and the depth.
    made = MemoryDesign(design, depth, on_reset, bool(read_port), bus, () if init is None else (0,))
    width = design.code.k
    if isinstance(init, str | os.PathLike):
        words = firmware.read_image(Path(init), read_as, width=width, depth=depth)
    elif read_as is not None:
        raise InputError("--from gives the form of the file of --init; give both")
    elif isinstance(init, bytes | bytearray):
        words = firmware.words_of(bytes(init), width=width, depth=depth)
    elif init is not None:
        words = firmware.check_words(map(operator.index, init), width=width, depth=depth)
    else:
        words = []
    return protected_memory(replace(made, design=with_default_mask(design), init=tuple(words)))
