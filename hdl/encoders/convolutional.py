"""The encoder of a convolutional code."""

from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.design import Design, Plan
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Interface
from majlogic.gen.shell import Shell
from majlogic.hdl.convolutional_replay import Replay
from majlogic.hdl.core import Core
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import wire_of


class _Step(NamedTuple):
    valid: Value
    register: Value
    last: Value


class ConvolutionalEncoder(Core):
    """Takes a message bit in each beat, and gives the bits that the puncturing leaves.

    A last beat that is not full is padded with zeros. A tail-biting frame is stored first, since
    its first bits depend on its last.
    """

    fixed_timing = False

    def __init__(
        self, code: ConvolutionalCode, interface: Interface, shell: Shell | None = None
    ) -> None:
        super().__init__(interface, shell)
        self._code = code
        is_serial, steps = self.gives.lanes == 1, code.k + code.tail_bits
        self.cycles_per_word = code.n if is_serial else steps + (code.n % self.gives.lanes > 0)
        self.latency = code.n - code.sent_in(code.k - 1) if is_serial else code.tail_bits + 2
        if code.tail == "biting":
            self.cycles_per_word += code.memory
            self.latency = 2 * self.cycles_per_word - code.k + code.outputs + 2

    def result_length(self, length: int) -> int:
        if self.shell.style == "axi" and length % 8 and not self._code.data_bits:
            raise InputError(f"AXI ports take a message in whole bytes, not of {length} bits")
        return self._code.word_length(length)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        ready = Signal(name="takes_step")
        source = self._wrap_round if self._code.tail == "biting" else self._start_at_zero
        self._pack(m, source(m, ready), ready)
        return m

    def _start_at_zero(self, m: Module, ready: Signal) -> _Step:
        code = self._code
        in_tail = Signal()
        m.d.comb += self.i.ready.eq(ready & ~in_tail)
        if code.data_bits:
            m.submodules.message = message = Counter(code.k)
            m.d.comb += message.step.eq(self.i.valid & self.i.ready)
        last = message.last if code.data_bits else self.i_last
        if code.tail_bits:
            m.submodules.tail = tail = Counter(code.tail_bits)
            m.d.comb += tail.step.eq(ready & in_tail)
            with m.If(ready):
                m.d.sync += in_tail.eq(Mux(in_tail, ~tail.last, self.i.valid & last))
            last = tail.last
        state = Signal(code.memory)
        step = _Step(self.i.valid | in_tail, Cat(state, self.i.payload & ~in_tail), last)
        with m.If(step.valid & ready):
            m.d.sync += state.eq(Mux(last, 0, step.register[1:]))
        return step

    def _wrap_round(self, m: Module, ready: Signal) -> _Step:
        memory, count = self._code.memory, self._code.k + self._code.memory
        marks = {"sends": range(memory, count), "ends": range(count - 1, count)}
        m.submodules.replay = replay = Replay(
            1, length=self._code.k, start=-memory, count=count, marks=marks
        )
        state = Signal(memory, reset_less=True)
        given = replay.o.payload
        m.d.comb += [
            replay.i.valid.eq(self.i.valid),
            replay.i.payload.eq(self.i.payload),
            self.i.ready.eq(replay.i.ready),
            replay.o.ready.eq(ready),
        ]
        with m.If(replay.o.valid & ready):
            m.d.sync += state.eq(Cat(state[1:], given.entry))
        return _Step(replay.o.valid & given.sends, Cat(state, given.entry), given.ends)

    def _puncture(self, m: Module, step: _Step, taken: Value) -> tuple[Value, Value]:
        """The bits that the step sends, the first lowest, and how many they are."""
        code = self._code
        outputs = [
            wire_of(m, f"output_{index}", (step.register & generator).xor() ^ inverted)
            for index, (generator, inverted) in enumerate(
                zip(code.generators, code.inverted, strict=True)
            )
        ]
        if not code.is_punctured:
            return Cat(outputs), Const(code.outputs)
        phase = Signal(range(len(code.sent)))
        bits = Signal(code.outputs, name="sent")
        number = Signal(range(code.outputs + 1))
        with m.If(taken):
            m.d.sync += phase.eq(Mux(step.last | (phase == len(code.sent) - 1), 0, phase + 1))
        with m.Switch(phase):
            for marks in dict.fromkeys(code.sent):
                with m.Case(*(at for at, each in enumerate(code.sent) if each == marks)):
                    kept = [output for output, sent in zip(outputs, marks, strict=True) if sent]
                    m.d.comb += [bits.eq(Cat(kept)), number.eq(len(kept))]
        return bits, number

    def _pack(self, m: Module, step: _Step, ready: Signal) -> None:
        """Gather the steps' bits into beats. A step is taken when less than a beat will be left."""
        code, lanes = self._code, self.gives.lanes
        taken = wire_of(m, "taken", step.valid & ready)
        bits, number = self._puncture(m, step, taken)
        is_aligned = lanes == 1 or (lanes == code.outputs and not code.is_punctured)
        waiting = Signal(code.outputs + (0 if is_aligned else lanes - 1))
        held = Signal(range(len(waiting) + 1))
        closing = Signal()
        leaves = wire_of(m, "leaves", self.o.valid & self.o.ready)
        left = wire_of(m, "left", Mux(leaves, Mux(self.last, 0, held - lanes), held)[: len(held)])
        m.d.comb += [
            self.o.valid.eq(closing | (held >= lanes)),
            self.o.payload.eq(waiting[:lanes][::-1]),
            self.last.eq(closing & (held <= lanes)),
            ready.eq(
                ~self.o.valid | (self.o.ready & Mux(closing, held <= lanes, held < 2 * lanes))
            ),
        ]
        if self.interface.ragged and self.gives.lanes > 1:
            m.d.comb += self.o_unused.eq(Mux(self.last, lanes - held, 0))
        rest = Mux(leaves, waiting[lanes:], waiting)
        with m.If(taken):
            merged = bits if is_aligned else rest | bits << left[: (lanes - 1).bit_length()]
            m.d.sync += [waiting.eq(merged), closing.eq(step.last)]
            m.d.sync += held.eq(number if is_aligned else left + number)
        with m.Else():
            m.d.sync += [waiting.eq(rest), held.eq(left), closing.eq(closing & ~ready)]


def convolutional_encoder(design: Design[ConvolutionalCode, Plan]) -> ConvolutionalEncoder:
    return ConvolutionalEncoder(design.code, design.encoder_interface, Shell.of(design))
