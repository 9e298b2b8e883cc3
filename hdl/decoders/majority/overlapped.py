"""The fast circuits: one register takes the next word while another turns, with no feedback.

Up to t errors the feedback changes no decision, and without it the decision can be pipelined.
Each stage of sequential reduction has such a pair of registers, and works on a word of its own.
"""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.algebra import poly
from majlogic.gen.decoders.majority.decision import Shifted
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.buffer import banked_buffer
from majlogic.hdl.cyclic.division import clear_lanes, lanes_at, residue
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.decoders.majority.registers import Registers
from majlogic.hdl.decoders.majority.trial import Probe, Trial
from majlogic.hdl.schematic import Block
from majlogic.hdl.signals import cat_all, delay_by, gate_mux, stage, wire_of


class Overlapped(Registers):
    """A front register gathers each word, and a ring then turns it. No clock is idle."""

    def __init__(self, m: Module, layout: Layout, valid: Value, pipeline: int) -> None:
        super().__init__(m, layout, valid, pipeline)
        self.blocks = [
            Block("Front", f"gathers {self._held}", self.parts["front"]),
            Block("Ring", f"turns {self._held} while the next comes in", self.parts["ring"]),
        ]
        self._buffered = _needs_buffer(layout, pipeline)
        m.submodules.arriving = self.arriving = Counter(layout.beats)
        m.d.comb += self.arriving.step.eq(valid)

        # A memory is read a clock ahead, so with one each ring is loaded a clock late.
        lag = int(self._buffered)
        ended = wire_of(m, "arrived", valid & self.arriving.last)
        self._loads = [delay_by(m, ended, lag, "arrived", reset=True)]
        for index in range(len(layout.plan.stored)):
            sweep = Sweep.after(m, f"stage_{index}_beat", self._loads[-1], layout.beats)
            ended = delay_by(m, sweep.ending, pipeline, f"stage_{index}_end", reset=True)
            self._loads.append(delay_by(m, ended, lag, f"stage_{index}_load", reset=True))
        if pipeline:
            ended = delay_by(m, self._loads[-1], pipeline - lag, "start", reset=True)
        self.sweep = Sweep.after(m, "beat", ended, layout.beats, lag=lag)

    @classmethod
    def timing(cls, layout: Layout, pipeline: int) -> tuple[int, int]:
        each = _needs_buffer(layout, pipeline) + layout.beats + pipeline
        return layout.beats, (len(layout.plan.stored) + 1) * each

    def trial(self, name: str, beat: Value) -> Trial:
        m, layout = self._m, self._layout
        collect = self._syndrome if layout.form == "type1" else self._word
        front, place = collect(name, beat), layout.final_place(overlapped=True)
        # A shortened word has fewer beats than its stages have positions to decide.
        lanes, probes = layout.stage_lanes, []
        for index in range(len(layout.plan.stored)):
            ring = self._ring(f"{name}stage_{index}_ring", front, index, lanes)
            votes = self._decide(f"{name}stage_{index}", ring, index, layout.stage(index, lanes))
            front = Signal(layout.period, name=f"{name}stage_{index}_front", reset_less=True)
            m.d.sync += front.eq(Cat(votes, front))
            self.parts["reduce"].append(front)
            probes.append(Probe(ring, layout.stage(index, 1)[0], self._clocks(index)))

        final = len(layout.plan.stored)
        ring = self._ring(f"{name}ring", front, final, layout.width)
        flips = self._decide(f"{name}decision", ring, final, layout.flips(place))
        probes.append(Probe(ring, layout.flips(place)[-1], self._clocks(final)))
        if self._buffered:
            wait = self.timing(layout, self._pipeline)[1] - layout.beats
            word = banked_buffer(
                m, layout.target, f"{name}buffer", beat, self.arriving, self.sweep, wait
            )
            self.parts["buffer"].append(word)
        else:
            word = delay_by(m, lanes_at(ring, place, layout.width), self._pipeline, f"{name}word")
        flips = wire_of(m, f"{name}flips", clear_lanes(flips, layout.uncoded, self.sweep.last))
        return Trial(wire_of(m, f"{name}word", word), flips, probes=probes, name=name)

    def _clocks(self, index: int) -> range:
        """The clocks on which a stage's ring turns, counted from the arrival of a word's last
        beat."""
        beats = self._layout.beats
        start = 1 + self._buffered + index * (self._buffered + beats + self._pipeline)
        return range(start, start + beats)

    def _syndrome(self, name: str, beat: Value) -> Value:
        """The syndrome of the whole word, when the first ring is loaded."""
        layout, counter = self._layout, self.arriving
        m = stage(self._m, f"{name}syndrome", "Divides the arriving word by the generator.")
        front = Signal(poly.degree(layout.modulus), name=f"{name}front", reset_less=True)
        self.parts["front"].append(front)
        kept = front & ~cat_all([counter.at(0)] * len(front))
        shifted = wire_of(
            m, f"{name}shifted", Cat(clear_lanes(beat, layout.uncoded, counter.last), kept)
        )
        m.d.sync += front.eq(gate_mux(counter.step, residue(shifted, layout.modulus), front))
        return front

    def _word(self, name: str, beat: Value) -> Value:
        """The whole word as the first ring is loaded.

        With no buffer, its last beat is at the port.
        """
        layout = self._layout
        beats = layout.beats - 1 + self._buffered
        front = Signal(beats * layout.width, name=f"{name}front", reset_less=True)
        self.parts["front"].append(front)
        following = Cat(beat, front)
        self._m.d.sync += front.eq(gate_mux(self.arriving.step, following[: len(front)], front))
        word = front if self._buffered else following
        return residue(word[layout.uncoded :], layout.modulus, layout.uncoded)

    def _ring(self, name: str, front: Value, index: int, step: int) -> Signal:
        ring = Signal(len(front), name=name, reset_less=True)
        self.parts["reduce" if index else "ring"].append(ring)
        turned = residue(ring, self._layout.modulus, step)
        self._m.d.sync += ring.eq(Mux(self._loads[index], front, turned))
        return ring

    def _decide(self, name: str, ring: Value, index: int, wanted: list[Shifted]) -> Value:
        m = stage(self._m, name, "Sums the checks on the ring, and takes their votes.")
        self.parts["reduce" if index < len(self._layout.plan.stored) else "vote"].append(m)
        circuit = Circuit(self._layout.target)
        decided = self._layout.decide(circuit, circuit.take(ring), index, wanted)
        votes = circuit.build(m, decided, registers=max(self._pipeline - 1, 0))
        return delay_by(m, votes, min(self._pipeline, 1), "votes")


def _needs_buffer(layout: Layout, pipeline: int) -> bool:
    """Whether the word waits in a memory, rather than being read from the ring as it turns."""
    in_the_ring = layout.form == "type2" and not layout.plan.stored and not layout.code.added
    return not in_the_ring or layout.target.worth_a_ram(pipeline, layout.width)
