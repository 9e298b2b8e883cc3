"""The shipped testbench passes sound cores, and it and the campaign catch broken ones."""

import re
from math import comb

import bundles
import pytest
from netlist_mutants import Gates

import majlogic
import support
from majlogic.export.testbench import testbench as write_testbench
from support import design


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("bch-15-7", {"form": "type1"}),
        ("ds-21-11", {"optimize": "speed", "width": 4, "erasures": True, "output": "codeword"}),
        ("ds-21-11", {"method": "iterative", "shorten": 2}),
        ("rm-31-16", {"method": "scr", "extend": True, "correct": 2}),
        ("golay-23-12", {"method": "scr-trap", "width": 5}),
        ("ols-24-16", {"form": "parallel", "pipeline": 0}),
        ("rm-16-5", {"form": "parallel", "pipeline": 3, "erasures": True}),
        ("qr-format", {"form": "serial", "width": 4}),
        ("rs-15-11", {"erasures": True}),
        ("concat-49-9", {"width": 3, "erasures": True}),
        ("realrm-8-4", {"noise": 2, "method": "plurality"}),
    ],
)
def test_it_passes_in_icarus(name, options, tmp_path):
    manifest = bundles.write(design(name, **options), tmp_path, words=32)
    assert bundles.icarus(tmp_path, manifest) == ["PASS: 8 messages encoded and 32 words decoded"]


@pytest.mark.slow
def test_it_passes_at_full_length_in_verilator_by_the_command_that_it_gives(tmp_path):
    support.need("verilator")
    majlogic.generate(design("bch-15-7", erasures=True, width=2), tmp_path)
    text = (tmp_path / "bch_15_7_tb.v").read_text()
    ((build, program),) = re.findall(r"\$ (verilator .*) && (.*)", text)
    bundles.run(tmp_path, *build.split(), "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0")
    version = float(bundles.run(tmp_path, "verilator", "--version").split()[1])
    ((since, flag),) = re.findall(r"From Verilator (\S+) on, give tb (\S+),", text)
    printed = bundles.run(tmp_path, tmp_path / program, *[flag] * (version >= float(since)))
    assert printed.splitlines()[-1].startswith("PASS")


def test_a_small_code_is_given_every_pattern_and_words_past_t():
    text = write_testbench(design("bch-15-5"), size=5000)
    vectors = re.findall(r"decoder_driver\.vector\[\d+\] = \{15'h(\w+), 5'h(\w+), 1'b(\d)", text)
    codewords = {}
    for message in range(32):
        word = message << 10
        for bit in range(14, 9, -1):
            word ^= (word >> bit & 1) * (0x537 << bit - 10)
        codewords[message] = message << 10 | word
    patterns = {int(w, 16) ^ codewords[int(m, 16)] for w, m, failed in vectors if failed == "0"}
    assert len(patterns) == sum(comb(15, weight) for weight in range(4))
    assert max(map(int.bit_count, patterns)) == 3
    assert sum(failed == "1" for *_, failed in vectors) > 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "port", "value", "complaint"),
    [
        ("decoder", "m_axis_tvalid", "1'b0", "the core has stopped"),
        ("decoder", "m_axis_tvalid", r"(\1) & m_axis_tready", "the core has stopped"),
        ("decoder", "s_axis_tready", "1'b1", ""),
        ("decoder", "m_axis_tdata", "1'bx", "an output is unknown"),
        ("decoder", "m_axis_tdata", r"(\1) & m_axis_tready", "a stalled beat changed"),
        ("decoder", "m_axis_tlast", "1'b1", ""),
        ("decoder", "failed", "1'b0", "a bad word is accepted"),
        ("decoder", "errors", r"(\1) & 2'd1", "the count of errors is wrong"),
        ("encoder", "m_axis_tdata", r"~(\1)", "the word is wrong"),
    ],
)
def test_it_fails_a_core_that_breaks_a_rule(part, port, value, complaint, tmp_path):
    manifest = bundles.write(design("bch-15-7"), tmp_path)
    path = tmp_path / manifest[part]["file"]
    broken = re.sub(rf"assign {port} = ([^;]*);", f"assign {port} = {value};", path.read_text())
    path.write_text(broken)
    reason, verdict = bundles.icarus(tmp_path, manifest)
    assert reason.endswith(complaint)
    assert verdict == f"FAIL: bch_15_7_{part}"
    bundles.icarus(tmp_path, manifest, "-DFATAL_ON_FAIL", status=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [("bch-15-7", {"form": "type1"}), ("bch-15-7", {"form": "parallel", "pipeline": 1})],
)
def test_it_and_the_campaign_catch_seeded_mutants_of_the_netlist(name, options, tmp_path):
    made = design(name, **options)
    manifest = bundles.write(made, tmp_path, words=300)
    module, path = manifest["decoder"]["module"], tmp_path / manifest["decoder"]["file"]
    gates = Gates(path.read_text(), tmp_path)

    def verdict(mutants):
        path.write_text(gates.verilog(module, mutants))
        return bundles.icarus(tmp_path, manifest)[-1][:4]

    def campaign(mutants):
        text = gates.verilog("dut", mutants)
        return majlogic.campaign(made, engine="icarus", words=120, decoder_verilog=text)

    assert verdict([]) == "PASS"
    assert campaign([]).words == 120
    changing = gates.changing(gates.mutants(10), made, "decoder", 5000)
    assert len(changing) >= 7
    for mutant in changing:
        assert verdict([mutant]) == "FAIL", mutant
        with pytest.raises(majlogic.ToolError, match=r"^the (decoder|core)|clock"):
            campaign([mutant])
