"""Files for a link, whose input or output is one stream whatever its line breaks."""

import logging
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from majlogic.formats.forms import FileFormat
from majlogic.formats.words import Batch
from majlogic.gen.errors import InputError
from majlogic.sim.link.conventions import VALUES_TRIED, convention_that_fits
from majlogic.sim.models import Decoded
from majlogic.sim.models.base import dtype
from majlogic.sim.models.link import StreamModel

_log = logging.getLogger("majlogic")

_PIECE = 1 << 16
"""Short lines are joined into pieces of so many values, which decode much faster."""


def send(golden: StreamModel, batches: Iterable[Batch], file: FileFormat) -> Iterator[np.ndarray]:
    """Yield a row for each frame. Bits that do not fill a byte of the file wait for the next."""
    if file.low_first or file.pages:
        raise InputError("--low-first and --page are for words of a fixed length, not for a stream")
    unit = 8 if file.form in ("binary", "hex") else 1
    sender, held = golden.transmitter(), np.zeros(0, np.uint8)
    for batch in batches:
        for frame in sender.push(batch.words):
            row = np.concatenate([held, frame])
            row, held = np.split(row, [len(row) - len(row) % unit])
            yield row[None]
    if len(held):
        yield np.pad(held, (0, unit - len(held)))[None]


def receive(
    golden: StreamModel, pieces: Iterable[np.ndarray], engine: str | None, vcd: Path | None
) -> Iterator[tuple[Decoded, Batch]]:
    """Yield the results of the frames. If none is good, name a convention that the stream fits."""
    nothing = np.zeros(0, dtype(golden.plan.alphabet))
    start, found, any_good = nothing, 0, False
    receiver, waiting, size = golden.receiver(), [nothing], 0
    for piece in chain(pieces, [None]):
        if piece is not None:
            waiting.append(piece.astype(nothing.dtype))
            size += len(piece)
            if engine or size < _PIECE:
                continue
        values, waiting, size = np.concatenate(waiting), [nothing], 0
        if engine and len(values):
            from majlogic.sim.link.campaign import simulate_stream

            decoded = simulate_stream(golden, values, engine, vcd)
        else:
            decoded = receiver.push(values, ends=piece is None)
        found, any_good = found + len(decoded), any_good or not decoded.failed.all()
        if not any_good and len(start) < VALUES_TRIED:
            start = np.concatenate([start, values])
        if len(decoded):
            yield decoded, Batch(decoded.words, np.zeros(decoded.words.shape, bool))
    if not any_good:
        outcome = "every frame failed" if found else "no frame was found"
        other = convention_that_fits(golden.plan, start)
        _log.warning("%s", f"{outcome}, but the stream decodes with {other}" if other else outcome)
