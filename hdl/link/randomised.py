"""The cores of a link that has only a randomiser, and so keeps the ports of its block code."""

from amaranth import Module, Value
from amaranth.lib import stream

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.hdl.core import Core, DecoderCore, EncoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.link.randomiser import Randomiser
from majlogic.hdl.ports.wrapper import wires
from majlogic.hdl.schematic import Block, Schematic


class RandomisedEncoder(EncoderCore):
    """Encodes each message, and adds the randomiser's sequence to its codeword."""

    def __init__(self, design: Design[LinkCode, LinkPlan], block: Core) -> None:
        super().__init__(design)
        self._block, self._sequence = block, design.code.randomiser
        self.keep_timing_of(block)

    def elaborate(self, platform: object) -> Module:
        m, changed = Module(), {}
        m.submodules.block = block = self._block
        if self._sequence:
            m.submodules.randomiser = stage = Randomiser(self._sequence, self.gives)
            changed["o_payload"] = _tap(m, stage, block.o, block.last)
            if self.interface.ragged:
                m.d.comb += stage.unused.eq(block.o_unused)
        m.d.comb += wires(self, block, **changed)
        return m


class RandomisedDecoder(DecoderCore):
    """Takes the randomiser's sequence off each word, and decodes it."""

    def __init__(self, design: Design[LinkCode, LinkPlan], block: DecoderCore) -> None:
        super().__init__(design)
        self._block, self._sequence = block, design.code.randomiser
        self.keep_timing_of(block)

    def elaborate(self, platform: object) -> Module:
        m, changed = Module(), {}
        m.submodules.block = block = self._block
        blocks = [Block("Decode", self.design.method, [block])]
        if self._sequence:
            m.submodules.derandomiser = stage = Randomiser(self._sequence, self.takes)
            blocks.insert(0, Block("Derandomise", "", [stage]))
            if self.interface.has_last:
                last = self.i_last
            else:
                m.submodules.beats = beats = Counter(self.takes.beats)
                m.d.comb += beats.step.eq(self.i.valid & self.i.ready)
                last = beats.last
            changed["i_payload"] = _tap(m, stage, self.i, last)
            if self.interface.ragged:
                m.d.comb += stage.unused.eq(self.i_unused)
        m.d.comb += wires(self, block, **changed)
        self.schematic = Schematic(blocks)
        return m


def _tap(m: Module, stage: Randomiser, beats: stream.Interface, last: Value) -> Value:
    """Let the randomiser follow a stream's handshake, and return the data that it makes of it."""
    m.d.comb += [
        stage.i.valid.eq(beats.valid),
        stage.o.ready.eq(beats.ready),
        stage.i.payload.data.eq(beats.payload),
        stage.i.payload.last.eq(last),
    ]
    return stage.o.payload.data
