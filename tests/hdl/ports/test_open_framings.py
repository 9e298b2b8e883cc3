"""The shell round a core that has no Design, and whose frames have any length or no end."""

import random

import pytest
from amaranth import Module
from amaranth.sim import Simulator

from majlogic.gen.codes.code import BIT
from majlogic.gen.interface import AnyLength, Endless, Interface, Monitor
from majlogic.gen.shell import Shell
from majlogic.hdl.core import Core
from majlogic.hdl.packed import Packed
from majlogic.hdl.ports import with_shell


class Inverter(Core):
    """Inverts each bit, a clock later."""

    latency = 1

    def __init__(self, framing, shell, monitors=()):
        ragged = isinstance(framing, AnyLength) and framing.lanes > 1
        super().__init__(Interface(framing, framing, ragged=ragged, monitors=monitors), shell)
        self.cycles_per_word = framing.beats

    def elaborate(self, platform):
        m, ragged = Module(), self.interface.ragged
        m.d.comb += self.i.ready.eq(self.o.ready | ~self.o.valid)
        used = (2**self.takes.lanes - 1) << (self.i_unused * self.i_last if ragged else 0)
        with m.If(self.i.ready):
            m.d.sync += [self.o.valid.eq(self.i.valid), self.o.payload.eq(~self.i.payload & used)]
            if self.interface.has_last:
                m.d.sync += self.last.eq(self.i_last)
            if ragged:
                m.d.sync += self.o_unused.eq(self.i_unused)
        return m


def exchange(core, beats):
    packed, beats, seen, dice = Packed(with_shell(core)), list(beats), [], random.Random(0)

    async def bench(ctx):
        for _ in range(16 * len(beats) + 20):
            ready = dice.random() < 0.8
            ctx.set(packed.o.ready, ready)
            ctx.set(packed.i.valid, bool(beats))
            ctx.set(packed.i.payload, beats[0] if beats else {})
            sample = ctx.tick().sample(packed.i.ready, packed.o.valid, packed.o.payload)
            _, _, taken, valid, beat = await sample
            del beats[:taken]
            seen.extend([beat] * (valid and ready))

    simulator = Simulator(packed)
    simulator.add_clock(1e-6)
    simulator.add_testbench(bench)
    simulator.run()
    return seen


@pytest.mark.parametrize(("lanes", "size"), [(1, 1), (2, 1), (3, 3)])
def test_frames_of_any_length_keep_their_bytes_and_ids(lanes, size):
    frames = [b"\x12", b"\x34\x56\x78\x9a", b"\xbc\xde", b"\x01\x02\x03", b"\xf0"]
    beats = [
        {
            "data": int.from_bytes(frame[at : at + size], "little"),
            "keep": 2 ** len(frame[at : at + size]) - 1,
            "last": at + size >= len(frame),
            "id": number,
        }
        for number, frame in enumerate(frames)
        for at in range(0, len(frame), size)
    ]
    seen = exchange(Inverter(AnyLength(64, lanes, BIT), Shell(style="axi", id_bits=3)), beats)
    received = [b""] * len(frames)
    for beat in seen:
        received[beat.id] += beat.data.to_bytes(size, "little")[: beat.keep.bit_length()]
    assert received == [bytes(byte ^ 0xFF for byte in frame) for frame in frames]
    assert [beat.user for beat in seen if beat.last] == [0] * len(frames)


def test_a_frame_of_any_length_fails_by_its_tkeep_or_its_tid():
    frames = [[(1, 0), (1, 1)], [(1, 1), (1, 1)], [(0, 1), (1, 1)], [(1, 0)]]
    beats = [
        {"keep": keep, "id": number, "last": index == len(frame)}
        for frame in frames
        for index, (keep, number) in enumerate(frame, 1)
    ]
    seen = exchange(Inverter(AnyLength(64, 1, BIT), Shell(style="axi", id_bits=1)), beats)
    assert [beat.user for beat in seen if beat.last] == [1, 0, 1, 0]


def test_an_endless_stream_has_no_tlast_and_keeps_its_monitors():
    core = Inverter(Endless(64, 1, BIT), Shell(style="axi"), (Monitor("locked", 1, ""),))
    names = {port.name for port in with_shell(core).interface.ports}
    assert "locked" in names
    assert not names & {"s_axis_tlast", "s_axis_tkeep", "m_axis_tuser"}
    seen = exchange(core, [{"data": 0x1A}, {"data": 0xCF}])
    assert [(beat.data, beat.last) for beat in seen] == [(0xE5, 0), (0x30, 0)]
