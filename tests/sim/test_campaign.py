"""The campaign, which must pass a good core in each engine and catch a bad one."""

import re

import numpy as np
import pytest

import majlogic
from majlogic.hdl.verilog import convert
from majlogic.sim import stimulus
from support import design, need

PROGRAMS = {"amaranth": (), "icarus": ("iverilog",), "verilator": ("verilator",)}


@pytest.mark.slow
@pytest.mark.parametrize("engine", PROGRAMS)
def test_each_engine_passes_a_good_core_and_writes_a_waveform(engine, tmp_path, monkeypatch):
    need(*PROGRAMS[engine])
    made, vcd = design("ds-21-11", width=4, optimize="speed"), tmp_path / "a wave.vcd"
    # The distance is 6, so one or two errors are corrected and three are always flagged.
    rng, weights = np.random.default_rng(1), np.repeat([0, 1, 2, 3], [7, 9, 11, 13])
    errors = rng.permuted(np.arange(21) < rng.permutation(weights)[:, None], axis=1)
    received = majlogic.encode(made, rng.integers(0, 2, (40, 11))) ^ errors
    monkeypatch.setattr(stimulus, "assortment", lambda *_: (received, np.zeros_like(errors)))
    report = majlogic.campaign(made, engine=engine, words=40, vcd=vcd)
    assert (report.ok, report.corrected, report.failed) == (7, 9 + 11, 13)
    assert report.cycles_per_word == 6
    assert "$enddefinitions" in vcd.read_text()


def test_a_campaigns_own_words_are_clean_correctable_and_beyond_correction():
    report = majlogic.campaign(design("ds-21-11", width=4, optimize="speed"), words=16)
    assert min(report.ok, report.corrected, report.failed) > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pattern", "replacement", "complaint"),
    [
        (r"(check_0 = \^\{)ring\[\d+\], ", r"\1", "differs from the model"),
        (r"~m_axis_tready", "1'b0", "stalled|beats"),
        (r"assign m_axis_tlast = .*;", "assign m_axis_tlast = 1'b1;", "tlast"),
        (r"assign failed = .*;", "assign failed = 1'b0;", "differs from the model"),
        (r"assign errors = .*;", "assign errors = 2'bx;", "X"),
        (r"(if \(rst\) begin\n) +lfsr <= \S+;\n", r"\1", "."),
    ],
)
def test_a_fault_in_the_verilog_is_caught(pattern, replacement, complaint):
    need("iverilog")
    made = design("bch-15-7", form="type2", optimize="speed")
    text, count = re.subn(pattern, replacement, convert(majlogic.decoder(made), "dut"))
    assert count
    with pytest.raises(majlogic.ToolError, match=complaint):
        majlogic.campaign(made, engine="icarus", words=100, decoder_verilog=text)
