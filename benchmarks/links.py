"""What a link's receiver costs, and how often it misses or invents a frame.

    python benchmarks/links.py [cost] [frames] [recording --file FILE --design 'OPTIONS']

cost       cells and clock rate on the iCE40 HX8K, with backpressure
frames     how often `ccsds-link --soft 4` loses a frame that starts a burst or follows a gap
recording  a file of signed bytes, through the Verilog in Verilator in both polarities
"""

import json
from collections.abc import Iterator

import _script
import numpy as np

import majlogic
from majlogic.gen.options import command_words
from majlogic.sim.curves import CHANNELS
from majlogic.sim.engines import Traffic
from majlogic.sim.link.bench import StreamBench
from majlogic.sim.models import model

COSTS = [
    ("ccsds-link", {"soft": 4, "optimize": "speed"}),
    ("ccsds-link", {"soft": 4, "interleave": 5}),
    ("ccsds-link", {"soft": 4, "interleave": 5, "optimize": "area"}),
]


def cost(quick: bool) -> Iterator[_script.Row]:
    yield ["design", "cells", "block RAMs", "MHz", "clocks a frame"]
    for name, options in [("hamming-7-4", {"marker": "0xb8"})] if quick else COSTS:
        design = majlogic.design(name, **options)
        found, label = majlogic.synthesize(design), " ".join([name, *command_words(options)])
        clocks = majlogic.decoder(design).cycles_per_word
        yield [f"`{label}`", found.cells, found.brams, round(found.fmax_mhz), clocks]


def frames(quick: bool) -> Iterator[_script.Row]:
    """Each trial has a random phase and polarity. Its frame follows noise, or half of a frame."""
    yield ["Eb/N0", "trials", "lost after noise", "lost after a cut frame", "false frames"]
    design, rng = majlogic.design("ccsds-link", soft=4), np.random.default_rng(0)
    trials, rate = 2 if quick else 1000, 8 * design.code.k / design.code.n
    for level in (3,) if quick else (3, 5):
        lost = [0, 0]
        for trial in range(2 * trials):
            sent = rng.integers(256, size=(2, design.code.k), dtype=np.uint8)
            earlier, frame = model(design).transmitter().push(sent)
            earlier = earlier[: rng.integers(100, len(earlier) - 100)]
            bits = np.concatenate([earlier, frame, rng.integers(2, size=64)]) ^ rng.integers(2)
            if trial % 2 == 0:
                bits[: len(earlier)] = rng.integers(2, size=len(earlier))
            values = CHANNELS["gaussian"].soft_values(bits, 4, level, rate, rng)
            found = majlogic.decode(design, values)
            good = found.words[~found.failed]
            if not all((word == sent).all(axis=1).any() for word in good):
                raise SystemExit("a wrong frame was not flagged")
            lost[trial % 2] += not (good == sent[1]).all(axis=1).any()
        noise = majlogic.quantise(rng.standard_normal(trials * 2000), 4)
        found = majlogic.decode(design, noise)
        if not found.failed.all():
            raise SystemExit("noise gave a good frame")
        false = f"{len(found)} in {len(noise):,} symbols of noise"
        yield [level, trials, *(f"{count / trials:.2%}" for count in lost), false]


def recording(path: str, options: str) -> Iterator[_script.Row]:
    yield ["gain", "frames", "failed", "clocks that the input waited"]
    design = majlogic.design(**json.loads(options))
    golden = model(design)
    with StreamBench(majlogic.decoder(design), "verilator") as bench:
        for gain in ("auto", "-auto"):
            values = majlogic.quantise(np.fromfile(path, np.int8), design.options.soft, gain)
            due = majlogic.decode(design, values)
            seen = bench.receive(golden.pad(values, design.width), len(due), Traffic())
            if len(due.differences(seen.decoded)):
                raise SystemExit("the Verilog differs from the model")
            waited = seen.taken[-1] - -(-len(seen.taken) * design.code.n // design.width)
            yield [gain, len(due), int(due.failed.sum()), waited]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (cost, frames)}
    parser = _script.parser(__doc__, [*parts, "recording"])
    parser.add_argument("--file", help="the recording")
    parser.add_argument(
        "--design", help='its keywords as JSON, like {"code": "ccsds-link", "soft": 4}'
    )
    arguments = parser.parse_args()
    for part in arguments.parts:
        if part in parts:
            _script.print_table(parts[part](arguments.quick))
        elif arguments.file:
            _script.print_table(recording(arguments.file, arguments.design))
