"""The encoder of any binary code: a divider where one will do, and else the generator matrix."""

from dataclasses import replace

from amaranth import Module

from majlogic.gen.codes.cyclic_order import divisible
from majlogic.gen.design import Design
from majlogic.gen.logic.words import encoding
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import Core, EncoderCore
from majlogic.hdl.encoders.cyclic import CyclicEncoder
from majlogic.hdl.whole_word import build_pipeline, build_serial_form


def binary_encoder(design: Design) -> Core:
    if design.form == "parallel":
        return ParallelEncoder(design)
    return CyclicEncoder(design) if divisible(design.code) else GatheredEncoder(design)


class ParallelEncoder(EncoderCore):
    """Encodes a whole message each clock, by the XORs of the generator matrix."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        widest = max(column.bit_count() for column in design.code.columns)
        lut = design.target.lut_inputs
        levels = next(depth for depth in range(1, design.code.k + 1) if lut**depth >= widest)
        self.cycles_per_word, self.latency = 1, min(design.pipeline, levels)

    def elaborate(self, platform: object) -> Module:
        circuit = Circuit(self.design.target)
        word = encoding(circuit, self.design.code, circuit.take(self.i.payload, "message"))
        return build_pipeline(self, circuit, word, [], self.design)


class GatheredEncoder(EncoderCore):
    """Gathers each message, encodes it at once, and sends the codeword in beats."""

    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.cycles_per_word = self.gives.beats
        # In a steady stream a message waits for the longer word before it to leave.
        self.latency = 1 + 2 * self.gives.beats - self.takes.beats

    def elaborate(self, platform: object) -> Module:
        whole = replace(self.design, form="parallel", width=self.design.code.n, pipeline=0)
        return build_serial_form(self, ParallelEncoder(whole))[0]
