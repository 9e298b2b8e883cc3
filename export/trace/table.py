"""A trace as columns of text."""

from collections.abc import Sequence

from majlogic.export.recorder import Clock
from majlogic.formats.notation import Notation
from majlogic.gen.interface import Framing
from majlogic.sim.beats import from_beats


def table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(heads, *rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in (heads, *rows)]


def beat_in(clock: Clock, framing: Framing) -> str:
    """The beat that the core takes in this clock, if any, with `?` for what is erased."""
    if clock.beat_in is None or not clock.ready:
        return ""
    text, marks = _beat(clock.beat_in, framing), f"{clock.marks:0{framing.lanes}b}"
    gap = " " if framing.alphabet.bits > 1 else ""
    positions = zip(text.split() if gap else text, marks, strict=True)
    return gap.join("?" * len(shown) if mark == "1" else shown for shown, mark in positions)


def beat_out(clock: Clock, framing: Framing) -> str:
    return "" if clock.beat_out is None else _beat(clock.beat_out, framing)


def _beat(beat: int, framing: Framing) -> str:
    one = Framing(framing.lanes, framing.lanes, framing.alphabet)
    return Notation(one.length, one.alphabet).write(from_beats([beat], one))[0]
