"""A protected memory as an Amaranth component."""

from amaranth.lib import wiring

from majlogic.gen.design import Design
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory import ProtectedMemory


def memory(design: Design, *, depth: int) -> wiring.Component:
    """A RAM that stores its words encoded, as an Amaranth component in the `sync` domain.

    Its ports are those of the Verilog. `generate` takes the same `depth`, for its bundle.

    Args:
        design: What `majlogic.design` gave, for a binary code in the parallel form.
        depth: How many words it holds.
    """
    return ProtectedMemory(MemoryDesign(design, depth))
