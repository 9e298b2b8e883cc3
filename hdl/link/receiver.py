"""A link's receiver, as a chain of its stages."""

from collections.abc import Mapping
from math import ceil

from amaranth import Module
from amaranth.lib import wiring

from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.decoders.viterbi.decoding import ViterbiDecoder
from majlogic.hdl.gearbox import Scatter
from majlogic.hdl.link.aligner import Aligner
from majlogic.hdl.link.buffer import FrameBuffer
from majlogic.hdl.link.chain import Chain
from majlogic.hdl.link.differential import DifferentialDecoder
from majlogic.hdl.link.inner import InnerDecoder
from majlogic.hdl.link.randomised import RandomisedDecoder
from majlogic.hdl.link.randomiser import Randomiser
from majlogic.hdl.link.results import ResultFilter
from majlogic.hdl.link.search import MarkerSearch, bit_layout
from majlogic.hdl.packed import Packed
from majlogic.hdl.regrouping import Gears
from majlogic.hdl.schematic import Block, Schematic


class Receiver(DecoderCore):
    """Takes an endless stream, and gives one result for each frame that it finds there.

    The stream must go on after a frame to push it out, unless there is no convolutional code.
    """

    fixed_timing = False

    def __init__(
        self, design: Design[LinkCode, LinkPlan], parts: Mapping[str, DecoderCore]
    ) -> None:
        super().__init__(design)
        self._plan, self._block = plan, block = design.plan, parts["block"]
        self._search, self._buffer = MarkerSearch(plan), FrameBuffer(plan, block.cycles_per_word)
        self._inner: dict[str, Aligner | InnerDecoder] = {}
        decoding = max(block.cycles_per_word, self._buffer.cycles_per_word)
        self.cycles_per_word = max(decoding, ceil(plan.code.n / plan.symbol_lanes))
        self.latency = self._search.latency + self._buffer.latency + decoding + block.latency + 4
        if isinstance(viterbi := parts.get("viterbi"), ViterbiDecoder):
            aligner = Aligner(plan)
            inner = InnerDecoder(plan, viterbi, aligner.o.payload.shape())
            self._inner = {"aligner": aligner, "inner_decoder": inner}
            steps = plan.code.marker_length + plan.code.codeword_bits
            self.cycles_per_word = max(self.cycles_per_word, steps * plan.step_clocks)
            passing = aligner.latency + viterbi.capacity + 2
            self.latency += ceil(passing * self.cycles_per_word / steps)
        if decoding == self.cycles_per_word > self.takes.beats:
            # The decoder sets the pace, so frames queue in the buffer.
            self.latency += (SLOTS + 1) * decoding

    def elaborate(self, platform: object) -> Module:
        m, plan, block = Module(), self._plan, self._block
        code, search, buffer = plan.code, self._search, self._buffer
        chain, blocks = Chain(m, wiring.flipped(self.i)), []
        if plan.symbol_lanes < plan.lanes:
            chain.add("serialiser", Scatter(length=self.takes.width, width=plan.alphabet.bits))
        for name, stage in self._inner.items():
            chain.add(name, stage)
        if self._inner:
            aligner, inner = self._inner.values()
            blocks += [
                Block("Align", "phase and polarity", [aligner]),
                Block("Viterbi", "", [inner]),
            ]
        if code.differential:
            chain.add("differential", DifferentialDecoder(bit_layout(plan), plan.bit_alphabet))
        chain.add("search", search)
        chain.add("buffer", buffer)
        size = plan.bit_alphabet.bits
        chain.regroup(
            "gears", Gears(code.codeword_bits * size, buffer.values * size, block.takes.width)
        )
        text = f"find {code.marker.upper()}" if code.marker else "count the frames"
        blocks += [Block("Synchronise", text, [search]), Block("Buffer", "whole frames", [buffer])]
        if code.randomiser:
            chain.add("derandomiser", derandomiser := Randomiser(code.randomiser, block.takes))
            blocks.append(Block("Derandomise", "", [derandomiser]))
        chain.add("block", Packed(block))

        held = 2 + ceil(block.latency / block.cycles_per_word)
        chain.add("results", results := ResultFilter(plan, chain.end.payload.shape(), held))
        wiring.connect(m, buffer.frames, results.frames)
        chain.feed(wiring.flipped(self.o))
        given = self.interface.fields(inputs=False)[1:]
        m.d.comb += [self.signal(port).eq(results.o.payload[port.member]) for port in given]
        m.d.comb += [
            results.active.eq(search.active | buffer.busy),
            self.locked.eq(results.locked),
            self.inverted.eq(results.inverted),
            self.channel_errors.eq(search.wrong if plan.viterbi else results.errors),
        ]
        blocks += [
            Block("Decode", plan.method, [block]),
            Block("Filter", "drop false frames", [results]),
        ]
        self.schematic = Schematic(blocks)
        return m


def link_decoder(
    design: Design[LinkCode, LinkPlan], parts: Mapping[str, DecoderCore]
) -> DecoderCore:
    return (
        Receiver(design, parts)
        if design.code.is_stream
        else RandomisedDecoder(design, parts["block"])
    )
