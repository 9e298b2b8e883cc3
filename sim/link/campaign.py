"""A link's cores against its golden model."""

from pathlib import Path

import numpy as np

from majlogic.gen.errors import ToolError
from majlogic.hdl import cores
from majlogic.sim import stimulus
from majlogic.sim.engines import Traffic
from majlogic.sim.link.bench import Reception, StreamBench
from majlogic.sim.link.stimulus import assorted_stream
from majlogic.sim.models import Decoded
from majlogic.sim.models.link import StreamModel


def simulate_stream(
    golden: StreamModel, values: np.ndarray, engine: str, vcd: Path | str | None = None
) -> Decoded:
    """What the RTL gives for each whole frame of a stream, once idle values have pushed it out."""
    with StreamBench(cores.decoder(golden.design), engine) as bench:
        padded = golden.pad(values, bench.streams.takes.lanes)
        seen = bench.receive(padded, len(golden.receiver().push(padded)), Traffic(), vcd).decoded
    whole = len(golden.decode(values))
    return Decoded(seen.words[:whole], seen.failed[:whole], seen.errors[:whole])


def check_transmitter(golden: StreamModel, engine: str, frames: int, seed: int) -> None:
    """Raise ToolError if it differs from the model, or is slower than it states."""
    core = cores.encoder(golden.design)
    messages = stimulus.messages(golden.design, frames, np.random.default_rng(seed))
    (due,) = golden.encode(messages)
    with StreamBench(core, engine) as bench:
        for traffic in (Traffic.rough(seed, 4 * (frames - 2)), Traffic()):
            sent, clocks = bench.transmit(messages, len(due), traffic)
            if len(wrong := np.flatnonzero(sent != due[: len(sent)])):
                raise ToolError(f"the encoder differs from the model, first at bit {wrong[0]}")
    if clocks > (stated := frames * core.cycles_per_word + core.latency):
        raise ToolError(f"the encoder took {clocks} clocks for {frames} frames, not {stated}")


def check_receiver(
    golden: StreamModel,
    engine: str,
    frames: int,
    seed: int,
    vcd: Path | str | None = None,
    verilog: str | None = None,
) -> tuple[Decoded, int, int]:
    """Return the results of a rough run, and the clocks a frame and the latency of a steady one."""
    design, rng = golden.design, np.random.default_rng(seed)
    core, steady = cores.decoder(design), 3 if frames > 2 else 2
    clean = stimulus.as_taken(design, golden.encode(stimulus.messages(design, steady, rng)))
    with StreamBench(core, engine, verilog) as bench:
        runs: list[Reception] = []
        for values, traffic in (
            (clean[0], Traffic()),
            (assorted_stream(golden, frames, rng), Traffic.rough(seed, min(frames - 1, 4))),
        ):
            padded = golden.pad(values, bench.streams.takes.lanes)
            expected = golden.receiver().push(padded)
            runs.append(run := bench.receive(padded, len(expected), traffic, vcd if runs else None))
            if len(wrong := expected.differences(run.decoded)):
                raise ToolError(
                    f"the decoder differs from the model on {len(wrong)} of {len(expected)} "
                    f"frames, first on frame {wrong[0] + 1}"
                )
    taken, given = (np.array(clocks[:steady]) for clocks in runs[0][1:])
    cycles, latency = int(np.diff(taken).mean()), int((given - taken[: len(given)]).max())
    # A slow Viterbi decoder gives its bits a block at a time, which holds some frames up.
    if taken[-1] > len(taken) * core.cycles_per_word + core.latency or latency > core.latency:
        raise ToolError(
            f"the decoder takes {cycles} clocks a frame with a latency of {latency}, but states "
            f"{core.cycles_per_word} and {core.latency}"
        )
    return expected, cycles, latency
