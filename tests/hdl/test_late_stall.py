"""A long serial core stops two clocks after its output refuses a beat, and loses nothing."""

import numpy as np
import pytest
from binary_trials import random_messages, random_patterns

import majlogic
from majlogic.sim.engines import Bench
from majlogic.sim.engines.traffic import Traffic
from support import design, need


@pytest.mark.slow
@pytest.mark.parametrize("target", ["ice40", "asic"])
def test_words_and_their_status_survive_any_stalls(target):
    need("iverilog")
    made = design("darc", shorten=184, width=1, optimize="speed", target=target)
    messages, weights = random_messages(made, 27), np.arange(27) % 9
    errors = np.vstack([random_patterns(made.code.n, weight, 1) for weight in weights])
    with Bench(majlogic.decoder(made), "icarus") as bench:
        for stall in (0.2, 0.5, 0.8):
            traffic = Traffic(pause=0.1, stall=stall, reset=True)
            decoded = bench.run(majlogic.encode(made, messages) ^ errors, traffic=traffic).decoded
            assert np.array_equal(decoded.words, messages)
            assert np.array_equal(decoded.errors, weights)
