"""When the ring loads, turns and stops."""

from amaranth import Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.min_sum.plan import TESTING_CLOCKS, MinSumPlan
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by, wire_of


class Schedule(wiring.Component):
    """Turns the ring, a whole pass at a time, until its word is a codeword or the passes run out.

    Ports:
        taken: A beat is taken, which the ring loads on the next clock.
        arrived: A word's last beat is taken.
        damaged: High `TESTING_CLOCKS` later if the word's hard decisions are no codeword.
        odd: The ring has met a check that does not hold.
        busy: No beat may be taken.
        moving, turning: The ring's ports of these names.
        beginning: High on the first clock of a pass.
        stop: The ring holds the result on the next clock.
    """

    def __init__(self, plan: MinSumPlan) -> None:
        self._plan = plan
        inputs = ("taken", "arrived", "damaged", "odd")
        outputs = ("busy", "moving", "turning", "beginning", "stop")
        super().__init__(dict.fromkeys(inputs, In(1)) | dict.fromkeys(outputs, Out(1)))

    def elaborate(self, platform: object) -> Module:
        m, plan = Module(), self._plan
        m.submodules.turn = turn = Counter(plan.length, pauses=False)
        m.submodules.passes = passes = Counter(plan.passes)
        tested = delay_by(m, self.arrived, TESTING_CLOCKS, "arrived", reset=True)
        unsatisfied = Signal(reset_less=True)
        settled = turn.last & (~unsatisfied | passes.last)
        turns_on = wire_of(m, "turns_on", (tested & self.damaged) | (self.turning & ~settled))
        unwatched = turn.before(plan.watched.start + plan.delay) | turn.last
        m.d.comb += [
            self.stop.eq(settled | (tested & ~self.damaged)),
            self.beginning.eq(self.turning & turn.at(0)),
            turn.step.eq(self.turning),
            passes.step.eq(turn.last),
            passes.restart.eq(settled),
        ]
        m.d.sync += [
            self.busy.eq(self.arrived | (self.busy & ~self.stop)),
            self.turning.eq(turns_on),
            self.moving.eq(self.taken | turns_on),
            unsatisfied.eq(self.turning & ~unwatched & (unsatisfied | self.odd)),
        ]
        return m
