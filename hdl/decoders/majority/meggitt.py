"""Meggitt's circuit, as the textbooks draw it: load a word, then turn its register and correct it.

Sequential reduction puts a sweep for each stored stage between the two.
"""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.algebra import poly
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.buffer import looped_buffer
from majlogic.hdl.cyclic.division import clear_lanes, lanes_at, residue
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.decoders.majority.registers import Registers
from majlogic.hdl.decoders.majority.trial import Probe, Trial
from majlogic.hdl.schematic import Block
from majlogic.hdl.signals import stage, wire_of


class Meggitt(Registers):
    """One register takes the word or its syndrome, and then turns while the input waits."""

    ready: Value

    def __init__(self, m: Module, layout: Layout, valid: Value, pipeline: int) -> None:
        super().__init__(m, layout, valid, pipeline)
        passes, length = self._middle_sweeps(layout, pipeline)
        m.submodules.beat = counter = self.arriving = Counter(length)
        self._begun = Signal(passes + 1, name="sweeps_begun")
        self._settled = Signal(name="settled")
        self.ready = ~self._begun[0]
        self.sweep = Sweep(counter, self._begun[-1], layout.beats)
        self.feeds_back = not (layout.plan.stored or layout.plan.lock)
        title = "Syndrome" if layout.form == "type1" else "Ring"
        self.blocks = [Block(title, f"takes {self._held}, then turns", self.parts["ring"])]

        final = self._begun[-1]
        m.d.comb += counter.step.eq(valid | ~self.ready)
        if length > layout.beats:
            m.d.comb += counter.restart.eq(self.sweep.last & (self.ready | final))
        with m.If(counter.step & (counter.last | counter.restart)):
            following = Cat(1, self._begun[:-1]) | self._settled.replicate(passes + 1)
            m.d.sync += self._begun.eq(Mux(final, 0, following))

    @staticmethod
    def _middle_sweeps(layout: Layout, pipeline: int) -> tuple[int, int]:
        """How many sweeps lie between the load and the last, and the longest sweep."""
        turn = layout.turn if layout.plan.stored else 0
        return len(layout.plan.stored), max(layout.beats, turn)

    @classmethod
    def timing(cls, layout: Layout, pipeline: int) -> tuple[int, int]:
        passes, length = cls._middle_sweeps(layout, pipeline)
        return 2 * layout.beats + passes * length, layout.beats + passes * length

    def trial(self, name: str, beat: Value) -> Trial:
        m, layout, length = self._m, self._layout, self.arriving.length
        register, following = self._register(name, beat)
        stages = len(layout.plan.stored)
        place = layout.final_place(overlapped=False)
        word = self._word(name, beat, register, place)
        rings = self._stages(name, register)
        flips = self._flips(name, rings[-1], place)
        if self.feeds_back:
            fed_back = flips & self.sweep.running.replicate(layout.width)
            following ^= self._correction(wire_of(m, f"{name}feedback", fed_back), place)
        with m.If(self.arriving.step):
            m.d.sync += register.eq(following)

        starts = range(1, 2 + stages * length, length)
        probes = [
            Probe(rings[index], layout.stage(index, 1)[0], range(start, start + length))
            for index, start in enumerate(starts[:-1])
        ]
        last = range(starts[-1], starts[-1] + layout.beats)
        probes.append(Probe(rings[-1], layout.flips(place)[-1], last))
        word = wire_of(m, f"{name}word", word)
        if layout.form == "type2":
            return Trial(word, flips, None, probes, name)
        self.parts["buffer"].append(word)
        return Trial(word, flips, register, probes, name)

    def _register(self, name: str, beat: Value) -> tuple[Signal, Value]:
        """Make the register, and return it with its next value before any correction is fed
        back."""
        layout, sweep = self._layout, self.sweep
        kind = "syndrome" if layout.form == "type1" else "ring"
        register = Signal(poly.degree(layout.modulus), name=name + kind, reset_less=True)
        self.parts["ring"].append(register)
        kept = Mux(self.ready & sweep.first, 0, register)
        entering = clear_lanes(beat, layout.uncoded, sweep.last) & self.ready.replicate(
            layout.width
        )
        shifted = wire_of(self._m, f"{name}shifted", Cat(entering, kept))
        return register, residue(shifted, layout.modulus)

    def _correction(self, flips: Value, place: int) -> Value:
        """What the flips of the beat at this place add to the register, once it has turned."""
        return residue(flips, self._layout.modulus, place + self._layout.width)

    def _word(self, name: str, beat: Value, register: Value, place: int) -> Value:
        """The received beat, on each clock of the last sweep."""
        m, layout, last = self._m, self._layout, self.sweep.last
        if layout.form == "type1":
            return looped_buffer(m, layout.target, f"{name}buffer", beat, self.ready, self.sweep)
        lanes = list(lanes_at(register, place, layout.width))
        if layout.parity_lane is not None:
            parity = Signal(name=f"{name}parity", reset_less=True)
            with m.If(self.ready):
                m.d.sync += parity.eq(beat[layout.parity_lane])
            lanes[layout.parity_lane] = Mux(last, parity, lanes[layout.parity_lane])
        return Cat(lanes)

    def _stages(self, name: str, register: Signal) -> list[Signal]:
        """The word's ring, and one for each stored gate, which takes its outputs for a sweep."""
        m, layout = self._m, self._layout
        lanes, rings = min(layout.width, layout.period), [register]
        for index in range(len(layout.plan.stored)):
            ring = Signal(layout.period, name=f"{name}stage_{index}_ring", reset_less=True)
            logic = stage(m, f"{name}stage_{index}", "Votes on the sums that the next ring keeps.")
            circuit = Circuit(layout.target)
            decided = layout.decide(
                circuit, circuit.take(rings[-1]), index, layout.stage(index, lanes)
            )
            votes = circuit.build(logic, decided)
            filled = Cat(Mux(self._begun[index + 1], ring[:lanes], votes), ring[lanes:])
            with m.If(self.arriving.step):
                m.d.sync += ring.eq(filled.rotate_left(layout.width))
            rings.append(ring)
        self.parts["reduce"] += rings[1:]
        return rings

    def _flips(self, name: str, register: Value, place: int) -> Value:
        layout, circuit = self._layout, Circuit(self._layout.target)
        m = stage(self._m, f"{name}decision", "Sums the checks, and votes on which bits to flip.")
        final, wanted = len(layout.plan.stored), layout.flips(place)
        decided = circuit.build(m, layout.decide(circuit, circuit.take(register), final, wanted))
        return wire_of(
            self._m, f"{name}flips", clear_lanes(decided, layout.uncoded, self.sweep.last)
        )
