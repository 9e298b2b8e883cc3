"""Verilog as gates and flip-flops, read by Yosys and not optimised."""

import json
import re
import subprocess
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from majlogic.formal.effort import Deadline, OutOfTime, Undecided
from majlogic.formal.graph import Graph
from majlogic.gen.errors import ToolError
from majlogic.sim import tools

_SCRIPT = (
    "logger -werror Resizing; read_verilog core.v; hierarchy -simcheck -top {module}; proc -norom; "
    "flatten; check -assert; {resets} memory_collect; {memories}; techmap; write_json core.json"
)

# Yosys reads most cores in this time, so they are judged even under a very short time limit.
_LEAST_SECONDS = 5

# Strings and escaped names are matched only so that no comment is seen inside one.
_COMMENT = re.compile(r'(//[^\n]*|/\*.*?\*/)|"(?:\\.|[^"\\\n])*"|\\\S+', re.DOTALL)

# Synthesis and simulation read these differently: a proof of one would say nothing of the other.
_PRAGMA = re.compile(r"..\s*(?:synopsys|synthesis|pragma)\s+(?:translate_o|full_c|parallel_c)\w+")
_DIRECTIVE = re.compile(
    r"`(?!(?:default_nettype|timescale|resetall)\b)\w+|\(\*[^)]*\b(?:full|parallel)_case\b"
)

# This one difference does no harm, since no proof rests on a register's first value.
_SIMULATED_START = re.compile(r"`ifndef SYNTHESIS\s+initial \w+ = [\w']+;\s+`endif")

_GATES = {
    "$_BUF_": ("A", lambda graph, a: a),
    "$_NOT_": ("A", Graph.invert),
    "$_AND_": ("AB", Graph.and_),
    "$_OR_": ("AB", Graph.or_),
    "$_XOR_": ("AB", Graph.xor),
    "$_XNOR_": ("AB", lambda graph, a, b: graph.xor(a, b) ^ 1),
    "$_MUX_": ("SBA", Graph.mux),
}
_FLIP_FLOP = "$_DFF_P_"


@dataclass(frozen=True)
class Netlist:
    """A circuit with one clock. Bits of ports come least significant first.

    A variable of the graph that is neither an input nor a register is undefined: it may take any
    value on any clock.
    """

    graph: Graph
    inputs: dict[str, list[int]]
    outputs: dict[str, list[int]]
    registers: dict[int, int]
    """The next value of each flip-flop that an output depends on."""
    initial: dict[int, int]
    names: dict[str, list[int]]
    """What the Verilog calls its registers. Only traces use this."""


def read_netlist(
    verilog: str,
    module: str,
    deadline: Deadline,
    *,
    asynchronous: bool = False,
    memories: str = "memory_map",
) -> Netlist:
    """Read a synchronous circuit that is clocked by `clk`, or else raise Undecided.

    With `asynchronous`, flip-flops may have an asynchronous reset that lasts whole clocks.
    `memories` are the Yosys commands that replace the RAM cells.
    """
    with tempfile.TemporaryDirectory(prefix="majlogic-") as scratch:
        folder = Path(scratch)
        (folder / "core.v").write_text(_without_comments(verilog), encoding="utf-8")
        resets = "async2sync; dffunmap;" if asynchronous else ""
        script = _SCRIPT.format(module=module, resets=resets, memories=memories)
        try:
            limit = max(deadline.left, _LEAST_SECONDS)
            tools.run("yowasp-yosys", "-q", "-p", script, folder=folder, timeout=limit)
        except subprocess.TimeoutExpired:
            raise OutOfTime from None
        except ToolError as error:
            raise Undecided(str(error)) from None
        modules = json.loads((folder / "core.json").read_bytes())["modules"]
    return _Reader(modules[module]).netlist()


