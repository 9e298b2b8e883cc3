"""Files for a design whose frames have any length. The models take a frame piece by piece."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from majlogic.formats.forms import FileFormat
from majlogic.formats.frames import FrameWriter, Pieces, read_frames
from majlogic.gen.codes.code import BIT
from majlogic.gen.design import Design
from majlogic.sim.models.base import Decoded, dtype
from majlogic.sim.models.viterbi import StreamDecoder, StreamEncoder


def encode_frames(design: Design, stream: Pieces, file: FileFormat, output: FrameWriter) -> int:
    """Encode each frame of the stream, and return how many there were."""
    count = 0
    for pieces in read_frames(stream, BIT, file, int):
        output.word(_through(StreamEncoder(design.code), pieces))
        count += 1
    return count


def decode_frames(
    design: Design,
    stream: Pieces,
    file: FileFormat,
    output: FrameWriter,
    engine: str | None,
    vcd: Path | None,
) -> tuple[int, int]:
    """Decode each frame of the stream, and return how many there were and how many failed."""
    frames = read_frames(
        stream, design.word.alphabet, file, lambda length: design.code.without_padding(length, 8)
    )
    count = failed = 0
    answers = _by_rtl(design, frames, engine, vcd) if engine else _by_model(design, frames)
    for pieces, status in answers:
        output.answer(pieces, status)
        count, failed = count + 1, failed + status()[0]
    return count, failed


Answers = Iterator[tuple[Pieces, Callable[[], tuple[bool, int]]]]


def _through(coder: StreamEncoder | StreamDecoder, pieces: Pieces) -> Pieces:
    yield from map(coder.push, pieces)
    yield coder.finish()


def _by_model(design: Design, frames: Iterator[Pieces]) -> Answers:
    for pieces in frames:
        decoder = StreamDecoder(design.plan)
        yield _through(decoder, pieces), decoder.status


def _by_rtl(design: Design, frames: Iterator[Pieces], engine: str, vcd: Path | None) -> Answers:
    """The frames go back to back in one run, so they are all held in memory."""
    from majlogic.hdl.cores import decoder
    from majlogic.sim.engines import Bench

    if whole := [np.concatenate(list(pieces)) for pieces in frames]:
        with Bench(decoder(design), engine) as bench:
            kind = dtype(design.word.alphabet)
            answers = bench.run_frames([frame.astype(kind) for frame in whole], vcd=vcd)
        for each in answers:
            yield iter(each.words), partial(_status_of, each)


def _status_of(answer: Decoded) -> tuple[bool, int]:
    return bool(answer.failed[0]), int(answer.errors[0])
