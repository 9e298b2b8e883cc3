"""Seeded random circuits, as our Verilog in Icarus against Amaranth's simulator."""

import operator
import random
from types import SimpleNamespace

import pytest
from amaranth import (
    Array,
    Cat,
    ClockDomain,
    ClockSignal,
    Const,
    DomainRenamer,
    EnableInserter,
    Module,
    Mux,
    Shape,
    Signal,
)
from amaranth.lib.data import StructLayout
from amaranth.lib.memory import Memory
from amaranth.sim import Simulator

from majlogic.gen.target import ICE40, TARGETS
from majlogic.hdl.signals import STALL, gate_mux, stage
from majlogic.hdl.verilog import Domain, write
from majlogic.sim import tools
from support import need

BINARY = "add sub mul and_ or_ xor eq ne lt le gt ge"
UNARY = "__invert__ __neg__ __abs__ any all xor bool as_signed as_unsigned"


class RandomCircuit:
    """Wires, registers and memories in nested stages, of which the outputs show only some bits."""

    def __init__(self, seed, signals):
        self.rng = rng = random.Random(seed)
        self.inputs = [Signal(self.shape(), name=f"in_{i}") for i in range(5)]
        self.values, self.outputs = list(self.inputs), []
        self.top, body = Module(), Module()
        # Unlike Amaranth's netlist, its simulator would let a reset reach the ports of a memory.
        self.top.domains.ports = self.ports = ClockDomain(reset_less=True)
        enable = Signal(attrs={STALL: 1})
        self.top.d.sync += enable.eq(self.inputs[0][:2].any())
        self.top.submodules += EnableInserter(enable)(body)
        self.modules, self.parts = [self.top, body], stage(body, "parts", "A stage.")
        for index in range(6):
            self.modules.append(stage(rng.choice(self.modules), f"stage_{index}", "A stage."))
        for index in range(signals):
            make = rng.choices(
                [self.wire, self.register, self.memory, self.machine], [12, 6, 1, 1]
            )[0]
            made = make(rng.choice(self.modules), f"signal_{index}")
            self.values.append(made)
            shown = Cat(bit for bit in made if rng.random() < 0.8) if index % 2 else made
            if len(shown):
                self.outputs.append(Signal(len(shown), name=f"out_{index}"))
                self.top.d.comb += self.outputs[-1].eq(shown)

    def shape(self):
        return Shape(self.rng.choice([1, 1, 2, 3, 4, 5, 8, 9]), self.rng.random() < 0.3)

    def unsigned(self, depth, most):
        return self.expression(depth)[: self.rng.randint(1, most)]

    def expression(self, depth=3):
        rng = self.rng
        if depth == 0 or rng.random() < 0.1:
            if rng.random() < 0.2:
                return Const(rng.choice([0, -1, rng.getrandbits(9)]), self.shape())
            return rng.choice(rng.choice([self.inputs, self.values]))
        a, b = self.expression(depth - 1), self.expression(depth - 1)
        low, small = rng.randrange(len(a)), self.unsigned(depth - 1, 3)
        forms = [
            *[lambda: getattr(operator, rng.choice(BINARY.split()))(a, b)] * 8,
            *[lambda: getattr(a, rng.choice(UNARY.split()))()] * 3,
            lambda: rng.choice([operator.floordiv, operator.mod])(a.as_unsigned(), small),
            lambda: rng.choice([operator.lshift, operator.rshift])(a, small),
            lambda: self.part(a, small),
            lambda: a[low : rng.randint(low + 1, len(a))],
            lambda: Cat(a, b, a[-1].replicate(low % 3)),
            lambda: Mux(small, a, b),
            lambda: gate_mux(small[0], Cat(a, b)[: len(b)], b.as_unsigned()),
            lambda: Array([a, b, 5, a, 0, 1, b, 6])[small].as_value(),
            lambda: a.matches(*("".join(rng.choices("01--", k=len(a))) for _ in range(2))),
        ]
        made = rng.choice(forms)()
        return made if len(made) < 40 else made[:12]

    def part(self, value, offset):
        # The simulator does not cut an operator's result to its width before it selects a part.
        held = Signal(value.shape())
        self.parts.d.comb += held.eq(value)
        select = self.rng.choice([held.bit_select, held.word_select])
        return select(offset | Signal(), self.rng.randint(1, 4))

    def statements(self, m, domain, target, depth):
        rng = self.rng
        for _ in range(rng.randint(1, 2)):
            form = rng.randrange(5) if depth else 4
            if form == 0:
                for case in (m.If, m.Elif, lambda _: m.Else())[: rng.randint(1, 3)]:
                    with case(self.unsigned(1, 2)):
                        if rng.random() < 0.8:
                            self.statements(m, domain, target, depth - 1)
            elif form == 1:
                with m.Switch(Cat(self.expression(1), self.inputs[1], 0)[:2]):
                    for pattern in rng.sample(["00", "01", "1-", "-1", "11"], 3):
                        with m.Case(pattern):
                            if rng.random() < 0.7:
                                self.statements(m, domain, target, depth - 1)
            else:
                low = rng.randrange(len(target))
                parts = [target, target, target[low:], target.bit_select(self.inputs[2][:2], 2)]
                m.d[domain] += rng.choice(parts).eq(self.expression(depth + 1))

    def wire(self, m, name):
        wire = Signal(self.shape(), name=name)
        self.statements(m, "comb", wire, 2)
        return wire

    def register(self, m, name):
        shape = self.shape()
        register = Signal(shape, name=name, init=Const(self.rng.getrandbits(9), shape))
        self.values.append(register)
        self.statements(m, "sync", register, 2)
        return register

    def machine(self, m, name):
        fields = Signal(StructLayout({"low": 3, "high": 2}), name=name, init={"low": 5, "high": 2})
        with m.FSM(name=name):
            for state in "abc":
                with m.State(state):
                    self.statements(m, "sync", self.rng.choice([fields.low, fields.as_value()]), 1)
                    with m.If(self.unsigned(1, 1)):
                        m.next = self.rng.choice("abc")
        return fields.as_value()

    def memory(self, m, name):
        rng = self.rng
        contents = [rng.getrandbits(6) for _ in range(rng.choice([0, 0, 3, 4]))]
        memory = Memory(shape=6, depth=4, init=contents)
        m.submodules[name] = DomainRenamer("ports")(memory)
        writes = [] if contents else [memory.write_port(granularity=rng.choice([None, 2]))]
        reads = [memory.read_port(transparent_for=writes[: rng.randrange(2)])]
        reads.append(memory.read_port(domain="comb"))
        driven = [signal for port in writes for signal in (port.addr, port.data, port.en)]
        for signal in (*driven, reads[0].en, reads[0].addr, reads[1].addr):
            m.d.comb += signal.eq(self.expression(1))
        return Cat(reads[0].data[: rng.randint(1, 6)], reads[1].data[rng.randrange(6) :])


