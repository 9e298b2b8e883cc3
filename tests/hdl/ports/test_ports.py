"""The shell: each style's ports, its refusals, and every kind of core inside it."""

import re

import bundles
import numpy as np
import pytest
from amaranth import Module
from amaranth.sim import Simulator

import majlogic
from majlogic.hdl.verilog import convert
from support import design, need

HANDSHAKES = "s_axis_tvalid s_axis_tready m_axis_tvalid m_axis_tready m_axis_tlast"


@pytest.mark.parametrize(
    ("part", "options", "ports"),
    [
        ("decoder", {"ports": "plain"}, "word:15 message:7 failed errors:2"),
        ("encoder", {"ports": "plain"}, "message:7 word:15"),
        (
            "decoder",
            {"ports": "plain", "pipeline": 1, "output": "codeword", "erasures": True},
            "clk enable word:15 erased:15 codeword:15 failed errors:2",
        ),
        (
            "encoder",
            {"form": "type1", "framed": True, "id_bits": 3, "reset": "async-low"},
            f"clk rst_n s_axis_tdata s_axis_tlast s_axis_tid:3 m_axis_tdata m_axis_tid:3 failed "
            f"{HANDSHAKES}",
        ),
        (
            "decoder",
            {"ports": "axi", "form": "parallel"},
            "aclk aresetn s_axis_tdata:16 s_axis_tkeep:2 s_axis_tlast m_axis_tdata:8 m_axis_tkeep "
            f"m_axis_tuser:3 {HANDSHAKES}",
        ),
    ],
)
def test_the_verilog_and_the_manifest_have_just_these_ports(part, options, ports):
    made = design("bch-15-7", **options)
    due = {name: int(bits or 1) for name, _, bits in (p.partition(":") for p in ports.split())}
    text = convert(getattr(majlogic, part)(made), "dut")
    header = re.search(r"^module dut .*?^\);", text, re.M | re.S)[0]
    found = re.findall(r"put +\w+ +(?:\[(\d+):0\] )?(\w+)", header)
    assert {name: int(top or 0) + 1 for top, name in found} == due
    stated = majlogic.manifest(made)[part]["ports"]
    assert {name: port["width"] for name, port in stated.items()} == due


@pytest.mark.parametrize(
    ("name", "options", "reason"),
    [
        (
            "bch-15-7",
            {"ports": "plain", "framed": True},
            "--framed does not apply to --ports plain",
        ),
        ("bch-15-7", {"ports": "plain", "id_bits": 2}, "--id-bits does not apply"),
        ("bch-15-7", {"ports": "plain", "reset": "low"}, "no reset"),
        ("bch-15-7", {"ports": "plain", "form": "type1"}, "a whole word at once"),
        ("rs-15-11", {"ports": "plain"}, "--ports plain needs --form parallel"),
        ("bch-15-7", {"ports": "axi", "width": 4}, "whole bytes with --ports axi, such as 8"),
        ("bch-15-7", {"ports": "axi", "reset": "high"}, "aresetn is active low"),
        ("bch-15-7", {"id_bits": 0}, "--id-bits must be 1 to"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_reason(name, options, reason):
    with pytest.raises(majlogic.InputError, match=reason):
        majlogic.design(name, **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "shape", "shell"),
    [
        ("bch-15-7", {"form": "type1"}, {"framed": True, "reset": "async-high"}),
        ("ds-21-11", {"width": 4, "optimize": "speed"}, {"id_bits": 5, "reset": "low"}),
        ("rs-15-11", {"optimize": "speed"}, {"framed": True, "id_bits": 3}),
        ("ds-21-11", {"form": "parallel", "pipeline": 3}, {"framed": True, "id_bits": 2}),
        ("ols-24-16", {"form": "serial", "width": 8}, {"ports": "axi", "id_bits": 1}),
        ("bch-15-7", {"method": "iterative", "width": 1}, {"framed": True, "id_bits": 2}),
        ("rs-15-11", {"erasures": True, "target": "asic"}, {"ports": "axi", "id_bits": 4}),
        ("concat-49-9", {"width": 8}, {"ports": "axi", "reset": "async-low"}),
        ("realrm-8-4", {}, {"framed": True, "id_bits": 2}),
        ("ols-80-64", {"form": "parallel", "pipeline": 4, "target": "asic"}, {"ports": "plain"}),
    ],
)
def test_any_core_keeps_its_answers_and_its_timing_in_the_shell(name, shape, shell):
    need("iverilog")
    report = majlogic.campaign(design(name, **shape, **shell), engine="icarus", words=12)
    alone = majlogic.decoder(design(name, **shape))
    if alone.fixed_timing:
        assert (report.cycles_per_word, report.latency) == (alone.cycles_per_word, alone.latency)


@pytest.fixture(scope="module")
def axi_bundle(tmp_path_factory):
    made = design("ds-21-11", ports="axi", width=16, id_bits=2, name="x")
    folder = tmp_path_factory.mktemp("bundle")
    manifest = bundles.write(made, folder, words=24)
    assert bundles.icarus(folder, manifest)[-1].startswith("PASS")
    return made, folder, manifest, (folder / "x_decoder.v").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"(assign wrong = ).*;", r"\1 1'b0;"),
        (r"\bdropping <= [^;]*;", "dropping <= 1'b0;"),
        (r"\bpadding <= [^;]*;", "padding <= 1'b0;"),
        (r"\.i_keep\(s_axis_tkeep\)", ".i_keep({!s_axis_tlast, 1'b1})"),
        (r"(assign m_axis_tid = ).*;", r"\1 s_axis_tid;"),
        (r"(assign m_axis_tkeep = ).*;", r"\1 2'b01;"),
        (r"(assign s_axis_tready = .*) & aresetn;", r"\1;"),
    ],
    ids=["flag", "long", "short", "tkeep in", "id", "tkeep out", "ready in reset"],
)
def test_the_testbench_and_the_campaign_catch_a_faulty_shell(axi_bundle, pattern, replacement):
    made, folder, manifest, sound = axi_bundle
    faulty, count = re.subn(pattern, replacement, sound)
    assert count
    (folder / "x_decoder.v").write_text(faulty)
    assert bundles.icarus(folder, manifest)[-1] == "FAIL: x_decoder"
    text = faulty.replace("x_decoder", "dut")
    with pytest.raises(majlogic.ToolError):
        majlogic.campaign(made, engine="icarus", words=12, decoder_verilog=text)


