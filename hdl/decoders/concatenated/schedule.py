"""How much hardware each stage of a concatenated decoder gets, and how long a word then takes."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from majlogic.gen.decoders.algebraic.folding import Folding, foldings
from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.decoders.algebraic.datapath import Timing
from majlogic.hdl.decoders.concatenated.inner_decoder import InnerSearch
from majlogic.hdl.decoders.concatenated.status import CandidateChecker
from majlogic.hdl.decoders.concatenated.trials import Replay
from majlogic.hdl.regrouping import Gears, Occupancy


class Stages(NamedTuple):
    """The classes of the stages in which a hard decoder and a soft one differ."""

    inner: type[InnerSearch]
    trials: type[Replay]
    checker: type[CandidateChecker]


@dataclass(frozen=True)
class Passage:
    """When one word passes through an empty `Regroup`, in clocks from its first beat in."""

    last_in: int
    first_out: int
    last_out: int


@cache
def _passage(gears: Gears, pace: int) -> Passage:
    """Time a word for a sink that takes a beat at most every `pace` clocks."""
    regroup, clock = Occupancy(gears), 0
    given: list[int] = []
    while not regroup.ends_out:
        ready = not given or clock >= given[-1] + pace
        if regroup.valid and ready:
            given.append(clock)
        regroup.tick(not regroup.ends_in, ready)
        clock += 1
    return Passage(regroup.ends_in[0], given[0], given[-1])


@dataclass(frozen=True)
class Schedule:
    """The decoder rests after each word so that no stage finds the next one still at work."""

    design: ConcatenatedDesign
    stages: Stages
    lanes: int
    """Inner words that are tried each clock."""
    folding: Folding

    @cached_property
    def layout(self) -> Layout:
        design = self.design
        return Layout.of_symbols(design.code.outer, design.plan.outer, stages=design.pipeline)

    @property
    def blocks_in(self) -> Gears:
        code, bits = self.design.code, self.design.word.alphabet.bits
        return Gears(code.n * bits, self.design.width * bits, code.block_bits * bits)

    @property
    def beats_out(self) -> Gears:
        design, code = self.design, self.design.code
        size = code.block_bits if design.output == "codeword" else code.symbol_bits
        return Gears(design.result.length, size, design.width)

    @property
    def spacing(self) -> int:
        """Clocks between trials."""
        return Timing(self.layout, self.folding).spacing

    @cached_property
    def period(self) -> int:
        """Clocks between words."""
        entry, leaving = self._entry, _passage(self.beats_out, 1)
        return max(
            entry.last_out,
            entry.last_out - entry.first_out + self._block_clocks,
            self.design.plan.trials * self.spacing,
            leaving.last_out,
            leaving.last_in + 2,
        )

    @property
    def rest(self) -> int:
        """Clocks after a word's last beat on which none is taken."""
        return self.period - self._entry.last_in - 1

    @property
    def words_held(self) -> int:
        """The words in the decoder, from the one that arrives to the one that is being tested."""
        return 1 + -(-(self._to_last_candidate - self.design.code.outer.n + 1) // self.period)

    @property
    def to_result(self) -> int:
        """Clocks from a word's last beat until the checker begins to give its result."""
        drain = self._entry.last_out - self._entry.last_in
        return drain + self._to_last_candidate + self.stages.checker.latency(self.design)

    @property
    def latency(self) -> int:
        return self.to_result + _passage(self.beats_out, 1).last_out

    @property
    def cells(self) -> float:
        """A rough count, good enough to compare two schedules."""
        code = self.design.code
        lane = (3 + self.design.erasures) * self.blocks_in.gives + 6
        around = 8 * self.blocks_in.gives + 10 * code.symbol_bits + 4 * self.design.width + 150
        return self.layout.cells + self.folding.cells + self.lanes * lane + around

    @property
    def _block_clocks(self) -> int:
        return (1 << self.design.code.symbol_bits) // self.lanes

    @property
    def _entry(self) -> Passage:
        return _passage(self.blocks_in, self._block_clocks)

    @property
    def _to_last_candidate(self) -> int:
        """The clocks from a word's last block to the end of its last candidate."""
        return (
            self.stages.inner.latency(self.design, self.lanes)
            + self.stages.trials.latency(self.design, self.spacing)
            + Timing(self.layout, self.folding).latency
        )


def schedule(design: ConcatenatedDesign, stages: Stages) -> Schedule:
    """Choose one lane of each kind for area, and for speed the least product of time and cells."""
    choices = (
        Schedule(design, stages, 1 << power, folding)
        for power in range(design.code.symbol_bits + 1)
        for folding in foldings(design.plan.outer, design.pipeline)
    )
    if design.optimize == "area":
        return next(choices)
    return min(choices, key=lambda choice: choice.period * choice.cells)
