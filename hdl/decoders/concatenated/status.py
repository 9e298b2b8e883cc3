"""Testing each trial's codeword against the bits that were received."""

from abc import abstractmethod
from typing import NamedTuple

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.counter import Counter
from majlogic.hdl.inner_code import InnerCode, weight
from majlogic.hdl.signals import delay_by, taps, wire_of
from majlogic.hdl.storage import ram


class Candidates(NamedTuple):
    """The stream of candidates, delayed to line up with the sums over their blocks."""

    valid: Value
    symbol: Value
    ending: Value
    """High on a candidate's last symbol, when the sums are whole."""
    decided: Value
    """High on the last symbol of a word's last candidate."""
    outer_failed: Value
    starts: Value
    """High a clock before the first symbol, when the sums take their first term."""


class CandidateChecker(wiring.Component):
    """Encodes each candidate again, compares it with the word, and keeps one.

    Ports:
        arriving, block: The blocks as received, of which `words` words are remembered.
        i_valid, i_symbol, i_last, i_failed: The candidates, all trials of a word in a row.
        o, o_last: The first `length` symbols of the one kept, from `latency` clocks after the last
            candidate's end. They must be taken before the next word's last candidate ends.
        failed, errors: Go with `o`.
    """

    criterion: str
    """How the block diagram says which candidate is kept."""

    def __init__(self, design: ConcatenatedDesign, *, words: int, length: int) -> None:
        self._design, self._words, self._length = design, words, length
        code = design.code
        super().__init__(
            {
                "arriving": In(1),
                "block": In(code.block_bits * (design.word.alphabet.bits + design.erasures)),
                "i_valid": In(1),
                "i_symbol": In(code.symbol_bits),
                "i_last": In(1),
                "i_failed": In(1),
                "o": Out(stream.Signature(code.symbol_bits)),
                "o_last": Out(1),
                "failed": Out(1),
                "errors": Out(design.count_width),
            }
        )

    @classmethod
    def latency(cls, design: ConcatenatedDesign) -> int:
        return cls._counting_clocks(design) + 2

    @staticmethod
    @abstractmethod
    def _counting_clocks(design: ConcatenatedDesign) -> int:
        """The clocks from a candidate's symbol to the sum that includes its block."""

    def _compare(self, m: Module) -> tuple[Value, Value, Candidates]:
        """Return each symbol's block and the received one, a clock later, and the candidates."""
        design, lag = self._design, self._counting_clocks(self._design)
        m.submodules.trial = trial = Counter(design.plan.trials)
        m.d.comb += trial.step.eq(self.i_valid & self.i_last)
        # Entry i of each list lags the ports by i clocks.
        valid = taps(m, self.i_valid, lag, "valid", reset=True)
        last = taps(m, self.i_last, lag, "last")
        symbol = taps(m, self.i_symbol, lag, "symbol")

        m.submodules.inner = inner = InnerCode(design.code)
        m.d.comb += [inner.step.eq(valid[1]), inner.last.eq(last[1])]
        starts = Signal(init=1)
        with m.If(valid[-2]):
            m.d.sync += starts.eq(last[-2])
        ending = wire_of(m, "ending", valid[-1] & last[-1])
        decided = wire_of(m, "decided", ending & delay_by(m, trial.last, lag, "final"))
        failed = delay_by(m, self.i_failed, lag, "outer_failed")
        now = Candidates(valid[-1], symbol[-1], ending, decided, failed, starts)
        return (
            wire_of(m, "encoded", inner.block(symbol[1])),
            self._received_block(m, trial.last),
            now,
        )

    def _received_block(self, m: Module, final: Value) -> Value:
        """The block that a candidate's symbol stands for, a clock after that symbol."""
        n = self._design.code.outer.n
        m.submodules.arrival = arrival = Counter(n)
        m.submodules.position = position = Counter(n)
        filling, testing = (Signal(ceil_log2(self._words), name=s) for s in ("filling", "testing"))
        write, (read,) = ram(m, "received", len(self.block), 1 << len(Cat(arrival.state, filling)))
        m.d.comb += [
            arrival.step.eq(self.arriving),
            write.en.eq(self.arriving),
            write.addr.eq(Cat(arrival.state, filling)),
            write.data.eq(self.block),
            position.step.eq(self.i_valid),
            read.addr.eq(Cat(position.state, testing)),
        ]
        with m.If(self.arriving & arrival.last):
            m.d.sync += filling.eq(filling + 1)
        with m.If(self.i_valid & self.i_last & final):
            m.d.sync += testing.eq(testing + 1)
        return read.data

    def _keep(
        self, m: Module, now: Candidates, wanted: Value, *, spare: Value, best: Value
    ) -> None:
        """Write the symbols that are `wanted` to the page `spare`, and give out the page `best`.

        Each word has its own bank of pages. `best` is read once the word is decided.
        """
        n = self._design.code.outer.n
        m.submodules.written = written = Counter(n)
        m.submodules.given = given = Counter(n)
        bank = Signal()
        address = Cat(written.state, spare, bank)
        write, (read,) = ram(m, "kept", len(now.symbol), 1 << len(address), doc="Candidates.")
        giving = Signal()
        m.d.comb += [
            written.step.eq(now.valid),
            write.en.eq(now.valid & wanted),
            write.addr.eq(address),
            write.data.eq(now.symbol),
            read.en.eq(self.o.ready | ~self.o.valid),
            read.addr.eq(Cat(given.state, best, ~bank)),
            given.step.eq(giving & read.en),
            given.restart.eq(given.at(self._length - 1)),
            self.o.payload.eq(read.data),
        ]
        m.d.sync += [
            bank.eq(bank ^ now.decided),
            giving.eq(now.decided | (giving & ~(read.en & given.restart))),
        ]
        with m.If(read.en):
            m.d.sync += [self.o.valid.eq(giving), self.o_last.eq(given.restart)]


