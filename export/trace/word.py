"""A word's way through the registers and votes, clock by clock."""

from dataclasses import replace

import numpy as np

from majlogic.export.decoders import exporter_of
from majlogic.export.recorder import Clock
from majlogic.formats.notation import Notation
from majlogic.gen import designer
from majlogic.gen.design import Design
from majlogic.gen.wording import counted
from majlogic.hdl.cores import decoder
from majlogic.sim.beats import from_beats
from majlogic.sim.models.blank import count_zeros


def trace(design: Design, word: np.ndarray, erased: np.ndarray) -> list[str]:
    """Simulate the decoder on one word with its erasure marks, and return lines of text."""
    designer.ensure_buildable(design)
    (zeros,), (blank,) = count_zeros(design, word[None], erased[None])
    if blank:
        return [f"With {counted(zeros, 'zero')} it is an erased sector, so the result is all ones."]
    lines, clocks = exporter_of(design).trace(replace(design, blank=None), word, erased)
    return [*lines, "", _result(design, clocks, erased)]


def _result(design: Design, clocks: list[Clock], erased: np.ndarray) -> str:
    end = clocks[-1]
    framing = replace(design.result, length=decoder(design).result_length(len(erased)))
    if end.failed:
        return f"At clock {end.number}: failed"
    beats = [clock.beat_out for clock in clocks if clock.beat_out is not None]
    (text,) = Notation(framing.length, framing.alphabet).write(from_beats(beats, framing))
    status = "corrected" if end.errors or erased.any() else "ok"
    return f"At clock {end.number}: {text}, {status}, {end.errors} changed"
