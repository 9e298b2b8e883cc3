"""The convolutional encoder and the Viterbi decoder, as exported Verilog."""

from collections import defaultdict
from dataclasses import replace

import convolutional_oracle as oracle
import numpy as np
import pytest
from amaranth.sim import Simulator

import majlogic
import support
from majlogic.hdl import cores
from majlogic.sim.campaign import campaign
from majlogic.sim.engines import Bench, Traffic
from majlogic.sim.models import model

pytestmark = pytest.mark.slow

FAST = {"optimize": "speed"}
SMALL = {"optimize": "area"}


@pytest.fixture(autouse=True)
def _icarus():
    support.need("iverilog")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("conv-7-5", SMALL | {"soft": 3}),
        ("conv-15-13n", FAST | {"soft": 4, "width": 2, "tail": "zero"}),
        ("conv-7-5", FAST | {"soft": 3, "width": 2, "puncture": "1110", "ports": "axi"}),
        ("conv-7-5", FAST | {"puncture": "110110", "tail": "zero", "ports": "axi", "id_bits": 2}),
        ("conv-15-13-17n", FAST | {"soft": 4, "width": 3, "puncture": "11010011",
                                   "target": "asic"}),
        ("conv-7-3-5-6", FAST | {"traceback": 6, "width": 4}),
        ("conv-23-35", FAST | {"soft": 4, "width": 2, "tail": "zero", "data_bits": 30}),
        ("conv-7-5", FAST | {"data_bits": 21, "ports": "axi"}),
        ("conv-15-6", FAST | {"soft": 4, "tail": "biting", "data_bits": 20}),
        ("conv-7-5", SMALL | {"soft": 8, "tail": "biting", "data_bits": 11, "puncture": "1110",
                              "target": "asic"}),
    ],
)  # fmt: skip
def test_the_cores_follow_the_model_under_stalls_and_resets(name, options):
    assert campaign(support.design(name, **options), engine="icarus", words=10).words == 10


@pytest.mark.parametrize(
    ("name", "options"),
    [("conv-13-11", {"target": "asic"}), ("conv-23-31n", {"soft": 2}), ("conv-27-25", {"soft": 4})],
)
def test_half_the_units_give_the_same_results(name, options):
    whole = support.design(name, width=2, **FAST, **options)
    folded = replace(whole, plan=replace(whole.plan, is_folded=True))
    assert folded.plan.folding_bit
    assert campaign(folded, engine="icarus", words=8).cycles_per_word >= 2 * whole.code.k


@pytest.mark.parametrize("seed", range(4))
def test_a_random_code_comes_back_through_both_cores(seed):
    rng = np.random.default_rng(seed)
    design = oracle.random_design(rng, longest=6, tail="zero", **(SMALL if seed % 2 else FAST))
    messages = [rng.integers(0, 2, bits, np.uint8) for bits in (1, 150, 2, 9)]
    with Bench(cores.encoder(design), "icarus") as bench:
        words = [each.words[0] for each in bench.run_frames(messages)]
    for word, message in zip(words, messages, strict=True):
        assert word.tolist() == oracle.encode(design, message).tolist()
        word[rng.choice(len(word), design.t, replace=False)] ^= 1
    with Bench(cores.decoder(design), "icarus") as bench:
        answers = bench.run_frames(words, traffic=Traffic.rough(seed))
    for answer, message in zip(answers, messages, strict=True):
        assert (answer.words[0].tolist(), answer.errors[0]) == (message.tolist(), design.t)


def test_every_reference_vector_passes_through_both_cores():
    frames = defaultdict(list)
    for preset in support.shared("convolutional.json")["presets"]:
        for vector in preset["vectors"]:
            fixed = len(vector["message"]) if preset["id"] == "lte-tbcc" else None
            pair = [np.array([*map(int, vector[key])], np.uint8) for key in ("message", "word")]
            frames[preset["id"], fixed].append(pair)
    for (name, fixed), pairs in frames.items():
        design = support.design(name, data_bits=fixed)
        messages, words = zip(*pairs, strict=True)
        for core, sent, due in ((cores.encoder, messages, words), (cores.decoder, words, messages)):
            with Bench(core(design), "icarus") as bench:
                given = [each.words[0].tolist() for each in bench.run_frames(sent)]
            assert given == [each.tolist() for each in due]


@pytest.mark.parametrize(("name", "engine"), [("conv-7-5", "amaranth"), ("gsm-xcch", "verilator")])
def test_only_a_slow_campaign_leaves_amaranths_simulator(name, engine):
    support.need("verilator")
    assert campaign(support.design(name, **SMALL), words=1).engine == engine


def test_the_metrics_hold_the_largest_differences():
    """Values of full strength on a path and then off it spread the metrics the most."""
    design, rng = support.design("ccsds-conv", soft=4, width=2, **FAST), np.random.default_rng(0)
    sent = model(design).encode(rng.integers(0, 2, (1, 260), np.uint8))
    received = np.where(sent ^ (rng.random(sent.shape) < np.arange(520) // 130 * 0.08), -8, 7)
    got, expected = (
        majlogic.simulate(design, received, engine="icarus"),
        model(design).decode(received),
    )
    assert not len(expected.differences(got))


def stream(design, values, last_at=None, clocks=0):
    """Offer a beat on every clock, and return the clock of each beat in and of each beat out."""
    core, taken, given = majlogic.decoder(design), [], []

    async def run(ctx):
        ctx.set(core.o.ready, 1)
        for clock in range(len(values) + clocks):
            ctx.set(core.i.valid, len(taken) < len(values))
            ctx.set(core.i.payload, int(values[len(taken) % len(values)]))
            ctx.set(core.i_last, len(taken) == last_at)
            if ctx.get(core.i.valid & core.i.ready):
                taken.append(clock)
            if ctx.get(core.o.valid):
                given.append((clock, ctx.get(core.o.payload), ctx.get(core.last)))
            await ctx.tick()

    simulator = Simulator(core)
    simulator.add_clock(1e-6)
    simulator.add_testbench(run)
    simulator.run()
    return taken, given


def test_an_endless_stream_has_no_gap():
    design = support.design("conv-7-5", width=2, **FAST)
    message = np.random.default_rng(0).integers(0, 2, 500)
    taken, given = stream(design, oracle.encode(design, message).reshape(-1, 2) @ [2, 1])
    clocks, bits, lasts = zip(*given, strict=True)
    assert set(np.diff(taken)) == set(np.diff(clocks)) == {1}
    assert len(bits) > 400
    assert list(bits) == message[: len(bits)].tolist()
    assert not any(lasts)


def test_a_frame_ends_although_the_next_has_begun_and_stopped():
    design = support.design("conv-7-5", width=2, **FAST)
    message = np.random.default_rng(0).integers(0, 2, 50)
    beats = oracle.encode(design, message).reshape(-1, 2) @ [2, 1]
    _, given = stream(design, [*beats, 0, 0, 0], last_at=49, clocks=120)
    assert [bit for _, bit, _ in given] == message.tolist()
    assert given[-1][2]
