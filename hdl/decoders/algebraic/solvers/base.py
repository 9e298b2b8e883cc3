"""Berlekamp-Massey in the reformulated form of Sarwate and Shanbhag: what all foldings share.

Let P be the syndrome polynomial plus one high power of x. After j iterations, `current` holds
locator * P without its j lowest terms, and `earlier` the same for the last shorter locator. So
current[0] is the next discrepancy, and an iteration is the same for every coefficient:

    current[i] = current[i + 1] + discrepancy / earlier discrepancy * earlier[i]

In the end the high power has put the locator itself above the evaluator. Each erasure takes one of
the first iterations, with its locator as the discrepancy.

In a narrow-sense binary code every other discrepancy is zero, and a correction is always shifted
by an even power. So the odd terms of locator * syndromes, the locator's even terms and its odd
terms each follow the recurrence on their own, in half the iterations. They lie one above another.
No evaluator is wanted, so what would rise out of the first part is dropped: a mark, an extra bit
of `current`, travels with that part's last coefficient.
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from amaranth import Cat, Const, Module, Mux, Signal, Value, signed
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.algebraic.folding import Folding
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.erasures import erasure_list
from majlogic.hdl.decoders.algebraic.sums import add_in_gates
from majlogic.hdl.signals import delay_by, gate_mux
from majlogic.hdl.stall import Stall

F = TypeVar("F", bound=Folding)


def polynomials(plan: AlgebraicPlan) -> wiring.Signature:
    """The polynomials that the solver finds, which are valid for one clock.

    Ports:
        valid: High on that clock.
        locator: Zero at the inverse locator of each position that is wrong or erased.
        evaluator: The part of locator * syndromes from x^(n - k) up.
    """
    return wiring.Signature(
        {
            "valid": Out(1),
            "locator": Out(data.ArrayLayout(plan.field.m, plan.degree + 1)),
            "evaluator": Out(data.ArrayLayout(plan.field.m, plan.degree)),
        }
    )


def counts(plan: AlgebraicPlan) -> data.StructLayout:
    """The erasures and errors that a locator stands for.

    Only if `within_bound` is high are they accepted, and does all else mean anything.
    """
    return data.StructLayout(
        {
            "errors": range(plan.bound // 2 + 1),
            "erasures": range(plan.bound * plan.erasures + 1),
            "within_bound": 1,
        }
    )


class Decision(NamedTuple):
    """What an iteration does. The flags hold from the clock after one decision to the next."""

    discrepancy: Value
    grows: Value
    erasing: Value


class Solver(wiring.Component, Generic[F]):
    """Solves the key equation.

    Ports:
        start, syndromes: A word's syndromes, which are taken two clocks after `start`.
        erasures: The list of its erasures, from the clock after that.
        o: Valid `folding.clocks` after the syndromes, when the next may be taken.
        counts: Valid on the clock after `o`.
    """

    def __init__(self, folding: F, stall: Stall) -> None:
        self._folding, self._stall, plan = folding, stall, folding.plan
        self._field = plan.field
        self._starting, self._load = Signal(name="starting"), Signal(name="load")
        self._closing = Signal(name="closing")
        """This is high on the last clock of each iteration."""
        super().__init__(
            {
                "start": In(1),
                "syndromes": In(data.ArrayLayout(plan.field.m, len(plan.roots))),
                "erasures": In(erasure_list(plan)),
                "o": Out(polynomials(plan)),
                "counts": Out(counts(plan)),
            }
        )

    def _run(
        self, m: Module, turns: int, digit: Counter | None = None
    ) -> tuple[Counter, Value, Value]:
        """Run the iterations, each of so many turns. A turn is a clock, or a round of `digit`.

        Gives the counter of turns, a flag that is high throughout, and one for the last clock.
        """
        m.submodules.turn = turn = Counter(turns, pauses=digit is not None)
        m.submodules.iteration = iteration = Counter(self._folding.iterations)
        running = Signal()
        ending = Signal()
        nearly = turn.last & digit.at(digit.length - 2) if digit else turn.at(turns - 2)
        m.d.comb += [
            turn.step.eq(digit.last if digit else running),
            iteration.step.eq(self._closing),
        ]
        m.d.sync += [
            self._starting.eq(self.start),
            self._load.eq(self._starting),
            running.eq(self._load | (running & ~ending)),
            self._closing.eq(running & nearly),
            ending.eq(running & nearly & iteration.last),
        ]
        return turn, running, ending

    def _registers(self, name: str, *, marked: bool = False) -> list[Signal]:
        folding = self._folding
        width = self._field.m + (marked and folding.halved)
        places = range(folding.rows * folding.lanes)
        return [Signal(width, name=f"{name}_{i}", reset_less=True) for i in places]

    def _initial(self) -> tuple[list[Value], list[Value]]:
        """The values of `current` and `earlier` before the first iteration."""
        folding, syndromes = self._folding, list(self.syndromes)
        current: list[Value] = [Const(0)] * (folding.rows * folding.lanes)
        earlier = current.copy()
        earlier[folding.coefficients - 1] = Const(1)
        if folding.halved:
            count = folding.iterations
            current[: count + 1] = [*syndromes[:-2:2], Cat(syndromes[-2], 1), Const(1)]
            earlier[: count - 1] = syndromes[1:-1:2]
        else:
            current[folding.coefficients - 1] = Const(1)
            current[: len(syndromes)] = earlier[: len(syndromes)] = syndromes
        return current, earlier

    def _load_or(self, first: Value, following: Value, width: int) -> Value:
        """A coefficient's next value, which is `first` on a load."""
        # Synthesis would load a constant through the reset pins, which are slow to reach.
        choose = gate_mux if isinstance(first, Const) else Mux
        first, following = (Cat(each, Const(0, width))[:width] for each in (first, following))
        return choose(self._load, first, following)

    def _next_earlier(self, upper: Value, lower: Value, grows: Value) -> Value:
        """A coefficient of the next `earlier`, from current[i + 1] and earlier[i]."""
        kept = Mux(grows, upper[: self._field.m], lower)
        return Mux(upper[-1], 0, kept) if self._folding.halved else kept

    def _decide(self, m: Module, turn: Counter, discrepancy: Value) -> Decision:
        """Track the locator's length, from the discrepancy on each iteration's first turn."""
        folding, plan, listed = self._folding, self._folding.plan, self.erasures
        # The syndromes seen, less 2e + s; in a halved solver, half of that.
        slack = Signal(signed(folding.iterations.bit_length() + 1), reset_less=True)
        grows = Signal(reset_less=True)
        erasing = Signal(name="erasing", reset_less=True) if plan.erasures else Const(0)
        pending = listed.pending if plan.erasures else Const(0)
        fresh = delay_by(m, self._load, 1, "fresh")
        m.d.comb += listed.take.eq(turn.step & turn.at(0))
        counting = delay_by(m, listed.take & ~pending, 1, "counting")
        growing = discrepancy.any() & (fresh | ~slack[-1]) & ~pending
        m.d.sync += grows.eq(gate_mux(turn.at(0), growing, grows))
        if plan.erasures:
            m.d.sync += erasing.eq(gate_mux(turn.at(0), pending, erasing))
        following = slack ^ _slack_changes(
            slack, grows, halved=folding.halved
        ) & counting.replicate(len(slack))
        m.d.sync += slack.eq(Mux(fresh, 0, following))

        erased: Value = Const(0)
        if plan.erasures:
            erased = Signal(len(listed.count) + 1, reset_less=True)
            with m.If(fresh):
                m.d.sync += erased.eq(Cat(listed.count, listed.too_many))
        errors = add_in_gates(~slack.as_unsigned(), Const(folding.iterations + 1))
        least = folding.iterations - plan.bound // (1 + folding.halved)
        m.d.comb += [
            self.counts.errors.eq(errors if folding.halved else (errors - erased[:-1]) >> 1),
            self.counts.erasures.eq(erased),
            self.counts.within_bound.eq((slack >= least) & ~erased[-1]),
        ]
        return Decision(Mux(pending, listed.locator, discrepancy), grows, erasing)

    def _give(self, m: Module, current: Sequence[Value], *, overlaps: bool = False) -> None:
        """Split the final `current` into the locator and the evaluator.

        With `overlaps`, the locator's constant 1 was added to the evaluator's top coefficient.
        """
        degree, locator = self._folding.plan.degree, list(self.o.locator)
        ports, values = [*self.o.evaluator, *locator], list(current)
        if self._folding.halved:
            ports = [*locator[0::2], *locator[1::2]]
        elif overlaps:
            values[degree - 1 : degree] = [values[degree - 1] ^ 1, Const(1)]
        m.d.comb += [port.eq(value) for port, value in zip(ports, values, strict=False)]


def _slack_changes(slack: Value, grows: Value, *, halved: bool) -> Value:
    """The bits that flip as the slack rises by one, or is mirrored where the locator grows."""
    lower = [slack[:bit] for bit in range(len(slack))]
    return Cat(Mux(grows, each.any() if halved else 1, each.all()) for each in lower)
