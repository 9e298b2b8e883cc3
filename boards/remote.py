"""The host's side of the gateware: the decoder on a board, called like a model."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass

import numpy as np

from majlogic.boards import identity, protocol
from majlogic.boards.identity import Identity
from majlogic.boards.link import Link, Reply, Silence
from majlogic.boards.protocol import Command
from majlogic.boards.retargeting import with_default_target
from majlogic.gen.algebra import bits
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.progress import Advance
from majlogic.gen.target import TARGETS
from majlogic.hdl.cores import decoder, encoder
from majlogic.sim.beats import from_beats, to_beats
from majlogic.sim.models import Decoded

_CLOCKS_A_REQUEST = 1 << 20
"""The longest a request may take, 0.1 s at 12 MHz, so that no run is mistaken for silence."""


@dataclass(frozen=True)
class Tally:
    """The board's count of words that it made and damaged itself."""

    errors: int
    words: int
    restored: int
    """Words that came out as they were sent, with `errors` as their count."""
    flagged: int
    wrong: int
    """Words that were accepted, but with another word or another count."""


@contextmanager
def connect(
    port: str | os.PathLike[str],
    design: Design | None = None,
    *,
    baud: int = protocol.BAUD,
    timeout: float = 2.0,
) -> Iterator["Remote"]:
    """Open a board's serial port, and ask which design it holds.

    Args:
        port: The serial port, such as `/dev/ttyUSB1` or `COM4`.
        design: What the board must hold; needed only for a code from a file.
        baud: The rate that the bitstream was built for.
        timeout: Seconds to wait for each reply, beyond its time on the line.
    """
    if baud < 1:
        raise InputError(f"--baud must be at least 1, not {baud}")
    if not 0 < timeout <= 3600:
        raise InputError(f"--timeout must be above 0 and at most 3600, not {timeout:g}")
    with closing(Link(os.fspath(port), baud, timeout)) as link:
        held = _identify(link)
        if design is not None and (target := str(held.options.get("target"))) in TARGETS:
            design = with_default_target(design, target)
        if design is not None and identity.fingerprint(design) != held.fingerprint:
            raise ToolError(
                f"the board holds {held}, not {Identity.of(design)}; flash it, or name no code"
            )
        yield Remote(link, design or held.design(), str(held))


def _identify(link: Link) -> Identity:
    try:
        reply = link.ask(Command.IDENTIFY, size=identity.MOST_BYTES)
    except Silence as silence:
        what = f"sent {silence.heard} bytes but no reply" if silence.heard else "is silent"
        raise ToolError(
            f"{link.port} {what} at {link.baud} baud; run `majlogic flash` first, give the --baud "
            "of the build, and if the board has two ports take the second"
        ) from None
    if held := Identity.from_bytes(reply.content):
        return held
    raise ToolError(f"the board on {link.port} has another version's gateware; flash it again")


class Remote:
    """A running board.

    Attributes:
        design: The design that the board holds.
        description: The code and options of that design, as they would be typed.
        leds: The LEDs at the latest reply: `pass`, `fail`, or `dark` during the first round.
    """

    def __init__(self, link: Link, design: Design, description: str) -> None:
        self._link, self.design, self.description = link, design, description
        self.leds = "dark"
        cores = (encoder(design), decoder(design))
        most = _CLOCKS_A_REQUEST // sum(core.cycles_per_word for core in cores)
        self.words_a_run = min(max(most, 1), (1 << protocol.COUNT_BITS) - 1)
        self.words_a_request = min(protocol.words_per_request(design), self.words_a_run)

    @property
    def repeats(self) -> int:
        """How many requests had to be sent again."""
        return self._link.repeats

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        """The decoder's answers to a batch, which has a row for each word."""
        design, step = self.design, self.words_a_request
        words = np.asarray(words)
        marks = np.zeros(words.shape, bool) if erased is None else np.asarray(erased, bool)
        _check_batch(design, words, marks)
        size = protocol.answer_bits(design)
        answers = [np.zeros((0, size), np.uint8)]
        for at in range(0, len(words), step):
            count = len(words[at : at + step])
            data = _pack_words(design, words[at : at + step], marks[at : at + step])
            reply = self._ask(Command.DECODE, -(-count * size // 8), count=count, data=data)
            digits = np.unpackbits(np.frombuffer(reply.content, np.uint8), count=count * size)
            answers.append(digits.reshape(count, size))
        return _read(design, np.concatenate(answers))

    def run(self, words: int, errors: int, advance: Advance = lambda words: None) -> Tally:
        """Have the board decode words of its own at full rate, with `errors` errors in each."""
        check_errors(self.design, errors)
        restored = flagged = 0
        for at in range(0, words, self.words_a_run):
            count = min(self.words_a_run, words - at)
            reply = self._ask(Command.RUN, 6, count=count, errors=errors)
            finished, good, bad = np.frombuffer(reply.content, ">u2").tolist()
            if finished != count:
                raise ToolError(f"the board's decoder stopped after {at + finished} words")
            restored, flagged = restored + good, flagged + bad
            advance(count)
        return Tally(errors, words, restored, flagged, words - restored - flagged)

    def _ask(
        self, command: Command, size: int, *, count: int, errors: int = 0, data: bytes = b""
    ) -> Reply:
        reply = self._link.ask(command, count=count, errors=errors, data=data, size=size)
        if len(reply.content) != size:
            raise ToolError(f"the board replied with {len(reply.content)} bytes, not {size}")
        self.leds = "fail" if reply.failed else "pass" if reply.passed else "dark"
        return reply


def check_errors(design: Design, errors: int) -> None:
    if not 0 <= errors <= (most := protocol.most_errors(design)):
        raise InputError(f"--errors must be 0 to {most} for {design.code.name}, not {errors}")


def _check_batch(design: Design, words: np.ndarray, erased: np.ndarray) -> None:
    values = design.word.alphabet.values
    if words.shape[1:] != (design.code.n,) or erased.shape != words.shape:
        raise InputError(f"each word needs a row of {design.code.n} positions, as do its erasures")
    if ((words < values.start) | (words >= values.stop)).any():
        raise InputError(f"a position must hold {values[0]} to {values[-1]}")
    if erased.any() and not design.erasures:
        raise InputError("the board's design has no erasure input; build it with --erasures")


def _pack_words(design: Design, words: np.ndarray, erased: np.ndarray) -> bytes:
    framing = design.word
    columns = [bits.to_array(to_beats(words, framing), framing.width)]
    if design.erasures:
        columns.append(bits.to_array(to_beats(erased, framing.marks), framing.marks.width))
    return np.packbits(np.hstack(columns)).tobytes()


def _read(design: Design, answers: np.ndarray) -> Decoded:
    framing, end = design.result, -1 - design.count_width
    beats = bits.from_array(answers[:, :end].reshape(-1, framing.width))
    errors = np.array(bits.from_array(answers[:, end + 1 :]), np.int64)
    return Decoded(from_beats(beats, framing), answers[:, end].astype(bool), errors)
