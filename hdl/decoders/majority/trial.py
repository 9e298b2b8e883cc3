"""What the registers of a Type I or II decoder hand to its shell."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from amaranth import Signal, Value

from majlogic.gen.decoders.majority.decision import Shifted


class Probe(NamedTuple):
    """A register on which votes are taken, declared for the trace and the diagram."""

    register: Signal
    wanted: Shifted
    """The sum that is decided on it, for the first bit of a beat."""
    clocks: range
    """The clocks on which it is at work, counted from the arrival of a word's last beat."""
    when: Value | int = 1
    """A flag that is low on those of the clocks that an early stop has made needless."""


@dataclass(frozen=True)
class Trial:
    """One decoding of the word, on each beat of the last sweep. With erasures there are two."""

    word: Value
    flips: Value
    """The corrections, which are zero in the lanes that hold no position of the cyclic code."""
    syndrome: Value | None = None
    """The result's syndrome, on the clock after the last beat, if a register has it anyway."""
    probes: Sequence[Probe] = ()
    name: str = ""
    """What the names of its signals begin with."""
    decisions: Value | None = None
    """What the last probe's votes give, on their own clock, where that is not `flips`."""
