"""The noise gate by itself, against the model's test."""

import numpy as np
import pytest
from amaranth.sim import Simulator

from majlogic.gen.soft.noise import noise_test
from majlogic.hdl.soft_noise import NoiseGate
from majlogic.sim.models.soft import is_noise

N, K, WORDS = 21, 11, 60


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bits", "lanes", "wait", "rule"),
    [
        (4, 1, 6, {"t": 2, "distance": 6}),
        (2, 5, 22, {"t": 2, "distance": 6}),
        (7, 2, 17, {"t": 1}),
        (4, 21, 14, {"t": 0}),
        (3, 4, 8, {"t": 5}),
    ],
)
def test_the_gate_gives_the_models_verdicts_on_words_back_to_back(bits, lanes, wait, rule):
    test = noise_test(n=N, k=K, bits=bits, false_accept=None, **rule)
    rng, top, beats = np.random.default_rng(0), 1 << bits - 1, -(-N // lanes)
    # The codeword is all zeros. The padding holds anything.
    levels, spreads = (rng.choice(each, (WORDS, 1)) for each in ([0.1, 0.5, 1], [0.1, 0.4, 0.6]))
    values = np.rint(top * levels * rng.normal(1, spreads, (WORDS, beats * lanes)))
    values[::2, :3] *= rng.choice([-1, 1], (WORDS // 2, 3))
    values[::7, :12] = 0
    values = values.clip(-top, top - 1).astype(int)
    words = values[:, :N]
    expected = is_noise(test, words, np.zeros(words.shape, np.uint8))
    waiting = NoiseGate.words_waiting(lanes=lanes, wait=wait, period=beats)
    gate, verdicts = NoiseGate(test, lanes=lanes, words=waiting), []

    async def bench(ctx):
        flat = values.reshape(-1, lanes)
        for clock in range(len(flat) + wait):
            beat = flat[clock % len(flat)][::-1]
            ctx.set(gate.i_valid, clock < len(flat))
            ctx.set(gate.i_values, sum(int(v) % (2 * top) << bits * i for i, v in enumerate(beat)))
            ctx.set(gate.i_last, clock % beats == beats - 1)
            number, late = divmod(clock - wait - beats + 1, beats)
            ctx.set(gate.judge, judged := number >= 0 and not late)
            wrong = words[number][words[number] < 0]
            ctx.set(gate.metric, int(np.minimum(-wrong, top - 1).sum()))
            ctx.set(gate.changes, len(wrong))
            await ctx.tick()
            if judged:
                verdicts.append(bool(ctx.get(gate.rejected)))

    simulator = Simulator(gate)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
    assert 5 < expected.sum() < WORDS - 5
    assert verdicts == expected.tolist()
