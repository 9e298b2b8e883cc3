"""The locators of a word's erased positions."""

from functools import reduce
from operator import or_

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.hdl.decoders.algebraic.lanes import across_gap, gap_flag, split
from majlogic.hdl.decoders.algebraic.sums import ones, ones_latency
from majlogic.hdl.field import scale_by
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.storage import ram


def erasure_list(plan: AlgebraicPlan) -> wiring.Signature:
    """A word's erasures, as the solver takes them.

    Ports:
        count, too_many: How many there are, and whether the plan accepts no word with so many.
            Valid for one clock, with the first locator.
        pending, locator: Whether an erasure is left, and which.
        take: Go on to the next, which is there two clocks later.
    """
    return wiring.Signature(
        {
            "count": Out(range(plan.bound + 1)),
            "too_many": Out(1),
            "pending": Out(1),
            "locator": Out(plan.field.m),
            "take": In(1),
        }
    )


class Erasures(wiring.Component):
    """Lists the beats of one word that have erasures, and hands out those of the word before.

    Ports:
        valid, erased, last: The word's marks.
        o: The list, from `latency` clocks after the last of them.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        marks = {"valid": In(1), "erased": In(layout.lanes), "last": In(1)}
        super().__init__({**marks, "o": Out(erasure_list(layout.plan))})

    @staticmethod
    def latency(layout: Layout) -> int:
        return max(4, ones_latency(layout.lanes) + 2)

    def elaborate(self, platform: object) -> Module:
        m, layout, plan = Module(), self._layout, self._layout.plan
        self._count(m)
        lag = self.latency(layout) - 4
        valid = delay_by(m, self.valid, lag, "valid", reset=True)
        erased, last = delay_by(m, self.erased, lag, "erased"), delay_by(m, self.last, lag, "last")
        ending = wire_of(m, "ending", valid & last)

        entry = data.StructLayout({"marks": layout.lanes, "base": plan.field.m, "at_gap": 1})
        slot = ceil_log2(plan.bound)
        write, (read,) = ram(m, "list", entry.size, 2 << slot)
        page = Signal()
        base = Signal(plan.field.m, init=1)
        written = Signal(range(plan.bound + 1))
        at_gap = gap_flag(m, layout, valid)
        m.d.comb += [
            write.addr.eq(Cat(written[:slot], page)),
            write.data.eq(Cat(erased, base, at_gap)),
            write.en.eq(valid & erased.any()),
        ]
        following = across_gap(
            layout, at_gap, lambda gap: self._move_on(base, layout.stride(at_gap=gap))
        )
        with m.If(valid):
            m.d.sync += [
                base.eq(Mux(last, 1, following)),
                written.eq(Mux(last, 0, written + erased.any())),
            ]

        listed = Signal.like(written)
        fetched = Signal.like(written)
        opening = delay_by(m, ending, 1, "opening", reset=True)
        opened = delay_by(m, opening, 1, "opened", reset=True)
        more = delay_by(m, fetched != listed, 1, "more")
        head = Signal(entry, reset_less=True)
        first, others = _first_and_others(m, head.marks)
        m.d.comb += read.addr.eq(Cat(fetched[:slot], ~page))
        # The solver may still be taking from the old list while the new one is opened.
        with m.If(opened | (self.o.take & ~others.any() & ~opening)):
            m.d.sync += [head.eq(Mux(more, read.data, 0)), fetched.eq(fetched + more)]
        with m.Elif(self.o.take):
            m.d.sync += head.marks.eq(others)
        with m.If(ending):
            m.d.sync += [page.eq(~page), listed.eq(written + erased.any()), fetched.eq(0)]

        def locator(gap: bool) -> Value:
            lanes = zip(split(first, 1), layout.offsets(at_gap=gap), strict=True)
            return reduce(or_, (Mux(mark, self._move_on(head.base, by), 0) for mark, by in lanes))

        m.d.comb += [
            self.o.pending.eq(delay_by(m, head.marks.any(), 1, "pending")),
            self.o.locator.eq(delay_by(m, across_gap(layout, head.at_gap, locator), 1, "locator")),
        ]
        return m

    def _move_on(self, locator: Value, positions: int) -> Value:
        """The locator of the position that is sent so many positions later."""
        plan = self._layout.plan
        return scale_by(plan.field, locator, plan.field.alpha(-plan.step * positions))

    def _count(self, m: Module) -> None:
        layout, bound = self._layout, self._layout.plan.bound
        lag = self.latency(layout) - 2
        erased = delay_by(m, self.erased, lag - ones_latency(layout.lanes), "to_count")
        marked = ones(m, erased, "marked")
        valid = delay_by(m, self.valid, lag, "counting", reset=True)
        last = delay_by(m, self.last, lag, "counting_last")
        first = Signal(init=1)
        total = Signal(range(bound + layout.lanes + 1), reset_less=True)
        overflowed = Signal(reset_less=True)
        too_many = wire_of(m, "too_many", overflowed | (total > bound))
        with m.If(valid):
            m.d.sync += [
                first.eq(last),
                total.eq(Mux(first, 0, total) + marked),
                overflowed.eq(too_many & ~first),
            ]
        m.d.comb += [
            self.o.count.eq(delay_by(m, total, 1, "total")),
            self.o.too_many.eq(delay_by(m, too_many, 1, "too_many")),
        ]


def _first_and_others(m: Module, marks: Value) -> tuple[Value, Value]:
    """Split marks into the lowest one and all the others."""
    others = wire_of(m, "others", marks & Cat(marks[:lane].any() for lane in range(len(marks))))
    return wire_of(m, "lowest", marks & ~others), others
