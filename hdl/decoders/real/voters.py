"""From the sums of one vote to a message sample."""

from collections.abc import Callable
from typing import Any

from amaranth import Array, Module, Mux, Signal, Value, signed
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.real.certificate import RealDesign
from majlogic.hdl.decoders.real.sorter import Sorter
from majlogic.hdl.signed import clamp


class Voter(wiring.Component):
    """Turns the check sums of each of a plan's votes, one vote at a time, into a message sample.

    Ports:
        turn: Which vote it is. Steady until `done`.
        sum, take, last: A check's sum, and whether it is the vote's last.
        done: High for one clock, `delay(checks)` clocks after the last sum.
        estimate, tied: The result; valid with `done`.
    """

    def __init__(self, design: RealDesign, *, width: int) -> None:
        self.design = design
        self.sizes = [len(vote.checks) for vote in design.plan.votes]
        super().__init__(
            {
                "turn": In(range(len(self.sizes) + 1)),
                "sum": In(signed(width)),
                "take": In(1),
                "last": In(1),
                "done": Out(1),
                "estimate": Out(signed(design.code.bits)),
                "tied": Out(1),
            }
        )

    @staticmethod
    def delay(checks: int) -> int:
        raise NotImplementedError

    def selector(self, m: Module) -> Callable[[Callable[[int], Value | int]], Value]:
        """A multiplexer: of a function, it gives the value for this vote's number of checks."""
        sizes = sorted(set(self.sizes))
        size = Signal(range(len(sizes) + 1))
        m.d.sync += size.eq(Array(map(sizes.index, self.sizes))[self.turn])
        return lambda choose: Array(map(choose, sizes))[size]


class Median(Voter):
    """Estimates a message sample as the median of its checks' sums.

    Clamping keeps the order, so it comes first; and only the lower half has to be kept.
    """

    @staticmethod
    def delay(checks: int) -> int:
        return 2

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        bits, by_size = self.design.code.bits, self.selector(m)
        m.submodules.sorter = sorter = Sorter(width=bits, depth=_middle(max(self.sizes)) + 1)
        inserting_last = Signal()
        m.d.sync += [
            sorter.value.eq(clamp(self.sum, bits)),
            sorter.insert.eq(self.take),
            inserting_last.eq(self.take & self.last),
            self.done.eq(inserting_last),
        ]
        m.d.comb += [
            sorter.clear.eq(self.done),
            self.estimate.eq(by_size(lambda checks: sorter.slots[_middle(checks)])),
        ]
        return m


class Plurality(Voter):
    """Estimates a message sample as the value that most of its checks' sums agree on.

    It sorts the sums whole, then reads them out from the top and measures their runs.
    """

    @staticmethod
    def delay(checks: int) -> int:
        return checks + 4

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        design, most, by_size = self.design, max(self.sizes), self.selector(m)
        m.submodules.sorter = sorter = Sorter(width=len(self.sum), depth=most)
        unread = Signal(range(most + 1))
        m.d.comb += [
            sorter.value.eq(self.sum),
            sorter.insert.eq(self.take),
            sorter.shift.eq(unread != 0),
            sorter.clear.eq(self.done),
        ]
        with m.If(self.take & self.last):
            m.d.sync += unread.eq(by_size(lambda checks: checks))
        with m.Elif(sorter.shift):
            m.d.sync += unread.eq(unread - 1)

        # Bit s of these belongs to the value in stage s: read, compared, put in its run, judged.
        held = Signal(4)
        upper = Signal(2)
        value = Signal.like(self.sum)
        previous = Signal.like(self.sum)
        m.d.sync += [
            held.eq(held << 1 | sorter.shift),
            upper.eq(upper << 1 | (unread > by_size(_middle))),
            value.eq(by_size(lambda checks: sorter.slots[checks - 1])),
            previous.eq(value),
        ]

        joins = Signal()
        m.d.sync += joins.eq(held[1] & self._agree(m, previous, value))

        length = Signal.like(unread)
        choice = Signal.like(self.estimate)
        m.d.sync += length.eq(Mux(joins, length + 1, 1))
        with m.If(~joins | upper[1]):
            m.d.sync += choice.eq(clamp(previous, design.code.bits))

        longest = Signal.like(unread)
        with m.If(~held[2]):
            m.d.sync += longest.eq(0)
        with m.Elif(length > longest):
            m.d.sync += [longest.eq(length), self.estimate.eq(choice), self.tied.eq(0)]
        with m.Elif(length == longest):
            m.d.sync += self.tied.eq(1)
        m.d.comb += self.done.eq(held[3] & ~held[2])
        return m

    def _agree(self, m: Module, larger: Value, smaller: Value) -> Value:
        certificate = self.design.plan.certificate
        if not certificate.noise:
            return larger == smaller
        thresholds = [certificate.thresholds[vote.row] for vote in self.design.plan.votes]
        threshold = Signal(range(max(thresholds) + 1))
        m.d.sync += threshold.eq(Array(thresholds)[self.turn])
        return larger - smaller <= threshold


def _middle(checks: int) -> int:
    return (checks - 1) // 2


VOTERS: dict[str, type[Voter]] = {"median": Median, "plurality": Plurality}
