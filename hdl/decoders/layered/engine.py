"""The passes of the layered decoder: its memories, its lanes, and the test of each pass."""

from types import SimpleNamespace

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from majlogic.gen.decoders.layered.plan import LayeredDesign, fetch_stages
from majlogic.hdl import soft
from majlogic.hdl.decoders.layered.intake import channel_bits
from majlogic.hdl.decoders.layered.lane import Lane
from majlogic.hdl.decoders.layered.program import running_program
from majlogic.hdl.signals import cat_all, delay_by, stage, taps, wire_of
from majlogic.hdl.sparse.parts import count, ram_in_parts, rotate_lanes
from majlogic.hdl.storage import ram

_WATCHED_TOGETHER = 12
"""The lanes whose parities two levels of LUTs gather in one register."""


class Engine(wiring.Component):
    """Goes through the schedule again and again, updating one word and testing the last signs.

    Beside its sums, each block keeps the signs that it had at the end of the pass before.

    Ports:
        fresh: For a whole pass: start from the channel values, with no messages.
        ending: The last clock of a pass. `fresh` may change after it.
        satisfied: With `ending`, the signs from the pass before satisfy every check.
        block, channel: A block, and a clock later its channel values.
        shown, shown_block, signs, unturn: Once in a pass for each block, the signs that are being
            tested. Rotating them by `unturn` puts them in the order of the columns.
    """

    def __init__(self, design: LayeredDesign) -> None:
        self._plan, lanes = design.plan, design.plan.schedule.lanes
        self._blocks = design.code.matrix.columns // lanes
        address = range(max(self._blocks, 2))
        super().__init__(
            {
                "fresh": In(1),
                "ending": Out(1),
                "satisfied": Out(1),
                "block": Out(address),
                "channel": In(lanes * channel_bits(design.plan.arithmetic)),
                "shown": Out(1),
                "shown_block": Out(address),
                "signs": Out(lanes),
                "unturn": Out(range(max(lanes, 2))),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, schedule, bits = Module(), self._plan.schedule, self._plan.arithmetic.sum_bits
        row = running_program(m, schedule)
        # The flags of an edge, by the clocks since its old message was read.
        active = taps(m, row.fetch, 4, "active", reset=True)[1:]
        complete = taps(m, active[1] & ~row.more, 3, "complete", reset=True)
        # The first rows of the ROM still hold the writes of a pass that a reset has cut off.
        primed = Signal()
        m.d.sync += primed.eq(primed | complete[2])
        popped = taps(m, row.pop & primed, 3, "popped", reset=True)

        index_bits = max(ceil_log2(schedule.degree), 1)
        lanes = [Lane(self._plan.arithmetic, index_bits) for _ in range(schedule.lanes)]
        starts = delay_by(m, ~row.more, 3, "starts")
        for number, lane in enumerate(lanes):
            m.submodules[f"lane_{number}"] = lane
            m.d.comb += [lane.starts.eq(starts), lane.complete.eq(complete[3])]

        doc = "The sums of each block, and above them its signs after the pass before."
        write, read = ram_in_parts(
            m, "sums", len(lanes) * (bits + 1), self._blocks, len(lanes), doc
        )
        writing = popped[3] & ~delay_by(m, row.skip, 1, "skip") if schedule.revisits else popped[3]
        new_signs = cat_all(lane.new_sum[-1] for lane in lanes)
        m.d.comb += [
            read.addr.eq(row.block),
            write.addr.eq(row.target),
            write.data.eq(Cat(cat_all(lane.new_sum for lane in lanes), new_signs)),
            write.en.eq(Cat(writing.replicate(bits), row.final)),
            self.block.eq(row.block),
            self.ending.eq(row.ending),
            self.shown.eq(delay_by(m, row.first, 1, "shown")),
            self.shown_block.eq(delay_by(m, row.block, 1, "shown_block")),
            self.signs.eq(read.data[-len(lanes) :]),
            self.unturn.eq(row.unturn),
        ]
        self._fetch(
            stage(m, "fetch", "Rotates a block's sums into the lanes."), row, read.data, lanes
        )
        tester = stage(m, "test", "Tests the signs from the pass before against each check.")
        self._test(tester, row, active[1], complete[1])
        self._keep_messages(m, row, lanes, popped[2])
        self._queue_extrinsics(m, lanes, active[2], popped[0])
        return m

    def _fetch(self, m: Module, row: SimpleNamespace, stored: Value, lanes: list[Lane]) -> None:
        arithmetic = self._plan.arithmetic
        bits, values = arithmetic.sum_bits, []
        loading = delay_by(m, row.first & self.fresh, 1, "loading")
        for at, channel in enumerate(soft.lanes(self.channel, channel_bits(arithmetic))):
            value = channel[: arithmetic.channel_bits].as_signed()
            if arithmetic.known:
                value = value | channel[-1].shift_left(arithmetic.known.bit_length() - 1)
            extended = Cat(value, value[-1].replicate(bits))[:bits]
            values.append(Mux(loading, extended, stored.word_select(at, bits)))
        turn = self._turn(m, "turn", Mux(row.first & ~self.fresh, row.kept_turn, row.turn))
        sums = rotate_lanes(m, "sums", values, turn, fetch_stages(len(lanes)))
        m.d.comb += [lane.old_sum.eq(value) for lane, value in zip(lanes, sums, strict=True)]

    def _turn(self, m: Module, name: str, amount: Value) -> Value:
        """A rotator's amount, a clock later."""
        bits = ceil_log2(len(self.signs))
        return delay_by(m, Cat(amount, Const(0, bits))[:bits], 1, name) if bits else Const(0, 0)

    def _test(self, m: Module, row: SimpleNamespace, active: Value, complete: Value) -> None:
        """The parities run on from check to check, since they are zero for as long as all hold."""
        lanes, turn = len(self.signs), self._turn(m, "turn", row.kept_turn)
        signs = cat_all(rotate_lanes(m, "signs", list(self.signs), turn, fetch_stages(lanes)))
        parities = Signal(lanes, reset_less=True)
        groups = range(0, lanes, _WATCHED_TOGETHER)
        uneven = Cat(parities[at : at + _WATCHED_TOGETHER].any() for at in groups)
        odd = Signal(len(groups), reset_less=True)
        begins = delay_by(m, row.ending, 1, "begins")
        with m.If(begins):
            m.d.sync += [parities.eq(0), odd.eq(0)]
        with m.Else():
            m.d.sync += [
                parities.eq(parities ^ (signs & active.replicate(lanes))),
                odd.eq(odd | (uneven & complete.replicate(len(odd)))),
            ]
        m.d.comb += self.satisfied.eq(~odd.any())

    def _keep_messages(
        self, m: Module, row: SimpleNamespace, lanes: list[Lane], new: Value
    ) -> None:
        schedule = self._plan.schedule
        depth, messages = len(schedule.message_addresses), cat_all(x.new_message for x in lanes)
        doc = "The last message of each edge."
        write, (read,) = ram(m, "messages", len(messages), max(depth, 2), block=True, doc=doc)
        if schedule.revisits:
            source, target = row.message_source, row.message_target
            forget, new = wire_of(m, "forget", self.fresh & row.unwritten), new & ~row.skip
        else:
            source = count(m, "message_source", depth, row.fetch)
            target, forget = count(m, "message_target", depth, new), self.fresh
        m.d.comb += [
            read.addr.eq(source),
            write.addr.eq(target),
            write.data.eq(messages),
            write.en.eq(new),
        ]
        for at, lane in enumerate(lanes):
            old = read.data.word_select(at, len(lane.old_message))
            m.d.comb += [lane.old_message.eq(old), lane.forget.eq(forget)]

    def _queue_extrinsics(self, m: Module, lanes: list[Lane], push: Value, pop: Value) -> None:
        """The signs are needed a clock before the other bits, and so have a queue of their own.

        An edge's place in the queues, plus 1, is also its index in the lanes.
        """
        depth = 1 << ceil_log2(self._plan.schedule.degree + 3)
        pushed, popped = count(m, "pushed", depth, push), count(m, "popped", depth, pop)
        for name, part, address in (
            ("sign", slice(-1, None), popped),
            ("rest", slice(-1), delay_by(m, popped, 1, "popped_rest")),
        ):
            entry = cat_all(lane.extrinsic[part] for lane in lanes)
            doc = f"The {name} of each extrinsic value, until its check is complete."
            write, (read,) = ram(m, f"{name}_queue", len(entry), depth, block=True, doc=doc)
            m.d.comb += [write.addr.eq(pushed), write.data.eq(entry), write.en.eq(push)]
            m.d.comb += read.addr.eq(address)
            for lane, value in zip(
                lanes, soft.lanes(read.data, len(entry) // len(lanes)), strict=True
            ):
                m.d.comb += getattr(lane, name).eq(value)
        for lane in lanes:
            m.d.comb += [lane.index.eq(pushed), lane.wanted.eq(popped)]
