"""What a way to decode must tell the designer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import log2
from typing import ClassVar, Generic, NamedTuple, TypeVar

from majlogic.gen import limits
from majlogic.gen.codes.code import Code
from majlogic.gen.design import Design, Plan
from majlogic.gen.options import Options

C = TypeVar("C", bound=Code)
P = TypeVar("P", bound=Plan)


@dataclass(frozen=True)
class Estimate:
    """A decoder's size and speed, with a register on each port. It is never shown as measured.

    The cells are LUTs of the design's target. The clock rate is an iCE40's.
    """

    cells: int
    fmax_mhz: float
    cycles_per_word: int

    def efficiency(self, k: int) -> float:
        """Message Mbit/s for each logic cell."""
        return k / self.cycles_per_word * self.fmax_mhz / self.cells


def megahertz(depth: float, cells: int) -> float:
    """The clock rate with so many LUTs between registers. Wires lengthen as a design grows."""
    spread = log2(max(cells, 32) / 32)
    return 1000 / (1.1 + 0.15 * spread + depth * (0.9 + 0.08 * spread))


class Designer(NamedTuple):
    """What an architecture may ask of the designer, to make the parts of a composite design."""

    design: Callable[[Code, Options], Design]
    architecture: "Callable[[Design], Architecture]"


class Architecture(ABC, Generic[C, P]):
    """One way to decode: which codes it serves, with which options, and how it plans for them."""

    codes: ClassVar[type[Code] | tuple[type[Code], ...]]
    methods: ClassVar[tuple[str, ...]]
    """The values of `--method` that choose it."""
    options: ClassVar[frozenset[str]]
    """The options that it takes, beside the general ones and the code's."""
    needs: ClassVar[str | None] = None
    """An option without which it does not decode."""
    delegates: ClassVar[bool] = False
    """Whether it takes every option and method, and leaves its parts to refuse them."""
    deepest_pipeline: ClassVar[int] = limits.PIPELINE

    def __init__(self, designer: Designer) -> None:
        self.designer = designer

    def may_beat(self, code: C, options: Options, rivals: Sequence[Design]) -> bool:
        """Whether it could correct more than the best designs so far, or as much at less cost.

        The rivals are all equally strong. Answering False spares a plan that would lose.
        """
        return True

    @abstractmethod
    def designs(self, code: C, options: Options) -> Iterable[Design[C, P]]:
        """Its certified designs in the forms that the options allow, or InputError to say why not.

        Unless its method is named, it offers only designs that keep the code's wire format.
        """

    @abstractmethod
    def explain(self, design: Design[C, P]) -> Iterable[str]:
        """Lines that tell how the design decides, and why its guarantee holds."""

    def estimate(self, design: Design[C, P]) -> Estimate:
        """The design's cost, which is needed if it can have rivals."""
        raise NotImplementedError

    def forecast(self, design: Design[C, P]) -> Estimate:
        """The estimate that a user is shown, which may take longer to make than one that ranks."""
        return self.estimate(design)

    def strength(self, design: Design[C, P]) -> float:
        """How well the design corrects, which counts before any cost."""
        return design.t

    def rank(self, design: Design[C, P]) -> tuple[float, ...]:
        """The key that orders designs of equal strength. The least is the best.

        A design that can be built comes first. If the parallel form is asked for, one that takes a
        word each clock comes next. Then the estimate decides.
        """
        cost = self.estimate(design)
        merit = -cost.efficiency(design.code.k) if design.optimize == "speed" else cost.cells
        waits = design.options.form == "parallel" and cost.cycles_per_word > 1
        return self.decision_luts(design) > limits.LUTS, waits, merit

    def finish(self, design: Design[C, P]) -> Design[C, P]:
        """Complete the design that won, with the choices that were too slow to make for all."""
        return design

    def worth_listing(self, code: C) -> Iterable[str]:
        """The methods that `majlogic list` tries on the code."""
        return () if self.needs else self.methods

    def decision_luts(self, design: Design[C, P]) -> int:
        """The estimated LUTs of logic that grows with the code, where that can pass the limit."""
        return 0

    def refuse_early(self, code: C, options: Options) -> None:
        """Raise InputError if the design is sure to be too large to build, before it is planned."""

    def ensure_buildable(self, design: Design[C, P]) -> None:
        """Raise InputError if the design can be described but is too large to build."""
