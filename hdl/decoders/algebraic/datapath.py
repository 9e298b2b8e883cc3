"""The decoder of one BCH or Reed-Solomon codeword after another."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from amaranth import Cat, Const, Elaboratable, Module, Signal, Value
from amaranth.lib import wiring

from majlogic.gen.decoders.algebraic.folding import Dividing, Folding
from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.gen.wording import counted
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.buffer import Buffer
from majlogic.hdl.decoders.algebraic.corrector import Corrector
from majlogic.hdl.decoders.algebraic.erasures import Erasures
from majlogic.hdl.decoders.algebraic.lanes import clear_end
from majlogic.hdl.decoders.algebraic.search import Search
from majlogic.hdl.decoders.algebraic.solvers import Solver, solver
from majlogic.hdl.decoders.algebraic.status import Recheck, RootCounter
from majlogic.hdl.decoders.algebraic.sums import ones, ones_latency
from majlogic.hdl.decoders.algebraic.syndromes import Syndromes
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.signals import delay_by, taps, wire_of
from majlogic.hdl.stall import Stall, load_when
from majlogic.hdl.timer import Timer


@dataclass(frozen=True)
class Timing:
    """The clocks between the datapath's stages. A beat's position is the clock before its roots."""

    layout: Layout
    folding: Folding

    @property
    def spacing(self) -> int:
        """The fewest clocks between the last beats of two words."""
        return max(self.layout.beats, self.folding.clocks)

    @property
    def syndromes(self) -> int:
        """The clocks from the last beat in to the solver's load."""
        listing = Erasures.latency(self.layout) - 1 if self.layout.plan.erasures else 0
        return max(Syndromes.latency(self.layout), listing)

    @property
    def position(self) -> int:
        """The clocks from the solver's polynomials to the first beat's position."""
        return Search.root_latency(self.layout) - 1

    @property
    def error(self) -> int:
        """The clocks from a beat's position to its error."""
        return 1 + Search.value_latency(self.layout)

    @property
    def verdict(self) -> int:
        """The clocks from the last beat's position until the word is accepted or failed."""
        rechecked = self.error + (1 + Recheck.LATENCY) * Recheck.needed(self.layout)
        return max(2 + ones_latency(self.layout.lanes), rechecked)

    @property
    def after_read(self) -> int:
        """The clocks from the buffer's read of the last beat to the verdict."""
        return self.verdict - self.error + 1

    @property
    def latency(self) -> int:
        """The clocks from a word's last beat in to its last beat out."""
        searching = self.position + self.layout.beats + self.verdict
        return self.syndromes + self.folding.clocks + searching


