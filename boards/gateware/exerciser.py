"""A decoder, the source of its words, and the count of its right and wrong answers."""

from typing import Any

from amaranth import Cat, Module, Mux, ResetInserter, Signal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.boards import protocol
from majlogic.boards.gateware.gears import AnswerSplitter, Joiner
from majlogic.boards.gateware.nominal import in_words
from majlogic.boards.gateware.traffic import Traffic
from majlogic.boards.protocol import COUNT_BITS, ERROR_BITS
from majlogic.gen.design import Design
from majlogic.hdl.core import Core
from majlogic.hdl.cores import encoder

TALLY = data.StructLayout({"failed": COUNT_BITS, "restored": COUNT_BITS, "words": COUNT_BITS})


class Exerciser(wiring.Component):
    """Passes `count` words through the decoder: the host's, or its own with `errors` errors each.

    Ports:
        clear: Reset the decoder and the tally. The three inputs below may change only then.
        hosted, count, errors: Whether the words are the host's, how many, and their errors.
        words, answers: The host's words and the decoder's answers, bit by bit.
        tally: How many words came out; how many as they were sent and with the right count of
            errors; and how many were flagged.
        done: All the words have come out, or the decoder has hung on the board's own words.
    """

    def __init__(self, design: Design, decoder: Core) -> None:
        self._design, self._decoder = design, in_words(decoder)
        super().__init__(
            {
                "clear": In(1),
                "hosted": In(1),
                "count": In(COUNT_BITS),
                "errors": In(ERROR_BITS),
                "words": In(stream.Signature(1)),
                "answers": Out(stream.Signature(1)),
                "tally": Out(TALLY),
                "done": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        cleared = ResetInserter(self.clear)
        m.submodules.decoder = cleared(self._decoder)
        m.submodules.traffic = traffic = Traffic(self._design)
        m.d.comb += [traffic.clear.eq(self.clear), traffic.errors.eq(self.errors)]
        m.submodules.feed = cleared(self._feed(traffic.words))
        m.submodules.judge = cleared(self._check(traffic.expected))
        return m

    def _feed(self, own: stream.Interface) -> Module:
        m = Module()
        decoder = self._decoder
        m.submodules.joiner = joiner = Joiner(protocol.beat_bits(self._design))
        wiring.connect(m, wiring.flipped(self.words), joiner.i)

        # A register here keeps the encoder's delay out of the decoder's path.
        free = ~decoder.i.valid | decoder.i.ready
        m.d.comb += [joiner.o.ready.eq(free), own.ready.eq(free)]
        beat = Cat(decoder.erased, decoder.i.payload) if decoder.has_erasures else decoder.i.payload
        with m.If(free):
            unerased = own.payload.shift_left(len(beat) - len(own.payload))
            m.d.sync += beat.eq(Mux(self.hosted, joiner.o.payload, unerased))
            m.d.sync += decoder.i.valid.eq(Mux(self.hosted, joiner.o.valid, own.valid))
        return m

    def _check(self, expected: stream.Interface) -> Module:
        m = Module()
        decoder, tally = self._decoder, self.tally
        m.submodules.splitter = splitter = AnswerSplitter(self._design)
        wiring.connect(m, splitter.o, wiring.flipped(self.answers))
        wanted = tally.words != self.count
        taken = decoder.o.valid & decoder.o.ready
        m.d.comb += [
            splitter.i.payload.eq(decoder.o.payload),
            splitter.i.valid.eq(decoder.o.valid & wanted),
            splitter.last.eq(decoder.last),
            splitter.status.eq(Cat(decoder.errors, decoder.failed)),
            decoder.o.ready.eq(wanted & Mux(self.hosted, splitter.i.ready, expected.valid)),
            expected.ready.eq(taken),
        ]

        # A word is checked in the clock after its last beat, off the decoder's path.
        ended, flagged, differs = Signal(), Signal(), Signal()
        miscounted = decoder.last & (decoder.errors != self.errors)
        beat_differs = taken & ((decoder.o.payload != expected.payload) | miscounted)
        m.d.sync += [
            ended.eq(taken & decoder.last),
            flagged.eq(decoder.failed),
            differs.eq(beat_differs | (differs & ~ended)),
        ]
        with m.If(taken & decoder.last):
            m.d.sync += tally.words.eq(tally.words + 1)
        with m.If(ended & flagged):
            m.d.sync += tally.failed.eq(tally.failed + 1)
        with m.If(ended & ~flagged & ~differs):
            m.d.sync += tally.restored.eq(tally.restored + 1)

        waited = Signal(self._patience().bit_length() + 1)
        m.d.sync += waited.eq(Mux(ended | self.hosted, 0, waited + 1))
        with m.If(~wanted | waited[-1]):
            m.d.sync += self.done.eq(1)
        return m

    def _patience(self) -> int:
        """The clocks after which the decoder counts as hung: twice what a first word can take."""
        cores = (encoder(self._design), self._decoder)
        passage = sum(core.cycles_per_word + core.latency for core in cores)
        return 2 * (protocol.most_errors(self._design) + passage)
