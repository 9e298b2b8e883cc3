"""Files of words, in memory that does not grow with them."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

from majlogic._holding import held_back
from majlogic._words import MESSAGES_ARE_WHOLE, no_erasures
from majlogic.formats.results import ResultWriter
from majlogic.formats.words import FORMS, Batch, read_words
from majlogic.gen import progress
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.interface import Framing
from majlogic.sim.conventions import convention_that_fits
from majlogic.sim.models import Decoded, model
from majlogic.sim.models.base import dtype
from majlogic.sim.staging import staged_file

File = str | os.PathLike[str] | BinaryIO
"""A path, or a stream of bytes."""

_log = logging.getLogger("majlogic")

_WRITTEN_FORMS = ("text", "hex", "binary", "json")

Answers = Iterator[tuple[Decoded, Batch]]
"""The decoder's answers to each batch, and the batch."""


def encode_file(
    design: Design, source: File, target: File, *, read_as: str = "text", write_as: str = "text"
) -> None:
    """Encode each message of a file, by the golden model.

    Args:
        design: The design whose code is used.
        source: The messages: a path, or a stream of bytes.
        target: Where the words go: a path, or a stream of bytes.
        read_as: The form of the source: `text`, `hex`, `memb` or `binary`.
        write_as: The form of the target: `text`, `hex`, `binary` or `json`.
    """
    golden = model(design)
    with _output(source, target, design.codeword, write_as) as output:
        for batch in _batches(source, design.message, read_as, MESSAGES_ARE_WHOLE, "Encoding"):
            output.words(golden.encode(batch.words))


def decode_file(
    design: Design,
    source: File,
    target: File,
    *,
    read_as: str = "text",
    write_as: str = "text",
    engine: str | None = None,
    vcd: str | os.PathLike[str] | None = None,
) -> None:
    """Decode each word of a file, by the golden model or, given an engine, by the RTL.

    Args:
        design: The design whose decoder is used.
        source: The received words: a path, or a stream of bytes.
        target: Where each result goes, with its status and count: a path, or a stream of bytes.
        read_as: The form of the source: `text`, `hex`, `memb` or `binary`.
        write_as: The form of the target: `text`, `hex`, `binary` or `json`.
        engine: The simulator that runs the RTL: `amaranth`, `icarus` or `verilator`.
        vcd: A file for the simulator's waveforms.

    Raises:
        ToolError: A word failed and the target is `binary`, which cannot show it. The target is
            still written in full.
    """
    if vcd and not engine:
        raise InputError("a waveform comes from a simulator; give an engine")
    work = "Simulating" if engine else "Decoding"
    batches = _batches(source, design.word, read_as, no_erasures(design), work)
    with ExitStack() as stack:
        waveform = stack.enter_context(staged_file(Path(vcd))) if vcd else None
        output = stack.enter_context(_output(source, target, design.result, write_as))
        answers = (
            _by_rtl(design, batches, engine, waveform) if engine else _by_model(design, batches)
        )
        first, words, failed = None, 0, 0
        for decoded, batch in answers:
            output.answers(decoded.words, decoded.failed, decoded.errors, batch.erased.max(axis=1))
            first = first or batch
            words, failed = words + len(decoded), failed + int(decoded.failed.sum())
    if first and failed == words:
        _suggest_convention(design.code, first)
    if failed and write_as == "binary":
        raise ToolError(
            f"{failed} of {words} words failed, which raw bytes cannot show; all were written, "
            "and --to hex tells which"
        )


def _suggest_convention(code: Code, failed: Batch) -> None:
    if isinstance(code, ReedSolomonCode) and (other := convention_that_fits(code, *failed)):
        _log.warning("every word failed, but they fit %s", other)


def _by_model(design: Design, batches: Iterable[Batch]) -> Answers:
    golden = model(design)
    for batch in batches:
        yield golden.decode(*batch), batch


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
    source: File, framing: Framing, form: str, refusal: str | None, work: str
) -> Iterator[Batch]:
    if form not in FORMS:
        raise InputError(f"read_as must be one of {', '.join(FORMS)}, not {form!r}")
    is_path = isinstance(source, str | os.PathLike)
    place, empty = f"{source}: " if is_path else "", True
    try:
        with _opened(source) as stream:
            # A spinner would get in the way of someone who is typing.
            with nullcontext(int) if stream.isatty() else progress.task(f"{work} words") as advance:
                for words, erased in read_words(
                    stream,
                    framing.length,
                    framing.alphabet,
                    form=form,
                    no_erasures=refusal,
                    shortest=framing.shortest,
                ):
                    yield Batch(words.astype(dtype(framing.alphabet)), erased)
                    advance(len(words))
                    empty = False
    except InputError as error:
        raise InputError(f"{place}{error}") from None
    except OSError as error:
        raise InputError(f"{place}cannot be read as a file of words: {error.strerror}") from None
    if empty:
        _log.warning("%sthere is no word in the input", place)


@contextmanager
def _opened(source: File) -> Iterator[BinaryIO]:
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as stream:
            yield stream
    else:
        yield source


@contextmanager
def _output(source: File, target: File, framing: Framing, form: str) -> Iterator[ResultWriter]:
    if form not in _WRITTEN_FORMS:
        raise InputError(f"write_as must be one of {', '.join(_WRITTEN_FORMS)}, not {form!r}")
    with ExitStack() as stack:
        write: Callable[[bytes], object]
        if isinstance(target, str | os.PathLike):
            staged = stack.enter_context(staged_file(Path(target)))
            write = stack.enter_context(staged.open("wb")).write
        else:
            stream = None if isinstance(source, str | os.PathLike) else source
            write = stack.enter_context(held_back(target, stream))
        writer = ResultWriter(write, framing.length, framing.alphabet, form)
        yield writer
        writer.finish()
