"""Finding a marker among a convolutional code's symbols."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.codes.code import Alphabet
from majlogic.gen.link.correlation import Correlation, Pattern
from majlogic.hdl import soft
from majlogic.hdl.link.values import in_order, pipelined_sum, to_beat
from majlogic.hdl.signals import delay_by

_STRONG = 3
"""The weight of a strong symbol that disagrees. A weak one has 1."""


def match_layout(period: int) -> data.StructLayout:
    """`phase` is that of a beat's first lane, and `later` says that the pattern starts after it."""
    return data.StructLayout(
        {"found": 1, "sure": 1, "inverted": 1, "later": 1, "phase": range(period)}
    )


def correlator_latency(correlation: Correlation) -> int:
    """The clocks from a beat in to the beat that it pushes out."""
    return (correlation.length - 1).bit_length() + 5


class Correlator(wiring.Component):
    """Delays the symbols, and tells with each beat whether a marker's known symbols start in it.

    A window's cost is its number of weak symbols, plus 4 times the weights of those that disagree.
    It is a pipeline with no backpressure.

    Ports:
        near: For each lane and each pattern in it, whether the cost is low enough after a frame.
    """

    def __init__(
        self, correlation: Correlation, alphabet: Alphabet, lanes: int, period: int
    ) -> None:
        self._correlation, self._alphabet = correlation, alphabet
        self._lanes, self._period = lanes, period
        self._latency = correlator_latency(correlation)
        beat = lanes * alphabet.bits
        inputs = {"i_valid": In(1), "i_values": In(beat)}
        outputs = {"valid": Out(1), "values": Out(beat), "match": Out(match_layout(period))}
        outputs["near"] = Out(lanes * len(correlation.patterns))
        super().__init__(inputs | outputs)

    def elaborate(self, platform: object) -> Module:
        m, correlation, lanes = Module(), self._correlation, self._lanes
        size = correlation.length - 1 + (1 - correlation.length) % lanes + lanes
        arriving = in_order(self.i_values, self._alphabet)
        window = Signal(size * self._alphabet.bits)
        strong = Signal(size)
        is_strong = to_beat([soft.magnitude(value) >= correlation.strong for value in arriving])
        with m.If(self.i_valid):
            m.d.sync += [window.eq(Cat(self.i_values, window)), strong.eq(Cat(is_strong, strong))]
        values = in_order(window, self._alphabet)
        symbols = [Cat(value[-1], strong[size - 1 - at]) for at, value in enumerate(values)]

        summing = self._latency - 5
        summed = delay_by(m, self.i_valid, summing, "summing", reset=True)
        judged = []
        for lane in range(lanes):
            # The window as it will be after this beat tells which symbols enter and leave a lane's.
            coming = [*(symbol[1] for symbol in symbols), *reversed(list(is_strong))]
            leaving = Cat(coming[lane : lane + lanes])
            entering = Cat(coming[lane + correlation.length :][:lanes])
            change = delay_by(m, Cat(entering, leaving), summing, f"strong_change_{lane}")
            count = Signal(range(correlation.length + 1), name=f"strong_count_{lane}")
            with m.If(summed):
                m.d.sync += count.eq(count + (sum(change[:lanes]) - sum(change[lanes:])))
            judged += self._compare(m, symbols[lane:][: correlation.length], count, lane)

        m.d.sync += self.match.eq(0)
        for match, _ in reversed(judged):
            with m.If(match.found):
                m.d.sync += self.match.eq(match)
        m.d.sync += self.near.eq(Cat(is_near for _, is_near in judged))
        m.d.comb += [
            self.valid.eq(delay_by(m, summed, 5, "judging", reset=True)),
            self.values.eq(delay_by(m, to_beat(values[:lanes]), self._latency - 1, "oldest")),
        ]
        return m

    def _compare(
        self, m: Module, symbols: list[Value], strong: Value, lane: int
    ) -> list[tuple[data.View, Value]]:
        """For each pattern, a match that comes three clocks after the count of strong symbols."""
        length, patterns = len(symbols), self._correlation.patterns
        weak = delay_by(m, (length - strong)[: len(strong)], 1, f"weak_{lane}")
        matches = []
        for index, (upright, inverse) in enumerate(zip(patterns[::2], patterns[1::2], strict=True)):
            tables = [(1, 0, _STRONG, 0) if bit else (0, 1, 0, _STRONG) for bit in upright.symbols]
            name = f"wrong_{lane}_{index}"
            wrong, _ = pipelined_sum(m, list(zip(symbols, tables, strict=True)), name)
            right = (length + (_STRONG - 1) * strong - wrong)[: len(wrong)]
            matches += [
                self._judge(m, delay_by(m, wrong, 1, name), weak, upright, lane),
                self._judge(m, delay_by(m, right, 1, f"{name}_inverted"), weak, inverse, lane),
            ]
        return matches

    def _judge(
        self, m: Module, wrong: Value, weak: Value, pattern: Pattern, lane: int
    ) -> tuple[data.View, Value]:
        """The match with this pattern, and whether the window is near it."""
        found, sure = self._correlation.found, self._correlation.sure
        cost = delay_by(m, weak + (wrong << 2), 1, "cost")
        is_exact = delay_by(m, wrong == 0, 1, "exact")
        match = Signal(self.match.shape(), name="match")
        m.d.comb += [
            match.found.eq(delay_by(m, is_exact | (cost <= found), 1, "found")),
            match.sure.eq(0 if sure is None else delay_by(m, is_exact | (cost <= sure), 1, "sure")),
            match.inverted.eq(pattern.inverted),
            match.later.eq(lane > 0),
            match.phase.eq((pattern.phase - lane) % self._period),
        ]
        return match, delay_by(m, is_exact | (cost <= self._correlation.near), 1, "near")
