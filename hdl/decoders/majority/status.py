"""The status of a word, gathered as its beats go by."""

from dataclasses import dataclass
from math import ceil, log

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.algebra import poly
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.logic.counting import Count, count_digits, count_ones, saturates, total
from majlogic.gen.logic.network import Bit
from majlogic.gen.logic.status import either, status_of
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.cyclic.division import clear_lanes, residue
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.decoders.majority.trial import Trial
from majlogic.hdl.signals import delay_by, wire_of


@dataclass(frozen=True)
class Outcome:
    failed: Value
    errors: Value
    first_failed: Value
    """Whether the first trial failed, whatever became of a second."""


class StatusChecker:
    """Counts the flips of each trial, and divides its result by the generator.

    All J checks can be zero on a word that is no codeword, so only the whole syndrome will do.

    Attributes:
        latency: Clocks from a sweep's last beat to its status.
    """

    def __init__(self, design: MajorityDesign, layout: Layout) -> None:
        self._design, self._layout = design, layout
        # Registers before the counters, for the sum over a beat, and after, for the wide OR.
        self._before = self._after = 0
        if design.pipeline:
            self._before = ((design.width - 1).bit_length() + 1) // 2 + len(design.code.added)
            lut = design.target.lut_inputs
            levels = ceil(log(poly.degree(layout.generator) + lut, lut)) + 3 * design.erasures
            self._after = (levels + 1) // 2
        self.latency = self._before + 1 + self._after

    def status(self, m: Module, sweep: Sweep, trials: list[Trial], marks: Value) -> Outcome:
        """Add the status logic to the module `m`, and return its outputs."""
        design = self._design
        first = delay_by(m, sweep.first, self._before, "first")
        circuit = Circuit(self._design.target)

        def count(name: str, ones: Value, limit: int) -> Count:
            return _count(circuit.take(self._tally(m, name, ones, first, limit)), limit)

        erased = count("erased", marks, 2 * design.correct) if design.erasures else Count([])
        statuses = []
        for index, trial in enumerate(trials):
            suffix = f"_{index}" if len(trials) > 1 else ""
            syndrome = trial.syndrome
            if syndrome is None:
                syndrome = self._remainder(m, f"remainder{suffix}", trial, sweep, first)
            changes = count(f"changes{suffix}", trial.flips & ~marks, design.correct)
            statuses.append(status_of(circuit, design, circuit.take(syndrome), changes, erased))
        failed, errors = either(circuit, statuses)
        circuit.name(statuses[0].failed, "first_trial_failed")
        circuit.name_status(failed, errors)
        outputs = circuit.build(m, [], [failed, statuses[0].failed, *errors], registers=self._after)
        return Outcome(outputs[0], outputs[2:], outputs[1])

    def _remainder(self, m: Module, name: str, trial: Trial, sweep: Sweep, first: Value) -> Value:
        generator = self._layout.generator
        corrected = clear_lanes(trial.word ^ trial.flips, self._layout.uncoded, sweep.last)
        remainder = Signal(poly.degree(generator), name=name, reset_less=True)
        entering = delay_by(m, corrected, self._before, f"{name}_beat")
        shifted = wire_of(m, f"{name}_shifted", Cat(entering, Mux(first, 0, remainder)))
        m.d.sync += remainder.eq(residue(shifted, generator))
        return remainder

    def _tally(self, m: Module, name: str, ones: Value, first: Value, limit: int) -> Value:
        """A register of the ones counted so far: the count's digits, and above them any
        overflow."""
        width, beat = count_digits(limit) + (not saturates(limit)), Circuit(self._design.target)
        digits, overflow = count_ones(beat, beat.take(wire_of(m, f"{name}_now", ones)), limit)
        wanted = [*digits, overflow][: min(len(ones).bit_length(), width)]
        added = beat.build(m, wanted, registers=max(self._before - 1, 0))
        added = delay_by(m, added, min(self._before, 1), f"{name}_beat")

        circuit = Circuit(self._design.target)
        tally = Signal(width, name=name, reset_less=True)
        (restart,) = circuit.take(first)
        kept = [circuit.unless(bit, restart) for bit in circuit.take(tally)]
        counts = [_count(kept, limit), _count(circuit.take(added), limit)]
        digits, overflow = total(circuit, counts, limit)
        m.d.sync += tally.eq(circuit.build(m, [*digits, overflow][:width]))
        return tally


def _count(held: list[Bit], limit: int) -> Count:
    return Count(held[: count_digits(limit)], *held[count_digits(limit) :])
