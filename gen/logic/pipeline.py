"""Cutting a network into stages by its depth in LUTs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, count

from majlogic.gen.logic.network import ONE, Bit, Network
from majlogic.gen.logic.packing import pack_luts


@dataclass(frozen=True)
class Cut:
    stages: dict[Bit, int]
    """How many registers lie before each function."""
    registers: int
    depth: int
    """The most LUTs in a stage."""


class Pipeline:
    """The logic behind some groups of outputs, ready to be cut."""

    def __init__(self, net: Network, *outputs: Sequence[Bit]) -> None:
        self._outputs = list(chain(*outputs))
        self.nodes = pack_luts(net, self._outputs)

    def cut(self, depth: int) -> Cut:
        """The cut into the fewest stages of at most `depth` LUTs each."""
        # For each function: its stage, and the LUTs up to it there.
        times: dict[Bit, tuple[int, int]] = {}
        for bit, node in self.nodes.items():
            stage, luts = max(times.get(source, (0, 0)) for source in node.inputs)
            times[bit] = (stage, luts + 1) if luts < depth else (stage + 1, 1)
        stages = {bit: stage for bit, (stage, _) in times.items()}
        deepest = max((luts for _, luts in times.values()), default=0)
        return Cut(stages, max(stages.values(), default=0), deepest)

    def within(self, registers: int) -> Cut:
        """The finest cut that needs no more than so many registers."""
        if not registers:
            return self.cut(len(self.nodes))
        finest = next(cut for cut in map(self.cut, count(1)) if cut.registers <= registers)
        return replace(finest, registers=registers)

    def cells(self, cut: Cut) -> int:
        """The logic cells, with a register on each output.

        A cell has one output, so its flip-flop is free only if nothing reads its LUT before it.
        """
        reads: dict[Bit, set[int]] = {bit: {cut.registers + 1} for bit in self._outputs}
        for bit, node in self.nodes.items():
            for source in node.inputs:
                reads.setdefault(source, set()).add(cut.stages[bit])
        cells = len(self.nodes)
        for bit, stages in reads.items():
            made = cut.stages.get(bit, 0)
            cells += (max(stages) - made - (bit in self.nodes and made not in stages)) * (bit > ONE)
        return cells