def simulated(circuit, rows, asynchronous):
    top, found = Module(), []
    top.domains.sync = sync = ClockDomain(async_reset=asynchronous)
    top.submodules += circuit.top

    async def bench(ctx):
        for reset, *values in rows:
            for signal, value in zip([sync.rst, *circuit.inputs], [reset, *values], strict=True):
                ctx.set(signal, value)
            found.append([ctx.get(output) for output in circuit.outputs])
            for level in (0b11, 0b00):
                ctx.set(Cat(sync.clk, circuit.ports.clk), level)

    simulator = Simulator(top)
    simulator.add_testbench(bench)
    simulator.run()
    return found


def in_icarus(circuit, rows, domain, folder):
    inputs, outputs = ([s.name for s in side] for side in (circuit.inputs, circuit.outputs))
    lines = ["module bench; reg clk = 0, rst;"]
    lines += [f"reg [{len(s) - 1}:0] {s.name};" for s in circuit.inputs]
    lines += [f"wire [{len(s) - 1}:0] {s.name};" for s in circuit.outputs]
    lines += [f"dut dut ({', '.join(['clk', 'rst', *inputs, *outputs])});", "initial begin"]
    for reset, *values in rows:
        lines += [f"{name} = {value};" for name, value in zip(inputs, values, strict=True)]
        lines.append(f"rst = {reset ^ domain.active_low};")
        lines.append(f'#1 $display("{" %0d" * len(outputs)}", {", ".join(outputs)});')
        lines.append("clk = 1; #1 clk = 0;")
    (folder / "bench.v").write_text("\n".join([*lines, "end endmodule"]))
    tools.run("iverilog", "-g2005", "-o", "bench", "bench.v", "dut.v", folder=folder)
    printed = tools.run("vvp", "bench", folder=folder).stdout
    return [[int(word) for word in line.split()] for line in printed.splitlines()]


