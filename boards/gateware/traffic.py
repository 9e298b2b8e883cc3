"""Damaged words for a decoder, and what it should make of them."""

from typing import Any

import numpy as np
from amaranth import Cat, Module, Mux, ResetInserter, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.boards.gateware.messages import NOISE_BITS, Messages, next_noise
from majlogic.boards.gateware.nominal import in_words
from majlogic.boards.gateware.patterns import error_value, pattern
from majlogic.boards.protocol import ERROR_BITS
from majlogic.gen.design import Design
from majlogic.hdl import cores


class Traffic(wiring.Component):
    """Random messages through the design's encoder, with errors put in, as fast as they are taken.

    A soft decoder gets each bit with the largest magnitude.

    Ports:
        clear: Start again, with other messages.
        errors: How many positions of each word to damage. It may change only during `clear`.
        words: The damaged words, for the decoder.
        expected: What the decoder should give, made a second time so that nothing is queued.
    """

    def __init__(self, design: Design) -> None:
        self._design = design
        super().__init__(
            {
                "clear": In(1),
                "errors": In(ERROR_BITS),
                "words": Out(stream.Signature(design.word.width)),
                "expected": Out(stream.Signature(design.result.width)),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        design = self._design
        cleared = ResetInserter(self.clear)
        noise = Signal(NOISE_BITS, init=0x2545F491)
        m.d.sync += noise.eq(next_noise(noise))

        def source(name: str, *, encoded: bool) -> stream.Interface:
            m.submodules[f"{name}_messages"] = messages = Messages(design.message)
            m.d.comb += [messages.load.eq(self.clear), messages.seed.eq(noise)]
            if not encoded:
                return messages.o
            m.submodules[f"{name}_encoder"] = encoder = cleared(in_words(cores.encoder(design)))
            wiring.connect(m, messages.o, encoder.i)
            return encoder.o

        expected = source("expected", encoded=design.output == "codeword")
        wiring.connect(m, expected, wiring.flipped(self.expected))

        sent = source("sent", encoded=True)
        m.submodules.pattern = marks = cleared(pattern(design.codeword, design.guarantee.spared))
        value = error_value(design.codeword.alphabet, noise)
        damaged = sent.payload ^ Cat(Mux(hit, value, 0) for hit in marks.o.payload)
        if (taken := design.word.alphabet) != design.codeword.alphabet:
            zero, one = taken.at_full_strength(np.arange(2)).tolist()
            damaged = Cat(Mux(bit, one, zero)[: taken.bits] for bit in damaged)
        m.d.comb += [
            marks.weight.eq(self.errors),
            marks.noise.eq(noise),
            self.words.payload.eq(damaged),
            self.words.valid.eq(sent.valid & marks.o.valid),
            sent.ready.eq(self.words.ready & marks.o.valid),
            marks.o.ready.eq(self.words.ready & sent.valid),
        ]
        return m
