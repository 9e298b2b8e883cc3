"""The parts of a bundle that differ for a link whose cores take and give an endless stream."""

from dataclasses import replace
from typing import Any

import numpy as np

from majlogic.export.c_model import whole_part
from majlogic.export.decoders import link
from majlogic.export.rendering import render
from majlogic.gen.algebra import bits
from majlogic.gen.design import Design
from majlogic.gen.link.search import SLOTS
from majlogic.hdl.core import Core
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell
from majlogic.sim import stimulus
from majlogic.sim.adapter import adapter_verilog, needs_adapter
from majlogic.sim.beats import to_beats
from majlogic.sim.engines.frames import frames_of, pack
from majlogic.sim.link.stimulus import assorted_stream
from majlogic.sim.models import Decoded
from majlogic.sim.models.link import StreamModel

_ROW = 32
"""The beats in one literal of the testbench."""

_WORK = 700_000_000
"""Clocks times the length of the decoder's Verilog: a few seconds of Icarus Verilog."""

_MOST_FRAMES = 30


def stream_model_files(golden: StreamModel) -> dict[str, str]:
    """Return the C header and source, by file name."""
    design, plan, inner = golden.design, golden.plan, golden.plan.code.convolutional
    values = link.constants(golden.design) | {"slots": SLOTS}
    if inner:
        places = 1 << np.arange(inner.outputs)
        sent = (np.array(inner.sent) @ places).tolist()
        values |= {
            "labels": ((inner.labels ^ inner.inverted) @ places).tolist(),
            "sent": sent,
            "ends": [end for mask in sent for end in [0] * (mask.bit_count() - 1) + [mask]],
            "period": inner.sent_in(len(sent)),
            "lookahead": plan.lookahead,
        }
    values["whole_part"] = lambda name: whole_part(design, name)
    return {
        f"{design.stem}.{kind}": render(f"decoders/link/stream.{kind}.j2", design, **values)
        for kind in "hc"
    }


def stream_testbench(golden: StreamModel, size: int) -> str:
    """Return the testbench, with as many frames as suit a decoder of `size` characters."""
    design, rng = golden.design, np.random.default_rng(0)
    sender, receiver = with_shell(encoder(design)), with_shell(decoder(design))
    frames = max(1, min(_WORK // (receiver.cycles_per_word * size), _MOST_FRAMES))

    messages = stimulus.messages(design, frames + 1, rng)
    streams, gives = sender.interface.as_streams, sender.gives
    sent = [beat for frame in frames_of(streams, messages, None, None, rng) for beat in frame.beats]
    stream = golden.encode(messages)
    whole = stream.size // gives.lanes * gives.lanes
    beats = to_beats(stream[:, :whole], replace(gives, length=whole))
    due = [{"m_axis_tdata": beat, "m_axis_tlast": 0} for beat in beats]
    benches = [_bench(design, "encoder", sender, sent, due) | {"frames": len(messages)}]

    values = golden.pad(assorted_stream(golden, frames, rng), receiver.takes.lanes)
    sent = to_beats(values[None], replace(receiver.takes, length=len(values)))
    results = golden.receiver().push(values)
    due = _result_beats(receiver, results)
    benches.append(_bench(design, "decoder", receiver, sent, due) | {"frames": len(results)})
    return render("decoders/link/testbench.v.j2", design, benches=benches, row=_ROW)


def _result_beats(core: Core, results: Decoded) -> list[dict[str, int]]:
    """The values that are known of each beat. The data of a failed frame is not."""
    due: list[dict[str, int]] = []
    for word, failed, errors in zip(results.words, results.failed, results.errors, strict=True):
        for beat in to_beats(word[None], core.gives):
            due.append({"m_axis_tlast": 0} | ({} if failed else {"m_axis_tdata": beat}))
        due[-1] |= {"m_axis_tlast": 1, "failed": int(failed), "errors": int(errors)}
    return due


def _bench(
    design: Design, part: str, core: Core, sent: list[int], due: list[dict[str, int]]
) -> dict[str, Any]:
    streams, module, adapter = core.interface.as_streams, f"{design.stem}_{part}", None
    if needs_adapter(core):
        adapter = adapter_verilog(core, module, f"{design.stem}_tb_{part}")
        module = f"{design.stem}_tb_{part}"
    taken, given = (streams.fields(inputs=side) for side in (True, False))
    widths = {port.name: port.width for port in given}
    known = [{name: bits.ones(widths[name]) for name in beat} for beat in due]
    in_width, out_width = (sum(port.width for port in fields) for fields in (taken, given))
    passage = core.cycles_per_word + core.latency
    return {
        "part": part,
        "module": module,
        "adapter": adapter,
        "ports": streams.ports,
        "taken": taken,
        "given": given,
        "parameters": {
            "NAME": f'"{part}"',
            "IN_WIDTH": in_width,
            "IN_BEATS": len(sent),
            "OUT_WIDTH": out_width,
            "OUT_BEATS": len(due),
            "RESET_AT": min(core.cycles_per_word // 2, 1000) + 2,
            "PATIENCE": 4 * passage,
            "LINGER": min(passage, 1000),
        },
        "tables": {
            "sent": _rows(sent, in_width),
            "due": _rows([pack(given, **beat) for beat in due], out_width),
            "known": _rows([pack(given, **beat) for beat in known], out_width),
        },
    }


def _rows(beats: list[int], width: int) -> list[str]:
    rows = (beats[at : at + _ROW] for at in range(0, len(beats), _ROW))
    numbers = (sum(beat << index * width for index, beat in enumerate(row)) for row in rows)
    return [f"{_ROW * width}'h{number:x}" for number in numbers]
