"""The LFSR counter."""

from random import Random

import pytest
from amaranth import Fragment, Module
from amaranth.sim import Simulator

from majlogic.hdl.counter import Counter


def test_a_flag_is_right_whether_it_is_asked_for_before_elaboration_or_after():
    counter, m = Counter(11), Module()
    early = counter.at(3), counter.before(3)
    m.submodules.counter = Fragment.get(counter, None)
    late = counter.at(7), counter.before(7)
    seen = []

    async def bench(ctx):
        ctx.set(counter.step, 1)
        for _ in range(22):
            seen.append([ctx.get(flag) for flag in (*early, *late)])
            await ctx.tick()

    simulator = Simulator(m)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
    assert seen == [[count == 3, count < 3, count == 7, count < 7] for count in range(11)] * 2


@pytest.mark.parametrize("length", [256, 273, 300])
def test_a_nine_bit_counter_raises_each_flag_at_its_count_through_pauses(length):
    counter, counts = Counter(length), [0, 1, 2, 3, 4, 100, 197, length - 2, length - 1]
    flags, steps = [counter.at(count) for count in counts], Random(length)

    async def bench(ctx):
        count = 0
        for _ in range(3 * length):
            assert [ctx.get(flag) for flag in flags] == [count == each for each in counts]
            ctx.set(counter.step, step := steps.random() < 0.7)
            await ctx.tick()
            count = (count + step) % length

    simulator = Simulator(counter)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
