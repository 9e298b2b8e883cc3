"""The Type II ring with a sweep for each threshold, before the one that sends the word."""

from itertools import pairwise
from typing import NamedTuple

from amaranth import Cat, Const, Mux, Signal, Value

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.logic.counting import Weighted, at_least, count_ones
from majlogic.gen.logic.network import ZERO, Bit, Network
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.cyclic.buffer import looped_buffer
from majlogic.hdl.cyclic.division import clear_lanes, lanes_at
from majlogic.hdl.decoders.majority.cyclic_decoder import CyclicDecoder
from majlogic.hdl.decoders.majority.meggitt import Meggitt
from majlogic.hdl.decoders.majority.trial import Probe, Trial
from majlogic.hdl.signals import stage, wire_of


class Ballot(NamedTuple):
    """The inputs of the vote on one lane."""

    unsettled: list[tuple[int, Bit]]
    """The positions and the sum of each check that an earlier flip may still change."""
    settled: list[Weighted]
    threshold: int
    any_settled: Bit = ZERO
    """Whether any of the other checks is true."""

    def counted(self, net: Network, pending: range, n: int) -> "Ballot":
        """The ballot with the checks that no pending flip can change reduced to a few counts."""
        changing = sum(1 << position for position in {position % n for position in pending})
        unsettled = [(mask, total) for mask, total in self.unsettled if mask & changing]
        others = [total for mask, total in self.unsettled if not mask & changing]
        votes = [*others, *(bit for bit, weight in self.settled for _ in range(weight))]
        count = count_ones(net, votes, len(votes))
        needs = range(self.threshold - len(unsettled), self.threshold + 1)
        steps = [(at_least(net, count.weighted(), need), 1) for need in needs]
        return Ballot(unsettled, steps, len(steps), net.any(others))

    @property
    def bits(self) -> list[Bit]:
        sums, votes = (bit for _, bit in self.unsettled), (bit for bit, _ in self.settled)
        return [*sums, *votes, self.any_settled]

    def of(self, new: dict[Bit, Bit]) -> "Ballot":
        """The same ballot with each bit replaced by its counterpart in `new`."""
        unsettled = [(mask, new[bit]) for mask, bit in self.unsettled]
        settled = [(new[bit], weight) for bit, weight in self.settled]
        return Ballot(unsettled, settled, self.threshold, new[self.any_settled])


