"""A seeded trial of a design's encoder and decoder against its golden model."""

from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import numpy as np

from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.interface import AnyLength
from majlogic.hdl import cores
from majlogic.hdl.core import Core
from majlogic.sim import stimulus, tools
from majlogic.sim.any_length import assorted_lengths
from majlogic.sim.engines import Bench, Run, Traffic
from majlogic.sim.link.campaign import check_receiver, check_transmitter
from majlogic.sim.models import Decoded, Model, model
from majlogic.sim.models.link import StreamModel
from majlogic.sim.models.viterbi import ViterbiModel
from majlogic.sim.shortened import shortened
from majlogic.sim.syndromes import syndromes

_STEADY_WORDS = 8
_CLOCKS = {"amaranth": 10_000, "icarus": 40_000, "verilator": 400_000}
_MOST_WORDS = 5000


@dataclass(frozen=True)
class Report:
    """What the decoder did in a campaign that passed."""

    engine: str
    words: int
    ok: int
    corrected: int
    failed: int
    cycles_per_word: int
    latency: int


def campaign(
    design: Design,
    *,
    engine: str | None = None,
    words: int | None = None,
    seed: int = 0,
    vcd: Path | str | None = None,
    decoder_verilog: str | None = None,
) -> Report:
    """Raise ToolError at the first difference from the model or from the stated timing.

    Each core runs a steady stream, which shows its timing, and then all the words with pauses,
    stalls, a blocked output and a reset in mid-word. A framed core gets frames of wrong lengths
    among them, and with `variable` words of many lengths too.

    Args:
        design: What `majlogic.design` gave.
        engine: `"amaranth"`, `"icarus"` or `"verilator"`. The default is Amaranth's, but a slow
            Viterbi decoder or link runs in Verilator if that is installed.
        words: How many the decoder takes. By default, more in a faster engine.
        seed: Chooses the words, their errors and the stalls.
        vcd: A file for the waveform of the decoder's second run.
        decoder_verilog: Text with a module named `dut`, to stand in for the decoder's own export.
    """
    golden, rng = model(design), np.random.default_rng(seed)
    decoder, encoder = cores.decoder(design), cores.encoder(design)
    effort = max(decoder.cycles_per_word, design.word.width)
    # A frame of these decoders holds many decisions, and may take many thousands of clocks.
    fewest = 1 if isinstance(golden, StreamModel | ViterbiModel) else _STEADY_WORDS
    if engine is None:
        is_slow = max(_CLOCKS["amaranth"] // effort, fewest) < _STEADY_WORDS
        engine = "verilator" if is_slow and tools.locate("verilator") else "amaranth"
    if words is None:
        words = min(max(_CLOCKS.get(engine, 0) // effort, fewest), _MOST_WORDS)
    if words < 1:
        raise InputError(f"a campaign needs at least 1 word, not {words}")
    if isinstance(golden, StreamModel):
        check_transmitter(golden, engine, words // 4 + 2, seed)
        seen, *timing = check_receiver(golden, engine, words, seed, vcd, decoder_verilog)
        failed, corrected = int(seen.failed.sum()), int(np.count_nonzero(seen.errors))
        return Report(engine, len(seen), len(seen) - corrected - failed, corrected, failed, *timing)

    sent = stimulus.messages(design, max(words // 4, _STEADY_WORDS), rng)
    nothing = np.zeros(len(sent), np.int64)
    encoded = Decoded(golden.encode(sent), nothing.astype(bool), nothing)
    with Bench(encoder, engine) as bench:
        _check_timing(
            "encoder", encoder, bench.run(sent[:_STEADY_WORDS]), exact=encoder.fixed_timing
        )
        _compare("encoder", bench.run(sent, traffic=Traffic.rough(seed)), encoded)
        _run_shortened("encoder", bench, golden, len(sent), seed)
        _run_any_lengths(encoder, bench, golden, sent, seed)

    received, erased = stimulus.assortment(golden, max(words, _STEADY_WORDS), rng)
    count = _STEADY_WORDS if decoder.fixed_timing else min(words + 1, _STEADY_WORDS)
    first, traffic = (received[:count], erased[:count]), Traffic.rough(seed, words)
    expected = golden.decode(received[:words], erased[:words])
    with Bench(decoder, engine, decoder_verilog) as bench:
        steady = bench.run(*first)
        _compare("decoder", steady, golden.decode(*first))
        _check_timing("decoder", decoder, steady, exact=decoder.fixed_timing)
        rough = bench.run(received[:words], erased[:words], traffic=traffic, vcd=vcd)
        _compare("decoder", rough, expected)
        if design.options.syndrome and rough.syndromes != syndromes(design, received[:words]):
            raise ToolError("the decoder's syndrome differs from the model's")
        _run_shortened("decoder", bench, golden, words, seed)
        _run_any_lengths(decoder, bench, golden, received[:words], seed)

    failed = int(expected.failed.sum())
    corrected = int((~expected.failed & ((expected.errors > 0) | erased[:words].any(axis=1))).sum())
    ok = words - corrected - failed
    return Report(engine, words, ok, corrected, failed, steady.cycles_per_word, steady.latency)


def _run_shortened(part: str, bench: Bench, golden: Model, count: int, seed: int) -> None:
    if golden.design.options.variable:
        rng = np.random.default_rng(seed)
        words, erased, unsent, answers = shortened(golden, bench.streams, count, rng)
        for traffic in (Traffic(), Traffic.rough(seed)):
            _compare(part, bench.run(words, erased, unsent=unsent, traffic=traffic), answers)


def _run_any_lengths(core: Core, bench: Bench, golden: Model, rows: np.ndarray, seed: int) -> None:
    """Each frame is the start of a row, which is repeated if it is too short."""
    if isinstance(core.takes, AnyLength):
        lengths = assorted_lengths(core, len(rows), np.random.default_rng(seed))
        frames = [np.resize(row, length) for row, length in zip(cycle(rows), lengths, strict=False)]
        answers = bench.run_frames(frames, traffic=Traffic.rough(seed, len(frames)))
        for frame, got in zip(frames, answers, strict=True):
            if core.has_status:
                part, expected = "decoder", golden.decode(frame[None])
            else:
                part = "encoder"
                expected = Decoded(golden.encode(frame[None]), np.zeros(1, bool), np.zeros(1, int))
            if len(expected.differences(got)):
                raise ToolError(f"the {part} differs from the model on a frame of {len(frame)}")


def _compare(part: str, run: Run, expected: Decoded) -> None:
    if len(wrong := expected.differences(run.decoded)):
        at, got = wrong[0], run.decoded
        raise ToolError(
            f"the {part} differs from the model on {len(wrong)} of {len(expected)} words, first on "
            f"word {at + 1}: failed {got.failed[at]:d} and errors {got.errors[at]} against "
            f"{expected.failed[at]:d} and {expected.errors[at]}, with "
            f"{(got.words[at] != expected.words[at]).sum()} positions unlike"
        )


def _check_timing(part: str, core: Core, run: Run, *, exact: bool) -> None:
    """Compare the timing seen with that stated, which is only a bound if it depends on the data."""
    for figure in ("cycles_per_word", "latency"):
        stated, seen = getattr(core, figure), getattr(run, figure)
        if seen > stated or (exact and seen < stated):
            raise ToolError(f"the {part}'s {figure} is {seen}, but is stated as {stated}")
