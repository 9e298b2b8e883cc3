"""How the control inputs of a core are driven in one run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from majlogic.formal.effort import Undecided


class Drive(NamedTuple):
    """The control inputs on one clock."""

    valid: int
    ready: int | None
    """With None, a beat is taken only when it has waited two clocks."""
    reset: int = 0
    beside: Mapping[int, int] = {}
    """Values for some bits of tlast, tkeep and tid. The others are as in a right frame."""


class Script(NamedTuple):
    drives: Sequence[Drive]
    """The inputs on each clock. The first is a clock of reset."""
    contents: Mapping[int, int] = {}
    """The values of some registers before that reset."""


class Suspicion(Undecided):
    """A rule may be broken in this run. Only its replay can tell that it is."""

    def __init__(self, reason: str, script: Script) -> None:
        super().__init__(reason)
        self.script = script
