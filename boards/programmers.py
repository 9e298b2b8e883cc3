"""Loading a bitstream into a board, with the board's usual programmer or openFPGALoader."""

import logging
import os
import re
import subprocess
from pathlib import Path

from majlogic.boards import protocol
from majlogic.boards.bitstream import Build, build
from majlogic.boards.catalogue import Board, lookup_board
from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.gen.wording import either
from majlogic.sim import tools

_log = logging.getLogger("majlogic")

_SECONDS = 900
_PLUG = "plug it in with a cable that carries data"
_ALLOW = (
    "on Linux, put openFPGALoader's udev rules in /etc/udev/rules.d, join any group that they "
    "name and plug it in again"
)
# What the programmers print, and what the user can do. iceprog says the same for a board that is
# absent as for one that it may not open.
_TROUBLES = {
    r"Can't find iCE FTDI": f"found no board that it may open; {_PLUG}, or, {_ALLOW}",
    r"device not found": f"found no board; {_PLUG}",
    r"usb_open\(\) failed|inappropriate permissions": f"has no permission for the board; {_ALLOW}",
    r"unable to claim": "found the board in use; close whatever has its serial port open",
    r"block protection is set": (
        "found the flash memory write-protected; to lift that, run it with --unprotect-flash"
    ),
}
# The programmers exit with 0 after these, though the FPGA has not taken the bitstream.
_NOT_STARTED = r"cdone: low(?!.*cdone: high)|CDONE\W*(?i:fail)"
_FAILED_STEP = r"^.*(?:FAIL|Fail|: Error)$|^Error: .*|^timeout$|^.*, aborting"


def flash(
    design: Design,
    board: str | type,
    folder: str | os.PathLike[str] | None = None,
    *,
    to_flash: bool = False,
    programmer: str | None = None,
    baud: int = protocol.BAUD,
    seed: int = 1,
    force: bool = False,
) -> Build:
    """Build, unless the folder holds this build already, and program the board.

    Args:
        design: The decoder and encoder to test.
        board: A name from `list_boards`, `MODULE:CLASS`, `FILE.py:CLASS` or an Amaranth platform.
        folder: Where the build is kept; by default `build/CODE-BOARD`.
        to_flash: Write flash memory, even where the board allows loading SRAM.
        programmer: `iceprog` or `openFPGALoader`; by default the board's first that is installed.
        baud: The rate of the serial port.
        seed: The placer's seed.
        force: Replace files in the folder that majlogic did not write.
    """
    known = lookup_board(board)
    if not known.programmers and (to_flash or programmer):
        raise InputError(
            f"{known.name} is programmed by its own toolchain_program; "
            "leave out --to-flash and --programmer"
        )
    chosen = _choose(known, programmer) if known.programmers else None
    made = build(design, board, folder, baud=baud, seed=seed, force=force)
    if not chosen:
        _ask_platform(known, made.bitstream)
        return made
    if not (to_flash or known.sram):
        _log.info("%s can only be loaded through its flash memory", known.name)
    _program(known, chosen, made.bitstream, to_flash=to_flash or not known.sram)
    return made


def arguments(board: Board, programmer: str, *, to_flash: bool) -> list[str]:
    """What goes between the programmer's name and the bitstream's."""
    if programmer == "iceprog":
        return [] if to_flash else ["-S"]
    return ["-b", board.loader_name, "-f" if to_flash else "-m"]


def _choose(board: Board, asked: str | None) -> str:
    choices = [name for name in board.programmers if (asked or name).lower() == name.lower()]
    if not choices:
        names = either(board.programmers)
        raise InputError(f"--programmer must be {names} for {board.name}, not {asked!r}")
    for name in choices:
        if tools.locate(name):
            return name
    ways = [f"{name} from {tools.PROGRAMS[name]}" for name in choices]
    raise ToolError(f"no programmer for {board.name} was found; install {either(ways)}")


def _program(board: Board, programmer: str, bitstream: Path, *, to_flash: bool) -> None:
    words = [*arguments(board, programmer, to_flash=to_flash), bitstream.name]
    with progress.task(f"Running {programmer} {' '.join(words)}"):
        try:
            result = tools.run(
                programmer, *words, folder=bitstream.parent, check=False, timeout=_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise ToolError(
                f"{programmer} did not finish in {_SECONDS} s; plug the board in again"
            ) from None

    advice = f"; {board.advice}" if board.advice else ""
    failed_step = re.search(_FAILED_STEP, result.stdout, re.MULTILINE)
    if result.returncode or failed_step:
        for pattern, trouble in _TROUBLES.items():
            if re.search(pattern, result.stdout):
                raise ToolError(f"{programmer} {trouble}")
    if result.returncode:
        said = " ".join(result.stdout.strip().splitlines()[-3:])
        raise ToolError(f"{programmer} failed with status {result.returncode} ({said}){advice}")
    if re.search(_NOT_STARTED, result.stdout, re.DOTALL):
        raise ToolError(
            f"{programmer} sent the bitstream, but the FPGA did not start; "
            f"check that the board is {board.name}{advice}"
        )
    if failed_step:
        raise ToolError(
            f"{programmer} reported a failure ({failed_step[0].strip()}); "
            f"check that the board is {board.name}, and plug it in again{advice}"
        )


def _ask_platform(board: Board, bitstream: Path) -> None:
    from amaranth.build.run import LocalBuildProducts

    platform = board.new_platform()
    try:
        platform.toolchain_program(LocalBuildProducts(bitstream.parent), bitstream.stem)
    except Exception as error:  # The user's own code may raise anything.
        raise ToolError(
            f"{board.name} could not program the board ({error}); the bitstream is {bitstream}"
        ) from error
