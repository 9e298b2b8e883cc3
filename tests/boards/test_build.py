"""Bitstreams. benchmarks/boards.py builds for every board, and every named circuit."""

import json
import shutil
from pathlib import Path

import pytest
import virtual_board
from command_line import run

from majlogic.boards.catalogue import BOARDS
from majlogic.sim import tools
from support import need

OWN = """
from amaranth.build import Clock, Pins, Resource
from amaranth.vendor import SiliconBluePlatform
from amaranth_boards.resources import LEDResources

class Unlit(SiliconBluePlatform):
    device, package, default_clk = "iCE40HX1K", "TQ144", "clk"
    resources = [Resource("clk", 0, Pins("21", dir="i"), Clock(400e6))]
    connectors = []

class Fast(Unlit):
    resources = [*Unlit.resources, *LEDResources(pins="99")]

class Mute(Unlit):
    resources = [*Unlit.resources, Resource("uart", 0, Pins("9", dir="i"))]

class Clockless(Fast):
    default_clk = None
"""


@pytest.fixture
def own(tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    return tmp_path / "own.py"


@pytest.mark.slow
def test_the_icebreaker_bitstream_itself_passes_the_selftest(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made = run("build", "bch-15-7", "--board", "icebreaker", "-o", "out", "--json").json
    assert made["fmax_mhz"] >= made["clock_mhz"] == 12
    assert 0 < made["cells"] < made["device_cells"] == 5280
    left = {"bch_15_7.bin", "build.json", "build.sha256", "nextpnr.log", "selftest.v", "yosys.log"}
    assert {path.name for path in tmp_path.rglob("*")} == {"out", *left}
    assert json.loads(Path("out/build.json").read_text())["cells"] == made["cells"]

    with virtual_board.from_bitstream(made).running() as running:
        assert running.first_light() == "pass"
        sizes = ("--words", 40, "--run-words", 200, "--timeout", 120)
        verdict = run("selftest", "--port", running.port, *sizes, "--json").json
    assert (verdict["passed"], verdict["design"]) == (True, "bch-15-7")
    assert verdict["corrected"] > 0
    assert [tally["restored"] for tally in verdict["runs"]] == [200, 200, 200, 0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("board", "nextpnr", "megahertz", "mark"),
    [
        ("ulx3s-12f", "ecp5", 25, b"Part: LFE5U-12F-6CABGA381"),
        # The command that checks the chip's identity, with that of the GW1N-9C.
        ("tang-nano-9k", "himbaechel-gowin", 27, f"{0x06000000_1100481B:064b}".encode()),
    ],
    ids=["ecp5", "gowin"],
)
def test_the_other_families_build_with_no_programmer(
    board, nextpnr, megahertz, mark, tmp_path, monkeypatch
):
    need(f"yowasp-nextpnr-{nextpnr}")
    locate = tools.locate
    monkeypatch.setattr(tools, "locate", lambda name: None if "FPGA" in name else locate(name))
    monkeypatch.chdir(tmp_path)
    made = run("build", "hamming-7-4", "--board", board, "--json").json
    bitstream = Path(made["bitstream"])
    assert bitstream.parent == Path("build", f"hamming_7_4-{board}")
    assert mark in bitstream.read_bytes()[:2000]
    assert f"PASS at {megahertz}.00 MHz" in bitstream.with_name("nextpnr.log").read_text()


@pytest.mark.slow
def test_a_missed_clock_adds_its_logs_and_keeps_what_was_there(own, tmp_path):
    folder = tmp_path / "out"
    folder.mkdir()
    earlier = {"hamming_7_4.bin", "build.json", "yosys.log"}
    for name in earlier:
        (folder / name).write_text("earlier")
    command = ("build", "hamming-7-4", "--board", f"{own}:Fast", "-o", folder)
    assert "build.json, " in run(*command).refusal
    outcome = run(*command, "--force")
    assert outcome.status == 1
    assert "short of the 400 MHz clock" in outcome.err
    assert "try --optimize speed" in outcome.err
    assert "hamming_7_4.bin there is from an earlier build" in outcome.err
    logs = {"failed-build.sha256", "failed-nextpnr.log", "failed-yosys.log"}
    assert {path.name for path in folder.iterdir()} == earlier | logs
    assert {(folder / name).read_text() for name in earlier} == {"earlier"}


@pytest.mark.slow
def test_a_design_that_does_not_fit_is_told_what_would(tmp_path):
    options = ("--shorten", 150, "--width", 2, "--output", "codeword", "--form", "type2")
    outcome = run("build", "ds-273-191", *options, "--board", "icestick", "-o", tmp_path)
    assert outcome.status == 1
    assert "logic cells, and icestick has 1280; try a --width below 2, " in outcome.err
    assert not list(tmp_path.glob("*.bin"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("board", "more", "message"),
    [
        ("icebraker", (), "--board must be one of icebreaker, icestick, "),
        ("icebreaker", ("--baud", 5_000_000), "within 2% of the board's 12 MHz"),
        ("ulx3s-85f", ("--baud", 3_125_000), "at most 3000000, where the USB bridge"),
        ("{own}:Unlit", (), "needs a resource `uart`, `led` or `rgb_led`"),
        ("{own}:Clockless", (), "needs a `default_clk`"),
        ("{own}:Mute", (), "could not be prepared"),
        ("{own}:Pins", (), "is not an Amaranth platform class"),
        ("{own}:Absent", (), "defines no Absent"),
        ("no_such_module:Board", (), "No module named 'no_such_module'"),
        ("amaranth_boards.arty_a7:ArtyA7_35Platform", (), "is built with vivado"),
    ],
)
def test_a_board_that_cannot_serve_is_refused(board, more, message, own, tmp_path):
    arguments = ("--board", board.format(own=own), "-o", tmp_path / "out", *more)
    assert message in run("build", "hamming-7-4", *arguments).refusal
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("board", "family"), [("ulx3s-85f", "ecp5"), ("tang-nano-9k", "himbaechel-gowin")]
)
def test_a_missing_toolchain_names_its_package(board, family, tmp_path, monkeypatch):
    which = shutil.which
    monkeypatch.setattr(
        shutil, "which", lambda name, **where: None if family in name else which(name, **where)
    )
    outcome = run("build", "hamming-7-4", "--board", board, "-o", tmp_path)
    assert outcome.status == 1
    assert f"pip install yowasp-nextpnr-{family}" in outcome.err


def test_each_listed_board_has_its_device_its_leds_and_a_serial_port():
    known = run("boards", "--json").json
    parts = {device["name"]: device["part"] for device in known["devices"]}
    assert {"icebreaker", "ulx3s-85f", "tang-nano-9k"} < {b["name"] for b in known["boards"]}
    for listed in known["boards"]:
        board = BOARDS[listed["name"]]
        platform = board.new_platform()
        assert parts[listed["device"]].startswith(getattr(platform, "device", "") or platform.part)
        assert {("uart", 0), *(("led", n) for n in board.leds)} <= set(platform.resources)
    assert run("boards").lines[1].split()[:4] == ["icebreaker", "ice40-up5k", "12", "flash"]
