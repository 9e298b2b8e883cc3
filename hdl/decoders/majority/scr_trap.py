"""The Type II ring whose votes give the sums of neighbouring errors, and the trap behind it."""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.decoders.majority.layout import Layout
from majlogic.hdl.cyclic.division import clear_lanes
from majlogic.hdl.cyclic.output import Output, later
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.decoders.majority.cyclic_decoder import CyclicDecoder
from majlogic.hdl.decoders.majority.status import Outcome
from majlogic.hdl.decoders.majority.trial import Trial
from majlogic.hdl.schematic import Block
from majlogic.hdl.signals import delay_by, wire_of


class TrapDecoder(CyclicDecoder):
    """A Type II decoder whose vote gives sums of neighbouring errors, which a trap separates."""

    _shortest_tail = 2

    def _waits_for_status(self) -> bool:
        return self.design.output == "codeword"

    def _deciding_blocks(self) -> list[Block]:
        return [*super()._deciding_blocks(), Block("Trap", "sums the votes", self._parts["trap"])]

    def _candidates(self, m: Module, sweep: Sweep) -> list[Trial]:
        """The running sum of the votes and its complement.

        One is the errors, and a count tells which.
        """
        layout, (steps,) = self._layout, self.trials
        carried = Signal(name="running_sum", reset_less=True)
        self._parts["trap"].append(carried)
        before = carried & ~sweep.first
        sums = Cat(Cat(before, steps.flips[lane:]).xor() for lane in range(layout.width))
        sums = wire_of(m, "running_sums", sums)
        m.d.sync += carried.eq(sums[0])
        # Either result has the word's syndrome less the errors', which in a perfect code is 0.
        return [
            Trial(steps.word, clear_lanes(f, layout.uncoded, sweep.last), Cat())
            for f in (sums, ~sums)
        ]

    def _streamed_output(
        self, m: Module, sweep: Sweep, trials: list[Trial], outcome: Outcome
    ) -> tuple[Output, Value]:
        beats = _message_beats(m, self._layout, sweep, self._trap(m, sweep))
        beats, status = later(m, beats, self._tail - 2), Cat(outcome.failed, outcome.errors)
        return beats, delay_by(m, status, self._tail - self._checker.latency, "status")

    def _trap(self, m: Module, sweep: Sweep) -> Value:
        """The beat with its errors removed, which is right from the first bit of the message on."""
        layout, (steps,) = self._layout, self.trials
        # The quiet steps in a row so far, in unary; the top bit is the lock, and stays.
        run = Signal(self.design.plan.lock, name="quiet_run", reset_less=True)
        error = Signal(name="trapped_error", reset_less=True)
        self._parts["trap"] += [run, error]
        state = wire_of(m, "trap", Mux(sweep.first, 0, Cat(run, error)))
        flips = []
        for lane in reversed(range(layout.width)):
            step, locked = steps.flips[lane], state[-2]
            after = Signal.like(state, name=f"trap_{lane}")
            quiet = Cat(1, state[:-2]) & ~step.replicate(len(run))
            m.d.comb += after.eq(Cat(quiet[:-1], quiet[-1] | locked, locked & (state[-1] ^ step)))
            flips.append(after[-1])
            state = after
        m.d.sync += Cat(run, error).eq(state)
        return wire_of(m, "corrected", steps.word ^ Cat(reversed(flips)))


def _message_beats(m: Module, layout: Layout, sweep: Sweep, beat: Value) -> Output:
    """Cut the message, which ends the word, into beats of its own with their valid and last.

    They come from registers, the last of them 2 clocks after the word's last beat.
    """
    width, k = layout.width, layout.code.k
    count = -(-k // width)
    # Two beats side by side hold each of the message's, in the same lanes every time.
    skipped = layout.code.n - k
    first, offset = skipped // width, skipped % width
    previous = delay_by(m, beat, 1, "corrected")
    wanted = sweep.running & ~sweep.before(first) & sweep.before(first + count)
    valid = delay_by(m, wanted, 1, "in_message", reset=True)
    last = delay_by(m, sweep.at(first + count - 1), 1, "message_end")
    data = clear_lanes(
        Cat(beat, previous)[width - offset : 2 * width - offset], count * width - k, last
    )
    wait = 1 + layout.beats - first - count
    return (
        delay_by(m, data, wait, "data"),
        delay_by(m, valid, wait, "valid", reset=True),
        delay_by(m, last, wait, "last"),
    )
