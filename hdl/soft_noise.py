"""The test that keeps a soft decoder from accepting noise."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2, exact_log2

from majlogic.gen.soft.design import noise_test_of
from majlogic.gen.soft.noise import NoiseTest
from majlogic.hdl import soft
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.selection import less, sum_tree
from majlogic.hdl.signals import delay_by, gate_mux, wire_of

_TABLE_BITS = 4
"""A product of so few bits and a constant is a table, with one LUT for each bit."""


class NoiseGate(wiring.Component):
    """Rejects a result that contradicts so much of its word that the word could be noise.

    As a word arrives, its magnitudes alone give the largest metric that its result may have. That
    limit waits here until the decoder has found the result.

    Parameters:
        test: The rule.
        lanes: Soft values in a beat. Those that pad a word's last beat are not read.
        words: The most words whose limits wait at one time. `words_waiting` works it out.

    Ports:
        i_valid, i_values, i_last: A beat that the decoder takes, the last value sent lowest.
        judge: Judge the oldest word, at least `latency` clocks after its last beat.
        metric: With `judge`, the sum of the magnitudes that the result contradicts.
        changes: With `judge`, the hard decisions that it changes, if the test asks for them.
        rejected: The verdict, from the clock after `judge` until the next one.
    """

    def __init__(self, test: NoiseTest, *, lanes: int, words: int = 1) -> None:
        self._test, self._lanes, self._words = test, lanes, words
        super().__init__(
            {
                "i_valid": In(1),
                "i_values": In(lanes * test.alphabet.bits),
                "i_last": In(1),
                "judge": In(1),
                "metric": In(range(test.n * test.alphabet.surest + 1)),
                "changes": In(range(test.n + 1)),
                "rejected": Out(1),
            }
        )

    @staticmethod
    def latency(lanes: int) -> int:
        return ceil_log2(lanes) + 6

    @classmethod
    def words_waiting(cls, *, lanes: int, wait: int, period: int) -> int:
        """For words `period` or more clocks apart, judged at most `wait` after their last beats."""
        return (wait - cls.latency(lanes)) // period + 1

    def elaborate(self, platform: object) -> Module:
        m, test = Module(), self._test
        levels = ceil_log2(self._lanes)
        # Without these registers, synthesis would share the decoder's own, and slow it down.
        beat, ending = delay_by(m, self.i_values, 1, "beat"), delay_by(m, self.i_last, 1, "ending")
        sizes, zeros, weak = self._intake(m, beat, ending)
        # The totals take each beat two clocks after its lanes have been added up.
        valid = delay_by(m, self.i_valid, levels + 4, "valid", reset=True)
        last = delay_by(m, ending, levels + 3, "last")
        totals = _Totals(m, valid, last)

        def beat_sum(name: str, terms: Sequence[Value]) -> Value:
            return sum_tree(m, terms, name, len(terms[0]) + levels)

        beat_zeros = beat_sum("zeros", zeros)
        zero_count = totals.add(
            "zeros", delay_by(m, beat_zeros, 2, "beat_zeros"), range(test.n + 1)
        )
        limits: dict[str, Value] = {}
        if test.ratio is not None:
            beat_size = beat_sum("sizes", sizes)
            beat_weak = beat_zeros if test.weak_below == 1 else beat_sum("weak", weak)
            limits["ratio"] = self._by_ratio(m, totals, beat_size, beat_weak)
        if test.distance is not None:
            limits["distance"] = self._by_distance(m, totals, beat_size, sizes, test.distance)
        whole = delay_by(m, valid & last, 1, "whole", reset=True)
        oldest = self._oldest(m, limits | {"blank": zero_count > test.n - test.k}, whole)

        def hold(name: str, flag: Value) -> Value:
            register = Signal(name=name, reset_less=True)
            with m.If(self.judge):
                m.d.sync += register.eq(flag)
            return register

        # A limit is the largest metric, below a bit that says that there is none.
        misses = [
            hold(f"none_by_{rule}", oldest[rule][-1])
            | hold(f"over_{rule}", self.metric > oldest[rule][:-1])
            for rule in limits
        ]
        if test.changes is not None:
            misses.append(hold("over_changes", self.changes > test.changes))
        m.d.comb += self.rejected.eq(hold("blank", oldest.blank) | Cat(misses or 0).all())
        return m

    def _intake(
        self, m: Module, beat: Value, last: Value
    ) -> tuple[list[Value], list[Value], list[Value]]:
        """Each lane's magnitude a clock later, whether that is zero, and whether it is weak."""
        test, sizes, zeros, weak = self._test, [], [], []
        for lane, value in enumerate(soft.lanes(beat, test.alphabet.bits)):
            sent = ~last if lane < -test.n % self._lanes else Const(1)
            size = soft.magnitude(value)
            is_weak = ~size[exact_log2(test.weak_below) :].any()
            sizes.append(delay_by(m, Mux(sent, size, 0), 1, f"size_{lane}"))
            zeros.append(delay_by(m, sent & ~value.any(), 1, f"is_zero_{lane}"))
            if test.weak_below > 1:
                weak.append(delay_by(m, sent & is_weak, 1, f"is_weak_{lane}"))
        return sizes, zeros, weak

    def _by_ratio(self, m: Module, totals: "_Totals", size: Value, weak: Value) -> Value:
        """The limit that a share of all magnitudes sets, less the cost of the weak values."""
        test = self._test
        per_metric, per_weak, per_size = test.weights
        earned = delay_by(m, _product(size, per_size), 1, "earned")
        spent = delay_by(m, weak, 1, "beat_weak").shift_left(exact_log2(per_weak))
        reach = range(-test.n * per_weak, test.n * test.alphabet.surest * per_size + 1)
        credit = totals.add("credit", delay_by(m, earned - spent, 1, "gain").as_signed(), reach)
        return Cat(credit[:-1][exact_log2(per_metric) :], credit[-1])

    def _by_distance(
        self, m: Module, totals: "_Totals", size: Value, sizes: list[Value], distance: int
    ) -> Value:
        """Forney's limit: twice the metric is less than the sum, less n - d times the largest."""
        test, surest = self._test, self._test.alphabet.surest
        total = totals.add("sum", delay_by(m, size, 2, "beat_size"), range(test.n * surest + 1))
        while len(sizes) > 1:
            pairs = [sizes[at : at + 2] for at in range(0, len(sizes), 2)]
            sizes = [
                delay_by(
                    m,
                    Mux(less(pair[0], pair[-1]), pair[-1], pair[0]),
                    1,
                    f"max_{i}_of_{len(pairs)}",
                )
                for i, pair in enumerate(pairs)
            ]
        needed = _product(totals.largest(delay_by(m, sizes[0], 2, "beat_max")), test.n - distance)
        # A sum plus a complement is the difference less 1, with a carry unless that is negative.
        slack = wire_of(m, "slack", total + ~Cat(needed, Const(0, len(total)))[: len(total)])
        digits = (distance * surest - 1).bit_length()
        return Cat(slack[:-1][1:digits], ~slack[-1])

    def _oldest(self, m: Module, limits: dict[str, Value], whole: Value) -> data.View:
        """Queue the limits of each word as it becomes `whole`, and return those to judge by."""
        layout = data.StructLayout({name: len(value) for name, value in limits.items()})
        queue = Signal(layout.size * self._words, name="limits", reset_less=True)
        with m.If(whole):
            m.d.sync += queue.eq(Cat(*limits.values(), queue))
        if self._words == 1:
            return layout(queue)
        oldest = Signal(ceil_log2(self._words), init=-1)
        m.d.sync += oldest.eq(oldest + whole - self.judge)
        entries = soft.lanes(queue, layout.size)
        chosen = entries[0]
        for place, entry in enumerate(entries[1:], 1):
            chosen = Mux(oldest == place, entry, chosen)
        return layout(wire_of(m, "limit", chosen))


