"""Files of words, in memory that does not grow with them."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from majlogic import _streams
from majlogic._designs import as_design
from majlogic._frames import decode_frames, encode_frames
from majlogic._holding import held_back
from majlogic._tally import Tally
from majlogic._words import MESSAGES_ARE_WHOLE, no_erasures
from majlogic.formats.forms import WRITTEN_FORMS, FileFormat, Gain, input_form
from majlogic.formats.frames import FrameWriter
from majlogic.formats.pages import page_layout
from majlogic.formats.results import ResultWriter
from majlogic.formats.words import Batch, read_stream, read_words
from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.interface import AnyLength, Framing
from majlogic.sim.conventions import convention_that_fits
from majlogic.sim.models import Decoded, model
from majlogic.sim.models.base import dtype
from majlogic.sim.models.link import StreamModel
from majlogic.sim.staging import staged_file, staged_waveform

File = str | os.PathLike[str] | BinaryIO
"""A path, or a stream of bytes."""

_log = logging.getLogger("majlogic")

Answers = Iterator[tuple[Decoded, Batch]]
"""The decoder's answers to each batch, and the batch."""


def encode_file(
    design: Design | str,
    source: File,
    target: File,
    *,
    read_as: str | None = None,
    write_as: str | None = None,
    low_first: bool = False,
    page: str | None = None,
    check_at: int | None = None,
    check_step: int | None = None,
) -> None:
    """Encode each message of a file with the golden model.

    Args:
        design: What `majlogic.design` gave, or a code's name.
        source: The messages: a path, or a stream of bytes.
        target: Where the words go: a path, or a stream of bytes.
        read_as: The form of the source, as for `--from`. The default is `text`.
        write_as: The form of the target, as for `--to`, or `json`. The default is `text`.
        low_first: Messages and words are written lowest power first.
        page: The target is raw NAND pages of so many data and spare bytes, like `"2048+64"`.
        check_at: Where the first sector's check bytes lie in the spare area.
        check_step: How far apart the sectors' check bytes lie. By default they touch.
    """
    design = as_design(design)
    pages = page_layout(design.code, page, check_at, check_step)
    reading = _source_format(design, source, read_as, low_first=low_first)
    writing = _target_format(design, write_as, low_first=low_first, pages=pages)
    if isinstance(design.message, AnyLength):
        with _frame_output(source, target, writing) as frames:
            stream = _pieces(source, design.message, reading)
            _warn_if_none(encode_frames(design, stream, reading, frames))
        return
    golden = model(design)
    batches = _batches(source, design.message, reading, MESSAGES_ARE_WHOLE, "Encoding")
    rows: Iterable[np.ndarray] = (golden.encode(batch.words) for batch in batches)
    if isinstance(golden, StreamModel):
        rows = _streams.send(golden, batches, writing)
    with _output(source, target, design.codeword, writing) as output:
        for words in rows:
            output.words(words)


def decode_file(
    design: Design | str,
    source: File,
    target: File,
    *,
    read_as: str | None = None,
    write_as: str | None = None,
    gain: Gain | None = None,
    low_first: bool = False,
    page: str | None = None,
    check_at: int | None = None,
    check_step: int | None = None,
    engine: str | None = None,
    vcd: str | os.PathLike[str] | None = None,
) -> None:
    """Decode each word of a file with the golden model or, given an engine, with the RTL.

    Args:
        design: What `majlogic.design` gave, or a code's name.
        source: The received words: a path, or a stream of bytes.
        target: Where each result goes, with its status and count: a path, or a stream of bytes.
        read_as: The form of the source, as for `--from`. By default it is `text`, unless the
            file's name ends in `.f32`, `.u8` or `.s8`.
        write_as: The form of the target, as for `--to`, or `json`. The default is `text`.
        gain: What turns the source's values into soft values, as in `majlogic.quantise`.
        low_first, page, check_at, check_step: As for `encode_file`, with the pages in the source.
        engine: The simulator that runs the RTL: `amaranth`, `icarus` or `verilator`.
        vcd: A file for the simulator's waveforms.

    Raises:
        ToolError: A word failed, and the target is raw bytes, which cannot show that. The target
            is still written in full.
    """
    if vcd and not engine:
        raise InputError("a waveform comes from a simulator; give an engine")
    design = as_design(design)
    pages = page_layout(design.code, page, check_at, check_step)
    reading = _source_format(design, source, read_as, low_first=low_first, pages=pages, gain=gain)
    writing = _target_format(design, write_as, low_first=low_first)
    with ExitStack() as stack:
        waveform = stack.enter_context(staged_waveform(vcd))
        if isinstance(design.word, AnyLength):
            frames = stack.enter_context(_frame_output(source, target, writing))
            stream = _pieces(source, design.word, reading)
            count, failed = decode_frames(design, stream, reading, frames, engine, waveform)
            _warn_if_none(count)
        else:
            output = stack.enter_context(_output(source, target, design.result, writing))
            tally = Tally(design.result.alphabet)
            for decoded, batch in _answers(design, source, reading, engine, waveform):
                erasures = batch.erased.max(axis=1)
                output.answers(decoded.words, decoded.failed, decoded.errors, erasures)
                tally.add(decoded, batch)
            count, failed = tally.words, tally.failed
    if not isinstance(design.word, AnyLength):
        _report(design, tally, reading)
    if failed and writing.is_raw:
        unit = "words" if design.word.is_word else "frames"
        raise ToolError(
            f"{failed} of {count} {unit} failed, which raw bytes cannot show; all were written, "
            "and --to text tells which"
        )


