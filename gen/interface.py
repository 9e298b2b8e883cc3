"""The ports of a core. Every port list, in any language, is written from this description."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

from majlogic.gen.codes.code import BIT, Alphabet


@dataclass(frozen=True)
class Framing:
    """How a word of `length` positions crosses a port, `lanes` positions to a beat.

    The first position of a beat lies in its most significant bits, and a last beat that is not
    full is padded with zeros in its low bits.
    """

    is_word: ClassVar[bool] = True
    """Whether `length` is a limit that the ports hold a frame to."""

    length: int
    lanes: int
    alphabet: Alphabet
    shortest: int | None = None
    """The fewest positions in a word, where words vary in length."""
    lsb_first: bool = False
    padding_bit: int = 0
    """In raw bytes of bits: whether bit 0 of a byte comes first, and what fills a last byte."""

    @property
    def beats(self) -> int:
        return -(-self.length // self.lanes)

    @property
    def width(self) -> int:
        """Bits in a beat."""
        return self.lanes * self.alphabet.bits

    @property
    def padding(self) -> int:
        """Unused positions in the last beat."""
        return self.beats * self.lanes - self.length

    @property
    def marks(self) -> "Framing":
        """The framing of the erasure marks: a bit for each position, beside the data."""
        return Framing(self.length, self.lanes, BIT)

    def bytes_of(self, positions: int) -> int:
        """The raw bytes that so many positions take, as in a file."""
        if self.alphabet == BIT:
            return -(-positions // 8)
        return positions * next(size for size in (1, 2, 4, 8) if self.alphabet.bits <= 8 * size)

    @property
    def byte_order(self) -> list[int | None]:
        """Which bit of a beat lies in each bit of its raw bytes, the earliest byte the lowest.

        None stands for a zero. A sign is repeated up to the top of its bytes.
        """
        size, order = self.alphabet.bits, list[int | None]()
        if self.alphabet == BIT:
            flip = 0 if self.lsb_first else 7
            lanes = (bit ^ flip for bit in range(8 * self.bytes_of(self.lanes)))
            return [self.lanes - 1 - lane if lane < self.lanes else None for lane in lanes]
        for low in reversed(range(0, self.width, size)):
            above = low + size - 1 if self.alphabet.signed else None
            order += [*range(low, low + size), *[above] * (8 * self.bytes_of(1) - size)]
        return order

    def keep(self, positions: int) -> int:
        """The `tkeep` of a beat that holds so many positions."""
        return (1 << self.bytes_of(positions)) - 1


class AnyLength(Framing):
    """Frames of any length, each ended by `tlast`.

    `length` is that of a nominal frame, for which the timing is stated.
    """

    is_word = False


class Endless(Framing):
    """A stream that has no `tlast`. `length` is the positions that it spends on one word."""

    is_word = False


class Monitor(NamedTuple):
    """An output that belongs to no beat, and is the same in every style of ports."""

    name: str
    width: int
    meaning: str


MISFRAMED = Monitor(
    "misframed", 1, "The latest message had the wrong length, and was padded or cut."
)


class Port(NamedTuple):
    name: str
    """The name in Verilog."""
    member: str
    """The path of the same signal in the Amaranth component, such as `i.valid`."""
    width: int
    is_input: bool
    carries: str
    """`"beat"` for a field of every beat, `"word"` for one that is valid with a word's last beat,
    and nothing for the handshake and the monitors."""
    meaning: str


class Ending(NamedTuple):
    """A way in which a frame may end."""

    positions: int
    """The positions in its last beat."""
    beats: range
    """How many beats it may then have."""


@dataclass(frozen=True)
class Interface:
    """The ports of a core: how words are cut into beats, and what goes beside the data."""

    takes: Framing
    gives: Framing
    erasures: bool = False
    count_width: int = 0
    """Bits in `errors`; 0 for an encoder."""
    syndrome_width: int = 0
    ragged: bool = False
    """Whether words of varying length may also differ in how full their last beat is."""
    needs_last: bool = False
    """Whether the core must be told where a word ends, although all words are alike."""
    monitors: tuple[Monitor, ...] = ()

    # The rest is the shell's. An encoder or a decoder itself is built with these defaults.
    style: str = "stream"
    framed: bool = False
    keeps: bool = False
    """Whether the streams have `tkeep`."""
    id_bits: int = 0
    reset_style: str = "high"
    registered: bool = True
    """Whether there is a register between the ports."""
    result: str = "message"
    """What a decoder gives."""

    @property
    def clock(self) -> str | None:
        """The name of the clock's port, if there is one."""
        plain = "clk" if self.registered else None
        return {"stream": "clk", "axi": "aclk", "plain": plain}[self.style]

    @property
    def reset(self) -> str | None:
        """The name of the reset's port, if there is one."""
        stream = "rst_n" if self.reset_is_low else "rst"
        return {"stream": stream, "axi": "aresetn", "plain": None}[self.style]

    @property
    def reset_is_low(self) -> bool:
        return self.reset_style.endswith("low")

    @property
    def reset_is_asynchronous(self) -> bool:
        return self.reset_style.startswith("async")

    @property
    def controls(self) -> list[Port]:
        """The clock and the reset, which open the module's header."""
        timing = "Asynchronous" if self.reset_is_asynchronous else "Synchronous"
        effect = (
            "It drops every word in the core. Release it in step with the clock."
            if self.reset_is_asynchronous
            else "One clock of it drops every word in the core."
        )
        rows = [
            (self.clock, "The clock."),
            (self.reset, f"{timing}, active {'low' if self.reset_is_low else 'high'}. {effect}"),
        ]
        return [Port(name, "", 1, True, "", meaning) for name, meaning in rows if name]

    @property
    def ports(self) -> list[Port]:
        """All ports but the clock and the reset, in the order of the module's header."""
        plain = self.style == "plain"
        rows = self._plain_rows() if plain else self._input_rows() + self._output_rows()
        return [port for port in map(Port._make, rows) if port.width]

    def fields(self, *, inputs: bool) -> list[Port]:
        """What one of the streams carries, the data first."""
        return [port for port in self.ports if port.carries and port.is_input == inputs]

    @property
    def as_streams(self) -> "Interface":
        """The same signals with the default names, bit order and reset, as benches see them."""
        return replace(self, style="stream", reset_style="high")

    @property
    def has_last(self) -> bool:
        """Whether the input has `tlast`."""
        varies = bool(self.takes.shortest) or isinstance(self.takes, AnyLength)
        return self.framed or self.needs_last or varies

    def sized(self, length: int, result_length: Callable[[int], int]) -> "Interface":
        """Where frames have any length, the same ports as if every frame had this one."""
        if not isinstance(self.takes, AnyLength):
            return self
        takes = Framing(length, self.takes.lanes, self.takes.alphabet)
        gives = Framing(result_length(length), self.gives.lanes, self.gives.alphabet)
        return replace(self, takes=takes, gives=gives, framed=True)

    @property
    def flags_length(self) -> bool:
        """Whether the shell flags a frame that is not as long as a word."""
        return self.framed and self.takes.is_word

    @property
    def endings(self) -> list[Ending]:
        """The ways in which a frame of the right length can end, starting with a whole word's."""
        takes = self.takes
        if isinstance(takes, AnyLength):
            step = 8 if takes.alphabet == BIT and self.keeps else 1
            fills = range(takes.lanes, 0, -step) if self.ragged else [takes.lanes]
            return [Ending(positions, range(1, sys.maxsize)) for positions in fills]
        usual, shortest = takes.lanes - takes.padding, takes.shortest or takes.length
        step = 8 if BIT in (takes.alphabet, self.gives.alphabet) else 1
        others = range((usual - 1) % step + 1, takes.lanes + 1, step) if self.ragged else ()
        endings = []
        for positions in dict.fromkeys([usual, *others]):
            fewest = max(0, -((positions - shortest) // takes.lanes)) + 1
            most = (takes.length - positions) // takes.lanes + 1
            if fewest <= most:
                endings.append(Ending(positions, range(fewest, most + 1)))
        return endings

    def _status_ports(self, when: str) -> list[Port]:
        causes = {
            "the word was not accepted": self.count_width,
            "the frame had the wrong length": self.framed,
            "its `s_axis_tid` changed": self.framed and self.id_bits,
        }
        faults = ", or ".join(cause for cause, applies in causes.items() if applies)
        unit, aside = self.gives.alphabet.unit, ", erased ones aside" if self.erasures else ""
        rows = [
            ("failed", int(bool(faults)), f"{faults}. Discard the whole result."),
            ("errors", self.count_width, f"how many {unit}s were changed{aside}; 0 if failed."),
            ("syndrome", self.syndrome_width,
             "the checks of the manifest's `parity_check` on the word as it came, the first in "
             "the top bit; 0 for a codeword."),
        ]  # fmt: skip
        return [
            Port(name, name, width, False, "word", f"With {when}: {meaning}")
            for name, width, meaning in rows
            if width
        ]

    def _input_rows(self) -> list[tuple[object, ...]]:
        takes, axi = self.takes, self.style == "axi"
        size, endless = takes.bytes_of(takes.lanes), isinstance(takes, Endless)
        marks = len(takes.marks.byte_order) if axi and takes.alphabet == BIT else takes.lanes
        beat = "A beat of the stream." if endless else "A beat of the word."
        if not (endless or self.has_last):
            beat += " The core counts beats, so there is no `s_axis_tlast`."
        return [
            ("s_axis_tdata", "i.payload", 8 * size if axi else takes.width, True, "beat", beat),
            ("s_axis_tkeep", "i_keep", size if self.keeps and not endless else 0, True, "beat",
             "The bytes that count: all, but on a last beat only the lowest that the word fills."),
            ("s_axis_tuser", "erased", marks if self.erasures else 0, True, "beat",
             f"A mark for each {takes.alphabet.unit} of the beat, in the same order; "
             "1 if it is erased."),
            ("s_axis_tlast", "i_last", int(self.has_last), True, "beat",
             "The beat is a frame's last."),
            ("s_unused", "i_unused", self._unused_width(takes), True, "beat",
             "The empty lanes of a last beat."),
            ("s_axis_tid", "i_id", self.id_bits, True, "beat",
             "Any number. It must be the same on all beats of a frame." if self.framed
             else "Any number. It is taken with a word's first beat."),
            ("s_axis_tvalid", "i.valid", 1, True, "", "A beat is offered."),
            ("s_axis_tready", "i.ready", 1, False, "", "The core takes it at this edge."),
        ]  # fmt: skip

    def _output_rows(self) -> list[tuple[object, ...]]:
        gives, axi = self.gives, self.style == "axi"
        size, endless = gives.bytes_of(gives.lanes), isinstance(gives, Endless)
        status = [] if endless else self._status_ports("`m_axis_tlast`")
        if axi:
            names = ", ".join(f"`{port.name}`" for port in status)
            meaning = f"With `m_axis_tlast`, from bit 0 up: {names}. On other beats 0."
            width = sum(port.width for port in status)
            status = [Port("m_axis_tuser", "user", width, False, "word", meaning)]
        monitors = list(self.monitors)
        if endless and self.framed:
            monitors.append(MISFRAMED)
        return [
            ("m_axis_tdata", "o.payload", 8 * size if axi else gives.width, False, "beat",
             "A beat of the result."),
            ("m_axis_tkeep", "o_keep", size if self.keeps else 0, False, "beat",
             "The bytes that count."),
            ("m_axis_tid", "o_id", self.id_bits, False, "beat", "The word's `s_axis_tid`."),
            ("m_axis_tvalid", "o.valid", 1, False, "",
             "A beat is offered. It stays as it is until it is taken."),
            ("m_axis_tready", "o.ready", 1, True, "", "It is taken at this edge."),
            ("m_axis_tlast", "last", 1, False, "beat",
             "Always low, since the stream never ends." if endless
             else "The beat is a word's last."),
            ("m_unused", "o_unused", self._unused_width(gives), False, "word",
             "The empty lanes of a last beat."),
            *status,
            *((name, name, width, False, "", meaning) for name, width, meaning in monitors),
        ]  # fmt: skip

    def _unused_width(self, framing: Framing) -> int:
        return (framing.lanes - 1).bit_length() if self.ragged and not self.keeps else 0

    def _plain_rows(self) -> list[tuple[object, ...]]:
        source, result = ("word", self.result) if self.count_width else ("message", "word")
        return [
            ("enable", "enable", int(self.registered), True, "",
             "The pipeline moves on at this edge. While it is low, the outputs stay."),
            (source, source, self.takes.width, True, "beat", "Its first position is the top bit."),
            ("erased", "erased", self.takes.lanes if self.erasures else 0, True, "beat",
             "A mark for each position; 1 if it is erased."),
            (result, result, self.gives.width, False, "beat", "Its first position is the top bit."),
            *self._status_ports(f"`{result}`"),
        ]  # fmt: skip