class Passes(Meggitt):
    """Corrects the ring in place, and keeps the received word in a buffer to count the changes.

    With a pipeline, the checks of a beat are summed so many clocks ahead, and the flips that are
    made meanwhile are added to the few checks that hold them. So neither the pipeline nor the width
    changes a result.
    """

    @staticmethod
    def _middle_sweeps(layout: Layout, pipeline: int) -> tuple[int, int]:
        return len(layout.plan.passes), layout.beats + pipeline

    def trial(self, name: str, beat: Value) -> Trial:
        m, layout, counter = self._m, self._layout, self.arriving
        place, width = layout.first_place, layout.width
        ring, following = self._register(name, beat)
        word = looped_buffer(m, layout.target, f"{name}buffer", beat, self.ready, self.sweep)
        voting = wire_of(m, f"{name}voting", self._filled() & ~self.ready & ~self.sweep.running)
        fed_back = self._passes(name, ring, voting)
        flips = clear_lanes(word ^ lanes_at(ring, place, width), layout.uncoded, self.sweep.last)
        place += self._pipeline * width
        # A pass need not be a whole turn, so the next starts by turning back.
        turned = wire_of(m, f"{name}turned", following ^ self._correction(fed_back, place))
        turned_back = turned.rotate_right(counter.length * width)
        with m.If(counter.step):
            m.d.sync += ring.eq(Mux(counter.last & ~self.ready, turned_back, turned))

        word = wire_of(m, f"{name}word", word)
        self.parts["buffer"].append(word)
        clocks = range(1, 1 + len(layout.plan.passes) * counter.length)
        probe = Probe(ring, layout.flips(place)[-1], clocks, voting)
        return Trial(word, flips, probes=[probe], decisions=fed_back)

    def _filled(self) -> Value:
        """Whether the end of the pipeline holds a beat of this pass."""
        if not self._pipeline:
            return Const(1)
        filled = Signal(self._pipeline, name="filled", reset_less=True)
        self._m.d.sync += filled.eq(Mux(self.ready | self.arriving.last, 0, Cat(1, filled)))
        return filled[-1]

    def _passes(self, name: str, ring: Value, voting: Value) -> Value:
        """The flips of a pass. Each lane sees those that were made before it."""
        m, layout, circuit = self._m, self._layout, Circuit(self._layout.target)
        n, width = layout.period, layout.width
        feedback = Signal(width, name=f"{name}feedback")
        recent = Signal(self._pipeline * width, name=f"{name}recent_flips", reset_less=True)
        m.d.sync += recent.eq(Cat(feedback, recent))
        ballots = self._ballots(name, ring, circuit)
        active, last = circuit.take(Cat(voting, self.arriving.last))
        flips = [*[ZERO] * width, *circuit.take(recent)]
        checks = []
        for lane, ballot in ballots.items():
            sums = [
                circuit.xor([total, *(f for age, f in enumerate(flips) if mask >> age % n & 1)])
                for mask, total in ballot.unsettled
            ]
            votes = [*((bit, 1) for bit in sums), *ballot.settled]
            vote = circuit.all([at_least(circuit, votes, ballot.threshold), active])
            flips[lane] = circuit.unless(vote, last if lane < layout.uncoded else ZERO)
            checks += [*sums, ballot.any_settled]
        outputs = circuit.build(m, [*flips[:width], circuit.all([circuit.any(checks), active])])
        m.d.comb += feedback.eq(outputs[:-1])

        # A pass in which no check is true has seen a zero syndrome, and the rest are skipped.
        any_check = Signal(name=f"{name}any_check", reset_less=True)
        so_far = outputs[-1] | (any_check & ~self.sweep.first)
        m.d.sync += any_check.eq(so_far)
        m.d.comb += self._settled.eq(~so_far & ~self.ready)
        return feedback

    def _ballots(self, name: str, ring: Value, user: Circuit) -> dict[int, Ballot]:
        """What the pipeline prepares for each lane, the first sent first, as bits of the `user`."""
        layout, circuit = self._layout, Circuit(self._layout.target) if self._pipeline else user
        plan, n, width = layout.plan, layout.period, layout.width
        word, begun = circuit.take(ring.rotate_right(layout.first_place)), circuit.take(self._begun)
        # The gate has the lowest threshold, and each pass still to come withholds its drop.
        drops = [high - low for high, low in pairwise(plan.passes)]
        ballots = {}
        for lane in reversed(range(layout.uncoded * (layout.beats == 1), width)):
            masks = [bits.rotate(total.check, lane, n) for total in plan.gates[0].sums]
            sums = [(mask, circuit.xor(word[p] for p in bits.positions(mask))) for mask in masks]
            ballot = Ballot(sums, list(zip(begun[1:-1], drops, strict=True)), plan.passes[0])
            pending = range(lane + 1, (self._pipeline + 1) * width)
            ballots[lane] = ballot.counted(circuit, pending, n) if self._pipeline else ballot
        if not self._pipeline:
            return ballots
        made = [bit for ballot in ballots.values() for bit in ballot.bits]
        m = stage(self._m, f"{name}checks", "Sums and counts the checks ahead of their beat.")
        late = user.take(circuit.build(m, made, registers=self._pipeline))
        return {lane: b.of(dict(zip(made, late, strict=True))) for lane, b in ballots.items()}


class IterativeDecoder(CyclicDecoder):
    """A Type II decoder that votes in passes, and stops after one in which no check is true."""

    fixed_timing = False

    def _build(self) -> type[Passes]:
        return Passes

    def _votes(self) -> str:
        return f"{super()._votes()}, in {len(self.design.plan.passes)} passes"
