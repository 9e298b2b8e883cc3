"""What both builds of Types I and II offer to the shell round them."""

from abc import ABC, abstractmethod
from collections import defaultdict

from amaranth import Elaboratable, Module, Signal, Value

from majlogic.gen.decoders.majority.layout import Layout
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.decoders.majority.trial import Trial
from majlogic.hdl.schematic import Block


class Registers(ABC):
    """Adds the control to a module, and the registers of a `trial` each time one is asked for.

    Attributes:
        ready: Whether a beat can come in.
        arriving: Counts the beats that come in.
        sweep: The last pass over the word, in which it is corrected.
        blocks: The blocks up to the register on which the first votes are taken.
        parts: The storage of the blocks that follow: `reduce`, `vote` and `buffer`.
        feeds_back: Whether each correction goes back into that register.
    """

    ready: Value | int = 1
    arriving: Counter
    sweep: Sweep
    blocks: list[Block]
    feeds_back = False

    def __init__(self, m: Module, layout: Layout, valid: Value, pipeline: int) -> None:
        self._m, self._layout, self._pipeline = m, layout, pipeline
        self._held = "the syndrome" if layout.form == "type1" else "the word"
        self.parts: dict[str, list[Signal | Elaboratable]] = defaultdict(list)

    @classmethod
    @abstractmethod
    def timing(cls, layout: Layout, pipeline: int) -> tuple[int, int]:
        """The clocks for a word, and the clocks from its last beat in to its last sweep's end."""

    @abstractmethod
    def trial(self, name: str, beat: Value) -> Trial:
        """Decode the word that these beats make. `name` goes before the names of the signals."""
