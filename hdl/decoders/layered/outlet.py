"""The way out of the layered decoder, which is the only part that backpressure stops."""

from dataclasses import replace

from amaranth import Cat, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.layered.plan import LayeredDesign, fetch_stages
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.soft.design import noise_test_of
from majlogic.hdl import soft
from majlogic.hdl.counter import Counter
from majlogic.hdl.selection import summed
from majlogic.hdl.signals import delayed, joined, named, taps
from majlogic.hdl.soft_noise import NoiseGate
from majlogic.hdl.sparse.parts import rotated
from majlogic.hdl.sparse.walk import Walk
from majlogic.hdl.storage import ram

_WORDS_INSIDE = 3
"""One that loads, one that is decoded and one that leaves."""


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
        columns, lanes = code.matrix.columns, len(self.signs)
        advance = named(m, "advance", self.o.ready | ~self.o.valid)
        m.submodules += EnableInserter(advance)(body)

        walk = Walk(body, "leaving", range(columns + code.padding), group)
        place = walk.place(code.matrix.circulant, lanes, self._blocks)
        on_wire = [*code.sent.tolist(), *range(columns, columns + code.padding)]
        given = on_wire if self._design.output == "codeword" else code.message
        walking, busy, bank, finished = Signal(), Signal(), Signal(), Signal()
        waiting, unsatisfied, filling = self._banks(m, bank, finished & advance)
        starting = named(m, "starting", waiting & ~busy)
        body.d.comb += walk.step.eq(walking)
        body.d.sync += [
            walking.eq(starting | (walking & ~walk.last)),
            busy.eq(starting | (busy & ~finished)),
            bank.eq(bank ^ finished),
        ]

        stages = fetch_stages(lanes)
        lag = stages + 2

        def later(name: str, columns: list[int] | tuple[int, ...], clocks: int) -> list[Value]:
            return taps(body, walking & walk.among(name, columns), clocks, name, reset=True)

        sent = later("sent", on_wire, lag)
        stored, doc = (
            Cat(self.signs, self.unturn),
            "Two words' signs, each block with its rotation.",
        )
        write, (read,) = ram(m, "signs", len(stored), 2 * max(self._blocks, 2), block=True, doc=doc)
        m.d.comb += [
            write.addr.eq(Cat(filling, self.shown_block)),
            write.data.eq(stored),
            write.en.eq(self.shown),
            read.addr.eq(Cat(bank, place.block)),
            read.en.eq(advance),
        ]
        amount = delayed(body, place.part * group, 1, "lane") + read.data[lanes:]
        # A whole turn needs no level of its own where the lanes are a power of two.
        amount = amount[: ceil_log2(lanes) + bool(lanes & lanes - 1)]
        amount = delayed(body, amount, 1, "amount") if lanes > 1 else amount
        signs = delayed(body, read.data[:lanes], 1, "signs")
        bits: Value = joined(rotated(body, "result", list(signs), amount, stages)[group - 1 :: -1])
        if code.padding:
            bits = Mux(later("padding", on_wire[-code.padding :], lag)[-1], 0, bits)

        received = self._received(m, body, advance, sent[lag - 2])
        ended = later("ends_wire", on_wire[-group:], lag)[-1]
        judged = self._judge(body, bits, received, sent[-1], ended, unsatisfied)
        # Columns that are not sent may follow, so a word ends with the walk and not with the wire.
        body.d.comb += finished.eq(
            delayed(body, walking & walk.last, lag + judged, "end", reset=True)
        )

        # The last beat stays in the register until the status is known.
        with body.If(later("given", given, lag)[-1]):
            body.d.sync += self.o.payload.eq(bits)
        offered = later("offered", given[:-group], lag)[-1]
        body.d.sync += [self.o.valid.eq(offered | finished), self.last.eq(finished)]
        return m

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
        length, beat = _WORDS_INSIDE * self._design.code.n // self._group, joined(values)
        m.submodules.received_target = target = Counter(length)
        body.submodules.received_source = source = Counter(length)
        doc = "The words inside the decoder, as they came."
        write, (read,) = ram(m, "received", len(beat), 1 << len(target.state), block=True, doc=doc)
        taken = delayed(m, self.taken, 1, "taken", reset=True)
        m.d.comb += [
            target.step.eq(taken),
            write.addr.eq(target.state),
            write.data.eq(delayed(m, beat, 1, "beat")),
            write.en.eq(taken),
            source.step.eq(wanted),
            read.addr.eq(source.state),
            read.en.eq(advance),
        ]
        return delayed(body, read.data, 1, "received")

    def _judge(
        self, m: Module, bits: Value, received: Value, sent: Value, ended: Value, unsatisfied: Value
    ) -> int:
        """Drive `failed` and `errors`. Returns the clocks from the last beat until they are due."""
        design, group, test = self._design, self._group, self._test
        values, levels = soft.lanes(received, len(received) // group), ceil_log2(group)
        flips = [bit ^ soft.hard_decision(x) for bit, x in zip(bits, values, strict=True)]

        def total(name: str, terms: list[Value], most: int) -> Signal:
            terms = [delayed(m, term, 1, f"{name}_{at}") for at, term in enumerate(terms)]
            beat = summed(m, terms, f"beat_{name}", len(terms[0]) + levels)
            adding = delayed(m, sent, levels + 1, f"adding_{name}", reset=True)
            register = Signal(range(most + 1), name=name)
            with m.If(self.last):
                m.d.sync += register.eq(0)
            with m.Elif(adding):
                m.d.sync += register.eq(register + beat)
            return register

        changes, clocks = total("changes", flips, design.code.n), levels + 2
        refused = unsatisfied | (changes > design.correct if design.correct < design.code.n else 0)
        if test:
            if test.ratio is None:
                test = replace(test, alphabet=SoftAlphabet(2))
            m.submodules.noise_gate = gate = NoiseGate(test, lanes=group)
            clocks = NoiseGate.latency(group) + 1
            m.d.comb += [
                gate.i_valid.eq(sent),
                gate.i_values.eq(received),
                gate.i_last.eq(ended),
                gate.judge.eq(delayed(m, ended, clocks - 1, "judge", reset=True)),
                gate.changes.eq(changes),
            ]
            if test.ratio is not None:
                sizes = [
                    Mux(flip, soft.magnitude(x), 0) for flip, x in zip(flips, values, strict=True)
                ]
                m.d.comb += gate.metric.eq(total("metric", sizes, test.n * test.alphabet.surest))
            refused |= gate.rejected
        refused = delayed(m, refused, 1, "refused")
        m.d.sync += [self.failed.eq(refused), self.errors.eq(Mux(refused, 0, changes))]
        return clocks + 1
