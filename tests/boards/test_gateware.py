"""What a passing self-test cannot show: that its words are hard, and that it bears a real line."""

import numpy as np
import pytest
from amaranth.sim import Simulator

from majlogic.boards.gateware.traffic import Traffic
from majlogic.boards.gateware.uart import Receiver
from majlogic.sim.beats import from_beats
from majlogic.sim.models import model
from support import design

WORDS = 80


def simulate(component, bench):
    simulator = Simulator(component)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("ds-21-11", {}),
        ("ds-21-11", {"width": 4}),
        ("ds-21-11", {"form": "parallel"}),
        ("rs-15-11", {}),
    ],
)
def test_its_own_words_vary_and_have_exactly_the_errors_asked_for(code, options):
    made = design(code, **options)
    traffic, sent, expected = Traffic(made), [], []

    async def bench(ctx):
        ctx.set(traffic.errors, 3)
        ctx.set(traffic.clear, 1)
        await ctx.tick()
        ctx.set(traffic.clear, 0)
        ctx.set(traffic.words.ready, 1)
        ctx.set(traffic.expected.ready, 1)
        while len(sent) < WORDS * made.word.beats:
            for stream, beats in ((traffic.words, sent), (traffic.expected, expected)):
                if ctx.get(stream.valid):
                    beats.append(ctx.get(stream.payload))
            await ctx.tick()

    simulate(traffic, bench)
    messages = from_beats(expected[: WORDS * made.message.beats], made.message)
    wrong = model(made).encode(messages) != from_beats(sent, made.word)
    assert (wrong.sum(axis=1) == 3).all()
    assert wrong.any(axis=0).all()
    assert len(np.unique(wrong, axis=0)) > 0.75 * WORDS
    assert len(np.unique(messages, axis=0)) > 0.9 * WORDS


@pytest.mark.parametrize("clocks_a_bit", [26 * 0.97, 26 * 1.03])
def test_the_receiver_bears_a_rate_that_is_three_percent_off_and_a_glitch(clocks_a_bit):
    receiver, data, got = Receiver(26), [0x00, 0xFF, 0x55, 0x7E, 0x80, 0x01], []
    line = [bit for byte in data for bit in (0, *(byte >> at & 1 for at in range(8)), 1)] + [1]
    levels = [line[int(clock / clocks_a_bit)] for clock in range(int(len(line) * clocks_a_bit))]

    async def bench(ctx):
        for level in [1, 0, 0, *[1] * 30, *levels]:
            ctx.set(receiver.rx, level)
            if ctx.get(receiver.o.valid):
                got.append(ctx.get(receiver.o.payload))
            await ctx.tick()

    simulate(receiver, bench)
    assert got == data
