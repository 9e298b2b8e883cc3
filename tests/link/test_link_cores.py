"""A link's Verilog, components and bundle."""

import subprocess
import sys

import bundles
import numpy as np
import pytest
from amaranth.sim import Simulator
from c_model import FLAGS, CModel
from link_streams import ASM, air, frames_of

import majlogic
from majlogic.export.link import stream_model_files
from majlogic.gen.codes.code import Alphabet
from majlogic.gen.codes.link import CCSDS_RANDOMISER
from majlogic.gen.interface import Framing
from majlogic.hdl.link.randomiser import Randomiser
from majlogic.sim import stimulus
from majlogic.sim.engines import Traffic
from majlogic.sim.link.bench import StreamBench
from majlogic.sim.link.stimulus import assorted_stream, with_false_marker
from majlogic.sim.models import model
from support import ROOT, design, need

pytestmark = pytest.mark.slow

FAST = {"marker": ASM, "optimize": "speed"}
LINKS = {
    "bytes": ("rs-31-21", FAST | {"randomiser": "ccsds", "width": 8}),
    "cyclic": ("rs-31-15", {"marker": "0xeb90", "width": 4}),
    "soft": ("pocsag", {"marker": "0x7cd215d8", "differential": True, "soft": 3, "width": 2}),
    "axi": ("bch-63-45", {"marker": "0xeb90", "ports": "axi", "randomiser": "x^4+x+1:0x9"}),
    "pairs": ("rs-15-11", FAST | {"convolutional": "conv-13-15n", "soft": 4, "width": 2}),
    "punctured": ("rs-15-11", FAST | {"convolutional": "conv-5-7", "puncture": "1101"}),
    "no marker": ("bch-15-7", {"convolutional": "conv-7-5", "differential": True, "soft": 3}),
}


def link(name):
    code, options = LINKS[name]
    return design(code, **options)


@pytest.mark.parametrize("name", LINKS)
def test_the_verilog_agrees_with_the_model_under_stalls_slips_and_a_reset(name):
    need("iverilog")
    report = majlogic.campaign(link(name), engine="icarus", words=9)
    assert report.ok + report.corrected >= 3


@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("rs-15-11", {"variable": True, "erasures": True, "ports": "axi", "width": 2}),
        ("golay24", {"soft": 3}),
        ("secded-39-32", {"ports": "plain"}),
    ],
)
def test_a_randomiser_alone_keeps_the_ports_and_the_words(tmp_path, code, options):
    need("iverilog")
    made = design(code, randomiser="ccsds", **options)
    ports = [
        majlogic.manifest(each)["decoder"]["ports"] for each in (made, design(code, **options))
    ]
    assert ports[0] == ports[1]
    majlogic.campaign(made, engine="icarus", words=8)
    words, erased = stimulus.assortment(model(made), 40, np.random.default_rng(0))
    twin = CModel(made, tmp_path)
    assert not len(model(made).decode(words, erased).differences(twin.decode(words, erased)))


def test_with_speed_no_beat_waits_although_every_frame_has_false_markers():
    need("iverilog")
    made, rng = design("rs-63-59", **FAST), np.random.default_rng(0)
    sent = with_false_marker(made.plan, stimulus.messages(made, 8, rng), rng)
    values = majlogic.encode(made, with_false_marker(made.plan, sent, rng))[0]
    with StreamBench(majlogic.decoder(made), "icarus") as bench:
        seen = bench.receive(values, len(model(made).receiver().push(values)), Traffic())
    assert (~seen.decoded.failed).sum() == 8
    assert seen.taken == list(range(made.code.n, len(values) + 1, made.code.n))


def test_the_verilog_fails_a_shifted_codeword_and_gives_the_true_one():
    need("iverilog")
    made, rng = design("rs-31-15", marker="0xb5e68"), np.random.default_rng(0)
    sent = stimulus.messages(made, 3, rng)
    sent[2, :4] = [0b10110, 0b10111, 0b10011, 0b01000]
    cut, whole, crowded = frames_of(made, sent)
    crowded[60:80:5] ^= 1
    values = np.concatenate([cut[:25], whole, crowded, np.zeros(20, np.uint8)])
    seen = majlogic.simulate(made, values, engine="icarus")
    assert seen.failed.tolist() == [True, False, True, True]
    assert seen.words[1].tolist() == sent[1].tolist()


def simulated(component, bench):
    simulator = Simulator(component)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()


