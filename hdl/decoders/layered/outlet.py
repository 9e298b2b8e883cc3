"""The way out of the layered decoder, which is the only part that backpressure stops."""

from collections.abc import Sequence
from typing import NamedTuple

from amaranth import Cat, Const, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.layered.plan import LayeredDesign, fetch_stages
from majlogic.gen.soft.design import noise_test_of
from majlogic.hdl import soft
from majlogic.hdl.selection import sum_tree
from majlogic.hdl.signals import cat_all, delay_by, taps, wire_of
from majlogic.hdl.soft_noise import NoiseGate
from majlogic.hdl.sparse.parts import count, rotate_lanes, turn_bits
from majlogic.hdl.sparse.walk import Walk
from majlogic.hdl.storage import ram

_WORDS_INSIDE = 3
"""One that loads, one that is decoded and one that leaves."""


class _Flags(NamedTuple):
    """What goes with a group of the result."""

    sent: Value
    ends_wire: Value
    """It is the last group that is sent."""
    ended: Value
    """It is the last of the walk, which may go on to message bits that are punctured."""
    unsatisfied: Value
    finished: Signal
    """The status will be known on the next clock."""


class Outlet(wiring.Component):
    """Sends the signs of a finished word, and compares them with the word as it came.

    There are two banks of signs. One is written during each pass, while the other leaves.

    Ports:
        taken, beat: A beat that the decoder takes.
        room, admit: A bank is free for another word, and one is now promised.
        shown, shown_block, signs, unturn: The signs of a block, as the engine shows them.
        deliver, unsatisfied: The bank holds a finished word, which may have failed a check.
        o, last, failed, errors: The result, in beats of `group` bits.
    """

    def __init__(self, design: LayeredDesign, group: int) -> None:
        self._design, self._group, lanes = design, group, design.plan.schedule.lanes
        self._blocks, self._test = design.code.matrix.columns // lanes, noise_test_of(design)
        flags = ("taken", "admit", "shown", "deliver", "unsatisfied")
        super().__init__(
            dict.fromkeys(flags, In(1))
            | dict.fromkeys(("room", "last", "failed"), Out(1))
            | {
                "beat": In(group * design.word.alphabet.bits),
                "shown_block": In(range(max(self._blocks, 2))),
                "signs": In(lanes),
                "unturn": In(range(max(lanes, 2))),
                "o": Out(stream.Signature(group)),
                "errors": Out(design.count_width),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, body, code, group = Module(), Module(), self._design.code, self._group
        advance = wire_of(m, "advance", self.o.ready | ~self.o.valid)
        m.submodules += EnableInserter(advance)(body)
        columns, lanes = code.matrix.columns, len(self.signs)
        on_wire = [*code.sent.tolist(), *range(columns, columns + code.padding)]
        given = on_wire if self._design.output == "codeword" else code.message
        end = max(on_wire[-1], given[-1]) + 1
        walk = Walk(body, "leaving", range(end), group)

        busy, bank, finished = Signal(), Signal(), Signal()
        waiting, unsatisfied, filling = self._banks(m, bank, finished & advance)
        starting = delay_by(body, waiting & ~busy, 1, "starting", reset=True)
        body.d.sync += [
            walk.step.eq(starting | (walk.step & ~walk.last)),
            busy.eq((busy | waiting) & ~finished),
            bank.eq(bank ^ finished),
        ]

        lag = fetch_stages(lanes) + 2

        def later(name: str, among: Sequence[int]) -> list[Value]:
            """Whether the walk was at one of these columns, now and up to `lag` clocks ago."""
            return taps(body, walk.step & walk.among(name, among), lag, name, reset=True)

        bits = self._result(m, body, advance, walk, Cat(filling, bank))
        if code.padding:
            bits = Mux(later("padding", on_wire[-code.padding :])[-1], 0, bits)
        sent, ended = later("sent", on_wire), later("ended", range(end - group, end))[-1]
        received = self._received(m, body, advance, sent[lag - 2])
        ends_wire = later("ends_wire", on_wire[-group:])[-1]
        self._judge(body, bits, received, _Flags(sent[-1], ends_wire, ended, unsatisfied, finished))

        # The last beat stays in the register until the status is known.
        with body.If(later("given", given)[-1]):
            body.d.sync += self.o.payload.eq(bits)
        offered = later("offered", given[:-group])[-1]
        body.d.sync += [self.o.valid.eq(offered | finished), self.last.eq(finished)]
        return m

    def _result(self, m: Module, body: Module, advance: Value, walk: Walk, banks: Value) -> Value:
        """The signs of the walk's group, from the bank that leaves, the first one highest."""
        (filling, leaving), lanes, group = banks, len(self.signs), self._group
        place = walk.place(self._design.code.matrix.circulant, lanes, self._blocks)
        stored = Cat(self.signs, self.unturn)
        doc = "The signs of two words, each block with its rotation."
        write, (read,) = ram(m, "signs", len(stored), 2 * max(self._blocks, 2), block=True, doc=doc)
        m.d.comb += [
            write.addr.eq(Cat(filling, self.shown_block)),
            write.data.eq(stored),
            write.en.eq(self.shown),
            read.addr.eq(Cat(leaving, place.block)),
            read.en.eq(advance),
        ]
        amount = delay_by(body, place.part * group, 1, "lane") + read.data[lanes:]
        amount = amount[: turn_bits(lanes)]
        amount = delay_by(body, amount, 1, "amount") if lanes > 1 else amount
        signs = list(delay_by(body, read.data[:lanes], 1, "signs"))
        return cat_all(
            rotate_lanes(body, "result", signs, amount, fetch_stages(lanes))[group - 1 :: -1]
        )

    def _banks(self, m: Module, bank: Value, left: Value) -> tuple[Value, Value, Value]:
        """Whether the bank has a finished word, whether that failed, and which bank is written."""
        full, failing, promised = Signal(2), Signal(2, reset_less=True), Signal(2)
        filling = Signal()
        m.d.sync += filling.eq(filling ^ self.deliver)
        for each in range(2):
            with m.If(self.deliver & (filling == each)):
                m.d.sync += [full[each].eq(1), failing[each].eq(self.unsatisfied)]
            with m.Elif(left & (bank == each)):
                m.d.sync += full[each].eq(0)
        with m.If(self.admit != left):
            m.d.sync += promised.eq(Mux(self.admit, Cat(1, promised), promised[1:]))
        m.d.comb += self.room.eq(~promised[1])
        return Mux(bank, full[1], full[0]), Mux(bank, failing[1], failing[0]), filling

    def _received(self, m: Module, body: Module, advance: Value, wanted: Value) -> Value:
        """The next beat of the word as it came, two clocks after it is `wanted`.

        Unless the noise test needs their magnitudes, soft values are kept as -1, 0 or 1.
        """
        values = soft.lanes(self.beat, self._design.word.alphabet.bits)
        if not self._test:
            values = [soft.hard_decision(value) for value in values]
        elif self._test.ratio is None:
            values = [Cat(value.any(), soft.hard_decision(value)) for value in values]
        beat = cat_all(values)
        depth = 1 << ceil_log2(_WORDS_INSIDE * self._design.code.n // self._group)
        doc = "The words inside the decoder, as they came."
        write, (read,) = ram(m, "received", len(beat), depth, block=True, doc=doc)
        taken = delay_by(m, self.taken, 1, "taken", reset=True)
        m.d.comb += [
            write.addr.eq(count(m, "received_target", depth, taken)),
            write.data.eq(delay_by(m, beat, 1, "beat")),
            write.en.eq(taken),
            read.addr.eq(count(body, "received_source", depth, wanted)),
            read.en.eq(advance),
        ]
        return delay_by(body, read.data, 1, "received")

    def _judge(self, m: Module, bits: Value, received: Value, flags: _Flags) -> None:
        """Drive `failed` and `errors`, and tell when the word is `finished`."""
        design, group, test = self._design, self._group, self._test
        values, levels = soft.lanes(received, len(received) // group), ceil_log2(group)
        flips = [bit ^ soft.hard_decision(x) for bit, x in zip(bits, values, strict=True)]
        refused = Signal(reset_less=True)

        def total(name: str, terms: list[Value], most: int, cleared: Value = self.last) -> Signal:
            terms = [Mux(flags.sent, term, 0) for term in terms]
            terms = [delay_by(m, x, 1, f"{name}_{at}", reset=True) for at, x in enumerate(terms)]
            beat = sum_tree(m, terms, f"beat_{name}", len(terms[0]) + levels)
            register = Signal(range(most + 1), name=name)
            with m.If(cleared | flushing):
                m.d.sync += register.eq(0)
            with m.Else():
                m.d.sync += register.eq(register + beat)
            return register

        # After a reset, the adders before a total still hold parts of an old word.
        flushing = ~delay_by(m, Const(1), levels, "flushed", reset=True)
        changes = total("changes", flips, design.code.n, self.last | (flags.finished & refused))
        faults, clocks = [flags.unsatisfied], levels + 2
        if design.correct < design.code.n:
            faults.append(changes > design.correct)
        if test and test.ratio is None:
            faults.append(total("zeros", [~x[0] for x in values], test.n) > test.n - test.k)
        elif test:
            m.submodules.noise_gate = gate = NoiseGate(test, lanes=group)
            clocks, sizes = NoiseGate.latency(group) + 1, map(soft.magnitude, values)
            contradicted = [Mux(flip, size, 0) for flip, size in zip(flips, sizes, strict=True)]
            m.d.comb += [
                gate.i_valid.eq(flags.sent),
                gate.i_values.eq(received),
                gate.i_last.eq(flags.ends_wire),
                gate.judge.eq(delay_by(m, flags.ended, clocks - 1, "judge", reset=True)),
                gate.changes.eq(changes),
                gate.metric.eq(total("metric", contradicted, test.n * test.alphabet.surest)),
            ]
            faults.append(gate.rejected)
        m.d.sync += [refused.eq(Cat(faults).any()), self.failed.eq(refused)]
        m.d.comb += [
            flags.finished.eq(delay_by(m, flags.ended, clocks + 1, "judged", reset=True)),
            self.errors.eq(changes),
        ]
