"""The bytes of a binary word on AXI ports: `--lsb-first`, and the padding of `--mask ones`."""

import numpy as np
import pytest
from amaranth.sim import Simulator

import majlogic
from support import design, need


def encode_bytes(made, message):
    """Send bytes through the encoder's own AXI ports, with no adapter between."""
    core, given = majlogic.encoder(made), bytearray()

    async def source(ctx):
        for at, byte in enumerate(message, 1):
            for port, value in ((core.i.payload, byte), (core.i_last, at == len(message))):
                ctx.set(port, value)
            ctx.set(core.i_keep, 1)
            ctx.set(core.i.valid, 1)
            await ctx.tick().until(core.i.ready)
        ctx.set(core.i.valid, 0)

    async def sink(ctx):
        ctx.set(core.o.ready, 1)
        last = False
        while not last:
            byte, last = await ctx.tick().sample(core.o.payload, core.last).until(core.o.valid)
            given.append(byte)

    simulator = Simulator(core)
    simulator.add_clock(1e-6)
    simulator.add_testbench(source)
    simulator.add_testbench(sink)
    simulator.run()
    return bytes(given)


@pytest.mark.slow
@pytest.mark.parametrize("mask", [None, "ones"])
@pytest.mark.parametrize("order", ["big", "little"])
def test_the_bytes_follow_the_bit_order_and_the_padding(order, mask):
    made = design("bch-26-16", ports="axi", mask=mask, lsb_first=order == "little")
    message = np.array([0x1D, 0xC6], np.uint8)
    (word,) = majlogic.encode(made, [np.unpackbits(message, bitorder=order)])
    padded = np.pad(word, (0, 6), constant_values=mask == "ones")
    assert encode_bytes(made, message.tolist()) == np.packbits(padded, bitorder=order).tobytes()


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [{"erasures": True}, {"form": "parallel", "output": "codeword"}]
)
def test_a_decoder_takes_and_gives_such_bytes(options):
    need("iverilog")
    made = design("ds-21-11", ports="axi", mask="ones", lsb_first=True, **options)
    assert majlogic.campaign(made, engine="icarus", words=12).corrected
