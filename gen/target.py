"""The technologies that logic is shaped for."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Target:
    """What the logic network, the memories and the Verilog writer must know of a technology."""

    name: str
    lut_inputs: int
    smallest_ram: int = 32
    """The fewest bits that take less logic in a RAM, with its addresses, than in flip-flops."""
    ice40_workarounds: bool = False
    """Whether the Verilog avoids the iCE40's slow enable pins, and ROM contents that it loses."""
    initial_values: bool = True
    """Whether registers and RAMs are written with a value at power-up. No answer depends on it."""

    def worth_a_ram(self, depth: int, width: int) -> bool:
        """Whether a buffer of this shape belongs in a RAM."""
        return depth >= 4 and depth * width >= self.smallest_ram


ICE40 = Target(name="ice40", lut_inputs=4, ice40_workarounds=True)

TARGETS = {
    target.name: target
    for target in (
        ICE40,
        Target(name="ecp5", lut_inputs=4),
        Target(name="gowin", lut_inputs=4),
        Target(name="xilinx", lut_inputs=6),
        Target(name="intel", lut_inputs=6),
        # Synthesis maps the logic anew onto gates, so a LUT here is only a measure of depth.
        Target(name="asic", lut_inputs=4, initial_values=False),
    )
}
