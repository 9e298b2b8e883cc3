"""Amaranth's simulator on the widest cores."""

from amaranth import Module, Signal

from majlogic.sim.simulator import simulator_of


def test_a_signal_as_wide_as_the_search_of_rs_600_150_with_erasures_is_simulated():
    m, wide, seen = Module(), Signal(901 * 16), []
    m.d.comb += wide.eq(-1)

    async def bench(ctx):
        seen.append(ctx.get(wide).bit_count())

    simulator = simulator_of(m)
    simulator.add_testbench(bench)
    simulator.run()
    assert seen == [901 * 16]
