"""The survivors' memory, and tracing back through it."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.schedule import BANKS
from majlogic.gen.target import Target
from majlogic.hdl.decoders.viterbi.steps import BlockCounter
from majlogic.hdl.signals import delayed, named

_DECISION_BANKS = 4
"""Two blocks are traced while a third is written, and a fourth may begin before that is over."""


class Traceback(wiring.Component):
    """Decodes each block by tracing back from state 0, through the next block and then through it.

    It does not wait for the block after a frame's last: the state then stays at 0 meanwhile.
    Beside a step on each clock, it goes back two steps on each, with a memory for the even steps
    and one for the odd. Beside a shared unit it goes back one step on every other clock.

    The last decisions that a trace reads are bits of the block before, and so are not needed. They
    are replaced by zeros, which leaves state 0 for the next trace.

    Ports:
        writes, decisions, pair, decided, was_final: From the metrics.
        gives: `bits` holds decoded bits, the earliest lowest, which belong at `address`.
        finished: The bank of the first block that is not yet decoded.
    """

    def __init__(self, plan: ViterbiPlan, target: Target) -> None:
        self._plan, self._stride, states = plan, 1 if plan.is_shared else 2, plan.code.states
        self._words = plan.traceback // self._stride
        # The clocks from a word's address to its use.
        pairs = -(-plan.code.memory // 2)
        self._lag = 1 if plan.is_shared else max(pairs - target.ice40_workarounds, 1)
        super().__init__(
            {
                "writes": In(1),
                "decisions": In(2 if plan.is_shared else states),
                "pair": In(range(states // 2 if plan.is_shared else 1)),
                "decided": In(1),
                "was_final": In(1),
                "gives": Out(1),
                "bits": Out(self._stride),
                "address": Out(range(BANKS << (self._words - 1).bit_length())),
                "finished": Out(range(BANKS)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, plan, stride = Module(), self._plan, self._stride
        memory = plan.code.memory
        place = BlockCounter(
            m, "written", self.decided, length=plan.traceback, banks=_DECISION_BANKS
        )
        tick = Const(1) if stride == 2 else Signal(name="tick")
        if stride == 1:
            m.d.sync += tick.eq(~tick)

        # The blocks that are written and not yet being traced, and whether the newest ends a frame.
        waiting, is_final, arrives = Signal(2), Signal(), self.decided & place.last
        word, bank = Signal(range(self._words), init=self._words - 1), Signal(2, init=1)
        running, decoding, blind, turns = Signal(), Signal(), Signal(), Signal()
        is_free = ~running | (decoding & turns)
        starts = named(m, "starts", tick & is_free & (waiting[1] | (waiting[0] & is_final)))
        m.d.sync += waiting.eq(waiting + arrives - starts)
        with m.If(arrives):
            m.d.sync += is_final.eq(self.was_final)
        with m.If(tick & is_free):
            m.d.sync += [running.eq(starts), blind.eq(~waiting[1])]
        with m.If(tick & running):
            m.d.sync += [word.eq(word - 1), turns.eq(word == 1)]
            with m.If(turns):
                m.d.sync += [word.eq(self._words - 1), decoding.eq(~decoding)]
                m.d.sync += bank.eq(Mux(decoding, bank + 2, bank - 1))

        state, earlier = Signal(memory), Const(0, 0)
        for lane in reversed(range(stride)):
            found = self._recall(m, lane, place, Cat(word, bank), state, earlier)
            is_needed = Mux(decoding, word >= -((lane - memory) // stride), running & ~blind)
            keeps = delayed(m, is_needed, self._lag, f"keeps_{lane}", reset=True)
            earlier = Cat(named(m, f"decision_{lane}", found & keeps), earlier)
        with m.If(tick):
            m.d.sync += state.eq(Cat(earlier, state))

        self._give(m, tick, delayed(m, decoding, self._lag, "decoding", reset=True))
        m.d.comb += self.bits.eq(state[-stride:])
        return m

    def _recall(
        self, m: Module, lane: int, place: BlockCounter, row: Value, state: Value, earlier: Value
    ) -> Value:
        """Store one lane's decisions, and find that of the state which `earlier` ones lead to.

        The state moves up two places on each clock, so its high bits were its lowest some clocks
        ago. Those choose first, with a register after each pair. On an iCE40, whose RAM can be read
        in narrower words than are written, the first pair is a part of the address.
        """

        def known(lead: int) -> Value:
            return state[: max(min(2, len(state) - len(earlier) - 2 * lead), 0)]

        column = state[1:] if self._plan.is_shared else known(self._lag)
        parts = 1 if self._plan.is_shared else 1 << len(column)
        width = len(self.decisions) // parts
        decisions = Memory(
            shape=width, depth=1 << len(row) + len(column), init=[], attrs={"no_rw_check": 1}
        )
        decisions.__doc__ = "The oldest bit of each state's survivor, for the steps of four blocks."
        m.submodules[f"decisions_{lane}"] = decisions
        for part in range(parts):
            write = decisions.write_port()
            first = self.pair if parts == 1 else Const(part, len(column))
            m.d.comb += [
                write.en.eq(self.writes & (place.index[: self._stride - 1] == lane)),
                write.addr.eq(Cat(first, place.index[self._stride - 1 :], place.bank)),
                write.data.eq(self.decisions.word_select(part, width)),
            ]
        read = decisions.read_port()
        m.d.comb += read.addr.eq(Cat(column, row))
        choices = read.data
        if self._plan.is_shared:
            return choices.bit_select(state[0], 1)
        for lead in reversed(range(self._lag)):
            choices = choices.word_select(known(lead), len(choices) >> len(known(lead)))
            if lead:
                choices = delayed(m, choices, 1, f"choices_{lane}_{lead}")
        return choices.bit_select(earlier, 1) if len(earlier) else choices

    def _give(self, m: Module, tick: Value, decoding: Value) -> None:
        word = Signal(range(self._words), init=self._words - 1, name="given_word")
        is_first = Signal(name="gives_first_word")
        m.d.comb += [self.gives.eq(tick & decoding), self.address.eq(Cat(word, self.finished))]
        with m.If(self.gives):
            m.d.sync += [
                word.eq(Mux(is_first, self._words - 1, word - 1)),
                is_first.eq(word == 1),
                self.finished.eq(self.finished + is_first),
            ]
