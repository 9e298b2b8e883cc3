"""The decoder that tries every codeword."""

from dataclasses import replace

from amaranth import Cat, Const, Module, Signal

from majlogic.gen.decoders.exhaustive.plan import ExhaustiveDesign
from majlogic.gen.logic.counting import count_ones
from majlogic.gen.logic.status import status_of
from majlogic.gen.logic.words import encoding
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.schematic import Block, Event, Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.whole_word import build_serial_form


def decoder(design: ExhaustiveDesign) -> DecoderCore:
    return ExhaustiveDecoder(design) if design.form == "parallel" else _Gathered(design)


class ExhaustiveDecoder(DecoderCore):
    """Holds a word while a counter runs through all messages, and keeps the one that is near.

    A word is one beat and takes 2^k clocks. The latency is the pipeline and a clock more than that.
    """

    def __init__(self, design: ExhaustiveDesign) -> None:
        super().__init__(design)
        self.cycles_per_word = 1 << design.code.k
        self.latency = self.cycles_per_word + design.pipeline + 1

    def elaborate(self, platform: object) -> Module:
        m, design, code = Module(), self.design, self.design.code
        received = Cat(self.i.payload, self.erased if self.has_erasures else Cat())
        word = Signal(len(received), reset_less=True)
        candidate = Signal(code.k)
        busy = Signal()
        ending = wire_of(m, "ending", candidate.all())
        ready = wire_of(m, "ready", ~busy | ending)
        m.d.sync += candidate.eq(candidate + busy)
        with m.If(ready):
            m.d.sync += [word.eq(received), busy.eq(self.i.valid)]

        distance = stage(m, "distance", "Counts the bits in which a codeword and the word differ.")
        circuit = Circuit(design.target)
        message, held = circuit.take(candidate), circuit.take(word)
        bits, marks = held[: code.n], held[code.n :]
        unlike = list(map(circuit.xor, zip(encoding(circuit, code, message), bits, strict=True)))
        known = map(circuit.unless, unlike, marks) if marks else unlike
        counts = (
            count_ones(circuit, known, design.correct),
            count_ones(circuit, marks, 2 * design.correct),
        )
        far, errors = status_of(circuit, design, [], *counts)
        circuit.name_status(far, errors)
        tried = circuit.build(distance, message, [far, *errors], registers=design.pipeline)

        # At most one candidate is near. The first is kept until then, and fails if none comes.
        kept = Signal(len(tried), reset_less=True)
        with m.If(~tried[code.k] | ~tried[: code.k].any()):
            m.d.sync += kept.eq(tried)
        result = kept[: code.k]
        if design.output == "codeword":
            encoder = Circuit(design.target)
            result = encoder.build(m, encoding(encoder, code, encoder.take(result)))

        self.schematic = Schematic(
            blocks=[
                Block("Hold", "the word, and a count of the messages", [word, candidate]),
                Block("Distance", "from the word to each codeword", [distance]),
                Block("Keep", f"the one at most {design.correct} away", [kept]),
            ],
            events=[Event(busy, f"try {{:0{code.k}b}}", [candidate])],
            legend="Each message is encoded, and its codeword compared with the word.",
        )
        return stall_as_one(
            self,
            m,
            valid=delay_by(m, ending, design.pipeline + 1, "valid", reset=True),
            data=result,
            last=Const(1),
            failed=kept[code.k],
            errors=kept[code.k + 1 :],
            ready=ready,
            skid=design.optimize == "speed",
        )


class _Gathered(DecoderCore):
    """The exhaustive decoder behind serial ports. It gathers a word as it tries the one before."""

    def __init__(self, design: ExhaustiveDesign) -> None:
        super().__init__(design)
        self._whole = replace(design, form="parallel", width=design.code.n)
        inner = ExhaustiveDecoder(self._whole)
        self.cycles_per_word = max(inner.cycles_per_word, self.takes.beats)
        waiting = self.cycles_per_word - self.takes.beats
        self.latency = 1 + waiting + inner.latency + self.gives.beats

    def elaborate(self, platform: object) -> Module:
        whole = ExhaustiveDecoder(self._whole)
        m, gather, scatter = build_serial_form(self, whole)
        search = Block("Search", f"all {whole.cycles_per_word:,} codewords", [whole])
        self.schematic = Schematic([gather, search, scatter])
        return m
