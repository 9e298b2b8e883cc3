"""Running the BCH and Reed-Solomon cores as exported Verilog."""

import numpy as np

import support
from majlogic.hdl.cores import decoder, encoder
from majlogic.sim import stimulus
from majlogic.sim.engines import Bench, Traffic, run
from majlogic.sim.models import model


def check_cores(made, seed, count=8):
    """Damage up to the bound is undone, blind to the plan; past it, the model is the judge."""
    support.need("iverilog")
    rng, golden, bound = np.random.default_rng(seed), model(made), made.plan.bound
    messages = stimulus.messages(made, 2 * count, rng)
    words = golden.encode(messages)
    encoded = run(encoder(made), messages[:4], engine="icarus", traffic=Traffic.rough(seed))
    assert (encoded.words == words[:4]).all()

    erasures = rng.integers(bound + 1, size=2 * count) * made.erasures
    errors = np.maximum((bound - erasures) // 2 - (np.arange(2 * count) % 4 == 3), 0)
    errors[count:] += rng.integers(1, 3, count)
    received, erased = stimulus.damage(made, words, errors, rng, erasures)
    core = decoder(made)
    with Bench(core, "icarus") as bench:
        steady = bench.run(received[:count], erased[:count])
        rough = bench.run(received[count:], erased[count:], traffic=Traffic.rough(seed))
    assert not steady.decoded.failed.any()
    assert (steady.words == (words if made.output == "codeword" else messages)[:count]).all()
    assert (steady.decoded.errors == ((received != words) & ~erased).sum(axis=1)[:count]).all()
    assert (steady.cycles_per_word, steady.latency) == (core.cycles_per_word, core.latency)
    assert not len(golden.decode(received[count:], erased[count:]).differences(rough.decoded))


def random_shape(rng, widths):
    """Options that shape the hardware and leave the code alone."""
    return {
        "optimize": str(rng.choice(["area", "speed", "speed"])),
        "pipeline": [None, None, 0, 1, 2][rng.integers(5)],
        "erasures": bool(rng.integers(2)),
        "output": str(rng.choice(["message", "codeword"])),
        "width": int(rng.choice(widths)),
    }


def check_recorded_word(name, index, engine="icarus", **options):
    """A word that others made or recorded comes out of the encoder, and back from t errors."""
    support.need("iverilog")
    preset = next(each for each in support.shared("presets.json") if each["id"] == name)
    made = support.design(name, optimize="speed", **options)
    size, k = preset["symbol_bits"], made.code.k
    digits = f"{int(preset['vectors'][index]['codeword'], 16):0{made.code.n * size}b}"
    word = np.array([[int(digits[at : at + size], 2) for at in range(0, len(digits), size)]])
    assert (run(encoder(made), word[:, :k], engine=engine).words == word).all()
    received, _ = stimulus.damage(made, word, preset["t"], np.random.default_rng(index))
    decoded = run(decoder(made), received, engine=engine).decoded
    assert (decoded.words == word[:, :k]).all()
    assert (decoded.failed[0], decoded.errors[0]) == (False, (received != word).sum())
