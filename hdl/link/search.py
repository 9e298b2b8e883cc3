"""The frame synchroniser's first half, which finds where each frame ends."""

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from amaranth import Array, Cat, Const, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS, Search
from majlogic.hdl.counter import Counter
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.link.values import in_order, pipelined_sum, to_beat
from majlogic.hdl.shell import add_skid_buffer
from majlogic.hdl.signals import delay_by, wire_of

MARKS = data.StructLayout({"found": 1, "inverted": 1, "near": 2})
"""What the correlator says of a marker: that it has `found` one, the polarity of the latest, and
for each polarity whether the symbols are `near` one."""


def bit_layout(plan: LinkPlan) -> data.StructLayout:
    """The `data` of a beat. Behind a Viterbi decoder, `wrong` counts the symbols that it changed,
    and the `marks` are those of a marker that would end here.
    """
    inner = plan.code.convolutional
    return data.StructLayout(
        {
            "data": plan.bit_lanes * plan.bit_alphabet.bits,
            "wrong": range(inner.outputs + 1 if inner else 1),
            "marks": MARKS if plan.correlation else 0,
        }
    )


def frame_layout(plan: LinkPlan) -> data.StructLayout:
    """The `lane` in which a frame's marker ended, and its polarity. If bit i of `overlaps` is set,
    the frame is void if the one i + 1 before it is good. An early marker makes it `crowded`.
    """
    flags = {"inverted": 1, "overlaps": SLOTS - 1, "crowded": 1}
    return data.StructLayout({"lane": range(plan.bit_lanes)} | flags)


def search_stream(plan: LinkPlan) -> stream.Signature:
    """The `data` of a beat, and whether it `ends` a `frame`."""
    width = plan.bit_lanes * plan.bit_alphabet.bits
    return stream.Signature(
        data.StructLayout({"data": width, "ends": 1, "frame": frame_layout(plan)})
    )


class _Sighting(NamedTuple):
    """What the window shows on one beat."""

    found: Value
    lane: Value
    inverted: Value
    near: Value
    """For each polarity and each lane, whether the marker is there by the lenient rule."""


