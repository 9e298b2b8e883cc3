"""The inner decoder."""

from abc import abstractmethod
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.inner_code import InnerCode, weight
from majlogic.hdl.signals import delay_by, wire_of


class Step(NamedTuple):
    """One clock of a search."""

    block: Value
    high: Value
    """The symbols' bits above the lane."""
    encoded: Value
    """The inner word of lane 0."""
    inner: InnerCode
    ending: Value
    last: Value


class InnerSearch(wiring.Component):
    """Finds each block's symbol and reliability by trying every inner word, `lanes` at a time.

    Ports:
        i, i_last: Blocks, with any erasure marks above their bits.
        valid, symbol, reliability, last: The answer, `latency` clocks after a block is taken.
    """

    def __init__(self, design: ConcatenatedDesign, lanes: int) -> None:
        self._design, self._lanes = design, lanes
        code, bits = design.code, design.word.alphabet.bits + design.erasures
        super().__init__(
            {
                "i": In(stream.Signature(code.block_bits * bits)),
                "i_last": In(1),
                "valid": Out(1),
                "symbol": Out(code.symbol_bits),
                "reliability": Out(range(self._most_reliable() + 1)),
                "last": Out(1),
            }
        )

    @classmethod
    def latency(cls, design: ConcatenatedDesign, lanes: int) -> int:
        return (1 << design.code.symbol_bits) // lanes + cls._lag(design, lanes) + 1

    @staticmethod
    @abstractmethod
    def _lag(design: ConcatenatedDesign, lanes: int) -> int:
        """Clocks from trying an inner word to the update of the answer."""

    @abstractmethod
    def _most_reliable(self) -> int: ...

    def _search(self, m: Module) -> Step:
        """Hold each block while the symbols' high bits count up, and drive `valid` and `last`."""
        code, low_bits = self._design.code, self._lanes.bit_length() - 1
        busy = Signal()
        high = Signal(code.symbol_bits - low_bits)
        held = Signal.like(self.i.payload, reset_less=True)
        last = Signal(reset_less=True)
        ending = Signal()
        m.d.comb += [ending.eq(busy & high.all()), self.i.ready.eq(~busy | ending)]
        with m.If(busy):
            m.d.sync += high.eq(high + 1)
        with m.If(self.i.ready):
            m.d.sync += [busy.eq(self.i.valid), held.eq(self.i.payload), last.eq(self.i_last)]

        m.submodules.inner = inner = InnerCode(code)
        m.d.comb += [inner.step.eq(ending), inner.last.eq(last)]
        lag = self._lag(self._design, self._lanes)
        m.d.comb += [
            self.valid.eq(delay_by(m, ending, lag + 1, "valid", reset=True)),
            self.last.eq(delay_by(m, last, lag + 1, "last")),
        ]
        encoded = wire_of(m, "encoded", inner.block(Cat(Const(0, low_bits), high)))
        return Step(held, high, encoded, inner, ending, last)


class InnerDecoder(InnerSearch):
    """Finds each block's symbol and reliability from hard bits, by trying every inner word.

    At most one inner word is near enough to count, so no minimum has to be found.
    """

    @staticmethod
    def _lag(design: ConcatenatedDesign, lanes: int) -> int:
        return design.pipeline + 1

    def _most_reliable(self) -> int:
        return max(self._design.plan.distances)

    def elaborate(self, platform: object) -> Module:
        m, design, code = Module(), self._design, self._design.code
        low_bits = self._lanes.bit_length() - 1
        held, high, encoded, inner, ending, last = self._search(m)
        received, marks = held[: code.block_bits], held[code.block_bits :]
        known = ~marks if design.erasures else Const(-1, code.block_bits).as_unsigned()
        base = received ^ encoded

        # The two optional registers: before the bits are counted, and before the lanes are merged.
        early, late = int(design.pipeline > 0), int(design.pipeline > 1)
        allowance = self._allowance(m, ending, last, marks, early)
        most = (max(design.plan.distances) - 1) // 2
        answers = []
        for lane in range(self._lanes):
            unlike = delay_by(m, (base ^ inner.difference(lane)) & known, early, f"unlike_{lane}")
            errors = delay_by(m, weight(unlike), 1, f"errors_{lane}")
            near = wire_of(m, f"near_{lane}", errors.shift_left(1) < allowance)
            answer = Cat(1, Const(lane, low_bits), errors[: most.bit_length()])
            answers.append(delay_by(m, Mux(near, answer, 0), late, f"answer_{lane}"))
        merged = Cat(Cat(answer[bit] for answer in answers).any() for bit in range(len(answers[0])))
        near, low, errors = merged[0], merged[1 : 1 + low_bits], merged[1 + low_bits :]

        lag = self._lag(design, self._lanes)
        symbol = Cat(low, delay_by(m, high, lag, "high"))
        reliability = delay_by(m, allowance, late, "allowed") - errors.shift_left(1)
        first = delay_by(m, ~high.any(), lag, "first")
        with m.If(near):
            m.d.sync += [self.symbol.eq(symbol), self.reliability.eq(reliability)]
        with m.Elif(first):
            m.d.sync += self.reliability.eq(0)
        return m

    def _allowance(self, m: Module, ending: Value, last: Value, marks: Value, early: int) -> Value:
        """The block's distance less its erased bits, or 0. It comes with the counts of errors."""
        distances = self._design.plan.distances[::-1]
        distance: Value = Const(distances[0])
        if len(set(distances)) > 1:
            position = Signal(range(len(distances)))
            table = Memory(shape=len(self.reliability), depth=len(distances), init=distances)
            m.submodules.distances = table
            read = table.read_port(domain="comb")
            m.d.comb += read.addr.eq(position)
            with m.If(ending):
                m.d.sync += position.eq(Mux(last, 0, position + 1))
            distance = delay_by(m, read.data, early + (not len(marks)), "distance")
        if not len(marks):
            return distance
        erased = delay_by(m, weight(marks), early, "erased")
        left = Mux(erased < distance, distance - erased, 0)[: len(self.reliability)]
        return delay_by(m, left, 1, "allowance")
