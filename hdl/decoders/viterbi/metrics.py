"""The path metrics, and the choice of each state's survivor."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.target import Target
from majlogic.hdl.decoders.viterbi.costs import BranchCosts
from majlogic.hdl.decoders.viterbi.steps import weighed_values
from majlogic.hdl.signals import delay_by, taps, wire_of
from majlogic.hdl.storage import ram


class Metrics(wiring.Component):
    """Keeps a metric for each state, and chooses the survivors of each step.

    Ports:
        step, values, forced, is_odd, final: From the sequencer.
        writes: `decisions` holds the oldest bit of every survivor, or of one `pair` of states.
        decided: They are the last of their step, whose `final` is `was_final`.
    """

    def __init__(self, plan: ViterbiPlan, target: Target) -> None:
        self._plan, self._target, states = plan, target, plan.code.states
        self._labels = (plan.code.labels ^ plan.code.inverted).astype(int)
        super().__init__(
            {
                "step": In(1),
                "values": In(weighed_values(plan)),
                "forced": In(1),
                "is_odd": In(1),
                "final": In(1),
                "writes": Out(1),
                "decisions": Out(2 if plan.is_shared else states),
                "pair": Out(range(states // 2 if plan.is_shared else 1)),
                "decided": Out(1),
                "was_final": Out(1),
            }
        )


class Butterflies(Metrics):
    """Updates every state's metric on each clock, or half of them if the plan is folded.

    States 2j and 2j + 1 lead to j and to j + states / 2. Call their metrics a and b, where a wins
    ties, and let their branches to one of the new states cost p and q. Then

        min(a + p, b + q) = (a + p) + min(0, (b - a) + (q - p)).

    Both new states share the difference b - a, which is all that has to fit the metrics' width.
    The choice is the sign of a sum, and adding that sum or nothing takes one LUT for each bit. One
    new state starts from a and the other from b, by branches that cost nothing where there are
    such. Each b is stored inverted, so that every subtraction is a plain addition.
    """

    def elaborate(self, platform: object) -> Module:
        m, plan, states = Module(), self._plan, self._plan.code.states
        # A folded step takes the states without this bit first, and then those with it.
        fold = 1 << plan.folding_bit if plan.is_folded and plan.folding_bit else 0
        first = delay_by(m, self.step, 1, "step", reset=True)
        last = delay_by(m, first, 1, "second_half", reset=True) if fold else first
        turns_ties = delay_by(m, self.is_odd & ~self.forced, 1, "turns_ties")
        tie_rules = {0: turns_ties, states - 1: turns_ties}
        if fold:
            tie_rules = {0: turns_ties & first, states - 1 - fold // 2: turns_ties & last}
        costs = BranchCosts(m, self.values, self.forced, plan.surest)
        metrics = {s: self._register(f"metric_{s}") for s in range(states) if not s & fold}
        updated: dict[int, Value] = {}
        decisions: dict[int, Value] = {}
        # The label of a branch is that of the register: the new bit above the old state.
        labels, width = self._labels.reshape(2, states, -1), plan.metric_bits
        for pair in (state // 2 for state in metrics if state % 2 == 0):
            a, b = 2 * pair + pair % 2, 2 * pair + 1 - pair % 2
            x = min((0, 1), key=lambda bit: int(labels[bit, a].any()) + labels[1 - bit, b].any())
            gap = wire_of(m, f"gap_{pair}", (~(metrics[a] + metrics[b]))[:width])
            for bit, start, sign in ((x, a, 1), (1 - x, b, -1)):
                state = pair + bit * states // 2
                factors = labels[bit, b] - labels[bit, a]
                lead, b_wins = costs.compare(gap, factors, if_forced=a % 2, name=f"lead_{state}")
                base = costs.add(metrics[start], sign * labels[bit, start])[:width]
                metric = Mux(b_wins if start == a else ~b_wins, base + lead[:width], base)[:width]
                updated[state] = ~metric if _is_inverted(state) == (start == a) else metric
                if state in tie_rules:
                    b_wins |= tie_rules[state] & (lead == 0)
                decisions[state] = ~b_wins if a % 2 else b_wins

        if fold:
            updated = self._commute(m, updated, fold, first, last)
            ages = {s: taps(m, each, 2, f"decision_{s}") for s, each in decisions.items()}
            in_order = Cat(ages[s & ~(fold // 2)][2 if s in ages else 1] for s in range(states))
        else:
            in_order = delay_by(m, Cat(decisions[state] for state in range(states)), 1, "decisions")
        with m.If(first | last if fold else first):
            m.d.sync += [metrics[state].eq(metric) for state, metric in updated.items()]
        m.d.comb += [
            self.decisions.eq(in_order),
            self.decided.eq(delay_by(m, last, 1, "decided", reset=True)),
            self.writes.eq(self.decided),
            self.was_final.eq(delay_by(m, self.final, 2, "final")),
        ]
        return m

    def _register(self, name: str) -> Signal:
        return Signal(self._plan.metric_bits, name=name, reset_less=self._target.initial_values)

    def _commute(
        self, m: Module, updated: dict[int, Value], fold: int, first: Value, last: Value
    ) -> dict[int, Value]:
        """Return the metrics for the next half step, from the results of this one.

        The results of a half agree in the bit below the folding bit, but the next half needs ones
        that agree in the folding bit itself. A delay commutator, as in a pipelined FFT, swaps them.
        """
        following: dict[int, Value] = {}
        for state in (state for state in updated if not state & fold):
            low, high = wire_of(m, f"updated_{state}", updated[state]), updated[state | fold]
            held, passing = self._register(f"held_{state}"), self._register(f"passing_{state}")
            with m.If(first | last):
                m.d.sync += [held.eq(high), passing.eq(Mux(last, held, low))]
            other, metric = state | fold // 2, Mux(last, low, held)
            following[state] = passing
            following[other] = metric if _is_inverted(other) == _is_inverted(state) else ~metric
        return following


def _is_inverted(state: int) -> bool:
    """Whether a state's metric is stored inverted."""
    return state % 2 != state // 2 % 2


