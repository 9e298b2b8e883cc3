"""The boards that the self-test is built for: those listed here, and the user's own."""

import math
import runpy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from majlogic.boards.devices import DEVICES, TECHNOLOGIES
from majlogic.gen.errors import InputError


@dataclass(frozen=True)
class Board:
    name: str
    platform: str | type
    """An Amaranth platform class, or where to find one."""
    device: str = ""
    programmers: tuple[str, ...] = ()
    """Its programmers, the usual one first; with none, the platform's `toolchain_program`."""
    loader_name: str = ""
    """What openFPGALoader calls the board."""
    sram: bool = True
    """Whether the FPGA can be loaded directly, with no soldering."""
    leds: tuple[int, int] = (0, 1)
    """The platform's numbers for the LEDs that show a pass and a failure."""
    most_baud: float = math.inf
    """The highest rate of its USB serial bridge, where the FPGA could go faster."""
    advice: str = ""
    """What else to check when programming fails."""

    def new_platform(self) -> Any:
        """Make a new Amaranth platform, since each serves one build only."""
        from amaranth.build import Platform

        try:
            found = _load(self.platform) if isinstance(self.platform, str) else self.platform
            if isinstance(found, type) and issubclass(found, Platform):
                return found()
        except Exception as error:  # The user's own code may raise anything.
            reason = f"{type(error).__name__}: {error}"
            raise InputError(f"--board {self.name} could not be loaded ({reason})") from error
        raise InputError(f"--board {self.name} is not an Amaranth platform class")


def _load(reference: str) -> object:
    place, _, name = reference.rpartition(":")
    if place.endswith(".py"):
        names = runpy.run_path(str(Path(place)))
    else:
        names = vars(import_module(place))
    if name not in names:
        raise LookupError(f"{place} defines no {name}")
    return names[name]


_ICEPROG, _LOADER = ("iceprog", "openFPGALoader"), ("openFPGALoader",)

BOARDS = {
    board.name: board
    for board in (
        Board(
            "icebreaker",
            "amaranth_boards.icebreaker:ICEBreakerPlatform",
            "ice40-up5k",
            _ICEPROG,
            "ice40_generic",
            sram=False,
            leds=(1, 0),
        ),
        Board(
            "icestick",
            "amaranth_boards.icestick:ICEStickPlatform",
            "ice40-hx1k",
            _ICEPROG,
            "ice40_generic",
            sram=False,
            leds=(4, 0),
        ),
        Board(
            "ice40-hx8k-b-evn",
            "amaranth_boards.ice40_hx8k_b_evn:ICE40HX8KBEVNPlatform",
            "ice40-hx8k",
            _ICEPROG,
            "ice40_generic",
            advice="jumpers J6 and J7 must be set for SRAM, or for flash memory with --to-flash",
        ),
        *(
            Board(
                f"ulx3s-{size}f",
                f"amaranth_boards.ulx3s:ULX3S_{size}F_Platform",
                f"ecp5-{size}f",
                _LOADER,
                "ulx3s",
                most_baud=3_000_000,  # An FT231X.
            )
            for size in (12, 25, 45, 85)
        ),
        Board(
            "tang-nano-9k",
            "majlogic.boards.platforms:TangNano9k",
            "gw1nr-9",
            _LOADER,
            "tangnano9k",
        ),
    )
}


def lookup_board(board: str | type) -> Board:
    if not isinstance(board, str):
        return Board(getattr(board, "__name__", repr(board)), board)
    if ":" in board:
        return Board(board, board)
    if found := BOARDS.get(board.strip().lower().replace("_", "-")):
        return found
    raise InputError(
        f"--board must be one of {', '.join(BOARDS)}, or a platform class as MODULE:CLASS or "
        f"FILE.py:CLASS, not {board[:100]!r}"
    )


def list_boards() -> dict[str, list[dict[str, Any]]]:
    """List the `boards` that `build` knows by name, and the `devices` of `synthesize`."""
    return {
        "boards": [
            {
                "name": board.name,
                "device": board.device,
                "clock_mhz": board.new_platform().default_clk_frequency / 1e6,
                "programmers": list(board.programmers),
                "loads_to": "SRAM" if board.sram else "flash",
            }
            for board in BOARDS.values()
        ],
        "devices": [
            *(_row(d.name, d.family.name, d.target, d.part, d.cells) for d in DEVICES.values()),
            *(_row(t.name, t.title, t.target) for t in TECHNOLOGIES.values()),
        ],
    }


def _row(
    name: str, family: str, target: str, part: str | None = None, cells: int | None = None
) -> dict[str, Any]:
    return {"name": name, "family": family, "part": part, "cells": cells, "target": target}
