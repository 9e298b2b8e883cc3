"""A CCSDS telemetry downlink: a demodulator's soft symbols go in, and frames come out.

python examples/ccsds_downlink/run.py    (needs Icarus Verilog)

The receiver is one generated core, with nothing round it. It hears two noisy bursts. The second is
inverted, and starts on the other symbol of a pair.
"""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import majlogic

NOISE = 0.75
"""The standard deviation of the noise on symbols of +1 or -1, which is an Eb/N0 of 3.1 dB."""


def simulate(design: majlogic.Design, values: np.ndarray) -> list[list[str]]:
    """The fields that the testbench prints for each frame that the exported Verilog gives."""
    pairs = values[: len(values) // 2 * 2].astype(np.int8).view("<u2")
    with TemporaryDirectory() as folder:
        majlogic.generate(design, folder)
        np.savetxt(Path(folder, "symbols.hex"), pairs, "%04x")
        sources = [Path(__file__).resolve().with_name("downlink_tb.v"), "downlink_decoder.v"]
        size = f"-Pdownlink_tb.PAIRS={len(pairs)}"
        subprocess.run(["iverilog", "-o", "tb", size, *sources], cwd=folder, check=True)
        printed = subprocess.check_output(["vvp", "-n", "tb"], cwd=folder, text=True)
    return [line.split() for line in printed.splitlines() if "$finish" not in line]


def main() -> None:
    design = majlogic.design(
        "ccsds-link", soft=4, width=2, ports="axi", optimize="speed", name="downlink"
    )
    rng = np.random.default_rng(1)
    sent = rng.integers(256, size=(2, design.code.k), dtype=np.uint8)
    first, second = (1 - 2.0 * majlogic.encode(design, frame)[0] for frame in sent)
    signal = np.concatenate([np.zeros(100), first, np.zeros(301), -second, np.zeros(2600)])
    samples = signal + NOISE * rng.standard_normal(len(signal))

    frames = simulate(design, majlogic.quantise(samples, 4, gain=4))
    for _, _, inverted, symbols, changed in frames:
        polarity = "inverted" if int(inverted) else "upright"
        print(f"{polarity}: {symbols} symbols and then {changed} bytes corrected")
    assert [(data, failed) for data, failed, *_ in frames] == [
        (row.tobytes().hex(), "0") for row in sent
    ]


if __name__ == "__main__":
    main()