def written(circuit, folder, **options):
    ports = [(s.name, s, True) for s in circuit.inputs]
    ports += [(s.name, s, False) for s in circuit.outputs]
    (folder / "dut.v").write_text(write(circuit.top, "dut", ports, **options))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_random_circuit_does_what_amaranth_does_and_passes_the_lint(seed, tmp_path):
    need("iverilog", "verilator")
    domain = Domain(active_low=bool(seed & 1), asynchronous=bool(seed & 2))
    target = TARGETS["xilinx"] if seed & 4 else ICE40
    circuit, rng = RandomCircuit(seed, 80), random.Random(seed)
    rows = [
        [int(clock % 17 == 16), *(rng.getrandbits(len(signal)) for signal in circuit.inputs)]
        for clock in range(60)
    ]
    circuit.top.d.comb += circuit.ports.clk.eq(ClockSignal())
    written(circuit, tmp_path, target=target, domain=domain)
    expected = simulated(RandomCircuit(seed, 80), rows, domain.asynchronous)
    assert in_icarus(circuit, rows, domain, tmp_path) == expected
    tools.run("verilator", "--lint-only", "-Wall", "-Wno-DECLFILENAME", "dut.v", folder=tmp_path)


def wires(inputs, values):
    top, outputs = Module(), [Signal(4, name=f"out_{i}") for i in range(len(values))]
    top.d.comb += [output.eq(value) for output, value in zip(outputs, values, strict=True)]
    return SimpleNamespace(top=top, inputs=inputs, outputs=outputs)


def test_an_inverted_operand_does_not_merge_with_the_operator_before_it(tmp_path):
    need("iverilog")
    a = Signal(4, name="a")
    circuit = wires([a], [(~a).xor(), (~a).any(), (~a).all(), -(~a).as_signed()])
    written(circuit, tmp_path, target=ICE40)
    assert in_icarus(circuit, [[0, 0], [0, 7]], Domain(), tmp_path) == [[0, 1, 1, 1], [1, 1, 0, 8]]


def test_division_by_zero_and_parts_past_the_top_are_as_the_language_defines_them(tmp_path):
    """`Value.__floordiv__` and `Value.bit_select` say: zero, and zeros or the sign."""
    need("iverilog")
    a, b = Signal(4, name="a"), Signal(3, name="b")
    parts = [(~a).bit_select(b, 4), (~a).as_signed().bit_select(b, 4)]
    circuit = wires([a, b], [a // b, a % b, *parts])
    written(circuit, tmp_path, target=ICE40)
    assert in_icarus(circuit, [[0, 5, 0], [0, 5, 2], [0, 5, 7]], Domain(), tmp_path) == [
        [0, 0, 0b1010, 0b1010],
        [2, 1, 0b0010, 0b1110],
        [0, 5, 0b0000, 0b1111],
    ]
