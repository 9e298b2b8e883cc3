"""A cocotb test, run inside the simulator: cocotbext-axi's masters use a RAM of 64-bit words.

They stall at random on every channel, and run at once. `plan.json` has the registers' offsets,
the image, and whether the bus carries errors.
"""

import json
import logging
import random
from itertools import cycle
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiLiteBus, AxiLiteMaster, AxiLiteMasterRead, AxiLiteReadBus, AxiResp

FAILED, DROPPED = 2, 4


def stall(dice, *sides):
    for side in sides:
        side.log.setLevel(logging.WARNING)
        for name in ("aw", "w", "b", "ar", "r"):
            if channel := getattr(side, f"{name}_channel", None):
                channel.set_pause_generator(cycle([dice.random() < 0.4 for _ in range(97)]))


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def masters_share_the_ram(dut):
    plan, dice = json.loads(Path("plan.json").read_text()), random.Random(0)
    at, expected = plan["registers"], bytearray.fromhex(plan["image"])
    size, domain = len(expected), (dut.aclk, dut.aresetn, False)
    ram, csr = (
        AxiLiteMaster(AxiLiteBus.from_prefix(dut, prefix), *domain)
        for prefix in ("s_axil", "csr_s_axil")
    )
    fetch = AxiLiteMasterRead(AxiLiteReadBus.from_prefix(dut, "fetch_s_axil"), *domain)
    stall(dice, ram.read_if, ram.write_if, csr.read_if, csr.write_if, fetch)
    dut.aresetn.value, dut.scrub.value, dut.inject.value = 0, 1, 0
    Clock(dut.aclk, 10, "ns").start(start_high=False)
    await ClockCycles(dut.aclk, 2)
    dut.aresetn.value = 1

    async def rewrite(word, data, flipped=0):
        await csr.write(at["REWRITE_DATA"], data)
        await csr.write(at["INJECT"], flipped.to_bytes(12, "little"))
        await csr.write_dword(at["REWRITE"], word)

    async def use(start, end):
        for _ in range(40):
            first = dice.randrange(start, end)
            length = dice.randint(1, min(17, end - first))
            if dice.random() < 0.5:
                expected[first : first + length] = data = dice.randbytes(length)
                assert (await ram.write(first, data)).resp == AxiResp.OKAY
            else:
                found = await dice.choice([ram, fetch]).read(first, length)
                assert (found.data, found.resp) == (expected[first : first + length], AxiResp.OKAY)

    async def upset_last_word():
        for _ in range(8):
            await rewrite(size // 8 - 1, expected[-8:], 1 << dice.randrange(72))
            assert (await fetch.read(size - 8, 8)).data == expected[-8:]

    assert (await fetch.read(0, size)).data == expected
    # The two users meet inside a word, so their partial writes must not undo each other.
    jobs = [use(0, 19), use(19, size - 8), upset_last_word()]
    for task in [cocotb.start_soon(job) for job in jobs]:
        await task
    assert (await ram.read(0, size)).data == expected
    assert await csr.read_dword(at["CORRECTED_ADDR"]) == size // 8 - 1
    assert await csr.read_dword(at["FAILED_COUNT"]) == 0

    # Writes of 32 bits cannot heal a failed word of 64, and REWRITE can.
    error = AxiResp.SLVERR if plan["has_errors"] else AxiResp.OKAY
    await csr.write_dword(at["IRQ_ENABLE"], FAILED)
    assert not dut.irq.value
    await rewrite(2, bytes(8), 0b101)
    for half in (16, 20):
        assert (await ram.write(half, b"lost")).resp == error
    assert (await ram.read(16, 4)).resp == (await fetch.read(16, 4)).resp == error
    assert dut.irq.value and await csr.read_dword(at["STATUS"]) & DROPPED
    # Two flipped check bits are their own syndrome.
    assert [await csr.read_dword(at[f"FAILURE_{it}"]) for it in ("ADDR", "SYNDROME")] == [2, 0b101]
    await rewrite(2, b"all well")
    await csr.write_dword(at["STATUS"], FAILED)
    assert (await ram.read(16, 8)).data == b"all well"

    assert (await ram.read(size, 4)).resp == (await ram.write(size, bytes(8))).resp == error
    assert (await csr.write(at["IRQ_ENABLE"], b"\0")).resp == error
    assert (await csr.write(at["FAILURE_ADDR"], bytes(4))).resp == error
    assert (await csr.read(at["FAILURE_SYNDROME"] + 4, 4)).resp == error
    assert await csr.read_dword(at["IRQ_ENABLE"]) == FAILED and not dut.irq.value
