"""Words in memory, through the golden model or the RTL."""

import io
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from majlogic._designs import as_design
from majlogic.formats.forms import FileFormat
from majlogic.formats.soft_values import refuse_hard_bits
from majlogic.formats.words import Batch, read_words
from majlogic.gen import limits
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Endless, Framing
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.sim.models import Decoded, model
from majlogic.sim.models.base import dtype
from majlogic.sim.models.link import StreamModel

Words = str | Iterable[str] | ArrayLike
"""Words may be lines of text, a list of strings, one row of positions, or a row for each word."""

MESSAGES_ARE_WHOLE = "a message cannot have one"


def encode(design: Design | str, messages: Words) -> np.ndarray:
    """Encode the `messages`, text or rows, with the golden model of a `design` or a code's name."""
    design = as_design(design)
    return model(design).encode(_batch(design, messages, None, sent=True).words)


def decode(design: Design | str, words: Words, erased: ArrayLike | None = None) -> Decoded:
    """Decode each word with the golden model.

    Args:
        design: What `majlogic.design` gave, or a code's name.
        words: Text, or a row of positions for each word, in wire order.
        erased: Rows like the words, true at each erased position.
    """
    design = as_design(design)
    return model(design).decode(*_batch(design, words, erased))


def simulate(
    design: Design | str,
    words: Words,
    erased: ArrayLike | None = None,
    *,
    engine: str = "amaranth",
    vcd: str | os.PathLike[str] | None = None,
) -> Decoded:
    """Decode each word by running the decoder's RTL cycle by cycle.

    Args:
        design, words, erased: As for `decode`.
        engine: `"amaranth"`, `"icarus"` or `"verilator"`.
        vcd: A file for the waveform.
    """
    from majlogic.hdl.cores import decoder
    from majlogic.sim.engines import run
    from majlogic.sim.link.campaign import simulate_stream

    design = as_design(design)
    batch = _batch(design, words, erased)
    if not len(batch.words):
        raise InputError("there is no word to simulate; give at least one")
    if isinstance(golden := model(design), StreamModel):
        return simulate_stream(golden, batch.words.ravel(), engine, Path(vcd) if vcd else None)
    return run(decoder(design), *batch, engine=engine, vcd=Path(vcd) if vcd else None).decoded


def trace(design: Design | str, word: Words, erased: ArrayLike | None = None) -> list[str]:
    """Follow one `word`, with any `erased` marks, through the `design`'s decoder, as lines."""
    from majlogic.export.trace import word as traces

    design = as_design(design)
    if isinstance(design.word, Endless):
        raise InputError("a trace follows one word, but a link takes a stream; use simulate --vcd")
    batch = _batch(design, word, erased)
    if len(batch.words) != 1:
        raise InputError(f"a trace takes one word, not {len(batch.words)}")
    return traces.trace(design, batch.words[0], batch.erased[0])


def no_erasures(design: Design) -> str | None:
    """Why the decoder cannot take an erasure, if it cannot."""
    return None if design.erasures else "this design has no erasure input; add --erasures"


def _batch(design: Design, words: Words, erased: ArrayLike | None, *, sent: bool = False) -> Batch:
    """Check the decoder's words or, if `sent`, the encoder's messages, and make rows of them."""
    framing = design.message if sent else design.word
    refusal = MESSAGES_ARE_WHOLE if sent else no_erasures(design)
    if not framing.is_word:
        framing = replace(framing, length=limits.FRAME, shortest=1)
    if isinstance(words, bytes | bytearray):
        words = list(words)
    if isinstance(words, Iterable) and not isinstance(words, str | np.ndarray):
        items: list[Any] = list(words)
        is_text = all(isinstance(item, str) for item in items)
        words = "\n".join(map(str, items)) if is_text else items
    if isinstance(words, str):
        rows, marks = _from_text(words, framing, refusal, design.code.lsb_first)
    else:
        rows = _rows(words, framing, "words")
        marks = np.zeros(rows.shape, bool)
    if erased is not None:
        given = _rows(erased, framing, "erased").astype(bool)
        if given.shape != rows.shape:
            raise InputError(f"erased must have the words' shape {rows.shape}, not {given.shape}")
        if refusal and given.any():
            raise InputError(f"a position is erased, but {refusal}")
        marks |= given
    rows, valid = np.where(marks, 0, rows), framing.alphabet.values
    if (outside := (rows < valid[0]) | (rows > valid[-1])).any():
        raise InputError(f"each position must be {valid[0]} to {valid[-1]}, not {rows[outside][0]}")
    return Batch(rows.astype(dtype(framing.alphabet)), marks)


def _from_text(text: str, framing: Framing, refusal: str | None, lsb_first: bool) -> Batch:
    stream, file = io.BytesIO(text.encode(errors="replace")), FileFormat(lsb_first=lsb_first)
    length, alphabet, shortest = framing.length, framing.alphabet, framing.shortest
    batches = [*read_words(stream, length, alphabet, file, no_erasures=refusal, shortest=shortest)]
    if not batches:
        return Batch(np.zeros((0, length), np.int64), np.zeros((0, length), bool))
    if len({batch.words.shape[1] for batch in batches}) > 1:
        raise InputError("the words of one call must all be as long; give each length by itself")
    return Batch(*map(np.concatenate, zip(*batches, strict=True)))


def _rows(values: object, framing: Framing, name: str) -> np.ndarray:
    shortest = framing.shortest or framing.length
    length = f"{shortest} to {framing.length}" if shortest < framing.length else str(shortest)
    try:
        rows = np.atleast_2d(np.asarray(values))
    except ValueError:
        raise InputError(f"{name} must be rows of {length} positions, all as long") from None
    if rows.ndim != 2 or not shortest <= rows.shape[1] <= framing.length:
        raise InputError(f"{name} must be rows of {length} positions, not of shape {rows.shape}")
    is_soft = isinstance(framing.alphabet, SoftAlphabet) and name == "words"
    if rows.dtype.kind not in "biu":
        advice = "; majlogic.quantise turns samples into soft values" if is_soft else ""
        raise InputError(f"{name} must hold integers, not {rows.dtype}{advice}")
    if is_soft:
        (rows,) = refuse_hard_bits([rows])
    return rows
