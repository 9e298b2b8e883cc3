"""Beats of whole bytes, for a core whose own beats are narrower."""

from dataclasses import replace

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.interface import AnyLength, Endless, Framing, Interface
from majlogic.hdl.core import Core
from majlogic.hdl.ports.wrapper import Wrapper, wires


class Geared(Wrapper):
    """Hands each beat to the core in parts, and joins the parts that it gives.

    A beat is taken together with its last part and given together with its last part, so the
    latency is the core's.
    """

    def __init__(self, core: Core, wide: Interface) -> None:
        interface = replace(core.interface, takes=wide.takes, gives=wide.gives, ragged=wide.ragged)
        super().__init__(core, replace(interface, needs_last=not isinstance(wide.takes, Endless)))

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.core = self.core
        m.d.comb += wires(self, self.core, **self._split(m), **self._join(m))
        return m

    def _split(self, m: Module) -> dict[str, Value]:
        core = self.core
        parts, final = _parts(core.takes, self.takes)
        if parts == 1:
            return {}
        part = Signal(range(parts), name="part_in")
        ends_word, unused = Const(0), Const(0)
        if isinstance(self.takes, AnyLength):
            behind = (parts - 1 - part) * core.takes.lanes
            ends_word, unused = self.i_last & (self.i_unused >= behind), self.i_unused - behind
        elif self.takes.is_word:
            ends_word = self.i_last & (part == final)
        ends_beat = ends_word | (part == parts - 1)
        with m.If(core.i.valid & core.i.ready):
            m.d.sync += part.eq(Mux(ends_beat, 0, part + 1))

        def select_part(beat: Value) -> Value:
            size = len(beat) // parts
            in_turn = Cat(beat.word_select(index, size) for index in reversed(range(parts)))
            return in_turn.word_select(part, size)

        return {
            "i_payload": select_part(self.i.payload),
            "erased": self.has_erasures and select_part(self.erased),
            "i_last": ends_word,
            "i_unused": unused,
            "i_ready": core.i.ready & ends_beat,
        }

    def _join(self, m: Module) -> dict[str, Value]:
        core, width, lanes = self.core, self.core.gives.width, self.core.gives.lanes
        parts, final = _parts(core.gives, self.gives)
        if parts == 1:
            return {} if core.interface.ragged else {"o_unused": Const(0)}
        part = Signal(range(parts), name="part_out")
        earlier = Signal(self.gives.width - width, reset_less=True)
        whole, ends_beat = Cat(core.o.payload, earlier), core.last | (part == parts - 1)
        with m.If(core.o.valid & core.o.ready):
            m.d.sync += [part.eq(Mux(ends_beat, 0, part + 1)), earlier.eq(whole)]
        padded = Cat(Const(0, (parts - 1 - final) * width), whole)[: len(whole)]
        unused = core.o_unused if core.interface.ragged and lanes > 1 else Const(0)
        if isinstance(self.gives, AnyLength):
            lacking = (parts - 1 - part)[: len(part)]
            padded, unused = (whole << lacking * width)[: len(whole)], unused + lacking * lanes
        return {
            "o_payload": Mux(core.last, padded, whole),
            "o_unused": unused,
            "o_valid": core.o.valid & ends_beat,
            "o_ready": self.o.ready | ~ends_beat,
        }


def _parts(narrow: Framing, wide: Framing) -> tuple[int, int]:
    """How many parts a wide beat has, and with which of them, from 0, a word ends."""
    parts = wide.lanes // narrow.lanes
    return parts, (narrow.beats - 1) % parts
