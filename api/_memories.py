"""A protected memory as an Amaranth component."""

from amaranth.lib import wiring

from majlogic.gen.design import Design
from majlogic.gen.memory import MemoryDesign, with_default_mask
from majlogic.hdl.memory import ProtectedMemory


def memory(design: Design, *, depth: int) -> wiring.Component:
    """A RAM that stores its words encoded, as an Amaranth component in the `sync` domain.

    Its ports are those of the Verilog. `generate` takes the same `depth`, for its bundle.
    Unless the design has a mask, the words are stored with `mask="stuck"` where the code has one.

    Args:
        design: What `majlogic.design` gave, for a binary code in the parallel form.
        depth: How many words it holds.
    """
    return ProtectedMemory(MemoryDesign(with_default_mask(design), depth))
