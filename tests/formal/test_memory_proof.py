"""The proof of a memory against a plain array, and faults that it must find."""

import command_line
import pytest

import majlogic
from majlogic.formal.effort import Deadline
from majlogic.formal.memory.prover import MemoryProver
from majlogic.hdl.memory import memory_verilog
from support import design


def results(memory, verilog):
    found = MemoryProver(memory.interface, verilog, Deadline(300)).prove()
    return {each.name: (each.result, each.detail) for each in found if each.result != "proved"}


@pytest.mark.slow
def test_one_command_gives_a_proved_ram_of_32_bits(tmp_path):
    arguments = ("secded-39-32", "--depth", "1024", "-o", str(tmp_path), "--prove", "--json")
    printed = command_line.run("memory", *arguments).json
    assert printed["proof"]["proved"]
    assert "memory.array" in {each["name"] for each in printed["proof"]["properties"]}

    verilog = tmp_path / printed["memory"]["file"]
    verilog.write_text(verilog.read_text().replace("(req_addr == address_q1)", "1'b0"))
    left = [each.name for each in majlogic.prove(tmp_path).properties if each.result != "proved"]
    assert left == ["memory.array"]


@pytest.mark.slow
def test_a_pipelined_memory_with_a_mask_and_a_gap_in_its_addresses_is_proved():
    made = design("secded-14-9", pipeline=1, mask=0x1234, reset="async-low")
    memory = majlogic.memory(made, depth=3)
    assert results(memory, memory_verilog(memory.interface)) == {}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "name", "detail"),
    [
        # A scrub overwrites a newer write.
        ("(req_addr == address_q1)", "1'b0", "array", "a stored word differs"),
        # A partial write clears the flag of a damaged word.
        ("merge_q1 & ~decoder_failed", "merge_q1", "array", "a stored word differs"),
        # Repairs follow one another.
        ("~repairing", "1'b1", "array", "a request waits too long"),
        ("read_q1 | merge_q1 | scrubbed", "read_q1 | scrubbed", "array", "_count is wrong"),
        (".rsp_data(decoder_o_payload)", ".rsp_data(words_read_data[13:5])", "array", "differs"),
        (".i_payload(words_read_data)", ".i_payload(words_read_data | 14'd1)", "corrects", "wrong"),
        (".read_en((taken & ~req_write) |", ".read_en(taken |", "array", "no word is wanted"),
        ("may_hold = ~failure_valid", "may_hold = 1'b1", "array", "failure_addr is wrong"),
    ],
)
def test_a_faulty_memory_is_refuted(right, wrong, name, detail):
    memory = majlogic.memory(design("secded-14-9"), depth=4)
    verilog = memory_verilog(memory.interface)
    assert right in verilog
    result, found = results(memory, verilog.replace(right, wrong))[f"memory.{name}"]
    assert result == "refuted" and detail in found


def memory_on(bus):
    """A memory with contents and a gap in its addresses, and but for AXI with a second port."""
    if bus == "axi-lite":
        return majlogic.memory(
            design("secded-39-32", reset="async-low"), depth=3, init=[5], bus=bus
        )
    return majlogic.memory(design("secded-8-4"), depth=3, init=[5, 15], read_port=True, bus=bus)


@pytest.mark.slow
@pytest.mark.parametrize("bus", ["wishbone", "axi-lite"])
def test_the_contents_the_second_port_and_the_bus_are_proved(bus):
    memory = memory_on(bus).interface
    found = MemoryProver(memory, memory_verilog(memory), Deadline(300)).prove()
    assert {each.result for each in found} == {"proved"}
    assert [each.name for each in found[3:]] == ["memory.contents", "memory.array", "memory.bus"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bus", "right", "wrong", "name", "detail"),
    [
        (None, "words[2] =", "words[2] = 16'h1 ^", "contents", "word 2"),
        # A write that was under way at power-up spoils the contents.
        (None, "write_back = 1'b0;", "write_back = 1'b1;", "array", "a stored word differs"),
        (None, "(address_q1 == fetch_req_addr)", "1'b0", "array", "a fetch overtakes"),
        (None, "(address == fetch_req_addr)", "1'b0", "array", "read as it is written"),
        ("wishbone", "asking & under_way &", "under_way &", "bus", "was not asked for"),
        ("wishbone", ": bus_write_dropped", ": 1'b0", "bus", "a result is wrong"),
        ("axi-lite", "& ~answering", "", "bus", "lost or repeated"),
    ],
)
def test_a_fault_in_the_contents_the_second_port_or_the_bus_is_refuted(
    bus, right, wrong, name, detail, monkeypatch
):
    memory = memory_on(bus)
    if name == "bus":
        # The array is sound here, and its proof would take most of the time.
        for step in ("_contents", "_array"):
            monkeypatch.setattr(MemoryProver, step, lambda self: "")
    verilog = memory_verilog(memory.interface)
    assert right in verilog
    result, found = results(memory, verilog.replace(right, wrong))[f"memory.{name}"]
    assert result == "refuted" and detail in found


@pytest.mark.slow
@pytest.mark.parametrize("name", ["secded-72-64", "dected-45-32", "dected-79-64"])
def test_the_cores_are_proved_in_full(name):
    assert majlogic.prove(design(name)).proved
