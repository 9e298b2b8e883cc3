"""A memory's Verilog as gates, with its RAM taken out and the RAM's pins as ports."""

from collections.abc import Mapping, Sequence

from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.graph import Cone
from majlogic.formal.netlist import read_netlist
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory.front import ARRAY, COMMANDING

Signals = dict[str, list[int]]
"""Literals by a port's name, the least significant first."""

ANSWER = ("rsp_data", "rsp_failed", "rsp_errors")

OUTER = "outer "
"""Behind a bus the array's ports keep their names, and the module's own get this prefix."""


class MemoryCircuit:
    """The gates and registers of a memory's file.

    The RAM's pins have Yosys's names: `RD_EN`, `RD_ADDR`, `RD_DATA`, `WR_EN`, `WR_ADDR` and
    `WR_DATA`. Those of a second read port begin with `fetch_`.
    """

    def __init__(self, verilog: str, memory: MemoryDesign, deadline: Deadline) -> None:
        self.memory = memory
        netlist = read_netlist(
            verilog,
            memory.module,
            deadline,
            asynchronous=memory.reset_is_asynchronous,
            memories=_cut(memory),
        )
        self.graph, self.registers, self.initial = netlist.graph, netlist.registers, netlist.initial
        self.inputs, self.outputs = (
            {name.rpartition(".")[2]: bits for name, bits in ports.items()}
            for ports in (netlist.inputs, netlist.outputs)
        )
        for port in (memory.controls[1], *memory.ports):
            _require(self.inputs if port.is_input else self.outputs, port.name, port.width)
        if memory.bus:
            self._name_inner_wires()
        if self.outputs["WR_CLK"] != self.inputs["clk"] or len(set(self.outputs["WR_EN"])) > 1:
            raise Undecided("the RAM is not written a whole word at a time, on the clock")
        self.outputs["WR_EN"] = self.outputs["WR_EN"][:1]
        # A RAM may have spare bits above each word. Like any other input, they must not matter.
        self.outputs["WR_DATA"] = self.outputs["WR_DATA"][: memory.design.code.n]
        self._name_read_ports()

    def _name_inner_wires(self) -> None:
        for port in self.memory.ports:
            side = self.inputs if port.is_input else self.outputs
            side[OUTER + port.name] = side.pop(port.name)
        _require(self.outputs, COMMANDING.name, 1)
        for port in self.memory.array_ports:
            _require(self.outputs, ARRAY + port.name, port.width)
            self.outputs[port.name] = self.outputs.pop(ARRAY + port.name)

    def _name_read_ports(self) -> None:
        """Split the pins of the read ports. The second port's address comes straight to the RAM."""
        readers = self.memory.readers
        addresses = _split(self.outputs["RD_ADDR"], len(readers))
        words = _split(self.inputs["RD_DATA"], len(readers))
        fetched = (self.inputs | self.outputs).get("fetch_req_addr", [None])[0]
        ports = sorted(zip(addresses, words, strict=True), key=lambda port: port[0][0] == fetched)
        for prefix, (address, word) in zip(readers, ports, strict=True):
            self.inputs[prefix + "RD_DATA"] = word[: self.memory.design.code.n]
            self.outputs |= {prefix + "RD_ADDR": address, prefix + "RD_EN": [self._enable(word)]}

    def _enable(self, word: list[int]) -> int:
        """The enable of the register that takes a word from the RAM."""
        graph, bits, enables = self.graph, set(word), set()
        for register, following in self.registers.items():
            for bit in bits.intersection((following, *graph.operands(following))):
                enables |= {*graph.substitute([following], {bit: 1, register: 0})}
        if len(enables) != 1:
            raise Undecided("the RAM is not read a whole word at a time, into a register")
        return enables.pop()

    def substitute(self, roots: Sequence[int], given: Mapping[int, int]) -> list[int]:
        """The roots with other literals in the place of some, which may be gates."""
        plain = {literal & ~1: value ^ literal & 1 for literal, value in given.items()}
        cone = Cone(self.graph, roots, plain.__contains__)
        return cone.run(self.graph, (plain.get(leaf, leaf) for leaf in cone.leaves))

    def any_state(self) -> list[int]:
        return self.graph.variables(len(self.registers))

    def power_up(self) -> list[int]:
        """Any state in which the registers that have an initial value hold it."""
        states = zip(self.registers, self.any_state(), strict=True)
        return [self.initial.get(register, free) for register, free in states]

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


def _cut(memory: MemoryDesign) -> str:
    """The Yosys commands that check the RAM's shape, and make ports of what the proof watches."""
    readers = len(memory.readers)
    shape = (
        f"SIZE>={memory.depth}", f"WIDTH>={memory.design.code.n}", "OFFSET=0",
        f"RD_PORTS={readers}", f"RD_CLK_ENABLE={readers}'b0",
        "WR_PORTS=1", "WR_CLK_ENABLE=1'b1", "WR_CLK_POLARITY=1'b1",
    )  # fmt: skip
    ram = "t:$mem_v2 " + " ".join(f"r:{parameter} %i" for parameter in shape)
    commands = [f"cd {memory.module}", f"select -assert-count 1 {ram}", f"expose -evert {ram}"]
    if memory.bus:
        commands.append(f"expose w:{ARRAY}* w:{COMMANDING.name}")
    if memory.clock != "clk":
        commands.append(f"rename {memory.clock} clk")
    return "; ".join([*commands, "cd"])


def _require(ports: Signals, name: str, width: int) -> None:
    if (found := len(ports.get(name, ()))) != width:
        raise Undecided(f"the port {name} has {found} bits, not {width}")


def _split(bits: list[int], parts: int) -> list[list[int]]:
    size = len(bits) // parts
    return [bits[at : at + size] for at in range(0, len(bits), size)]
