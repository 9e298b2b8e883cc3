"""`flash`, with stand-ins for the programmers, so that no attached board is ever touched."""

import os
import re
import subprocess
from pathlib import Path

import pytest
from command_line import run

from majlogic.boards import programmers
from majlogic.boards.bitstream import Build
from majlogic.boards.catalogue import BOARDS
from majlogic.sim import tools
from support import need

BOTH = ("iceprog", "openFPGALoader")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Hides the real programmers. Gives a function that installs a stand-in and names its diary."""
    if os.name != "posix":
        pytest.skip("the stand-ins are shell scripts")
    installed, locate = {}, tools.locate
    monkeypatch.setattr(tools, "locate", lambda p: installed.get(p) if p in BOTH else locate(p))
    monkeypatch.chdir(tmp_path)

    def stand_in(program, says="", status=0):
        script, diary = tmp_path / program, tmp_path / "calls"
        (tmp_path / "says").write_text(says)
        script.write_text(
            f'#!/bin/sh\nfor last; do :; done; test -s "$last" || exit 99\n'
            f'echo {program} "$@" >> "{diary}"\ncat "{tmp_path}/says"\nexit {status}\n'
        )
        script.chmod(0o755)
        installed[program] = script
        return diary

    return stand_in


@pytest.fixture
def prebuilt(tmp_path, monkeypatch):
    (tmp_path / "core.bin").write_text("bits")
    sizes = dict.fromkeys(("baud", "cells", "device_cells", "brams", "device_brams"), 1)
    made = Build(board="", bitstream=tmp_path / "core.bin", clock_mhz=1, fmax_mhz=1, **sizes)
    monkeypatch.setattr(programmers, "build", lambda *arguments, **options: made)


def flash(board, *arguments):
    return run("flash", "hamming-7-4", "--board", board, *arguments)


@pytest.mark.slow
def test_it_builds_only_if_need_be(install, monkeypatch):
    diary = install("iceprog")
    assert "can only be loaded through its flash memory" in flash("icestick").err

    def only_iceprog(program, *arguments, **options):
        if program != "iceprog":
            raise tools.ToolError("built again")
        return real(program, *arguments, **options)

    real = tools.run
    monkeypatch.setattr(tools, "run", only_iceprog)
    assert flash("icestick").status == 0
    assert diary.read_text() == "iceprog hamming_7_4.bin\n" * 2

    folder = Path("build/hamming_7_4-icestick")
    kept = {path: path.read_bytes() for path in folder.iterdir()}
    for change in (("--baud", 9600), ("--seed", 2), ("--output", "codeword"), ()):
        for path, content in kept.items():
            path.write_bytes(content[:-1] if path.suffix == ".bin" and not change else content)
        assert "built again" in flash("icestick", *change, "--force").err


# From `iceprog --help`, and from doc/boards.yml and doc/vendors in openFPGALoader's source.
@pytest.mark.parametrize(
    ("board", "options", "line"),
    [
        ("icebreaker", (), "iceprog"),
        ("icestick", ("--to-flash",), "iceprog"),
        ("ice40-hx8k-b-evn", (), "iceprog -S"),
        ("ice40-hx8k-b-evn", ("--to-flash",), "iceprog"),
        ("icebreaker", ("--programmer", "openfpgaloader"), "openFPGALoader -b ice40_generic -f"),
        ("ulx3s-85f", (), "openFPGALoader -b ulx3s -m"),
        ("ulx3s-12f", ("--to-flash",), "openFPGALoader -b ulx3s -f"),
        ("tang-nano-9k", (), "openFPGALoader -b tangnano9k -m"),
        ("tang-nano-9k", ("--to-flash",), "openFPGALoader -b tangnano9k -f"),
    ],
)
def test_each_board_gets_its_command_line(board, options, line, install, prebuilt):
    install("iceprog", "cdone: high\nreset..\ncdone: low\nVERIFY OK\ncdone: high\nBye.\n")
    diary = install("openFPGALoader", "cdone: low\ncdone: high\nWait for CDONE DONE\n")
    assert flash(board, *options).status == 0
    assert diary.read_text() == f"{line} core.bin\n"


def test_the_real_programmers_know_those_options_and_boards():
    need(*BOTH)

    def says(*command):
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        return result.stdout + result.stderr

    assert re.search(r"-S +perform SRAM programming", says("iceprog", "--help"))
    options = says("openFPGALoader", "--help")
    assert all(o in options for o in ("-b, --board", "-f, --write-flash", "-m, --write-sram"))
    names = set(says("openFPGALoader", "--list-boards").split())
    assert {board.loader_name for board in BOARDS.values()} <= names


def test_openfpgaloader_stands_in_for_a_missing_iceprog(install, prebuilt):
    diary = install("openFPGALoader")
    assert flash("ice40-hx8k-b-evn").status == 0
    assert diary.read_text() == "openFPGALoader -b ice40_generic -m core.bin\n"


def test_a_missing_programmer_is_told_before_the_build(install):
    outcome = flash("icebreaker")
    assert outcome.status == 1
    assert "install iceprog from the fpga-icestorm" in outcome.err
    assert not Path("build").exists()
    assert "must be openFPGALoader" in flash("ulx3s-85f", "--programmer", "iceprog").refusal


@pytest.mark.parametrize(
    ("program", "says", "status", "advice"),
    [
        ("iceprog", "Can't find iCE FTDI USB device.\nABORT.", 2, "plug it in"),
        ("iceprog", "cdone: high\ncdone: low\ncdone: low\nBye.", 0, "did not start"),
        ("iceprog", "Found difference between flash and file!", 3, "file!); jumpers J6"),
        ("openFPGALoader", "unable to open ftdi device: -3 (device not found)", 1, "plug it in"),
        ("openFPGALoader", "unable to open ftdi device: -4 (usb_open() failed)", 1, "udev rules"),
        ("openFPGALoader", "ftdi device: -5 (unable to claim usb device.", 1, "in use"),
        ("openFPGALoader", "Wait for CDONE\nFail\n", 0, "did not start"),
    ],
)
def test_a_programmer_that_fails_brings_advice(program, says, status, advice, install, prebuilt):
    install(program, says, status)
    outcome = flash("ice40-hx8k-b-evn")
    assert (outcome.status, outcome.out) == (1, "")
    assert advice in outcome.err


# From gowin.cpp, ice40.cpp and spiFlash.cpp of openFPGALoader 0.10 and 1.1.
@pytest.mark.parametrize(
    ("board", "says", "advice"),
    [
        ("tang-nano-9k", "Erase SRAM FAIL\n", "(Erase SRAM FAIL)"),
        ("tang-nano-9k", "Load SRAM: [====] 100.00%\nDone\nFAIL\n", "(FAIL)"),
        ("tang-nano-9k", "Done\nCRC check : FAIL\nRead: 0x0000431b\n", "(CRC check : FAIL)"),
        ("tang-nano-9k", "Done\nSRAM Flash: FAIL\n67b9 4d6b\n", "(SRAM Flash: FAIL)"),
        ("tang-nano-9k", "Either GOWIN_VLD or POR should be set, aborting: 0\n", "aborting)"),
        ("tang-nano-9k", "DONE\ntimeout\n", "(timeout)"),
        (
            "icebreaker",
            "Error: block protection is set\nWait for CDONE DONE\n",
            "--unprotect-flash",
        ),
        ("icebreaker", "write en: Error\nWait for CDONE DONE\n", "(write en: Error)"),
    ],
)
def test_a_failure_is_noticed_though_the_status_is_0(board, says, advice, install, prebuilt):
    install("openFPGALoader", says)
    outcome = flash(board)
    assert (outcome.status, outcome.out) == (1, "")
    assert advice in outcome.err


def test_a_gowin_part_that_took_its_bitstream_is_programmed(install, prebuilt):
    install("openFPGALoader", "Parse file Parse FAIL.fs: \nDone\nDONE\nCRC check: Success\n")
    assert flash("tang-nano-9k").out.startswith("Programmed")


def test_a_platform_of_the_users_programs_itself(install, prebuilt):
    Path("own.py").write_text(
        "import pathlib\n"
        "from amaranth_boards.icestick import ICEStickPlatform\n"
        "class Mine(ICEStickPlatform):\n"
        "    def toolchain_program(self, products, name):\n"
        "        pathlib.Path('got').write_bytes(products.get(name + '.bin'))\n"
        "class Absent(Mine):\n"
        "    def toolchain_program(self, products, name):\n"
        "        raise OSError('no cable')\n"
    )
    assert flash("own.py:Mine").status == 0
    assert Path("got").read_text() == "bits"
    assert "leave out --to-flash" in flash("own.py:Mine", "--to-flash").refusal
    outcome = flash("own.py:Absent")
    assert outcome.status == 1
    assert "(no cable)" in outcome.err