def test_the_monitors_tell_lock_polarity_and_channel_errors():
    made = design("rs-15-11", **FAST, convolutional="conv-7-5", soft=3, width=2)
    frames = frames_of(made, stimulus.messages(made, 4, np.random.default_rng(0)))
    for frame, count in zip(frames, (3, 0, 5, 0), strict=True):
        frame[80 : 80 + 20 * count : 20] ^= 1
    values = air(made, np.concatenate(frames) ^ 1).tolist() + [0] * 700
    core, seen, locks = majlogic.decoder(made), [], [0]

    async def bench(ctx):
        ctx.set(core.i.valid, 1)
        ctx.set(core.o.ready, 1)
        for first, second in zip(values[::2], values[1::2], strict=True):
            ctx.set(core.i.payload, first % 8 * 8 + second % 8)
            await ctx.tick().until(core.i.ready)
            if ctx.get(core.o.valid & core.last):
                seen.append([ctx.get(each) for each in (core.inverted, core.channel_errors)])
            if ctx.get(core.locked) != locks[-1]:
                locks.append(1 - locks[-1])

    simulated(core, bench)
    assert seen == [[1, 3], [1, 0], [1, 5], [1, 0]]
    assert locks == [0, 1, 0]


def test_a_stage_can_be_used_alone():
    stage, seen = Randomiser(CCSDS_RANDOMISER, Framing(3, 1, Alphabet(8))), []

    async def bench(ctx):
        ctx.set(stage.i.valid, 1)
        ctx.set(stage.o.ready, 1)
        for beat in range(5):
            ctx.set(stage.i.payload.last, beat == 2)
            seen.append(ctx.get(stage.o.payload.data))
            await ctx.tick()

    simulated(stage, bench)
    assert bytes(seen).hex() == "ff480eff48"


def test_the_bundle_passes_and_its_testbench_catches_a_fault(tmp_path):
    made = design("rs-15-11", marker="0xeb90", randomiser="ccsds", ports="axi", name="x")
    majlogic.generate(made, tmp_path)
    manifest = majlogic.manifest(made)
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")
    checker = subprocess.run(
        [sys.executable, "check_certificate.py"], cwd=tmp_path, check=True, capture_output=True
    )
    assert b"any 2 errors" in checker.stdout
    other = tmp_path / "other"
    majlogic.generate(
        design("rs-15-11", marker="0xeb91", randomiser="ccsds", ports="axi", name="x"), other
    )
    (other / "x_decoder.v").replace(tmp_path / "x_decoder.v")
    assert bundles.icarus(tmp_path, manifest)[-1] == "FAIL: x_decoder"


def test_the_downlink_example_gives_both_of_its_bursts(tmp_path):
    need("iverilog")
    lines = bundles.run(tmp_path, sys.executable, ROOT / "examples" / "ccsds_downlink" / "run.py")
    assert [line.partition(":")[0] for line in lines.splitlines()] == ["upright", "inverted"]


DRIVER = """
#include <stdio.h>
#include "x.h"

static void print(void *context, const x_message_t *result, int errors, int inverted)
{
    fprintf(context, "%d %d", errors, inverted);
    for (int at = 0; at < X_RESULT_LENGTH; at++)
        fprintf(context, " %d", errors < 0 ? 0 : result[at]);
    fputc('\\n', context);
}

int main(int argc, char **argv)
{
    x_encoder_t encoder;
    x_decoder_t decoder;
    x_message_t message[X_K];
    x_value_t value;
    uint8_t bits[X_N];
    (void)argv;
    x_encoder_init(&encoder);
    x_decoder_init(&decoder, print, stdout);
    while (argc == 1 && fread(message, sizeof message, 1, stdin))
        fwrite(bits, 1, x_encode(&encoder, message, bits), stdout);
    while (argc > 1 && fread(&value, 1, 1, stdin))
        x_decode(&decoder, &value, 1);
    return 0;
}
"""


@pytest.mark.parametrize("name", LINKS)
def test_the_c_model_gives_the_same_stream_and_the_same_frames(tmp_path, name):
    need("gcc")
    code, options = LINKS[name]
    golden, rng = model(design(code, name="x", **options)), np.random.default_rng(0)
    for file, text in (stream_model_files(golden) | {"driver.c": DRIVER}).items():
        (tmp_path / file).write_text(text)
    subprocess.run(["gcc", *FLAGS, "-O0", "driver.c", "x.c", "-o", "x"], cwd=tmp_path, check=True)

    sent = stimulus.messages(golden.design, 3, rng)
    stream = subprocess.check_output([tmp_path / "x"], input=sent.tobytes())
    assert stream == golden.encode(sent).tobytes()
    values = golden.pad(assorted_stream(golden, 300, rng), golden.plan.lanes)
    printed = subprocess.check_output([tmp_path / "x", "-"], input=values.astype(np.int8).tobytes())
    due = golden.receiver().push(values)
    rows = np.column_stack(
        [np.where(due.failed, -1, due.errors), due.inverted, due.words * ~due.failed[:, None]]
    )
    assert [list(map(int, line.split())) for line in printed.splitlines()] == rows.tolist()
