"""An estimate of the layered decoder's size on an iCE40, and the choice of its lanes."""

from dataclasses import dataclass

from majlogic.gen.architecture import Estimate, megahertz
from majlogic.gen.decoders.layered.plan import Arithmetic
from majlogic.gen.decoders.layered.timing import Timing

_CELLS_A_RAM = 240
"""An iCE40 HX8K has this many logic cells for each block RAM, so the two are equally scarce."""


def block_rams(depth: int, width: int) -> int:
    """The 4-kbit RAMs of an iCE40 that a memory takes, in the shape that suits it best."""
    words = 1 << (depth - 1).bit_length()
    return min(-(-words * bits // 4096) * -(-width // bits) for bits in (2, 4, 8, 16))


def share_of_device(cells: int, rams: int) -> int:
    """Cells and block RAMs as one figure, in cells."""
    return cells + _CELLS_A_RAM * rams


@dataclass(frozen=True)
class Cost:
    timing: Timing
    arithmetic: Arithmetic

    @property
    def cells(self) -> int:
        lanes, arithmetic = self.timing.lanes, self.arithmetic
        degree = max(map(len, self.timing.code.matrix.layers))
        rotator = (arithmetic.sum_bits + 2) * (lanes - 1).bit_length()
        lane = 3 * arithmetic.sum_bits + 13 * arithmetic.level_bits + 3 * degree.bit_length()
        ports = 8 * self.timing.width * arithmetic.channel_bits
        return lanes * (rotator + lane) + 32 * self.timing.code.n.bit_length() + ports

    @property
    def rams(self) -> int:
        code, lanes, arithmetic = self.timing.code, self.timing.lanes, self.arithmetic
        blocks, group = code.matrix.columns // lanes, self.timing.group
        shift = (lanes - 1).bit_length()
        memories = [
            (self.timing.period, 2 * blocks.bit_length() + 3 * shift + 6),
            (blocks, lanes * arithmetic.channel_bits),
            (blocks, lanes * (arithmetic.sum_bits + 1)),
            (code.matrix.ones // lanes, lanes * (arithmetic.level_bits + 1)),
            (1, lanes * (arithmetic.sum_bits - 1)),
            (1, lanes),
            (2 * blocks, lanes + shift),
            (3 * code.n // group, 2 * group),
        ]
        return sum(block_rams(depth, width) for depth, width in memories)

    @property
    def size(self) -> int:
        return share_of_device(self.cells, self.rams)

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.cells, megahertz(3.2, self.cells), self.timing.cycles_per_word)

    @property
    def efficiency(self) -> float:
        return self.estimate.efficiency(self.timing.code.k)
