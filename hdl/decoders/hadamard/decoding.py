"""The top level of the Hadamard decoder."""

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.algebra import linear
from majlogic.gen.decoders.hadamard.plan import HadamardDesign
from majlogic.gen.logic.words import encoding, sums
from majlogic.hdl import soft
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.hadamard.reorder import Reorder
from majlogic.hdl.decoders.hadamard.transform import Transform, frame_index
from majlogic.hdl.gearbox import Scatter
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.selection import Minimum
from majlogic.hdl.signals import delay_by, stage
from majlogic.hdl.soft_noise import NoiseGate, add_noise_gate
from majlogic.hdl.soft_result import Result, delay_line
from majlogic.hdl.timer import rest

_RANKED = 1
"""Clocks from an entry of the transform to its key."""

_COUNTED = 2
"""Clocks from the last point that is compared with the result to the count of changes."""


class HadamardDecoder(DecoderCore):
    """Finds the nearest codeword as the largest entry of the values' Hadamard transform.

    It works on one value each clock, whatever the width of its ports, and each stage has a word
    of its own. With N points, reordering, transforming, ranking and counting take N clocks each.
    """

    def __init__(self, design: HadamardDesign) -> None:
        super().__init__(design)
        plan, width = design.plan, design.width
        self.cycles_per_word = max(plan.size, self.takes.beats * width)
        self._to_best = Transform.latency(plan.order) + plan.size + _RANKED + Minimum.LATENCY
        """Clocks from a frame's start to its best entry."""
        started = (width > 1) * width + Reorder.LATENCY
        self.latency = started + self._to_best + plan.size + _COUNTED + self.gives.beats

    def elaborate(self, platform: object) -> Module:
        m, design, plan = Module(), self.design, self.design.plan
        m.submodules.reorder = reorder = Reorder(design)
        m.submodules.transform = transform = Transform(
            order=plan.order, bits=len(reorder.o_value), target=design.target
        )
        m.submodules.result = result = Result(design)
        m.submodules.beat = beat = Counter(self.takes.beats)
        ready = self._feed(m, reorder, beat)
        gate = add_noise_gate(m, self, beat, wait=self.latency - self.gives.beats)
        m.d.comb += [transform.i_start.eq(reorder.o_start), transform.i_value.eq(reorder.o_value)]
        best = self._find_best(m, transform, self._reference(m, reorder))

        function = Signal(design.code.k, reset_less=True)
        with m.If(best.o_valid):
            m.d.sync += function.eq(best.o_tag)
        self._count_changes(m, reorder, best.o_valid, function, result, gate)

        nearest = Block("Nearest", "the largest correlation", [best, function])
        self.schematic = Schematic(
            blocks=[
                Block("Reorder", f"{design.code.n} values, by their points", [reorder]),
                Block("Transform", f"{plan.order} butterflies", [transform]),
                nearest,
                status := Block("Status", "counts changes", [result, *filter(None, [gate])]),
            ],
            bypass=Route(None, status),
            events=[
                Event(
                    best.i_valid,
                    "correlation {}",
                    [delay_by(m, transform.o_value, _RANKED, "correlation").as_signed()],
                ),
                Event(
                    best.o_valid, f"the nearest function is {{:0{design.code.k}b}}", [best.o_tag]
                ),
            ],
            legend="The correlations are with the linear functions u . x, from u = 0 up.",
        )
        return result.shell(self, m, gate, ready=ready)

    def _feed(self, m: Module, reorder: Reorder, beat: Counter) -> Value:
        """Pass the values on one by one. Returns whether a beat can be taken."""
        width, beats = self.design.width, self.takes.beats
        awake = rest(m, beat.step & beat.last, self.cycles_per_word - (beats - 1) * width - 1)
        valid, value, ready = self.i.valid & awake, self.i.payload, Value.cast(awake)
        if width > 1:
            m.submodules.lanes = lanes = Scatter(length=len(value), width=len(reorder.i_value))
            m.d.comb += [lanes.i.valid.eq(valid), lanes.i.payload.eq(value), lanes.o.ready.eq(1)]
            valid, value, ready = lanes.o.valid, lanes.o.payload, lanes.i.ready & awake
        m.d.comb += [
            beat.step.eq(self.i.valid & ready),
            reorder.i_valid.eq(valid),
            reorder.i_value.eq(value),
        ]
        return ready

    def _reference(self, parent: Module, reorder: Reorder) -> Value:
        """The u that agrees with the pivots, held for N clocks from the frame's end."""
        plan = self.design.plan
        m = stage(parent, "reference", "The function that agrees with the pivots' hard decisions.")
        index, running = frame_index(m, reorder.o_start, plan.order, "point")
        decisions = Signal(len(plan.pivots), reset_less=True)
        with m.If(index.matches(*plan.pivots) & running):
            m.d.sync += decisions.eq(Cat(decisions[1:], reorder.o_bit))
        reference = Signal(plan.order, reset_less=True)
        with m.If(index.all()):
            constant = decisions[0].replicate(plan.order) if plan.affine else 0
            m.d.sync += reference.eq(decisions[plan.affine :] ^ constant)
        return reference

    def _find_best(self, m: Module, transform: Transform, reference: Value) -> Minimum:
        """Find the best entry. Its tag is u, with a top bit that chooses the complement."""
        plan, value = self.design.plan, transform.o_value
        index, running = frame_index(m, transform.o_start, plan.order, "function")
        held = Signal.like(reference, name="frame_reference", reset_less=True)
        with m.If(transform.o_start):
            m.d.sync += held.eq(reference)
        # The least key belongs to the largest correlation.
        size = abs(value)[:-1] if plan.affine else Cat(value[:-1], ~value[-1])
        key = delay_by(m, Cat(index ^ held, ~size), _RANKED, "key")
        tag = Cat(index, value[-1:] if plan.affine else Cat())
        m.submodules.best = best = Minimum(key=len(key), tag=len(tag))
        m.d.comb += [
            best.i_valid.eq(delay_by(m, running, _RANKED, "ranked", reset=True)),
            best.i_end.eq(delay_by(m, index.all(), _RANKED, "end", reset=True)),
            best.i_key.eq(key),
            best.i_tag.eq(delay_by(m, tag, _RANKED + 1, "tag")),
        ]
        return best

    def _count_changes(
        self,
        parent: Module,
        reorder: Reorder,
        start: Value,
        function: Value,
        result: Result,
        gate: NoiseGate | None,
    ) -> None:
        """Compare the function with the hard decisions, point by point, and give the result."""
        design, plan = self.design, self.design.plan
        m = stage(parent, "status", "Counts the hard decisions that the result changes.")
        received = Cat(
            reorder.o_bit, reorder.o_sent, soft.magnitude(reorder.o_value) if gate else Cat()
        )
        received = delay_line(m, design.target, "received", received, self._to_best)
        bit, sent, size = received[0], received[1], received[2:]
        index, _ = frame_index(m, start, plan.order, "point")
        expected = (Cat(index, Const(1, 1))[: len(function)] & function).xor()
        changed = delay_by(m, sent & (bit ^ expected), 1, "changed")
        first = delay_by(m, ~index.any(), 1, "first")
        changes = Signal.like(result.i_changes, name="changes", reset_less=True)
        m.d.sync += changes.eq(Mux(first, 0, changes) + changed)
        if gate:
            term = delay_by(m, Mux(bit ^ expected, size, 0), 1, "contradicted")
            metric = Signal.like(gate.metric, name="metric", reset_less=True)
            m.d.sync += metric.eq(Mux(first, term, metric + term))
            m.d.comb += gate.metric.eq(metric)

        circuit = Circuit(design.target)
        terms = linear.transpose(plan.messages, design.code.k)
        word = sums(circuit, circuit.take(delay_by(m, function, _COUNTED, "function")), terms)
        if design.output == "codeword":
            word = encoding(circuit, design.code, word)
        m.d.comb += [
            result.i_valid.eq(delay_by(m, index.all(), _COUNTED, "counted", reset=True)),
            result.i_word.eq(circuit.build(m, word)),
            result.i_found.eq(1),
            result.i_changes.eq(changes),
        ]