def _answers(
    design: Design, source: File, file: FileFormat, engine: str | None, vcd: Path | None
) -> Answers:
    """Decode a file of words, or the stream of a link."""
    if isinstance(golden := model(design), StreamModel):
        return _streams.receive(golden, _pieces(source, design.word, file), engine, vcd)
    work = "Simulating" if engine else "Decoding"
    batches = _batches(source, design.word, file, no_erasures(design), work)
    if engine:
        return _by_rtl(design, batches, engine, vcd)
    return ((golden.decode(*batch), batch) for batch in batches)


def _report(design: Design, tally: Tally, reading: FileFormat) -> None:
    """Sum up a flash dump, and name a convention that failed words fit better."""
    if reading.pages or (reading.is_raw and design.options.blank is not None):
        _log.info("%s", tally)
    if tally.failed and not tally.found_data and design.word.is_word:
        which = "every word" if tally.failed == tally.words else "every word that holds data"
        if other := convention_that_fits(design, reading, *tally.first_failures()):
            _log.warning("%s failed, but they fit %s", which, other)


def _source_format(design: Design, source: File, form: str | None, **details: Any) -> FileFormat:
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    return _format(design, input_form(form, name), **details)


def _target_format(design: Design, form: str | None, **details: Any) -> FileFormat:
    if form not in (None, *WRITTEN_FORMS):
        raise InputError(f"write_as must be one of {', '.join(WRITTEN_FORMS)}, not {form!r}")
    return _format(design, form, **details)


def _format(design: Design, form: str | None, **details: Any) -> FileFormat:
    form = form or ("binary" if details.get("pages") else "text")
    code = design.code
    return FileFormat(form, lsb_first=code.lsb_first, padding_bit=code.padding_bit, **details)


def _by_rtl(design: Design, batches: Iterable[Batch], engine: str, vcd: Path | None) -> Answers:
    from majlogic.hdl.cores import decoder
    from majlogic.sim.engines import Bench

    with ExitStack() as stack:
        recorded = 0
        for index, batch in enumerate(batches):
            if index == 0:
                # Built this late, so that a bad word is refused without the wait.
                bench = stack.enter_context(Bench(decoder(design), engine))
                recorded = len(batch.words)
            if index == 1 and vcd:
                _log.warning("the waveform holds only the first %d words", recorded)
            yield bench.run(*batch, vcd=None if index else vcd).decoded, batch


def _batches(
    source: File, framing: Framing, file: FileFormat, refusal: str | None, work: str
) -> Iterator[Batch]:
    length, alphabet, shortest = framing.length, framing.alphabet, framing.shortest
    empty = True
    with _input(source) as stream:
        # A spinner would get in the way of someone who is typing.
        with nullcontext(int) if stream.isatty() else progress.task(f"{work} words") as advance:
            for words, erased in read_words(
                stream, length, alphabet, file, no_erasures=refusal, shortest=shortest
            ):
                yield Batch(words.astype(dtype(alphabet)), erased)
                advance(len(words))
                empty = False
    _warn_if_none(not empty)


def _warn_if_none(words: int) -> None:
    if not words:
        _log.warning("there is no word in the input")


def _pieces(source: File, framing: Framing, file: FileFormat) -> Iterator[np.ndarray]:
    with _input(source) as stream, progress.task("Reading values") as advance:
        for piece in read_stream(stream, framing.alphabet, file):
            yield piece
            advance(len(piece))


@contextmanager
def _input(source: File) -> Iterator[BinaryIO]:
    """Open the source, and name it in any error that reading it raises."""
    place = f"{source}: " if isinstance(source, str | os.PathLike) else ""
    try:
        with (
            Path(source).open("rb")
            if isinstance(source, str | os.PathLike)
            else nullcontext(source)
        ) as stream:
            yield stream
    except InputError as error:
        raise InputError(f"{place}{error}") from None
    except OSError as error:
        raise InputError(f"{place}cannot be read as a file of words: {error.strerror}") from None


@contextmanager
def _output(
    source: File, target: File, framing: Framing, file: FileFormat
) -> Iterator[ResultWriter]:
    with _sink(source, target) as write:
        writer = ResultWriter(write, framing.length, framing.alphabet, file)
        yield writer
        writer.finish()


@contextmanager
def _frame_output(source: File, target: File, file: FileFormat) -> Iterator[FrameWriter]:
    with _sink(source, target) as write:
        writer = FrameWriter(write, file)
        yield writer
        writer.finish()


@contextmanager
def _sink(source: File, target: File) -> Iterator[Callable[[bytes], object]]:
    if isinstance(target, str | os.PathLike):
        with staged_file(Path(target)) as staged, staged.open("wb") as stream:
            yield stream.write
    else:
        with held_back(target, None if isinstance(source, str | os.PathLike) else source) as write:
            yield write
