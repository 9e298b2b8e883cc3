"""The component round any decoder that is one network of logic on a whole word."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from amaranth import Module

from majlogic.gen.design import Design
from majlogic.gen.designer import ensure_buildable
from majlogic.gen.logic.network import Bit, Network
from majlogic.gen.logic.status import Status
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.schematic import Block, Route, Schematic
from majlogic.hdl.whole_word import build_pipeline, build_serial_form


class WordLogic(NamedTuple):
    """What tells one such decoder from another."""

    decoding: Callable[[Network, Any, Sequence[Bit], Sequence[Bit]], tuple[list[Bit], Status]]
    """Makes the result and the status from the design, the word and its erasure marks."""
    description: str
    """How it decodes, for the Verilog's header."""
    blocks: list[Block]
    """The blocks of its diagram. The last but one corrects the word."""


class WholeWordDecoder(DecoderCore):
    """Takes a word each clock. In the serial form it first gathers the word from its beats."""

    def __init__(self, design: Design, logic: WordLogic) -> None:
        super().__init__(design)
        self._logic = logic
        self.cycles_per_word, self.latency = self.takes.beats, design.pipeline
        self.__doc__ = logic.description
        if design.form == "serial":
            self.latency += 1 + self.gives.beats
            self.__doc__ = "Gathers each word, decodes it at once, and sends the result in beats."

    def elaborate(self, platform: object) -> Module:
        design, blocks = self.design, self._logic.blocks
        ensure_buildable(design)
        if design.form == "serial":
            parallel = replace(design, form="parallel", width=design.code.n)
            m, gather, scatter = build_serial_form(self, WholeWordDecoder(parallel, self._logic))
            self.schematic = Schematic([gather, *blocks, scatter], Route(gather, blocks[-2]))
            return m
        circuit = Circuit(design.target)
        marks = circuit.take(self.erased, "erased") if self.has_erasures else []
        word = circuit.take(self.i.payload, "word")
        result, status = self._logic.decoding(circuit, design, word, marks)
        self.schematic = Schematic(blocks, Route(None, blocks[-2]))
        return build_pipeline(self, circuit, result, [status.failed, *status.errors], design)
