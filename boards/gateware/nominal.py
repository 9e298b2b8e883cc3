"""Sending words of one length through a core that takes frames of any length."""

from dataclasses import replace
from typing import Any

from amaranth import Const, Module, Mux

from majlogic.gen.interface import AnyLength, Framing
from majlogic.hdl.core import Core
from majlogic.hdl.counter import Counter
from majlogic.hdl.ports.wrapper import Wrapper, wires


class NominalFrames(Wrapper):
    """Counts the beats, and ends a frame at the core's nominal length."""

    def __init__(self, core: Core) -> None:
        takes, gives = (Framing(f.length, f.lanes, f.alphabet) for f in (core.takes, core.gives))
        super().__init__(core, replace(core.interface, takes=takes, gives=gives, ragged=False))

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.core = self.core
        m.submodules.beat = beat = Counter(self.takes.beats)
        m.d.comb += beat.step.eq(self.i.valid & self.i.ready)
        unused = Mux(beat.last, Const(self.takes.padding), 0)
        m.d.comb += wires(self, self.core, i_last=beat.last, i_unused=unused)
        return m


def in_words(core: Core) -> Core:
    """The core, with ports that need no `tlast`."""
    return NominalFrames(core) if isinstance(core.takes, AnyLength) else core