class SharedUnit(Metrics):
    """Updates one state's metric on each clock, with a single add-compare-select unit.

    The metrics of the even states lie in one memory and those of the odd ones in another, so that
    both predecessors of a state are read at once. Each memory has the old metrics and the new.
    """

    def elaborate(self, platform: object) -> Module:
        m, code, width = Module(), self._plan.code, self._plan.sum_bits
        state = Signal(code.memory)
        half = Signal()
        running = Signal()
        reads, ends = wire_of(m, "reads", self.step | running), state.all()
        m.d.sync += running.eq(reads & ~ends)
        with m.If(reads):
            m.d.sync += Cat(state, half).eq(Cat(state, half) + 1)
        written = delay_by(m, Cat(state, half), 2, "written")
        updates = delay_by(m, reads, 2, "updates", reset=True)
        m.d.comb += [
            self.writes.eq(updates & written[0]),
            self.pair.eq(written[1:-1]),
            self.decided.eq(delay_by(m, ends, 2, "decided", reset=True)),
            self.was_final.eq(delay_by(m, self.final, 2, "final")),
        ]

        # Without initial values, the memories are unknown until the first step has filled them.
        is_filled = Signal(init=self._target.initial_values)
        m.d.sync += is_filled.eq(is_filled | delay_by(m, ends, 1, "ended", reset=True))
        sums = []
        survivor = Signal(width)
        for oldest, name in enumerate(("even", "odd")):
            write, (read,) = ram(m, f"{name}_metrics", width, code.states, block=True)
            m.d.comb += [
                read.addr.eq(Cat(state[:-1], half)),
                write.addr.eq(Cat(written[1:-1], ~written[-1])),
                write.data.eq(survivor),
                write.en.eq(updates & (written[0] == oldest)),
            ]
            cost = Signal(width, name=f"{name}_cost", reset_less=True)
            m.d.sync += cost.eq(self._cost(Cat(oldest, state)))
            metric = read.data if self._target.initial_values else Mux(is_filled, read.data, 0)
            sums.append(delay_by(m, (metric + cost)[:width], 1, f"{name}_sum"))

        # The odd path's sum less the even one's, and less 1 if it wins a tie.
        even, odd = sums
        is_constant = state.all() | ~state.any()
        even_wins = delay_by(m, state[0] == (self.is_odd & is_constant), 2, "even_wins_tie")
        lead = wire_of(m, "lead", (Cat(1, odd) + Cat(even_wins, ~even))[1 : width + 1])
        odd_wins = wire_of(m, "odd_wins", lead[-1] & ~delay_by(m, self.forced, 2, "forced"))
        m.d.comb += [
            # A block RAM writes no fewer than two bits at a time.
            self.decisions.eq(Cat(delay_by(m, odd_wins, 1, "odd_won"), odd_wins)),
            survivor.eq(Mux(odd_wins, odd, even)),
        ]
        return m

    def _cost(self, register: Value) -> Value:
        """The sum of the values at which the register's branch sends a 1."""
        code = self._plan.code
        outputs = zip(code.generators, code.inverted, self.values, strict=True)
        return sum(
            Mux((register & generator).xor() ^ inverted, value, 0)
            for generator, inverted, value in outputs
        )
