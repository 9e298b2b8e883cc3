"""Erasing blocks by their rank."""

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.concatenated.trials import Replay
from majlogic.hdl.selection import Sorter
from majlogic.hdl.signals import delay_by


class RankedTrials(Replay):
    """Replays a word once for each trial, and erases as many of its least reliable symbols.

    They are sorted as they arrive. A trial's threshold is the last symbol that it erases, as its
    reliability above its index, so that equal reliabilities part by their order.
    """

    def _is_erased(self, m: Module, reliability: Value, trial: Value, position: Counter) -> Value:
        counts, n = self._design.plan.erased, self._design.code.outer.n
        arriving = _index(m, self.i_valid, self.i_last, n, "arriving")
        m.submodules.sorter = sorter = Sorter(
            key=len(reliability), tag=len(arriving), depth=counts[-1]
        )
        m.d.comb += [
            sorter.i_valid.eq(self.i_valid),
            sorter.i_entry.eq(Cat(arriving, self.i_reliability)),
            sorter.i_last.eq(self.i_last),
        ]

        read, ends = (
            delay_by(m, position.step, 1, "read", reset=True),
            delay_by(m, position.last, 1, "ends"),
        )
        key = Cat(_index(m, read, ends, n, "replayed"), reliability)
        entries = [Cat(sorter.least[c - 1], 1) if c else Const(0, len(key) + 1) for c in counts]
        thresholds = Signal(len(Cat(entries)), reset_less=True)
        with m.If(delay_by(m, self.i_valid & self.i_last, 1, "sorted")):
            m.d.sync += thresholds.eq(Cat(entries))
        with m.Elif(read & ends):
            m.d.sync += thresholds.eq(thresholds[len(key) + 1 :])
        return thresholds[len(key)] & (key <= thresholds[: len(key)])


def _index(m: Module, valid: Value, last: Value, length: int, name: str) -> Signal:
    index = Signal(range(length), name=name)
    with m.If(valid):
        m.d.sync += index.eq(Mux(last, 0, index + 1))
    return index