class StatusChecker(CandidateChecker):
    """Encodes each candidate again, and keeps the first that lies near enough to the word.

    The outer decoder's success is not enough: a trial can end on the wrong codeword.
    """

    criterion = "few enough changed"

    @staticmethod
    def _counting_clocks(design: ConcatenatedDesign) -> int:
        return 4

    def elaborate(self, platform: object) -> Module:
        m, design = Module(), self._design
        encoded, stored, now = self._compare(m)
        received, marks = stored[: design.code.block_bits], stored[design.code.block_bits :]
        unlike = received ^ encoded

        def count(marked: Value, most: int, name: str) -> tuple[Value, Value]:
            """Count a word's set bits. Also returns whether a count of up to `most` overflowed."""
            ones = delay_by(m, weight(delay_by(m, marked, 1, f"{name}_bits")), 1, f"{name}_weight")
            sum_ = Signal(range(most + 1), name=name, reset_less=True)
            over = Signal(name=f"{name}_over", reset_less=True)
            more = wire_of(m, f"next_{name}", Mux(now.starts, 0, sum_) + ones)
            m.d.sync += [sum_.eq(more), over.eq((over & ~now.starts) | more[len(sum_) :].any())]
            return sum_, over

        errors, over = count(
            unlike & ~marks if design.erasures else unlike, design.correct, "wrong"
        )
        near = ~over & (errors <= design.correct)
        if design.erasures:
            erased, too_many = count(marks, 2 * design.correct, "erased")
            near = ~over & ~too_many & (errors.shift_left(1) + erased <= 2 * design.correct)
        near = wire_of(m, "near", near & ~now.outer_failed)

        found = Signal()
        changes = Signal.like(self.errors, reset_less=True)
        with m.If(now.ending):
            m.d.sync += found.eq((found | near) & ~now.decided)
            with m.If(~found):
                m.d.sync += changes.eq(errors)
        with m.If(now.decided):
            m.d.sync += self.failed.eq(~found & ~near)
            m.d.sync += self.errors.eq(Mux(found, changes, Mux(near, errors, 0)))
        # Candidates are written over each other until one is found.
        self._keep(m, now, ~found, spare=Cat(), best=Cat())
        return m