def test_an_asynchronous_reset_needs_no_clock(tmp_path):
    need("iverilog")
    made = design("hamming-7-4", form="parallel", pipeline=1, reset="async-low")
    (tmp_path / "bench.v").write_text(
        convert(majlogic.decoder(made), "dut")
        + """
        module bench;
          reg clk = 0, rst_n = 1;
          wire valid;
          dut dut (.clk(clk), .rst_n(rst_n), .s_axis_tvalid(1'b1), .s_axis_tdata(7'd0),
                   .m_axis_tready(1'b0), .m_axis_tvalid(valid));
          initial begin
            #1 clk = 1; #1 $write(valid); rst_n = 0; #1 rst_n = 1; #1 $display(valid);
          end
        endmodule
        """
    )
    bundles.run(tmp_path, "iverilog", "-o", "bench", "bench.v")
    assert bundles.run(tmp_path, "vvp", "-n", "bench") == "10\n"


@pytest.mark.parametrize("options", [{"framed": True}, {"ports": "axi", "width": 4}], ids=str)
def test_a_shortened_word_is_traced(options):
    made = design("rs-15-11", variable=True, **options)
    (word,) = majlogic.encode(made, [7, 9, 2])
    word[1] ^= 5
    assert majlogic.trace(made, word)[-1].endswith(": 07 09 02, corrected, 1 changed")


def simulated(component, bench, *, clocked=True):
    m = Module()
    m.submodules.component = component
    simulator = Simulator(m)
    if clocked:
        simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()


def test_a_plain_component_answers_at_once():
    made = design("bch-15-7", ports="plain")
    decoder = majlogic.decoder(made)

    async def bench(ctx):
        ctx.set(decoder.word, 0b001000111101011 ^ 0b100000000000100)
        outputs = (decoder.message, decoder.failed, decoder.errors)
        assert [ctx.get(each) for each in outputs] == [0b0010001, 0, 2]

    simulated(decoder, bench, clocked=False)
    with pytest.raises(majlogic.InputError, match="packed=True needs streams"):
        majlogic.decoder(made, packed=True)


def test_a_packed_component_follows_frames_and_ids():
    made = design("rs-7-3", framed=True, id_bits=4)
    encoder = majlogic.encoder(made, packed=True)
    frames = {9: [1, 2], 5: [4, 5, 6], 12: [1, 2, 3, 4], 3: [7, 0, 1]}
    beats = [
        {"data": symbol, "last": index == len(frame), "id": number}
        for number, frame in frames.items()
        for index, symbol in enumerate(frame, 1)
    ]
    seen = exchange(encoder, beats, 40)
    assert [beat.id for beat in seen] == np.repeat(list(frames), 7).tolist()
    assert [beat.failed for beat in seen if beat.last] == [1, 0, 1, 0]
    words = np.reshape([beat.data for beat in seen], (4, 7))
    assert np.array_equal(words[1::2], majlogic.encode(made, [frames[5], frames[3]]))


def exchange(core, beats, clocks):
    """Offer the beats to a packed core, and return those that it gives."""
    beats, seen = list(beats), []

    async def bench(ctx):
        ctx.set(core.o.ready, 1)
        for _ in range(clocks):
            ctx.set(core.i.valid, bool(beats))
            ctx.set(core.i.payload, beats[0] if beats else {})
            sample = ctx.tick().sample(core.i.ready, core.o.valid, core.o.payload)
            _, _, ready, valid, beat = await sample
            del beats[:ready]
            seen.extend([beat] * valid)

    simulated(core, bench)
    return seen


def test_beats_of_two_ids_are_not_merged_into_a_good_word():
    encoder = majlogic.encoder(design("rs-7-3", ports="axi", id_bits=2), packed=True)
    beats = [
        {"data": 5, "keep": 1, "last": index == 2, "id": number}
        for frame in ([1, 2, 1], [1, 1, 1], [0, 0, 2], [3, 3, 3])
        for index, number in enumerate(frame)
    ]
    assert [beat.user for beat in exchange(encoder, beats, 40) if beat.last] == [1, 0, 1, 0]


@pytest.mark.slow
@pytest.mark.parametrize("size", [8, 16, 100, 127])
def test_a_soft_byte_outside_the_range_saturates(size):
    made = design("hamming-7-4", soft=4, ports="axi")
    word = majlogic.encode(made, [[1, 0, 1, 1]])[0]
    data = int.from_bytes(np.where(word, -size - 1, size).astype(np.int8).tobytes(), "little")
    beats = [{"data": data, "keep": 0x7F, "last": 1}]
    (result,) = exchange(majlogic.decoder(made, packed=True), beats, 60)
    assert (result.data, result.user) == (0b1011_0000, 0)
