"""A link's transmitter, as a chain of its stages."""

from math import gcd

from amaranth import Module
from amaranth.lib import wiring

from majlogic.gen.codes.code import BIT
from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.interface import AnyLength, Interface
from majlogic.gen.link.plan import LinkPlan
from majlogic.hdl.core import Core, EncoderCore
from majlogic.hdl.encoders.convolutional import ConvolutionalEncoder
from majlogic.hdl.gearbox import Gather
from majlogic.hdl.link.chain import Chain
from majlogic.hdl.link.differential import DifferentialEncoder
from majlogic.hdl.link.marker import MarkerInserter
from majlogic.hdl.link.randomised import RandomisedEncoder
from majlogic.hdl.link.randomiser import Randomiser
from majlogic.hdl.regrouping import Gears


class Transmitter(EncoderCore):
    """Takes messages, and gives their frames back to back in one stream.

    It sends nothing while it has no message. Bits that do not fill a beat wait for the next frame.
    """

    fixed_timing = False

    def __init__(self, design: Design[LinkCode, LinkPlan], block: Core) -> None:
        super().__init__(design)
        self._code, self._block = code, _ = design.code, block
        # The marker and the codeword are whole beats of this many bits.
        self._lanes = gcd(design.plan.bit_lanes, code.marker_length, code.codeword_bits)
        steps = (code.marker_length + code.codeword_bits) // self._lanes
        sending = max(steps, self.gives.beats)
        pauses = block.cycles_per_word - block.gives.beats
        self.cycles_per_word = max(sending, block.gives.beats + code.marker_length) + pauses
        self.latency = self.cycles_per_word + block.latency + 4

    def elaborate(self, platform: object) -> Module:
        m, code, block, lanes = Module(), self._code, self._block, self._lanes
        chain = Chain(m, wiring.flipped(self.i))
        chain.add("block", block)
        chain.mark_ends(block.last)
        if code.randomiser:
            chain.add("randomiser", Randomiser(code.randomiser, block.gives))
        chain.regroup("gears", Gears(code.codeword_bits, block.gives.width, lanes))
        if code.marker:
            chain.add("marker", MarkerInserter(code.marker, lanes))
        if code.differential:
            chain.add("differential", DifferentialEncoder(lanes))
        if inner := code.convolutional:
            ports = Interface(AnyLength(inner.k, 1, BIT), AnyLength(inner.n, self.gives.lanes, BIT))
            chain.add("convolutional", ConvolutionalEncoder(inner, ports, self.shell))
        elif lanes < self.gives.lanes:
            chain.add("widen", Gather(length=self.gives.lanes, width=lanes))
        chain.feed(wiring.flipped(self.o))
        return m


def link_encoder(design: Design[LinkCode, LinkPlan], block: Core) -> Core:
    return (Transmitter if design.code.is_stream else RandomisedEncoder)(design, block)
