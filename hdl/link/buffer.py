"""The frame synchroniser's second half, which stores the stream and gives each frame from it."""

from amaranth import Cat, EnableInserter, Module, Mux, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS
from majlogic.hdl.counter import Counter
from majlogic.hdl.link.search import frame_layout, search_stream
from majlogic.hdl.link.stage import Stage, word_stream
from majlogic.hdl.link.values import in_order, invert, to_beat
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.shell import add_skid_buffer
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.storage import ram

_WIDEST = 16
"""The most values in a word of the memory, unless a beat of the stream has more."""

_STALE = 4
"""The beats that may still be taken while the test for a full memory works its way through."""


class FrameBuffer(Stage):
    """Keeps the latest bits in a ring, and gives each frame once it is all in, the right way up.

    Frames may overlap and start at any bit. The input waits only when the decoder falls behind.

    Ports:
        o: The codewords. The padding of a last beat may hold anything.
        frames: One beat before each codeword, with its polarity and what it overlaps.
        busy: A frame is waiting, or is being read.

    Attributes:
        values: How many a beat of `o` holds.
        cycles_per_word: The clocks that it takes to give a frame.
    """

    latency = 8
    """The clocks from a frame's last beat in to its first beat out."""

    def __init__(self, plan: LinkPlan, decoder_clocks: int) -> None:
        """The decoder takes a codeword in `decoder_clocks`."""
        self._plan, length = plan, plan.code.codeword_bits
        wanted = plan.block.word.width // plan.bit_alphabet.bits
        # Without a marker's time to spare, a frame must be read faster than it comes.
        fewest = plan.bit_lanes if plan.search else 2 * plan.bit_lanes
        self.values = max(fewest, min(1 << (wanted - 1).bit_length(), _WIDEST))
        self._words = -(-length // self.values)
        self.cycles_per_word = self._words + 2

        period = length + plan.code.marker_length
        rate = period / plan.code.n * plan.lanes
        if plan.viterbi:
            rate = min(rate, 1 / plan.step_clocks)
        clocks = max(decoder_clocks, self.cycles_per_word) + self.latency
        frames = SLOTS if plan.search else 1
        if plan.block.optimize == "area" and frames * clocks * rate > period:
            # This decoder could not keep up with a run of false frames, so only one gets room.
            frames = 1
        backlog = min(int(frames * clocks * rate), period)
        self._margin = 2 * self.values + (_STALE + 1) * plan.bit_lanes
        self._size = (
            1 << (length + backlog + 2 * self._margin + self.latency * plan.bit_lanes).bit_length()
        )
        super().__init__(
            {
                "i": In(search_stream(plan)),
                "o": Out(word_stream(self.values * plan.bit_alphabet.bits)),
                "frames": Out(stream.Signature(frame_layout(plan))),
                "busy": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, plan = Module(), self._plan
        width, depth = len(self.o.payload.data), self._size // self.values
        write, (read,) = ram(m, "ring", width, depth, doc="The latest bits of the stream.")
        beat = Signal(range(self._size // plan.bit_lanes), name="beat_number")
        entry = data.StructLayout({"beat": len(beat), "frame": frame_layout(plan)})
        m.submodules.waiting = waiting = Queue(width=entry.size, depth=SLOTS + 1)
        head, taken = entry(waiting.head), wire_of(m, "taken", self.i.valid & self.i.ready)

        age = delay_by(m, (beat - head.beat)[: len(beat)], 1, "age")
        oldest = (self._size - self._margin) // plan.bit_lanes - plan.frame_beats
        was_waiting = delay_by(m, waiting.occupied[0], 1, "was_waiting", reset=True)
        is_full = delay_by(m, was_waiting & (age >= oldest), 1, "is_full", reset=True)
        m.d.comb += [
            self.i.ready.eq(~is_full & ~waiting.occupied[-1]),
            waiting.push.eq(taken & self.i.payload.ends),
            waiting.entry.eq(Cat(beat, self.i.payload.frame)),
            self.busy.eq(waiting.occupied[0]),
        ]
        with m.If(taken):
            m.d.sync += beat.eq(beat + 1)

        parts = self.values // plan.bit_lanes
        part, number = beat[: (parts - 1).bit_length()], beat[(parts - 1).bit_length() :]
        word = Signal(width, reset_less=True)
        for index in range(parts):
            with m.If(taken & (part == index)):
                lanes = word.word_select(parts - 1 - index, width // parts)
                m.d.sync += lanes.eq(self.i.payload.data)
        # A word that ends a frame is written at once, and again when it is full. The reader must
        # not read it on that clock.
        writes = wire_of(m, "writes", taken & (part.all() | self.i.payload.ends))
        is_written = Signal()
        with m.If(writes):
            m.d.sync += is_written.eq(~part.all())
        m.d.comb += [
            write.en.eq(delay_by(m, writes, 1, "writing", reset=True)),
            write.addr.eq(delay_by(m, number, 1, "word_number")),
            write.data.eq(word),
        ]
        rewrites = delay_by(m, writes & is_written, 1, "rewriting", reset=True)

        body = Module()
        valid, given = self._read(body, waiting.occupied[0], head, ~rewrites, read.addr, read.data)
        advance = add_skid_buffer(m, self.o, self.o.payload.as_value(), valid=valid, beat=given)
        m.submodules += EnableInserter(advance)(body)
        m.d.comb += [
            read.en.eq(advance),
            waiting.pop.eq(advance & self._finishes),
            self.frames.valid.eq(advance & waiting.occupied[0] & ~self._reading),
            self.frames.payload.eq(head.frame),
        ]
        return m

    def _read(
        self,
        m: Module,
        is_waiting: Value,
        head: data.View,
        may_read: Value,
        address: Value,
        word: Value,
    ) -> tuple[Value, Value]:
        """Read from the word that holds the marker's last bit, and shift each pair into place."""
        plan, alphabet, low = self._plan, self._plan.bit_alphabet, (self.values - 1).bit_length()
        before = Cat(head.frame.lane, (head.beat - plan.frame_beats)[: len(head.beat)])
        self._reading = reading = Signal()
        place = Signal(len(address), reset_less=True)
        m.submodules.words = words = Counter(self._words + 1)
        m.d.comb += [words.step.eq(reading & may_read), address.eq(place)]
        self._finishes = words.step & words.last
        m.d.sync += reading.eq(Mux(reading, ~self._finishes, is_waiting & self.frames.ready))
        with m.If(~reading):
            m.d.sync += place.eq(before[low:])
        with m.Elif(may_read):
            m.d.sync += place.eq(place + 1)

        pair = Signal(2 * len(word), reset_less=True)
        with m.If(delay_by(m, words.step, 1, "was_read", reset=True)):
            m.d.sync += pair.eq(Cat(word, pair))
        offset = delay_by(m, before[:low], 2, "offset")
        aligned = pair.bit_select((~offset) * alphabet.bits, len(word))
        values = in_order(delay_by(m, aligned, 1, "aligned"), alphabet)
        if plan.search and plan.search.either_polarity:
            inverted = delay_by(m, head.frame.inverted, 3, "inverted")
            values = [invert(value, inverted, alphabet) for value in values]
        given = Cat(delay_by(m, to_beat(values), 1, "upright"), delay_by(m, words.last, 4, "last"))
        return delay_by(m, words.step & ~words.at(0), 4, "valid", reset=True), given
