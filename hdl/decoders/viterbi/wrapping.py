"""Extending a tail-biting frame round its ends."""

from amaranth import Module, Mux
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.hdl.convolutional_replay import Replay
from majlogic.hdl.decoders.viterbi.steps import WRAP_MARKS, received_step


class WrapAround(wiring.Component):
    """Gives a tail-biting frame with its end before it and its start after it.

    Erasures come first, after which every state is as likely as any other.
    """

    def __init__(self, plan: ViterbiPlan) -> None:
        self._plan, steps = plan, stream.Signature(received_step(plan))
        super().__init__({"i": In(steps), "o": Out(steps)})

    def elaborate(self, platform: object) -> Module:
        m, code = Module(), self._plan.code
        memory, lead = code.memory, code.memory + self._plan.wrap
        count, end = lead + code.k + self._plan.wrap, lead + code.k + memory
        marks = {
            "erased": range(memory),
            "emits": range(lead + memory, end),
            "closes": range(end - 1, end),
            "repeats": range(end - memory, end),
            "last": range(count - 1, count),
        }
        taken, given = self.i.payload, self.o.payload
        sent = code.outputs if code.is_punctured else 0
        entry = data.StructLayout({"values": taken.values.shape(), "sent": sent})
        m.submodules.replay = replay = Replay(
            entry, length=code.k, start=-lead, count=count, marks=marks
        )
        stored = replay.o.payload
        m.d.comb += [
            replay.i.valid.eq(self.i.valid),
            replay.i.payload.values.eq(taken.values),
            replay.i.payload.sent.eq(taken.sent),
            self.i.ready.eq(replay.i.ready),
            self.o.valid.eq(replay.o.valid),
            replay.o.ready.eq(self.o.ready),
            given.values.eq(stored.entry.values),
            given.sent.eq(Mux(stored.erased, 0, stored.entry.sent if sent else -1)),
            *(given[name].eq(stored[name]) for name in (*WRAP_MARKS, "last")),
        ]
        return m
