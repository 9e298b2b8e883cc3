"""The self-checking Verilog testbench."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from majlogic.export.rendering import render
from majlogic.export.vectors import (
    Vectors,
    decoder_vectors,
    encoder_vectors,
    varying_vectors,
    with_shorter_frames,
)
from majlogic.gen.design import Design
from majlogic.gen.interface import Framing, Interface
from majlogic.hdl.core import Core
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell
from majlogic.sim.adapter import FAULT, adapter_verilog, needs_adapter
from majlogic.sim.beats import to_beats
from majlogic.sim.models import model

# An event-driven simulator's work is about the clocks times the length of the core's text, to
# which the driver adds its share. This much takes Icarus Verilog some ten seconds.
_WORK = 2_500_000_000
_DRIVER_SIZE = 4000

_FEWEST_WORDS, _MOST_WORDS, _MOST_MESSAGES = 4, 8000, 200
_MOST_BITS = 1_000_000
"""The most bits in all the decoder's words, so that a simulator reads the file quickly."""

_FEWEST_FRAMES = 11
"""The driver needs so many frames to send each kind of wrong frame between right ones."""

# How the driver's ports are connected where the core has no such port.
_IF_ABSENT = {
    **dict.fromkeys(("s_axis_tuser", "s_axis_tkeep", "s_axis_tlast", "s_axis_tid"), ""),
    **dict.fromkeys(
        ("m_axis_tkeep", "m_axis_tid", "failed", "errors", "syndrome", "fault"), "1'b0"
    ),
}


def testbench(design: Design, size: int) -> str:
    """Write the testbench, with as many words as suit a decoder of `size` characters."""
    golden, rng = model(design), np.random.default_rng(0)
    core = decoder(design)
    by_time = _WORK // (core.cycles_per_word * (size + _DRIVER_SIZE))
    by_space = _MOST_BITS // (design.word.beats * design.word.width)
    count = max(_FEWEST_WORDS, min(by_time, by_space, _MOST_WORDS))
    fewer = max(_FEWEST_WORDS, min(count // 4, _MOST_MESSAGES))
    if design.options.variable:
        messages = varying_vectors(golden, with_shell(encoder(design)).interface, fewer, rng)
        words = varying_vectors(golden, with_shell(core).interface, count, rng)
    else:
        messages, words = encoder_vectors(golden, fewer, rng), decoder_vectors(golden, count, rng)
    if not core.takes.is_word:
        messages = with_shorter_frames(messages, golden, encoder(design), rng)
        words = with_shorter_frames(words, golden, core, rng)
    return render(
        "templates/testbench.v.j2",
        design,
        benches=[
            _bench(design.stem, "encoder", encoder(design), messages),
            _bench(design.stem, "decoder", core, words),
        ],
        coverage=words.coverage,
    )


def _bench(stem: str, part: str, core: Core, vectors: Vectors) -> dict[str, Any]:
    core = with_shell(core)
    streams = core.interface.as_streams
    answers, count_width = vectors.answers, streams.count_width or 1
    results = np.where(answers.failed[:, None], 0, answers.words)
    columns = [
        _literals(vectors.words, core.takes, vectors.unsent),
        _literals(results, core.gives, vectors.ungiven or vectors.unsent),
        [f"1'b{failed:d}" for failed in answers.failed],
        [f"{count_width}'d{errors}" for errors in answers.errors],
    ]
    if core.has_erasures:
        columns.insert(1, _literals(vectors.erased, core.takes.marks, vectors.unsent))
    module, ports, adapter = f"{stem}_{part}", streams.ports, None
    if needs_adapter(core):
        adapter = adapter_verilog(core, module, f"{stem}_tb_{part}")
        module, ports = f"{stem}_tb_{part}", [*ports, FAULT]
    return {
        "part": part,
        "module": module,
        "ports": ports,
        "adapter": adapter,
        "absent": {k: v for k, v in _IF_ABSENT.items() if k not in {port.name for port in ports}},
        "parameters": {"NAME": f'"{part}"'} | _parameters(core, len(vectors.words)),
        "vectors": [f"{{{', '.join(fields)}}}" for fields in zip(*columns, strict=True)],
        "details": list(_details(streams, vectors)),
    }


def _parameters(core: Core, count: int) -> dict[str, int | str]:
    interface, takes, gives = core.interface, core.takes, core.gives
    rough_words = max(
        _FEWEST_FRAMES if interface.flags_length else 2, min(count // 2, 200), count // 16
    )
    parameters: dict[str, int | str] = {
        "VECTORS": count,
        "ROUGH_WORDS": rough_words,
        "RESETS": max(1, min(rough_words // 3, 64)),
        "ERASURES": int(core.has_erasures),
        "IN_WIDTH": takes.width,
        "IN_BEATS": takes.beats,
        "OUT_WIDTH": gives.width,
        "OUT_BEATS": gives.beats,
        "LANES": takes.lanes,
        "COUNT_WIDTH": interface.count_width or 1,
        "CYCLES_PER_WORD": core.cycles_per_word,
        "LATENCY": core.latency,
    }
    if interface.syndrome_width:
        parameters["SYNDROME_WIDTH"] = interface.syndrome_width
    if interface.framed:
        parameters |= {"FRAMED": 1, "FEWEST_BEATS": interface.endings[0].beats[0]}
    if takes.shortest:
        parameters["VARIABLE"] = 1
    if not takes.is_word:
        parameters |= {"VARIABLE": 1, "ANY_LENGTH": 1}
    if interface.id_bits:
        parameters |= {"IDS": 1, "ID_WIDTH": interface.id_bits}
    if interface.keeps:
        parameters["KEEPS"] = 1
        for side, framing in (("IN", takes), ("OUT", gives)):
            parameters[f"{side}_BYTES"] = framing.bytes_of(framing.lanes)
            parameters[f"{side}_KEEP"] = _last_keep(framing)
    return parameters


def _details(streams: Interface, vectors: Vectors) -> Iterator[tuple[str, int, str]]:
    """The entries of the driver's other tables that differ from their defaults."""
    for index, syndrome in enumerate(vectors.syndromes):
        yield "syndrome_of", index, f"{streams.syndrome_width}'h{syndrome:x}"
    for side, whole, cuts in (
        ("in", streams.takes, vectors.unsent),
        ("out", streams.gives, vectors.ungiven or vectors.unsent),
    ):
        for index, cut in enumerate(cuts):
            framing = replace(whole, length=whole.length - cut)
            yield f"beats_{side}", index, str(framing.beats)
            if streams.ragged:
                yield f"keep_{side}", index, _last_keep(framing)


def _last_keep(framing: Framing) -> str:
    return f"{framing.bytes_of(framing.lanes)}'h{framing.keep(framing.lanes - framing.padding):x}"


def _literals(words: np.ndarray, framing: Framing, unsent: Sequence[int]) -> list[str]:
    """Write each word as one number, with its first beat the most significant."""
    if unsent:
        words = np.array([np.roll(word, -cut) for word, cut in zip(words, unsent, strict=True)])
    whole = replace(framing, lanes=framing.beats * framing.lanes)
    return [f"{whole.width}'h{word:0{-(-whole.width // 4)}x}" for word in to_beats(words, whole)]
