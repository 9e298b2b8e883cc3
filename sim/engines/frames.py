"""The frames that a bench sends, right and wrong, as the bits on a core's input stream."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Framing, Interface, Port
from majlogic.gen.wording import counted, either
from majlogic.sim.beats import to_beats


class Frame(NamedTuple):
    beats: list[int]
    """Each beat holds all the fields of the stream, as `pack` lays them out."""
    id: int
    gives: Framing
    """The result that is due."""
    wrong: bool = False
    """Whether it has a wrong length, so that its result must be flagged."""


def pack(fields: list[Port], **values: int) -> int:
    """Lay the fields side by side, the first lowest. Each value is named after its port."""
    packed = 0
    for port in reversed(fields):
        packed = packed << port.width | values.get(port.name, 0)
    return packed


def unpack(fields: list[Port], packed: int) -> dict[str, int]:
    """The inverse of `pack`."""
    values = {}
    for port in fields:
        values[port.name], packed = packed & bits.ones(port.width), packed >> port.width
    return values


def frames_of(
    interface: Interface,
    words: np.ndarray,
    erased: np.ndarray | None,
    unsent: np.ndarray | None,
    rng: np.random.Generator,
) -> list[Frame]:
    """Make a frame of each word. `unsent` says how many of its first positions are left out."""
    takes, gives = interface.takes, interface.gives
    erased = np.zeros(words.shape, bool) if erased is None else erased
    if erased.any() and not interface.erasures:
        raise ValueError("the core has no erasure input")
    unsent = np.zeros(len(words), int) if unsent is None else unsent
    frames: dict[int, Frame] = {}
    bare = interface.ragged and not interface.keeps
    for cut in np.unique(unsent).tolist():
        rows, sent = np.flatnonzero(unsent == cut), replace(takes, length=words.shape[1] - cut)
        _require_ending(interface, sent)
        beats = to_beats(words[rows, cut:], sent)
        if interface.erasures:
            marks = to_beats(erased[rows, cut:], sent.marks)
            shift = pack(interface.fields(inputs=True), s_axis_tuser=1)
            beats = [beat | mark * shift for beat, mark in zip(beats, marks, strict=True)]
        keep, result = (
            sent.keep(sent.lanes - sent.padding),
            replace(gives, length=gives.length - takes.length + sent.length),
        )
        for index, row in enumerate(rows.tolist()):
            own = beats[index * sent.beats : (index + 1) * sent.beats]
            # A core without its shell takes `s_unused` in place of tkeep.
            own[-1] |= pack(interface.fields(inputs=True), s_unused=sent.padding) if bare else 0
            frames[row] = _frame(interface, own, keep, result, rng)
    return [frames[row] for row in range(len(words))]


def _require_ending(interface: Interface, sent: Framing) -> None:
    used = sent.lanes - sent.padding
    if not any(used == positions and sent.beats in beats for positions, beats in interface.endings):
        fills = either(sorted(positions for positions, _ in interface.endings))
        raise InputError(
            f"these ports cannot carry a word of {counted(sent.length, sent.alphabet.unit)}: "
            f"a last beat holds {fills} of its {sent.lanes}"
        )


def wrong_frames(interface: Interface, rng: np.random.Generator) -> list[Frame]:
    """Make each kind of wrong frame: just too short or long, far too long, of one beat,
    with a `tkeep` that is wrong at the end or before it, and with a `tid` that changes.
    """
    interface = interface.as_streams
    takes, (positions, right) = interface.takes, interface.endings[0]
    usual, full = takes.keep(positions), takes.keep(takes.lanes)
    lengths = {right[0] - 1, right[-1] + 1, 1, int(rng.integers(right[0])), 2 * takes.beats}
    # A kind is its beats, its last tkeep, and perhaps an earlier beat with a null byte.
    kinds: list[tuple[int, int, int | None]]
    kinds = [(count, usual, None) for count in sorted(lengths - {0, *right})]
    if interface.keeps:
        legal = {takes.keep(each) for each, beats in interface.endings if takes.beats in beats}
        keeps = sorted({0, usual >> 1, usual << 1 & full | 1, usual ^ 1} - legal)
        kinds += [(takes.beats, keep, None) for keep in keeps]
        kinds += [(takes.beats, usual, int(rng.integers(takes.beats - 1 or 1)))] * (takes.beats > 1)
    frames = []
    for count, keep, hole in kinds:
        # Zeros make a codeword of most codes, which nothing but its length would flag.
        noisy = int(rng.integers(2))
        data = [noisy * _random(takes.width, rng) for _ in range(count)]
        frame = _frame(interface, data, keep, interface.gives, rng)._replace(wrong=True)
        if hole is not None:
            frame.beats[hole] ^= pack(interface.fields(inputs=True), s_axis_tkeep=1)
        frames.append(frame)
    if interface.id_bits and takes.beats > 1:
        frame = _frame(interface, [0] * takes.beats, usual, interface.gives, rng)
        flip = pack(
            interface.fields(inputs=True), s_axis_tid=1 << int(rng.integers(interface.id_bits))
        )
        frame.beats[rng.integers(1, takes.beats)] ^= flip
        frames.append(frame._replace(wrong=True))
    return frames


def _frame(
    interface: Interface, data: list[int], keep: int, gives: Framing, rng: np.random.Generator
) -> Frame:
    if not (interface.framed or interface.id_bits or interface.takes.shortest):
        return Frame(data, 0, gives)
    fields, number = interface.fields(inputs=True), _random(interface.id_bits, rng)
    full, beats = interface.takes.keep(interface.takes.lanes), []
    for index, beat in enumerate(data, 1):
        beside = pack(
            fields,
            s_axis_tlast=index == len(data),
            s_axis_tkeep=keep if index == len(data) else full,
            s_axis_tid=number
            if index == 1 or interface.framed
            else number ^ bits.ones(interface.id_bits),
        )
        beats.append(beat | beside)
    return Frame(beats, number, gives)


def _random(width: int, rng: np.random.Generator) -> int:
    return int.from_bytes(rng.bytes(width // 8 + 1)) & bits.ones(width)
