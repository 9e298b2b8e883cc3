"""What a bench saw, and whether that keeps the rules of the streams."""

from dataclasses import dataclass, field
from itertools import accumulate

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.errors import ToolError
from majlogic.gen.interface import Interface
from majlogic.sim.beats import from_beats
from majlogic.sim.engines.frames import Frame, unpack
from majlogic.sim.engines.traffic import Script
from majlogic.sim.models.base import Decoded, dtype

FAULTS = {
    "unstable": "the output changed while it was stalled",
    "unknown": "an output was X",
    "fault": "a port was not silent in reset, or a bit that carries nothing was wrong",
}


@dataclass
class Log:
    """The transfers since the last reset, and any fault."""

    taken: list[int] = field(default_factory=list)
    """The clock of each word's last beat in."""
    given: list[tuple[int, int]] = field(default_factory=list)
    """The clock and the packed fields of each beat out. Before a last beat the status is 0."""
    fault: str = ""


@dataclass(frozen=True)
class Run:
    """What came of the words that were sent. Frames of a wrong length are left out."""

    decoded: Decoded
    """The results. An encoder's never fail and count no errors, and unsent positions are zeros."""
    syndromes: list[int]
    cycles_per_word: int
    """The longest distance seen between two words, in or out. Where words differ in their time, a
    slow one may leave long after a quick one, so only the input counts. `latency` bounds the
    output."""
    latency: int
    """The most clocks seen from a word's last beat in to its last beat out."""
    clocks: int

    @property
    def words(self) -> np.ndarray:
        return self.decoded.words


def check_run(interface: Interface, script: Script, log: Log, *, fixed_timing: bool = True) -> Run:
    if log.fault:
        raise ToolError(log.fault)
    if len(log.given) != script.expected:
        raise ToolError(f"the core gave {len(log.given)} beats where {script.expected} were due")
    fields, gives = interface.fields(inputs=False), interface.gives
    beats = [unpack(fields, packed) for _, packed in log.given]
    stops = list(accumulate(frame.gives.beats for frame in script.frames))
    results, ends = [], []
    for frame, stop in zip(script.frames, stops, strict=True):
        own = beats[stop - frame.gives.beats : stop]
        _check_frame(frame, own)
        if not frame.wrong:
            results.append((frame.gives, [beat["m_axis_tdata"] for beat in own]))
            ends.append(own[-1])
    if len(log.taken) != len(stops):
        raise ToolError("the core gave a word before it had taken all of it")

    words = np.zeros((len(results), gives.length), dtype(gives.alphabet))
    for framing in {framing for framing, _ in results}:
        rows = [row for row, (each, _) in enumerate(results) if each == framing]
        data = [beat for row in rows for beat in results[row][1]]
        words[rows, -framing.length :] = from_beats(data, framing)
    failed, errors, syndromes = (
        [end.get(name, 0) for end in ends] for name in ("failed", "errors", "syndrome")
    )
    taken = np.array(log.taken, np.int64)
    given = np.array([log.given[stop - 1][0] for stop in stops], np.int64)
    return Run(
        decoded=Decoded(words, np.array(failed, bool), np.array(errors, np.int64)),
        syndromes=syndromes,
        cycles_per_word=int(np.diff([taken, given] if fixed_timing else taken).max(initial=0)),
        latency=int((given - taken).max(initial=0)),
        clocks=int(given.max(initial=0)),
    )


def _check_frame(frame: Frame, beats: list[dict[str, int]]) -> None:
    gives, (*earlier, end) = frame.gives, beats
    if any(beat["m_axis_tlast"] for beat in earlier) or not end["m_axis_tlast"]:
        raise ToolError("tlast did not mark the last beat of each word")
    if end["m_axis_tdata"] & bits.ones(gives.padding * gives.alphabet.bits):
        raise ToolError("a last beat was not padded with zeros")
    if "m_axis_tid" in end and {beat["m_axis_tid"] for beat in beats} != {frame.id}:
        raise ToolError("a beat did not have the tid of its word's first beat")
    if "m_axis_tkeep" in end:
        due = [gives.keep(gives.lanes)] * len(earlier) + [gives.keep(gives.lanes - gives.padding)]
        if [beat["m_axis_tkeep"] for beat in beats] != due:
            raise ToolError("tkeep did not mark the bytes of a word")
    if frame.wrong and (not end["failed"] or end.get("errors")):
        raise ToolError(f"a wrong frame of {len(frame.beats)} beats was not flagged with no errors")
