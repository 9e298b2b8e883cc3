"""Sending each word to the outer decoder once for each trial."""

from abc import abstractmethod

from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by
from majlogic.hdl.storage import ram
from majlogic.hdl.timer import Timer


class Replay(wiring.Component):
    """Replays a word every `spacing` clocks, with more of its symbols erased each time.

    Ports:
        i_valid, i_symbol, i_reliability, i_last: Ranked symbols, with any pauses.
        o_valid, o_symbol, o_erased, o_last: The trials; the last ends `latency` after `i_last`.
    """

    def __init__(self, design: ConcatenatedDesign, spacing: int, reliability_bits: int) -> None:
        self._design, self._spacing = design, spacing
        super().__init__(
            {
                "i_valid": In(1),
                "i_symbol": In(design.code.symbol_bits),
                "i_reliability": In(reliability_bits),
                "i_last": In(1),
                "o_valid": Out(1),
                "o_symbol": Out(design.code.symbol_bits),
                "o_erased": Out(1),
                "o_last": Out(1),
            }
        )

    @staticmethod
    def latency(design: ConcatenatedDesign, spacing: int) -> int:
        return (design.plan.trials - 1) * spacing + design.code.outer.n + 2

    @abstractmethod
    def _is_erased(self, m: Module, reliability: Value, trial: Value, position: Counter) -> Value:
        """Whether to erase the symbol that the counters named a clock ago."""

    def elaborate(self, platform: object) -> Module:
        m, n, trials = Module(), self._design.code.outer.n, self._design.plan.trials
        m.submodules.written = written = Counter(n)
        m.submodules.position = position = Counter(n)
        m.submodules.clock = clock = Timer(self._spacing)
        ranked = Cat(self.i_symbol, self.i_reliability)
        write, (read,) = ram(
            m,
            "ranked",
            len(ranked),
            2 << len(written.state),
            doc="Two words of symbols and their reliabilities.",
        )
        filling = Signal()
        replaying = Signal()
        trial = Signal(range(trials))
        final = trial == trials - 1
        m.d.comb += [
            written.step.eq(self.i_valid),
            write.en.eq(self.i_valid),
            write.addr.eq(Cat(written.state, filling)),
            write.data.eq(ranked),
            clock.start.eq((self.i_valid & self.i_last) | (clock.last & ~final)),
            position.step.eq(clock.step & clock.before(n)),
            read.addr.eq(Cat(position.state, replaying)),
        ]
        with m.If(self.i_valid & self.i_last):
            m.d.sync += filling.eq(~filling)
        with m.If(clock.last):
            m.d.sync += [trial.eq(Mux(final, 0, trial + 1)), replaying.eq(replaying ^ final)]

        symbol, reliability = read.data[: len(self.i_symbol)], read.data[len(self.i_symbol) :]
        m.d.comb += [
            self.o_valid.eq(delay_by(m, position.step, 2, "valid", reset=True)),
            self.o_symbol.eq(delay_by(m, symbol, 1, "symbol")),
            self.o_erased.eq(
                delay_by(m, self._is_erased(m, reliability, trial, position), 1, "erased")
            ),
            self.o_last.eq(delay_by(m, position.last, 2, "last")),
        ]
        return m


class Trials(Replay):
    """Replays a word once for each threshold, and erases the symbols that are no more reliable.

    A single trial needs no memory: its symbols pass through as they come.
    """

    @staticmethod
    def latency(design: ConcatenatedDesign, spacing: int) -> int:
        return Replay.latency(design, spacing) if design.plan.trials > 1 else 0

    def elaborate(self, platform: object) -> Module:
        if self._design.plan.trials > 1:
            return super().elaborate(platform)
        m = Module()
        m.d.comb += [
            self.o_valid.eq(self.i_valid),
            self.o_symbol.eq(self.i_symbol),
            self.o_erased.eq(self.i_reliability <= self._design.plan.thresholds[0]),
            self.o_last.eq(self.i_last),
        ]
        return m

    def _is_erased(self, m: Module, reliability: Value, trial: Value, position: Counter) -> Value:
        threshold = Array(self._design.plan.thresholds)[trial].as_value()
        return reliability <= delay_by(m, threshold, 1, "threshold")