class Datapath(Corrector):
    """Corrects words in three stages, syndromes, solver and search, with a buffer beside them.

    It gives the first positions of each word, corrected. Their last beat is held back until the
    search has seen the whole word.

    Args:
        length: How many positions of each word it gives.
        stall: That of the core, from which the larger stages get their clock enables.
        arriving: A counter of the beats that come in, if the core has one anyway.
    """

    def __init__(
        self,
        layout: Layout,
        folding: Folding,
        length: int,
        stall: Stall | None = None,
        arriving: Counter | None = None,
    ) -> None:
        self._arriving = arriving
        self._stall = stall or Stall()
        self._layout, self._folding, self._length = layout, folding, length
        self._timing = Timing(layout, folding)
        self.spacing, self.latency = self._timing.spacing, self._timing.latency
        self._parts: dict[str, list[Signal | Elaboratable]] = defaultdict(list)
        super().__init__(lanes=layout.lanes, bits=layout.bits, most_errors=layout.plan.bound // 2)

    @cached_property
    def _stages(self) -> tuple[Syndromes, Solver, Search, Signal, Signal]:
        """The three stages, and two flags: the syndromes are ready, and the counts are."""
        search = Search(self._layout, monic=isinstance(self._folding, Dividing))
        flags = Signal(name="evaluated"), Signal(name="solved")
        return (
            Syndromes(self._layout, self._stall),
            solver(self._folding, self._stall),
            search,
            *flags,
        )

    @property
    def schematic(self) -> Schematic:
        syndromes, solving, search, evaluated, solved = self._stages
        plan, parts, counts = self._layout.plan, self._parts, solving.counts
        values, locator = list(syndromes.values), list(solving.o.locator)
        erasures = ", and its erasures" if plan.erasures else ""
        forney = "" if plan.binary else ", Forney's values"
        taken = f"the word at {counted(len(values), 'root')}" + erasures
        element = f" {{:0{max(2, -(-plan.field.m // 4))}x}}"
        correct = Block("Correct", "add the errors", parts["correct"])
        first = "first position sent" if self.lanes == 1 else "middle of the first beat"
        return Schematic(
            blocks=[
                Block("Syndromes", taken, parts["syndromes"]),
                Block("Solve", "Berlekamp-Massey, for the locator", [solving]),
                Block("Search", "Chien's roots" + forney, [search]),
                correct,
                Block("Status", "count the roots", parts["status"]),
            ],
            bypass=Route(None, correct, Block("Buffer", parts=parts["buffer"])),
            events=[
                Event(evaluated, "syndromes" + element * len(values), values),
                Event(solving.o.valid, "locator" + element * len(locator), locator),
                Event(
                    solved & counts.within_bound,
                    "roots wanted {}",
                    [counts.errors + counts.erasures],
                ),
                Event(solved & ~counts.within_bound, "too many errors"),
            ],
            legend=f"Syndromes and locator are scaled so that the {first} has the locator 1.",
        )

    def elaborate(self, platform: object) -> Module:
        m, layout, timing = Module(), self._layout, self._timing
        syndromes, solving, search, evaluated, solved = self._stages
        m.submodules.syndromes = syndromes
        m.submodules.solver = solving
        m.submodules.search = search
        m.submodules.position = position = Timer(layout.beats)
        self._evaluate(m, syndromes, solving)
        wiring.connect(m, solving.o, search.i)
        last = position.last if layout.beats > 1 else position.step
        m.d.sync += [
            evaluated.eq(delay_by(m, syndromes.ending, 1, "ended")),
            solved.eq(solving.o.valid),
        ]
        starting = taps(m, solved, timing.position + timing.error - 3, "searching", reset=True)
        m.d.comb += position.start.eq(starting[-1])
        # The timer goes with the buffer's reads, which come later than the search's roots.
        if (early := layout.beats - timing.error) < 0:
            m.d.comb += search.last.eq(starting[early])
        else:
            m.d.comb += search.last.eq(position.at(early) & (position.step if early == 0 else 1))

        received, parity_erased = self._buffer(m, position, last)
        corrected = wire_of(m, "corrected", received ^ search.error)
        verdict = self._count_roots(m, solving, search, solved)
        accepted, errors = verdict.within_bound, verdict.errors
        late = delay_by(m, corrected, timing.verdict - timing.error, "corrected")
        if Recheck.needed(layout):
            divisible, odd = self._recheck(m, corrected, position, last)
            accepted &= divisible
            if layout.extended:
                ending = delay_by(m, last, timing.after_read, "ending")
                late ^= (odd & ending) << layout.padding
                erased = delay_by(m, parity_erased, timing.verdict - timing.error, "parity_erased")
                errors += odd & ~erased
                accepted &= 2 * errors + verdict.erasures + erased <= layout.plan.bound
        self._give(m, late, accepted, errors, position, last)
        return m

    def _evaluate(self, m: Module, syndromes: Syndromes, solving: Solver) -> None:
        """Give the solver a word's syndromes and its erasures at the same time."""
        layout = self._layout

        def feed(stage: Syndromes | Erasures, port: Signal, beat: Value, lag: int) -> None:
            beat = clear_end(beat, layout.uncoded * len(beat) // layout.lanes, self.i_last)
            self._parts["syndromes"].append(stage)
            m.d.comb += [
                stage.valid.eq(delay_by(m, self.i_valid, lag, "valid", reset=True)),
                port.eq(delay_by(m, beat, lag, port.name)),
                stage.last.eq(delay_by(m, self.i_last, lag, "last")),
            ]

        wait = self._timing.syndromes
        feed(syndromes, syndromes.beat, self.i_symbol, wait - Syndromes.latency(layout))
        m.d.comb += [solving.start.eq(syndromes.ending), solving.syndromes.eq(syndromes.values)]
        if layout.plan.erasures:
            m.submodules.erasures = erasures = Erasures(layout)
            feed(erasures, erasures.erased, self.i_erased, wait + 1 - Erasures.latency(layout))
            wiring.connect(m, erasures.o, solving.erasures)

    def _buffer(self, m: Module, position: Timer, last: Value) -> tuple[Value, Value]:
        """Store the beats, and give each back with its parity's mark a clock after its count."""
        layout, beats = self._layout, self._layout.beats
        marked = layout.extended and layout.plan.erasures
        entry = Cat(self.i_symbol, self.i_erased[layout.padding] if marked else Cat())
        if layout.extended:
            entry = clear_end(entry, layout.padding, self.i_last)
        wait = self.latency - beats - self._timing.after_read
        buffer = Buffer(len(entry), self._arriving, position, wait=wait, spacing=self.spacing)
        m.submodules.buffer = buffer
        self._parts["buffer"].append(buffer)
        m.d.comb += [
            buffer.write.eq(self.i_valid),
            buffer.write_last.eq(self.i_last),
            buffer.written.eq(entry),
            buffer.read.eq(position.step),
            buffer.read_last.eq(last),
        ]
        return buffer.beat[: len(self.i_symbol)], buffer.beat[-1] if marked else Const(0)

    def _count_roots(self, m: Module, solving: Solver, search: Search, solved: Value) -> Value:
        """Count the roots, and give the solver's counts at the time of the verdict."""
        timing, lanes = self._timing, self._layout.lanes
        m.submodules.root_counter = counter = RootCounter(self._layout)
        self._parts["status"].append(counter)
        found = ones(m, search.roots, "found")
        found = delay_by(m, found, timing.verdict - 2 - ones_latency(lanes), "found")

        # A register keeps the counts until those of the next word come, which may be too short.
        counts, due, wait = solving.counts.as_value(), solved, timing.position + timing.verdict - 3
        for first in range(0, wait, self.spacing):
            counts = load_when(m, counts, due, f"counts_{first}")
            due = delay_by(m, due, min(self.spacing, wait - first), f"due_{first}")
        m.d.comb += [counter.start.eq(due), counter.wanted.eq(counts), counter.found.eq(found)]
        return counter.verdict

    def _recheck(
        self, m: Module, corrected: Value, position: Timer, last: Value
    ) -> tuple[Value, Value]:
        """Tell at the verdict whether the corrected word is divisible, and whether it is odd."""
        timing = self._timing
        m.submodules.recheck = recheck = Recheck(self._layout)
        self._parts["status"].append(recheck)
        lag = timing.after_read - Recheck.LATENCY
        m.d.comb += [
            recheck.beat.eq(delay_by(m, corrected, lag - 1, "to_recheck")),
            recheck.first.eq(delay_by(m, position.at(0), lag, "recheck_first")),
            recheck.last.eq(delay_by(m, last, lag, "recheck_last")),
        ]
        return recheck.divisible, recheck.odd

    def _give(
        self, m: Module, beat: Value, accepted: Value, errors: Value, position: Timer, last: Value
    ) -> None:
        layout, lag = self._layout, self._timing.after_read
        beats = -(-self._length // layout.lanes)
        ending = delay_by(m, last, lag, "last_beat")
        given = last | (position.step & position.before(beats - 1))
        result = Signal.like(self.o_symbol, reset_less=True)
        self._parts["correct"].append(result)
        giving = m
        if beats < layout.beats:
            wanted = delay_by(m, position.before(beats), lag - 1, "wanted")
            giving = self._stall.part(m, wanted, "giving")
        giving.d.sync += result.eq(beat)
        empty = (beats * layout.lanes - self._length) * layout.bits
        m.d.comb += [
            self.o_symbol.eq(clear_end(result, empty, self.o_last)),
            self.o_valid.eq(delay_by(m, given, lag + 1, "given", reset=True)),
            self.o_last.eq(delay_by(m, ending, 1, "last")),
        ]
        verdict = Cat(~accepted, errors[: len(self.errors)] & accepted.replicate(len(self.errors)))
        status = load_when(m, verdict, ending, "status")
        self._parts["status"].append(status)
        m.d.comb += Cat(self.failed, self.errors).eq(status)
