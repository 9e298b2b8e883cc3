"""A memory on a bus, under other people's masters and under a RISC-V core."""

import json
import re
import sys
from pathlib import Path
from random import Random

import bundles
import pytest
from amaranth.sim import Simulator
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from litex.soc.interconnect import axi, wishbone
from migen import ClockDomain, Instance, Module, Signal
from migen.fhdl import verilog

import majlogic
from support import ROOT, design, need


def behind_litex(ports):
    """Verilog in which LiteX's Wishbone masters of 32 bits drive each slave, from AXI4-Lite."""
    top = Module()
    top.clock_domains.sys = ClockDomain("sys")
    pins = {name: Signal(ports[name]["width"]) for name in ("scrub", "inject", "irq")}
    wires = {f"{ports[name]['direction'][0]}_{name}": pin for name, pin in pins.items()}
    pins |= {"aclk": top.sys.clk, "aresetn": Signal()}
    top.comb += top.sys.rst.eq(~pins["aresetn"])
    for prefix in ("", "fetch_", "csr_"):
        outer, master, narrow = axi.AXILiteInterface(), wishbone.Interface(), wishbone.Interface()
        top.comb += master.connect(narrow)
        bus = wishbone.Interface(data_width=ports[f"{prefix}wb_dat_r"]["width"])
        top.submodules += axi.AXILite2Wishbone(outer, master), wishbone.Converter(narrow, bus)
        # This bridge knows no errors, so an error must end its cycle as an ack does.
        ack = Signal()
        top.comb += bus.ack.eq(ack | bus.err)
        for name in ("cyc", "stb", "we", "sel", "adr", "dat_w", "dat_r", "ack", "err"):
            if port := ports.get(f"{prefix}wb_{name}"):
                signal = ack if name == "ack" else getattr(bus, name)[: port["width"]]
                wires[f"{port['direction'][0]}_{prefix}wb_{name}"] = signal
        channels = {"ar": "addr", "r": "data resp"}
        if prefix != "fetch_":
            channels |= {"aw": "addr", "w": "data strb", "b": "resp"}
        for channel, fields in channels.items():
            for field in ("valid", "ready", *fields.split()):
                pins[f"{prefix}s_axil_{channel}{field}"] = getattr(getattr(outer, channel), field)
    top.specials += Instance("ram_memory", i_clk=top.sys.clk, i_rst=top.sys.rst, **wires)
    for name, pin in pins.items():
        pin.name_override = name
    text = str(verilog.convert(top, ios=set(pins.values()), name="top"))
    # Migen's `always @(*)` blocks glitch, and in Icarus would wake each other for ever.
    # A delay on the wires between them stops that.
    return text.replace("assign ", "assign #0.1 ")


@pytest.mark.slow
@pytest.mark.parametrize(("bus", "pipeline"), [("axi-lite", 0), ("wishbone", 1)])
def test_stalling_masters_share_the_ram_and_heal_a_word(bus, pipeline, tmp_path, monkeypatch):
    need("iverilog")
    image = Random(1).randbytes(6 * 8)
    made = design("secded-72-64", name="ram", pipeline=pipeline)
    majlogic.generate(made, tmp_path, depth=6, init=image, bus=bus, read_port=True)
    stated = json.loads((tmp_path / "manifest.json").read_bytes())["memory"]
    offsets = {name: register["offset"] for name, register in stated["registers"].items()}
    plan = {"registers": offsets, "image": image.hex(), "has_errors": bus == "axi-lite"}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    sources, top = [tmp_path / "ram_memory.v"], "ram_memory"
    if bus == "wishbone":
        sources, top = [*sources, tmp_path / "top.v"], "top"
        sources[-1].write_text(behind_litex(stated["ports"]))

    monkeypatch.syspath_prepend(Path(__file__).parent)
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    runner, where = get_runner("icarus"), {"hdl_toplevel": top, "build_dir": tmp_path}
    runner.build(sources=sources, timescale=("1ns", "1ps"), **where)
    assert get_results(runner.test(test_module="bus_master", **where)) == (1, 0)


@pytest.mark.slow
def test_a_risc_v_core_boots_from_the_ram_while_its_bits_flip(tmp_path):
    need("iverilog", "cpp", "riscv64-unknown-elf-as")
    printed = bundles.run(tmp_path, sys.executable, ROOT / "examples" / "riscv" / "run.py")
    primes, counts, interrupt, healed = printed.splitlines()
    assert (
        primes == f"primes below 200: {sum(all(n % d for d in range(2, n)) for n in range(2, 200))}"
    )
    assert all(int(count) > 100 for count in re.findall(r"\d+", counts))
    assert interrupt == "interrupt: the word at 0x180 failed"
    assert healed == "after healing it holds 0x600df00d"


@pytest.mark.parametrize("period", [0, 1, 2, 7])
def test_the_component_scrubs_at_the_period_that_software_sets(period):
    memory = majlogic.memory(design("secded-8-4"), depth=4, bus="wishbone", on_reset="keep")
    address = memory.interface.registers["SCRUB_PERIOD"].address

    async def testbench(ctx):
        write = {"cyc": 1, "stb": 1, "we": 1, "sel": 0xF, "adr": address, "dat_w": period}
        for name, value in write.items():
            ctx.set(getattr(memory, f"csr_wb_{name}"), value)
        await ctx.tick().until(memory.csr_wb_ack)
        ctx.set(memory.csr_wb_cyc, 0)
        ctx.set(memory.scrub, 1)
        await ctx.tick().repeat(8)
        reads = [(await ctx.tick().sample(memory.array.scrub_read))[-1] for _ in range(28)]
        assert sum(reads) == (28 // period if period else 0)

    simulator = Simulator(memory)
    simulator.add_clock(1e-8)
    simulator.add_testbench(testbench)
    simulator.run()


def test_the_c_header_lays_out_the_registers_as_the_hardware_does(tmp_path):
    need("gcc")
    majlogic.generate(design("secded-40-33", name="ram"), tmp_path, depth=4, bus="wishbone")
    registers = json.loads((tmp_path / "manifest.json").read_bytes())["memory"]["registers"]
    checks = "".join(
        f"assert(offsetof(ram_registers, {name.lower()}) == {register['offset']});\n"
        f"assert(RAM_{name}_OFFSET == {register['offset']});\n"
        for name, register in registers.items()
    )
    (tmp_path / "main.c").write_text(
        '#include <assert.h>\n#include <stddef.h>\n#include "ram.h"\n#include "ram_registers.h"\n'
        f"int main(void) {{\n{checks}"
        "static ram_registers ram;\nram_rewrite(&ram, 3, (uint32_t[]){5, 6});\n"
        "return !(ram.rewrite == 3 && ram.rewrite_data[1] == 6 && RAM_STATUS_FAILED == 2);\n}\n"
    )
    bundles.run(tmp_path, "gcc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "main.c")
    bundles.run(tmp_path, "./a.out")
