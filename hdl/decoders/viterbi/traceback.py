"""The survivors' memory, and tracing back through it."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.decoders.viterbi.schedule import BANKS
from majlogic.hdl.decoders.viterbi.steps import BlockCounter
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.storage import ram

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

    def __init__(self, plan: ViterbiPlan) -> None:
        self._plan, self._stride, states = plan, 1 if plan.is_shared else 2, plan.code.states
        self._words = plan.traceback // self._stride
        # The clocks from a word's address to its use.
        self._lag = 1 if plan.is_shared else -(-plan.code.memory // 2)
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
        waiting = Signal(2)
        is_final = Signal()
        arrives = self.decided & place.last
        word = Signal(range(self._words), init=self._words - 1)
        bank = Signal(2, init=1)
        running = Signal()
        decoding = Signal()
        blind = Signal()
        turns = Signal()
        is_free = ~running | (decoding & turns)
        starts = wire_of(m, "starts", tick & is_free & (waiting[1] | (waiting[0] & is_final)))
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

        state = Signal(memory)
        earlier = Const(0, 0)
        for lane in reversed(range(stride)):
            found = self._recall(m, lane, place, Cat(word, bank), state, earlier)
            is_needed = Mux(decoding, word >= -((lane - memory) // stride), running & ~blind)
            keeps = delay_by(m, is_needed, self._lag, f"keeps_{lane}", reset=True)
            earlier = Cat(wire_of(m, f"decision_{lane}", found & keeps), earlier)
        with m.If(tick):
            m.d.sync += state.eq(Cat(earlier, state))

        self._give(m, tick, delay_by(m, decoding, self._lag, "decoding", reset=True))
        m.d.comb += self.bits.eq(state[-stride:])
        return m

    def _recall(
        self, m: Module, lane: int, place: BlockCounter, row: Value, state: Value, earlier: Value
    ) -> Value:
        """Store one lane's decisions, and find that of the state which `earlier` ones lead to.

        The state moves up two places on each clock, so its high bits were its lowest some clocks
        ago. Those choose first, with a register after each pair.
        """
        write, (read,) = ram(
            m,
            f"decisions_{lane}",
            len(self.decisions),
            1 << len(row) + len(self.pair),
            doc="The oldest bit of each state's survivor, for the steps of four blocks.",
        )
        m.d.comb += [
            write.en.eq(self.writes & (place.index[: self._stride - 1] == lane)),
            write.addr.eq(Cat(self.pair, place.index[self._stride - 1 :], place.bank)),
            write.data.eq(self.decisions),
            read.addr.eq(Cat(state[1 : 1 + len(self.pair)], row)),
        ]
        if self._plan.is_shared:
            return _choose(read.data, state[0])
        choices = read.data
        for lead in reversed(range(self._lag)):
            choices = _choose(choices, state[: min(2, len(state) - len(earlier) - 2 * lead)])
            if lead:
                choices = delay_by(m, choices, 1, f"choices_{lane}_{lead}")
        return _choose(choices, earlier)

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


def _choose(choices: Value, select: Value) -> Value:
    """One of the equal parts of `choices`, by up to two bits. One of four takes two LUTs a bit."""
    size = len(choices) >> len(select)
    if len(select) < 2:
        return choices.word_select(select, size) if len(select) else choices
    low, high = select
    first = Mux(high, low.replicate(size), choices[: 2 * size].word_select(low, size))
    return Mux(high, first & choices[3 * size :] | ~first & choices[2 * size : 3 * size], first)