def add_noise_gate(
    m: Module, core: DecoderCore, beat: Counter, *, wait: int | None = None
) -> NoiseGate | None:
    """Give a block decoder the gate that its design asks for, if any, and feed it the core's beats.

    `wait` is the most clocks from a word's last beat to its judgement. Leave it out if each word is
    judged before the limits of the next are known.
    """
    if not (test := noise_test_of(core.design)):
        return None
    lanes, words = core.takes.lanes, 1
    if wait is not None:
        words = NoiseGate.words_waiting(lanes=lanes, wait=wait, period=core.cycles_per_word)
    m.submodules.noise_gate = gate = NoiseGate(test, lanes=lanes, words=words)
    m.d.comb += [
        gate.i_valid.eq(beat.step),
        gate.i_values.eq(core.i.payload),
        gate.i_last.eq(beat.last),
    ]
    return gate


def with_verdict(gate: NoiseGate | None, failed: Value, errors: Value) -> tuple[Value, Value]:
    """The status, `failed` and `errors`, with the gate's verdict if there is one."""
    if gate is None:
        return failed, errors
    return failed | gate.rejected, Mux(gate.rejected, 0, errors)


class _Totals:
    """Registers that gather a word's beats. They hold the result on the clock after its last."""

    def __init__(self, m: Module, valid: Value, last: Value) -> None:
        self._m, self._valid = m, valid
        self._first = Signal(init=1, name="first")
        with m.If(valid):
            m.d.sync += self._first.eq(last)

    def add(self, name: str, term: Value, reach: range) -> Signal:
        total = Signal(reach, name=name, reset_less=True)
        with self._m.If(self._valid):
            self._m.d.sync += total.eq(Mux(self._first, term, total + term))
        return total

    def largest(self, term: Value) -> Signal:
        largest = Signal(len(term), name="largest", reset_less=True)
        with self._m.If(self._valid):
            self._m.d.sync += largest.eq(gate_mux(self._first | less(largest, term), term, largest))
        return largest


def _product(value: Value, factor: int) -> Value:
    if len(value) > _TABLE_BITS:
        return value * factor
    products = [each * factor for each in range(1 << len(value))]
    return Cat(
        value.matches(*(each for each, product in enumerate(products) if product >> bit & 1))
        for bit in range(products[-1].bit_length())
    )
