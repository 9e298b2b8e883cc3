"""A refutation as a VCD file."""

from pathlib import Path

from vcd import VCDWriter

from majlogic.formal.logic import Bits
from majlogic.formal.replay import Refutation, Replay
from majlogic.sim.staging import staged_file

_PERIOD = 10


def write_trace(bench: Replay, refutation: Refutation, module: str, path: Path) -> None:
    """Write the ports and the registers. Clock i ends with the rising edge at 10 (i + 1) ns."""
    netlist = bench.subject.netlist
    signals = netlist.inputs | netlist.outputs | netlist.names
    del signals["clk"]
    with (
        staged_file(path) as scratch,
        scratch.open("w", encoding="utf-8") as file,
        VCDWriter(file, timescale="1 ns", date="", comment=refutation.reason) as writer,
    ):
        clock = writer.register_var(module, "clk", "wire", 1)
        wires = {
            name: writer.register_var(module, name, "wire", len(literals))
            for name, literals in signals.items()
        }
        contents: dict[int, int] = {}
        for index, given in enumerate(refutation.clocks):
            values = given | contents
            contents, ports = bench.clock(Bits(), values)
            values |= ports
            for name, literals in signals.items():
                number = sum(values[each] << place for place, each in enumerate(literals))
                writer.change(wires[name], index * _PERIOD, number)
            writer.change(clock, index * _PERIOD, int(index > 0))
            writer.change(clock, index * _PERIOD + _PERIOD // 2, 0)
        writer.change(clock, len(refutation.clocks) * _PERIOD, 1)
