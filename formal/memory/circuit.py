"""A memory's Verilog as gates, with its RAM taken out and the RAM's pins as ports."""

from collections.abc import Mapping, Sequence

from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.graph import Cone
from majlogic.formal.netlist import read_netlist
from majlogic.gen.memory import MemoryDesign

Signals = dict[str, list[int]]
"""Literals by a port's name, the least significant first."""

ANSWER = ("rsp_data", "rsp_failed", "rsp_errors")


class MemoryCircuit:
    """The RAM's pins have Yosys's names: `RD_ADDR`, `RD_DATA`, `WR_EN`, `WR_ADDR` and `WR_DATA`."""

    def __init__(self, verilog: str, interface: MemoryDesign, deadline: Deadline) -> None:
        self.interface = interface
        shape = (
            f"SIZE>={interface.depth}", f"WIDTH={interface.design.code.n}", "OFFSET=0",
            "RD_PORTS=1", "RD_CLK_ENABLE=1'b0",
            "WR_PORTS=1", "WR_CLK_ENABLE=1'b1", "WR_CLK_POLARITY=1'b1",
        )  # fmt: skip
        selection = "t:$mem_v2 " + " ".join(f"r:{parameter} %i" for parameter in shape)
        cut = f"select -assert-count 1 {selection}; expose -evert {selection}"
        netlist = read_netlist(
            verilog,
            interface.module,
            deadline,
            asynchronous=interface.reset_is_asynchronous,
            memories=cut,
        )
        self.graph, self.registers = netlist.graph, netlist.registers
        self.inputs, self.outputs = (
            {name.rpartition(".")[2]: bits for name, bits in ports.items()}
            for ports in (netlist.inputs, netlist.outputs)
        )
        for name, _, width, is_input, *_ in [(interface.reset, "", 1, True), *interface.ports]:
            if (found := len((self.inputs if is_input else self.outputs).get(name, ()))) != width:
                raise Undecided(f"the port {name} has {found} bits, not {width}")
        if self.outputs["WR_CLK"] != self.inputs["clk"] or len(set(self.outputs["WR_EN"])) > 1:
            raise Undecided("the RAM is not written a whole word at a time, on clk")
        self.outputs["WR_EN"] = self.outputs["WR_EN"][:1]

    def substitute(self, roots: Sequence[int], given: Mapping[int, int]) -> list[int]:
        """The roots with other literals in the place of some, which may be gates."""
        plain = {literal & ~1: value ^ literal & 1 for literal, value in given.items()}
        cone = Cone(self.graph, roots, plain.__contains__)
        return cone.run(self.graph, (plain.get(leaf, leaf) for leaf in cone.leaves))

    def clock(self, state: Sequence[int], given: Signals) -> tuple[Signals, list[int]]:
        """Every port, and the next state. An input that is not given is free, as is any `x`.

        An output that is given takes that value, for the logic that reads it too.
        """
        ports = self.inputs | self.outputs
        roots = [*self.registers.values(), *(bit for bits in ports.values() for bit in bits)]
        known = dict(zip(self.registers, state, strict=True))
        for name, values in given.items():
            known |= {b & ~1: v ^ b & 1 for b, v in zip(ports[name], values, strict=True) if b > 1}
        cone = Cone(self.graph, roots, known.__contains__)
        leaves = [known[leaf] if leaf in known else self.graph.variable() for leaf in cone.leaves]
        results = iter(cone.run(self.graph, leaves))
        following = [next(results) for _ in self.registers]
        return {name: [next(results) for _ in bits] for name, bits in ports.items()}, following
