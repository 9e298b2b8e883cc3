"""The top level of the Chase decoder."""

from collections.abc import Mapping

from amaranth import Cat, Module, Signal, Value

from majlogic.gen.decoders.chase.plan import ChaseDesign
from majlogic.gen.designer import ensure_buildable
from majlogic.gen.logic.counting import count_ones
from majlogic.gen.logic.words import encoding
from majlogic.gen.wording import counted
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.chase.trials import TrialWords
from majlogic.hdl.decoders.chase.weakest import WeakestPositions
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.selection import Minimum
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.soft_metric import metric, metric_latency, sign_magnitudes, split_signs
from majlogic.hdl.soft_noise import add_noise_gate
from majlogic.hdl.soft_result import Result, delay_line
from majlogic.hdl.timer import rest


class ChaseDecoder(DecoderCore):
    """Chase's second algorithm: decodes the word with each subset of its weakest bits flipped.

    The weakest are found as the word arrives. The trials then follow each other through one hard
    decoder. Each message is encoded again, an adder tree sums the magnitudes that it contradicts,
    and the least sum wins.

    For speed, the word moves to a second register and the next one arrives during its trials.
    """

    def __init__(self, design: ChaseDesign, parts: Mapping[str, DecoderCore]) -> None:
        super().__init__(design)
        self._hard, self._weakest = parts["hard"], WeakestPositions(design)
        self._weakest._MustUse__silence = True
        self._overlaps, self._levels = design.optimize == "speed", metric_latency(design.code.n)
        # Clocks from the word's last beat: to its weakest positions, and to its last candidate.
        found = 1 + self._weakest.latency
        spread = (design.plan.trials - 1) * self._hard.cycles_per_word
        weighed = found + TrialWords.LATENCY + spread + self._hard.latency + 2
        held = (
            max(weighed - found + 1, found - 1)
            if self._overlaps
            else self.takes.beats + weighed - 1
        )
        trying = design.plan.trials * self._hard.cycles_per_word
        self.cycles_per_word = max(self.takes.beats, held, trying)
        self.latency = weighed + self._levels + Minimum.LATENCY + self.gives.beats

    def elaborate(self, platform: object) -> Module:
        m, design, plan, n = Module(), self.design, self.design.plan, self.design.code.n
        ensure_buildable(design)
        m.submodules.beat = beat = Counter(self.takes.beats)
        awake = rest(m, beat.step & beat.last, self.cycles_per_word - self.takes.beats)
        m.d.comb += beat.step.eq(self.i.valid & awake)

        m.submodules.weakest = weakest = self._weakest
        numbers = [weakest.place(index) for index in reversed(range(n))]
        m.submodules.trials = trials = TrialWords(
            plan, numbers=numbers, width=len(weakest.places[0]), pace=self._hard.cycles_per_word
        )
        m.submodules.hard = hard = self._hard
        signs, magnitudes, registers = self._hold_word(m, beat)
        m.d.comb += [
            trials.start.eq(weakest.o_valid),
            Cat(trials.places).eq(Cat(weakest.places)),
            trials.word.eq(signs),
            hard.i.valid.eq(trials.o_valid),
            hard.i.payload.eq(trials.o_word),
            hard.o.ready.eq(1),
        ]

        key, tag = self._weigh(m, signs, magnitudes)
        m.submodules.best = best = Minimum(key=len(key), tag=len(tag))
        m.submodules.candidate = candidate = Counter(plan.trials)
        lag = self._levels + 2
        m.d.comb += [
            candidate.step.eq(hard.o.valid),
            best.i_valid.eq(delay_by(m, hard.o.valid & ~hard.failed, lag, "decoded", reset=True)),
            best.i_end.eq(delay_by(m, hard.o.valid & candidate.last, lag, "end", reset=True)),
            best.i_key.eq(key),
            best.i_tag.eq(tag),
        ]
        m.submodules.result = result = Result(design)
        m.d.comb += [
            result.i_valid.eq(best.o_valid),
            result.i_found.eq(best.o_found),
            Cat(result.i_word, result.i_changes).eq(best.o_tag),
        ]
        if gate := add_noise_gate(m, self, beat, wait=self.latency - self.gives.beats):
            m.d.comb += gate.metric.eq(best.o_key)

        word = Block("Word", f"{n} signs and magnitudes", registers)
        nearest = Block("Nearest", "the least sum of contradicted magnitudes", [best])
        self.schematic = Schematic(
            blocks=[
                Block("Weakest", counted(plan.weakest, "position"), [weakest]),
                Block("Flip", counted(plan.trials, "trial"), [trials]),
                Block("Hard decoder", f"{plan.hard.method}, t = {plan.hard.t}", [hard]),
                nearest,
                Block("Status", "judges and sends the result", [result, *filter(None, [gate])]),
            ],
            bypass=Route(None, nearest, word),
            events=[
                Event(trials.o_valid, f"trial {{:0{n}b}}", [trials.o_word]),
                Event(hard.o.valid & hard.failed, "a trial failed"),
                Event(
                    hard.o.valid & ~hard.failed, f"message {{:0{design.code.k}b}}", [hard.o.payload]
                ),
                Event(best.i_valid, "metric {}", [best.i_key]),
                Event(best.o_valid & best.o_found, "the least metric is {}", [best.o_key]),
            ],
            legend="A metric is the sum of the magnitudes that a trial's codeword contradicts.",
        )
        return result.shell(self, m, gate, ready=awake)

    def _hold_word(self, m: Module, beat: Counter) -> tuple[Value, list[Value], list[Signal]]:
        """Feed the sorters. Returns the held word, from position 0, and its registers."""
        design, weakest, size = self.design, self._weakest, self.takes.alphabet.bits
        incoming = sign_magnitudes(self.i.payload, size)
        arriving = Signal(self.takes.beats * len(incoming), reset_less=True)
        with m.If(beat.step):
            m.d.sync += arriving.eq(Cat(incoming, arriving))
        sizes = delay_by(m, Cat(split_signs(incoming, size)[1]), 1, "sizes")
        m.d.comb += [
            weakest.i_valid.eq(delay_by(m, beat.step, 1, "arrived", reset=True)),
            weakest.i_last.eq(delay_by(m, beat.last, 1, "last")),
            weakest.i_magnitudes.eq(sizes),
        ]

        word, registers = arriving[self.takes.padding * size :], [arriving]
        whole = weakest.i_valid & weakest.i_last
        # Lanes take a while to merge, during which the word before is still being tried.
        loads = {"merging": whole} if design.width > 1 else {}
        loads["held"] = weakest.o_valid if loads else whole
        for name, load in loads.items() if self._overlaps else ():
            registers.append(copy := Signal(len(word), name=name, reset_less=True))
            with m.If(load):
                m.d.sync += copy.eq(word)
            word = copy
        signs, magnitudes = split_signs(word, size)
        return wire_of(m, "signs", signs), magnitudes, registers

    def _weigh(self, parent: Module, signs: Value, magnitudes: list[Value]) -> tuple[Value, Value]:
        """Return a candidate's metric and, a clock later, its result with its count of changes."""
        design = self.design
        m = stage(parent, "metric", "Encodes a trial's message, and sums what it contradicts.")
        circuit, message = Circuit(design.target), delay_by(m, self._hard.o.payload, 1, "message")
        encoded = circuit.build(m, encoding(circuit, design.code, circuit.take(message, "message")))
        unlike = delay_by(m, encoded ^ signs, 1, "unlike")
        # A trial that succeeds changes at most so many positions, which bounds the sums.
        most = min(design.t + design.plan.weakest, design.code.n)

        counting, digits = Circuit(design.target), most.bit_length()
        count = count_ones(counting, counting.take(unlike, "unlike"), max(most, 3)).digits[:digits]
        changes = counting.build(m, count, registers=self._levels + 1)
        result = encoded if design.output == "codeword" else message
        waited = delay_line(m, design.target, "result", result, self._levels + 2)
        return metric(m, unlike, magnitudes, "metric", most=most), Cat(waited, changes)