class MarkerSearch(Stage):
    """Looks for the marker in every lane of every beat, and tells when each frame is all in.

    A marker opens a frame even inside another, if one of the slots is free. Directly after a frame
    it may have more errors. Without a marker, the frames follow one another from the start.

    Ports:
        active: A frame is open, or the marker that would directly follow one is still to come.
        wrong: The symbols that the Viterbi decoder changed in the first slot's last frame.
    """

    def __init__(self, plan: LinkPlan) -> None:
        self._plan = plan
        self.latency = 2 + (plan.search.length - 1).bit_length() + 1 if plan.search else 1
        super().__init__(
            {
                "i": In(stream.Signature(bit_layout(plan))),
                "o": Out(search_stream(plan)),
                "active": Out(1),
                "wrong": Out(range(plan.code.n + 1)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, body, plan = Module(), Module(), self._plan
        clocks, given = self.latency - 1, Signal(self.o.payload.shape(), reset_less=True)
        valid = delay_by(body, self.i.valid, clocks, "valid", reset=True)
        beat = bit_layout(plan)(delay_by(body, self.i.payload.as_value(), clocks, "beat"))
        body.d.sync += given.data.eq(beat.data)
        if plan.search:
            sighting = self._look(body, plan.search)
            goes_on, ends = self._follow(body, plan.search, valid, sighting, given)
        else:
            body.submodules.beats = beats = Counter(plan.frame_beats)
            body.d.comb += [beats.step.eq(valid), self.active.eq(1)]
            body.d.sync += [given.ends.eq(beats.last), given.frame.eq(plan.bit_lanes - 1)]
            goes_on, ends = ~beats.last, beats.last
        gives = delay_by(body, valid, 1, "gives", reset=True)
        if plan.viterbi:
            self._count_wrong(body, gives, beat.wrong, goes_on, ends)
        ports = self.o.payload.as_value()
        advance = add_skid_buffer(m, self.o, ports, valid=gives, beat=given.as_value())
        m.d.comb += self.i.ready.eq(advance)
        m.submodules += EnableInserter(advance)(body)
        return m

    def _look(self, m: Module, search: Search) -> _Sighting:
        """Count the errors of the marker that would end in each lane, and take the first lane."""
        plan, taken = self._plan, self.i.payload
        window = Signal(search.length + plan.bit_lanes - 1)
        signs = to_beat([value[-1] for value in in_order(taken.data, plan.bit_alphabet)])
        with m.If(self.i.valid):
            m.d.sync += window.eq(Cat(signs, window))
        tables = [(int(bit), 1 - int(bit)) for bit in plan.code.marker_bits]
        judged = []
        for lane in range(plan.bit_lanes):
            terms = list(zip(list(window)[::-1][lane:], tables, strict=False))
            wrong, clocks = pipelined_sum(m, terms, f"wrong_{lane}")
            limits = (search.errors, search.lenient)
            upright = [wrong <= most for most in limits]
            inverse = [wrong >= search.length - most for most in limits]
            tests = Cat(*upright, *(inverse if search.either_polarity else (0, upright[1])))
            judged.append(delay_by(m, tests, self.latency - 3 - clocks, f"judged_{lane}"))

        found, lane, inverted = Const(0), Const(0), Const(0)
        for at, (upright, _, inverse, _) in reversed(list(enumerate(judged))):
            is_here = upright | inverse
            found, lane = found | is_here, Mux(is_here, at, lane)
            inverted = Mux(is_here, inverse, inverted)
        near = Cat(*(each[1] for each in judged), *(each[3] for each in judged))
        if plan.correlation:
            marks = MARKS(delay_by(m, taken.marks.as_value(), self.latency - 2, "marks"))
            found, near = found | marks.found, near | marks.near
            inverted = Mux(marks.found | (not search.either_polarity), marks.inverted, inverted)
        values = {"found": found, "lane": lane, "inverted": inverted, "near": near}
        return _Sighting(*(delay_by(m, value, 1, name) for name, value in values.items()))

    def _follow(
        self, m: Module, search: Search, valid: Value, seen: _Sighting, given: data.View
    ) -> tuple[Value, Value]:
        """Keep the slots, and return whether the first one's frame goes on, and whether it ends."""
        plan, layout = self._plan, frame_layout(self._plan)
        early, late, shift = search.in_beats(plan.bit_lanes)
        ending, ended, is_due, due = Signal(), Signal(layout), Signal(), Signal(layout)
        is_near = seen.near.bit_select(Cat(due.lane, due.inverted), 1)
        opens = wire_of(m, "opens", seen.found | (is_due & is_near))

        busy, stays, ends, in_tail, frames = (list[Value]() for _ in range(5))
        new, new_is_spared = Signal(layout), Signal()
        place = self._place_in_symbol(m, valid, new.lane) if shift else Const(0)
        for slot in range(SLOTS):
            m.submodules[f"slot_{slot}"] = age = Counter(plan.frame_beats)
            frame = Signal(layout, name=f"frame_{slot}", reset_less=True)
            is_open = Signal(name=f"is_open_{slot}")
            is_doubtful = Signal(name=f"is_doubtful_{slot}", reset_less=True)
            is_spared = Signal(name=f"is_spared_{slot}", reset_less=True)
            first_place = Signal(len(place), name=f"place_{slot}", reset_less=True)
            is_cancelled = is_doubtful & age.before(early) & seen.found
            staying = wire_of(m, f"stays_{slot}", is_open & ~age.last & ~is_cancelled)
            m.d.comb += [age.step.eq(valid), age.restart.eq(~staying)]
            with m.If(valid):
                m.d.sync += [
                    is_open.eq(staying | (opens & Cat(stays).all())),
                    is_spared.eq(Mux(staying, is_spared & ~(is_due & seen.found), new_is_spared)),
                ]
            with m.If(valid & ~staying):
                m.d.sync += [frame.eq(new), is_doubtful.eq(~seen.found), first_place.eq(place)]
            with m.Elif(valid & seen.found & age.before(shift) & (place == first_place)):
                m.d.sync += frame.crowded.eq(1)
            overlaps = Mux(is_spared, frame.overlaps >> 1, frame.overlaps)
            busy.append(is_open)
            stays.append(staying)
            ends.append(is_open & age.last)
            in_tail.append(staying & ~age.before(plan.frame_beats - late))
            frames.append(
                Mux(ends[-1], Cat(frame.lane, frame.inverted, overlaps, frame.crowded), 0)
            )
        m.d.comb += [
            new.lane.eq(Mux(seen.found, seen.lane, due.lane)),
            new.inverted.eq(Mux(seen.found, seen.inverted, due.inverted)),
            new.overlaps.eq(_thermometer(stays)),
            new_is_spared.eq(Cat(in_tail).any()),
            ending.eq(Cat(ends).any()),
            ended.eq(reduce(or_, frames)),
        ]
        m.d.sync += [given.ends.eq(ending), given.frame.eq(ended)]
        waits = self._await_next(m, valid, ending, ended, is_due, due)
        m.d.sync += self.active.eq(Cat(*busy, waits).any())
        return stays[0], ends[0]

    def _place_in_symbol(self, m: Module, valid: Value, lane: Value) -> Value:
        """Where this lane of the beat lies, if the stream is cut into the code's symbols."""
        size, lanes = self._plan.code.block.alphabet.bits, self._plan.bit_lanes
        first = Signal(range(size), name="first_lane_place")

        def wrapped(value: Value, most: int) -> Value:
            return Array(each % size for each in range(most + 1))[value]

        with m.If(valid):
            m.d.sync += first.eq(wrapped(first + lanes, size - 1 + lanes))
        return (
            wire_of(m, "place", Value.cast(wrapped(first + lane, size + lanes - 2)))
            if lanes > 1
            else first
        )

    def _await_next(
        self,
        m: Module,
        valid: Value,
        ending: Value,
        ended: data.View,
        is_due: Signal,
        due: data.View,
    ) -> Value:
        """Raise `is_due` on the beat that would end a marker directly after the latest frame."""
        plan, lanes = self._plan, self._plan.bit_lanes
        beats, shift = divmod(plan.code.codeword_bits + plan.code.marker_length, lanes)
        beats -= plan.frame_beats
        m.submodules.gap = gap = Counter(beats + 1)
        waits, spills = Signal(), Signal(reset_less=True)
        m.d.comb += [
            gap.step.eq(valid),
            gap.restart.eq(ending),
            is_due.eq(
                waits & (Mux(spills, gap.last, gap.at(beats - 1)) if shift else gap.at(beats - 1))
            ),
        ]
        with m.If(valid):
            m.d.sync += waits.eq(ending | (waits & ~is_due))
        with m.If(valid & ending):
            m.d.sync += [
                Cat(due.lane, spills).eq(ended.lane + shift),
                due.inverted.eq(ended.inverted),
            ]
        return waits

    def _count_wrong(
        self, m: Module, valid: Value, wrong: Value, goes_on: Value, ends: Value
    ) -> None:
        """`valid` comes a clock after the others."""
        total = Signal.like(self.wrong, name="wrong_so_far")
        counts, was_end = Signal(), Signal()
        wrong = delay_by(m, wrong, 1, "wrong")
        goes_on, ends = delay_by(m, Cat(goes_on, ends), 1, "first_slot")
        with m.If(valid):
            m.d.sync += [total.eq(Mux(counts, total, 0) + wrong), counts.eq(goes_on)]
        m.d.sync += was_end.eq(valid & ends)
        with m.If(was_end):
            m.d.sync += self.wrong.eq(total)


def _thermometer(flags: Sequence[Value]) -> Value:
    """Bit i is set if more than i of the flags are."""
    marks: Value = Const(0, len(flags))
    for flag in flags:
        marks = Mux(flag, Cat(1, marks[:-1]), marks)
    return marks
