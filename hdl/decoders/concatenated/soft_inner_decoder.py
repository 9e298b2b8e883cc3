"""The inner decoder for soft values."""

from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.decoders.concatenated.inner_decoder import InnerSearch
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.soft_metric import metric, metric_latency, split_signs


class _Leaders(NamedTuple):
    """The best of some inner words, and the metric of the next best."""

    unlike: Value
    """Where the best differs from the hard decisions. It breaks ties, so no symbol is favoured."""
    metric: Value
    symbol: Value
    runner_up: Value

    def merge(self, m: Module, other: "_Leaders", name: str) -> "_Leaders":
        wins = wire_of(m, name, Cat(self.unlike, self.metric) < Cat(other.unlike, other.metric))
        best = (Mux(wins, own, rival) for own, rival in zip(self[:3], other[:3], strict=True))
        after_win, after_loss = (
            _least(self.runner_up, other.metric),
            _least(other.runner_up, self.metric),
        )
        return _Leaders._make([*best, Mux(wins, after_win, after_loss)])

    def register(self, m: Module, name: str) -> "_Leaders":
        fields = self._asdict().items()
        return _Leaders(*(delay_by(m, value, 1, f"{name}_{field}") for field, value in fields))


class SoftInnerDecoder(InnerSearch):
    """Finds each block's nearest inner word, and by how much its metric beats the runner-up's."""

    @staticmethod
    def _lag(design: ConcatenatedDesign, lanes: int) -> int:
        return metric_latency(design.code.block_bits) + lanes.bit_length() + 1

    def _most_reliable(self) -> int:
        return self._design.code.block_bits * self._design.word.alphabet.values[-1]

    def elaborate(self, platform: object) -> Module:
        m, design, size = Module(), self._design, self._design.code.block_bits
        step, low_bits, summing = (
            self._search(m),
            self._lanes.bit_length() - 1,
            metric_latency(size),
        )
        signs, held = split_signs(step.block, design.word.alphabet.bits)
        magnitudes = [delay_by(m, each, 1, f"magnitude_{p}") for p, each in enumerate(held)]
        high = delay_by(m, step.high, 1 + summing, "high")
        nobody = Const(-1, len(self.reliability)).as_unsigned()
        level = []
        for lane in range(self._lanes):
            differences = signs ^ step.encoded ^ step.inner.difference(lane)
            unlike = delay_by(m, differences, 1, f"unlike_{lane}")
            weighed = metric(m, unlike, magnitudes, f"metric_{lane}", most=size)
            unlike = delay_by(m, unlike, summing, f"tie_{lane}")
            level.append(_Leaders(unlike, weighed, Cat(Const(lane, low_bits), high), nobody))
        while len(level) > 1:
            names = [f"best_{index}_of_{len(level) // 2}" for index in range(len(level) // 2)]
            pairs = zip(level[::2], level[1::2], names, strict=True)
            level = [a.merge(m, b, name).register(m, name) for a, b, name in pairs]

        (newest,) = level
        fields = newest._asdict().items()
        best = _Leaders(*(Signal(len(v), name=f"best_{key}", reset_less=True) for key, v in fields))
        first = delay_by(m, ~step.high.any(), self._lag(design, self._lanes) - 1, "first")
        m.d.sync += [
            Cat(*best).eq(Mux(first, Cat(*newest), Cat(*newest.merge(m, best, "better")))),
            self.symbol.eq(best.symbol),
            self.reliability.eq(best.runner_up - best.metric),
        ]
        return m


def _least(a: Value, b: Value) -> Value:
    return Mux(a < b, a, b)
