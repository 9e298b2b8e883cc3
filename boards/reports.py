"""Reading what Yosys and nextpnr leave behind."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from majlogic.boards.devices import FpgaFamily


@dataclass(frozen=True)
class Usage:
    used: int
    available: int


@dataclass(frozen=True)
class Utilisation:
    """nextpnr's count of each resource after packing, which it gives even if they do not fit."""

    family: FpgaFamily
    resources: dict[str, Usage]

    @classmethod
    def read(cls, family: FpgaFamily, log: Path) -> "Utilisation":
        text = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
        rows = re.findall(r"^Info:\s+(\w+):\s+(\d+)/\s*(\d+)\s+\d+%$", text, re.MULTILINE)
        return cls(family, {name: Usage(int(used), int(total)) for name, used, total in rows})

    @property
    def cells(self) -> Usage:
        """Logic cells; where nextpnr counts LUTs and flip-flops apart, the larger count."""
        return max((self._of(name) for name in self.family.cell), key=lambda usage: usage.used)

    @property
    def brams(self) -> Usage:
        return self._of(self.family.bram)

    def _of(self, name: str) -> Usage:
        return self.resources.get(name, Usage(0, 0))


@dataclass(frozen=True)
class CriticalPath:
    """The path that limits the clock, by the names of its nets."""

    nets: tuple[str, ...]
    logic_ns: float
    routing_ns: float

    def __str__(self) -> str:
        return (
            f"{self.logic_ns:.2f} ns logic and {self.routing_ns:.2f} ns routing "
            f"through {' -> '.join(self.nets)}"
        )


@dataclass(frozen=True, kw_only=True)
class Cost:
    """One core on one device.

    The clock rate is always measured with a register on each port. A bare core is counted with
    those registers, and a full core without them.
    """

    device: str
    bare: bool = False
    cells: int
    """Logic cells after packing; on `xc7` the more of LUTs and flip-flops; or standard cells."""
    luts: int = 0
    flip_flops: int
    brams: int = 0
    """Block RAMs; on `xc7`, of 18 kbit."""
    fmax_mhz: float | None = None
    """The clock rate, where the core was placed and routed."""
    critical_path: CriticalPath | None = None
    pins: bool = False
    """Whether the registers were wired to pins; if there are too few, they are left open."""
    logic_levels: int | None = None
    """The most cells on a path between registers, where the core was not placed."""
    area: float | None = None
    """The area of standard cells, in their library's unit."""


def read_timing(report: Path) -> tuple[float, CriticalPath]:
    """The clock rate in MHz, and what limits it, from the file of nextpnr's `--report`."""
    content = json.loads(report.read_text(encoding="utf-8"))
    clock = min(content["fmax"], key=lambda name: content["fmax"][name]["achieved"])
    steps = next(
        path["path"]
        for path in content["critical_paths"]
        if path["from"] == path["to"] == f"posedge {clock}"
    )
    wires = [step for step in steps if step["type"] == "routing"]
    routing = sum(step["delay"] for step in wires)
    path = CriticalPath(
        nets=tuple(_short_name(step["net"]) for step in wires),
        logic_ns=round(sum(step["delay"] for step in steps) - routing, 2),
        routing_ns=round(routing, 2),
    )
    return round(content["fmax"][clock]["achieved"], 2), path


def _short_name(net: str) -> str:
    """Shorten a net's name, which Yosys makes from a nearby signal and the cells between."""
    signal, *cells = re.split(
        r"_(?:SB_|LUT\d|TRELLIS_|CCU2C|PFUMX|L6MUX|DFF|MUX2|ALU)", net, maxsplit=1
    )
    return f"near {signal}" if cells else signal


def count_primitives(netlist: Path, module: str, pattern: str) -> int:
    """How many cells of a module in Yosys's JSON have a type that matches the pattern."""
    cells = json.loads(netlist.read_text(encoding="utf-8"))["modules"][module]["cells"]
    return sum(bool(re.fullmatch(pattern, cell["type"])) for cell in cells.values())