def _without_comments(verilog: str) -> str:
    """Remove the comments, so that none can affect how Yosys reads the text."""
    plain = _COMMENT.sub(lambda it: " " + "\n" * it[0].count("\n") if it[1] else it[0], verilog)
    plain = _SIMULATED_START.sub(lambda it: "\n" * it[0].count("\n"), plain)
    for found in (_DIRECTIVE.search(plain), *map(_PRAGMA.match, _COMMENT.findall(verilog))):
        if found:
            raise Undecided(f"synthesis and simulation may read {found[0]!r} differently")
    return plain


class _Reader:
    """Turns a module of Yosys's JSON, in which a net is a number, into a graph."""

    def __init__(self, module: dict[str, Any]) -> None:
        self._module, self._graph = module, Graph()
        self._literals: dict[int, int] = {}
        self._drivers: dict[int, dict[str, Any]] = {}

    def netlist(self) -> Netlist:
        ports = defaultdict[str, dict[str, list[int]]](dict)
        for name, port in self._module["ports"].items():
            ports[port["direction"]][name] = port["bits"]
        if ports["inout"]:
            raise Undecided(f"the port {next(iter(ports['inout']))} is bidirectional")
        for net in (net for nets in ports["input"].values() for net in nets):
            self._drive(net, {"type": "input"})
        for cell in self._module["cells"].values():
            self._take(cell, ports["input"].get("clk"))

        flops = self._build([net for nets in ports["output"].values() for net in nets])
        inputs, outputs = (
            {name: [self._literal(net) for net in nets] for name, nets in ports[side].items()}
            for side in ("input", "output")
        )
        registers = {self._literal(q): self._literal(d) for q, d in flops.items()}
        initial = {self._literal(net): value for net, value in self._initial() if net in flops}
        names = {
            name: [self._literal(net) for net in wire["bits"]]
            for name, wire in self._module["netnames"].items()
            if not wire["hide_name"] and name not in outputs and flops.keys() >= set(wire["bits"])
        }
        return Netlist(self._graph, inputs, outputs, registers, initial, names)

    def _take(self, cell: dict[str, Any], clock: list[int] | None) -> None:
        kind, pins = cell["type"], cell["connections"]
        if kind in _GATES:
            self._drive(pins["Y"][0], cell)
        elif kind == _FLIP_FLOP and pins["C"] == clock:
            self._drive(pins["Q"][0], cell)
        elif kind != "$scopeinfo":
            raise Undecided(
                f"it has a {kind} cell that is neither a gate nor a plain flip-flop on clk"
            )

    def _drive(self, net: int | str, cell: dict[str, Any]) -> None:
        if isinstance(net, str) or net in self._drivers:
            raise Undecided("a net has two drivers")
        self._drivers[net] = cell

    def _build(self, roots: list[int]) -> dict[int, int]:
        """Make the gates that the roots depend on, and give the flip-flops among those nets."""
        gates: dict[int, list[int]] = {}
        flops: dict[int, int] = {}
        while roots:
            net = roots.pop()
            if net in gates or net in flops or not (cell := self._drivers.get(net)):
                continue
            if cell["type"] == _FLIP_FLOP:
                flops[net] = cell["connections"]["D"][0]
                roots.append(flops[net])
            elif cell["type"] in _GATES:
                gates[net] = [cell["connections"][pin][0] for pin in _GATES[cell["type"]][0]]
                roots += gates[net]
        try:
            order = [net for net in TopologicalSorter(gates).static_order() if net in gates]
        except CycleError:
            raise Undecided("it has a combinational loop") from None
        for net in order:
            make: Any = _GATES[self._drivers[net]["type"]][1]
            self._literals[net] = make(self._graph, *map(self._literal, gates[net]))
        return flops

    def _literal(self, net: int | str) -> int:
        if isinstance(net, str):
            return int(net) if net in "01" else self._graph.variable()
        if net not in self._literals:
            self._literals[net] = self._graph.variable()
        return self._literals[net]

    def _initial(self) -> list[tuple[int, int]]:
        return [
            (net, int(value))
            for wire in self._module["netnames"].values()
            for net, value in zip(
                wire["bits"], reversed(wire["attributes"].get("init", "")), strict=False
            )
            if value in "01"
        ]
