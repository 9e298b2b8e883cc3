"""From beats of received values to steps of the trellis."""

from amaranth import Array, Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.schedule import Turn, turns
from majlogic.gen.interface import Interface
from majlogic.gen.target import Target
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.viterbi.steps import received_step
from majlogic.hdl.signals import wire_of
from majlogic.hdl.soft import lanes


class Depuncturer(wiring.Component):
    """Cuts beats into steps, and marks the outputs that the puncturing left out.

    The values shift into a window. Which of them make the next step follows a fixed cycle of turns,
    so a table drives the multiplexers. Unless `unused` says otherwise, values of a last beat that
    make no whole step are padding. A frame of bytes ends where its message is whole bytes, if it
    can.
    """

    def __init__(self, plan: ViterbiPlan, interface: Interface, target: Target) -> None:
        self._plan, self._target, takes = plan, target, interface.takes
        self._lanes = takes.lanes
        self._multiple = 8 if takes.lanes == 8 and not plan.code.data_bits else 1
        self._is_ragged = interface.ragged and takes.lanes > 1 and self._multiple == 1
        super().__init__(
            {
                "i": In(stream.Signature(takes.width)),
                "last": In(1),
                "unused": In(range(takes.lanes)),
                "o": Out(stream.Signature(received_step(plan))),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, code, step = Module(), self._plan.code, self.o.payload
        if self._lanes == code.outputs and not code.is_punctured:
            m.d.comb += [
                self.o.valid.eq(self.i.valid),
                self.i.ready.eq(self.o.ready),
                step.values.eq(Cat(lanes(self.i.payload, self._plan.soft or 1)[::-1])),
                step.sent.eq(-1),
                step.cut.eq(self._is_ragged and self.unused.any()),
            ]
            ends: Value = self.last
        else:
            ends = self._take_turns(m)
        if code.data_bits:
            m.submodules.steps = steps = Counter(code.k + code.tail_bits)
            m.d.comb += steps.step.eq(self.o.valid & self.o.ready)
            ends = steps.last & self.o.valid
        m.d.comb += step.last.eq(ends)
        return m

    def _take_turns(self, m: Module) -> Value:
        """Returns whether this turn ends a frame of any length."""
        bits, step = self._plan.soft or 1, self.o.payload
        cycle = turns(self._plan.code, self._lanes, self._multiple)
        ages = [
            sorted({age for age in column if age is not None}) or [0]
            for column in zip(*(turn.ages for turn in cycle), strict=True)
        ]
        oldest = max(each[-1] for each in ages)
        window = Signal((oldest + 1) * bits, reset_less=self._target.initial_values)
        loaded = Signal()
        done = Signal(name="turn_done")
        was_last = Signal()
        unused = Signal.like(self.unused, name="was_unused")
        now = self._table(m, cycle, ages, done)

        ends, cut, starved = was_last & now.stops, ~now.emits, Const(0)
        if self._is_ragged:
            # Values that are left over start a step that never ends, which takes one more turn.
            overrun = Signal()
            starved = wire_of(m, "starved", was_last & now.takes & (now.left > unused) & ~overrun)
            ends, cut = overrun | (was_last & (now.left <= unused)), overrun | (now.left < unused)
            with m.If(done):
                m.d.sync += overrun.eq(starved)
        emits = now.emits if self._plan.code.data_bits else now.emits | ends
        m.d.comb += [
            self.o.valid.eq(loaded & emits),
            done.eq(loaded & (self.o.ready | ~emits)),
            self.i.ready.eq(~loaded | (done & (step.last | (now.takes & ~starved)))),
            step.sent.eq(now.sent),
            step.cut.eq(cut),
        ]
        for output, choices in enumerate(ages):
            values = Array(window.word_select(age, bits) for age in choices)
            m.d.comb += step.values[output].eq(values[now[f"choice_{output}"]])
        with m.If(self.i.ready):
            m.d.sync += [loaded.eq(self.i.valid), was_last.eq(self.last), unused.eq(self.unused)]
            with m.If(self.i.valid):
                m.d.sync += window.eq(Cat(self.i.payload, window))
        return ends

    def _table(self, m: Module, cycle: list[Turn], ages: list[list[int]], done: Value) -> data.View:
        """A register with the row of the present turn. It moves on when that is `done`."""
        code = self._plan.code
        fields = {"emits": 1, "takes": 1, "stops": 1, "sent": code.outputs}
        layout = data.StructLayout(
            fields
            | {"left": range(self._lanes + code.outputs) if self._is_ragged else 0}
            | {f"choice_{output}": range(len(each)) for output, each in enumerate(ages)}
        )

        def row(turn: Turn) -> dict[str, int]:
            fills_bytes = self._multiple > 1 and (turn.step + 1 - code.tail_bits) % 8 == 0
            return {
                "emits": turn.left >= 0,
                "takes": turn.then_takes,
                "stops": turn.then_takes or fills_bytes,
                "sent": sum(1 << at for at, age in enumerate(turn.ages) if age is not None),
                "left": turn.left if self._is_ragged else 0,
            } | {
                f"choice_{output}": ages[output].index(age)
                for output, age in enumerate(turn.ages)
                if age is not None
            }

        now = Signal(layout, init=row(cycle[0]), name="row")
        turn = Signal(range(len(cycle)))
        following = Signal(layout, name="next_row")
        with m.Switch(turn):
            for index, each in enumerate(cycle[1:]):
                with m.Case(index):
                    m.d.comb += following.eq(layout.const(row(each)))
        with m.If(done):
            restarts = self.o.payload.last | (turn == len(cycle) - 1)
            m.d.sync += turn.eq(Mux(restarts, 0, turn + 1))
            m.d.sync += now.eq(Mux(restarts, layout.const(row(cycle[0])), following))
        return now
