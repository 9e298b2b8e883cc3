"""`synth` for the technologies that have no placer."""

import pytest
from command_line import run

import majlogic
from majlogic.boards import counting
from support import design

GATE = 'cell({}) {{ area: {}; {} pin(Y) {{ direction: output; function: "{}"; }} }}'
A, B = "pin(A) { direction: input; }", "pin(B) { direction: input; }"
GATES = (
    GATE.format("BUF", 1, A, "A")
    + GATE.format("INV", 1, A, "!A")
    + GATE.format("NAND", 1, A + B, "!(A&B)")
)
FLIP_FLOP = """cell(STORE) { area: 1000; ff(IQ, IQN) { clocked_on: "C"; next_state: "D"; }
  pin(C) { direction: input; clock: true; } pin(D) { direction: input; }
  pin(Q) { direction: output; function: "IQ"; } }"""


def library(folder, cells):
    file = folder / "my cells.lib"
    file.write_text(f"library(tiny) {{ {cells} }}".replace(";", ";\n").replace("}", "}\n"))
    return file


@pytest.mark.slow
def test_standard_cells_are_counted_with_their_area(tmp_path):
    arguments = ("bch-15-7", "--device", "asic", "--liberty", library(tmp_path, GATES + FLIP_FLOP))
    full = run("synth", *arguments, "--json").json
    for cost in (full, full["used"], full["bare"]):
        gates = cost["cells"] - cost["flip_flops"]
        assert cost["area"] == gates + 1000 * cost["flip_flops"]
        assert 15 <= cost["flip_flops"] < gates
        assert cost["logic_levels"] > 3
        assert (cost["fmax_mhz"], cost["luts"], cost["brams"]) == (None, 0, 0)

    heading, first, *_ = run("synth", *arguments).lines[1:]
    assert heading.split() == ["core", "cells", "flip-flops", "area", "logic", "levels"]
    assert first.split()[:2] == ["used", str(full["used"]["cells"])]


@pytest.mark.slow
def test_logic_levels_end_at_each_flip_flop(tmp_path):
    counting.take_liberty(library(tmp_path, GATES + FLIP_FLOP), tmp_path)
    (tmp_path / "chain.v").write_text(
        "module chain (input clk, input [3:0] i, output reg first, second);"
        "always @(posedge clk) {first, second} <= {~(~(i[0] & i[1]) & i[2]), ~(first & i[3])};"
        "endmodule"
    )
    counts = counting.count_asic(tmp_path, ["read_verilog chain.v"], "chain")
    assert (counts.cells, counts.flip_flops, counts.logic_levels) == (5, 2, 2)


@pytest.mark.slow
def test_xc7_counts_the_luts_of_a_small_ram_and_block_rams_in_halves(tmp_path):
    (tmp_path / "parts.v").write_text(
        """module parts (input clk, input [35:0] i, output [31:0] word, output q);
          wire read, first, second;
          RAMB36E1 block (.CLKARDCLK(clk), .ADDRARDADDR(i[15:0]), .DOADO(word));
          RAM64X1D distributed (.WCLK(clk), .WE(i[0]), .D(i[1]), .DPO(read));
          LUT2 #(.INIT(6)) one (.I0(read), .I1(i[2]), .O(first));
          LUT2 #(.INIT(8)) two (.I0(first), .I1(i[3]), .O(second));
          FDRE last (.C(clk), .CE(1'b1), .R(1'b0), .D(second), .Q(q));
        endmodule"""
    )
    counts = counting.count_xc7(tmp_path, ["read_verilog parts.v"], "parts")
    # A RAM of 64 bits with two ports is two LUTs, each with a copy.
    assert (counts.luts, counts.flip_flops, counts.brams, counts.logic_levels) == (4, 1, 2, 2)


@pytest.mark.slow
def test_a_core_on_xc7_has_no_clock_rate():
    cost = majlogic.synthesize(design("ds-21-11", form="parallel", pipeline=0), "xc7", bare=True)
    assert (cost.device, cost.fmax_mhz, cost.critical_path) == ("xc7", None, None)
    assert cost.flip_flops >= 21 + 11
    # Each bit depends on all 21, which is more than one LUT takes.
    assert cost.luts > 11
    assert cost.logic_levels >= 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cells", "reason"),
    [(GATES, "D flip-flops are not supported"), (FLIP_FLOP, "ABC"), ("cell(", "rror")],
    ids=["no flip-flop", "no gates", "cut short"],
)
def test_a_library_that_cannot_serve_is_refused(cells, reason, tmp_path):
    file = library(tmp_path, cells)
    message = run("synth", "bch-15-7", "--device", "asic", "--liberty", file).refusal
    assert f"{file} must be a Liberty file" in message
    assert reason in message


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--device", "asic"), "needs --liberty FILE"),
        (("--device", "asic", "--liberty", "absent.lib"), "cannot read --liberty absent.lib"),
        (("--liberty", "cells.lib"), "--liberty is for --device asic, not ice40-hx8k"),
    ],
)
def test_the_library_and_the_device_go_together(arguments, message):
    assert message in run("synth", "bch-15-7", *arguments).refusal


@pytest.mark.slow
def test_a_datasheet_gives_the_count_and_claims_no_clock_rate(tmp_path):
    file, out = library(tmp_path, GATES + FLIP_FLOP), tmp_path / "out"
    cost = majlogic.synthesize(design("bch-15-7"), "asic", liberty=file)
    assert run("generate", "bch-15-7", "--device", "asic", "--liberty", file, "-o", out).lines
    (datasheet,) = (path.read_text() for path in out.glob("*.md"))
    assert f"| asic | {cost.cells} | {cost.flip_flops} | {cost.area} |" in datasheet
    assert "--device asic --liberty 'my cells.lib'" in datasheet
    assert "not a measurement" in (out / "bch_15_7.sdc").read_text()
    assert "give both" in run("generate", "bch-15-7", "--liberty", file, "-o", out).refusal


def test_designs_are_not_ranked_without_a_clock_rate():
    arguments = ("--data-bits", 7, "--correct", 2, "--measure", "--device", "xc7")
    assert "--device xc7 gives none" in run("find", *arguments).refusal
