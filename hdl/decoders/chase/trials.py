"""Flipping each subset of the weakest positions in turn."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.chase.plan import ChasePlan
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import cat_all, delay_by, wire_of

_GROUP = 16
"""Bits whose parity is taken in one clock."""


class TrialWords(wiring.Component):
    """Gives a word's trials, one in every `pace` clocks. A Gray code steps from one to the next.

    `numbers` has the place of each position, as the sorter names it, from position 0.

    Ports:
        start, places: The weakest positions, the weakest first.
        word: The hard decisions, held from the clock after `start` until the last trial is given.
        o_valid, o_word: The trials, the first `LATENCY` clocks after `start`.
    """

    LATENCY = 5

    def __init__(self, plan: ChasePlan, *, numbers: Sequence[int], width: int, pace: int) -> None:
        self._plan, self._numbers, self._pace = plan, numbers, pace
        n = len(numbers)
        inputs = {"start": In(1), "places": In(width).array(plan.weakest)}
        outputs = {"o_valid": Out(1), "o_word": Out(n)}
        super().__init__(inputs | {"word": In(n)} | outputs)

    def elaborate(self, platform: object) -> Module:
        m, plan = Module(), self._plan
        places = [
            Signal.like(p, name=f"weak_{i}", reset_less=True) for i, p in enumerate(self.places)
        ]
        with m.If(self.start):
            m.d.sync += Cat(places).eq(Cat(self.places))

        m.submodules.pace = pace = Counter(self._pace, pauses=False)
        running = Signal()
        trial = Signal(range(plan.trials))
        tick = wire_of(m, "tick", running & pace.at(0))
        m.d.comb += pace.step.eq(running)
        m.d.sync += running.eq(self.start | (running & ~(pace.last & trial.all())))
        with m.If(running & pace.last):
            m.d.sync += trial.eq(trial + 1)

        flips = 0
        if plan.groups:
            changed = reduce(or_, self._changes(m, places, trial, tick))
            fresh = delay_by(m, ~trial.any(), 2, "fresh")
            pattern = Signal(len(self.word), reset_less=True)
            m.d.sync += pattern.eq((pattern ^ changed) & ~fresh.replicate(len(pattern)))
            flips ^= pattern
        if plan.by_parity:
            wanted = plan.hard.t + plan.hard.code.mask.bit_count() & 1
            groups = (self.word[at : at + _GROUP].xor() for at in range(0, len(self.word), _GROUP))
            parts = delay_by(m, Cat(trial[:1], *groups), 1, "parities")
            unlike = delay_by(m, parts.xor() ^ wanted, 1, "unlike")
            flips ^= self._one_hot(m, places[0], unlike, "weakest")
        m.d.comb += [
            self.o_word.eq(delay_by(m, self.word ^ flips, 1, "trial")),
            self.o_valid.eq(delay_by(m, tick, self.LATENCY - 1, "valid", reset=True)),
        ]
        return m

    def _changes(
        self, m: Module, places: list[Signal], trial: Value, tick: Value
    ) -> Iterator[Value]:
        """Two clocks after a `tick`, the first, second and third position of the changing group."""
        groups = self._plan.groups
        # On the way to a trial, a Gray code changes the bit of its number's lowest 1.
        turns = [trial[at] & ~trial[:at].any() for at in range(len(groups))]
        for nth, name in enumerate(["change", "second", "third"][: len(groups[-1])]):
            having = [at for at, group in enumerate(groups) if len(group) > nth]
            changing = (Mux(turns[at], places[groups[at][nth]], 0) for at in having)
            place = delay_by(m, reduce(or_, changing), 1, f"{name}_place")
            enable = tick & ~trial[: having[0]].any() if having[0] else tick
            yield self._one_hot(m, place, delay_by(m, enable, 1, f"{name}_due"), name)

    def _one_hot(self, m: Module, place: Value, enable: Value, name: str) -> Value:
        """Decode a place to one bit in a clock, as the crossing of a row and a column."""
        half = len(place) // 2
        rows, columns = zip(*(divmod(number, 1 << half) for number in self._numbers), strict=True)
        row = {r: delay_by(m, place[half:] == r, 1, f"{name}_row_{r}") for r in sorted(set(rows))}
        column = {
            c: delay_by(m, enable & (place[:half] == c), 1, f"{name}_column_{c}")
            for c in sorted(set(columns))
        }
        return cat_all(row[r] & column[c] for r, c in zip(rows, columns, strict=True))
