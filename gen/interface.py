"""The ports of a core. Every port list, in any language, is written from this description."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from majlogic.gen.codes.code import BIT, Alphabet


@dataclass(frozen=True)
class Framing:
    """How a word of `length` positions crosses a port, `lanes` positions to a beat.

    The first position of a beat lies in its most significant bits, and a last beat that is not
    full is padded with zeros in its low bits.
    """

    length: int
    lanes: int
    alphabet: Alphabet
    shortest: int | None = None
    """The fewest positions in a word, where words vary in length."""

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
            lanes = (bit ^ 7 for bit in range(8 * self.bytes_of(self.lanes)))
            return [self.lanes - 1 - lane if lane < self.lanes else None for lane in lanes]
        for low in reversed(range(0, self.width, size)):
            above = low + size - 1 if self.alphabet.signed else None
            order += [*range(low, low + size), *[above] * (8 * self.bytes_of(1) - size)]
        return order

    def keep(self, positions: int) -> int:
        """The `tkeep` of a beat that holds so many positions."""
        return (1 << self.bytes_of(positions)) - 1


class Port(NamedTuple):
    name: str
    """In Verilog."""
    member: str
    """The path of the same signal in the Amaranth component, such as `i.valid`."""
    width: int
    is_input: bool
    carries: str
    """`"beat"` for a field of every beat, `"word"` for one that is valid with a word's last beat,
    and nothing for the handshake."""
    meaning: str


class Ending(NamedTuple):
    """A way in which a frame may end."""

    positions: int
    """In its last beat."""
    beats: range
    """How many it may then have."""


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
        """All but the clock and the reset, in the order of the module's header."""
        rows = self._plain_rows() if self.style == "plain" else self._stream_rows()
        return [port for port in map(Port._make, rows) if port.width]

    def fields(self, *, inputs: bool) -> list[Port]:
        """What one of the streams carries, the data first."""
        return [port for port in self.ports if port.carries and port.is_input == inputs]

    @property
    def as_streams(self) -> "Interface":
        """The same signals with the default names, bit order and reset, as benches see them."""
        return replace(self, style="stream", reset_style="high")

    @property
    def endings(self) -> list[Ending]:
        """The ways in which a frame of the right length ends, that of a whole word first."""
        takes = self.takes
        usual, shortest = takes.lanes - takes.padding, takes.shortest or takes.length
        step = 8 if BIT in (takes.alphabet, self.gives.alphabet) else 1
        others = range((usual - 1) % step + 1, takes.lanes + 1, step) if self.ragged else ()
        endings = []
        for positions in dict.fromkeys([usual, *others]):
            fewest = max(0, -((positions - shortest) // takes.lanes)) + 1
            most = (takes.length - positions) // takes.lanes + 1
            endings += [Ending(positions, range(fewest, most + 1))] * (fewest <= most)
        return endings

    def _status_rows(self, when: str) -> list[tuple[object, ...]]:
        unit, aside = self.gives.alphabet.unit, ", erased ones aside" * self.erasures
        faults = ["the word was not accepted"] * bool(self.count_width)
        faults += ["the frame had the wrong length"] * self.framed
        if self.framed and self.id_bits:
            faults.append("its `s_axis_tid` changed")
        rows = [
            ("failed", len(faults[:1]), f"{', or '.join(faults)}. Discard the whole result."),
            ("errors", self.count_width, f"how many {unit}s were changed{aside}; 0 if failed."),
            ("syndrome", self.syndrome_width,
             "the checks of the manifest's `parity_check` on the word as it came, the first in "
             "the top bit; 0 for a codeword."),
        ]  # fmt: skip
        return [
            (name, name, width, False, "word", f"With {when}: {meaning}")
            for name, width, meaning in rows
        ]

    def _stream_rows(self) -> list[tuple[object, ...]]:
        takes, gives, axi = self.takes, self.gives, self.style == "axi"
        unit, ends = takes.alphabet.unit, self.framed or bool(takes.shortest)
        bytes_in, bytes_out = takes.bytes_of(takes.lanes), gives.bytes_of(gives.lanes)
        unused = (takes.lanes - 1).bit_length() * (self.ragged and not self.keeps)
        status = self._status_rows("`m_axis_tlast`")
        if axi:
            user = "With `m_axis_tlast`, from bit 0 up: {}. On other beats 0."
            parts = [port for port in map(Port._make, status) if port.width]
            names = ", ".join(f"`{port.name}`" for port in parts)
            width = sum(port.width for port in parts)
            status = [("m_axis_tuser", "user", width, False, "word", user.format(names))]
        return [
            ("s_axis_tdata", "i.payload", 8 * bytes_in if axi else takes.width, True, "beat",
             "A beat of the word."
             + " The core counts beats, so there is no `s_axis_tlast`." * (not ends)),
            ("s_axis_tkeep", "i_keep", bytes_in * self.keeps, True, "beat",
             "The bytes that count: all, but on a last beat only the lowest that the word fills."),
            ("s_axis_tuser", "erased", len(takes.marks.byte_order) * self.erasures
             if axi and takes.alphabet == BIT else takes.lanes * self.erasures, True, "beat",
             f"A mark for each {unit} of the beat, in the same order; 1 if it is erased."),
            ("s_axis_tlast", "i_last", int(ends), True, "beat", "The beat is a frame's last."),
            ("s_unused", "i_unused", unused, True, "beat", "The empty lanes of a last beat."),
            ("s_axis_tid", "i_id", self.id_bits, True, "beat",
             "Any number. It must be the same on all beats of a frame." if self.framed
             else "Any number. It is taken with a word's first beat."),
            ("s_axis_tvalid", "i.valid", 1, True, "", "A beat is offered."),
            ("s_axis_tready", "i.ready", 1, False, "", "The core takes it at this edge."),
            ("m_axis_tdata", "o.payload", 8 * bytes_out if axi else gives.width, False, "beat",
             "A beat of the result."),
            ("m_axis_tkeep", "o_keep", bytes_out * self.keeps, False, "beat",
             "The bytes that count."),
            ("m_axis_tid", "o_id", self.id_bits, False, "beat", "The word's `s_axis_tid`."),
            ("m_axis_tvalid", "o.valid", 1, False, "",
             "A beat is offered. It stays as it is until it is taken."),
            ("m_axis_tready", "o.ready", 1, True, "", "It is taken at this edge."),
            ("m_axis_tlast", "last", 1, False, "beat", "The beat is a word's last."),
            ("m_unused", "o_unused", unused, False, "word", "The empty lanes of a last beat."),
            *status,
        ]  # fmt: skip

    def _plain_rows(self) -> list[tuple[object, ...]]:
        source, result = ("word", self.result) if self.count_width else ("message", "word")
        return [
            ("enable", "enable", int(self.registered), True, "",
             "The pipeline moves on at this edge. While it is low, the outputs stay."),
            (source, source, self.takes.width, True, "beat", "Its first position is the top bit."),
            ("erased", "erased", self.takes.lanes * self.erasures, True, "beat",
             "A mark for each position; 1 if it is erased."),
            (result, result, self.gives.width, False, "beat", "Its first position is the top bit."),
            *self._status_rows(f"`{result}`"),
        ]  # fmt: skip
