"""The gateware's side of the framing in `protocol`."""

from typing import Any

from amaranth import Module, Mux, ResetInserter, Signal
from amaranth.lib import memory, stream, wiring
from amaranth.lib.crc.catalog import CRC16_GENIBUS
from amaranth.lib.wiring import In, Out

from majlogic.boards.protocol import ESCAPE, FLAG, TOGGLE


class Inbox(wiring.Component):
    """Receives frames, and keeps the latest.

    Ports:
        i: Bytes from the line.
        arrived: High for a clock when a frame has ended with a good CRC.
        o: From then on the frame's bits, each byte's highest first, and then any bits at all.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        bytes_in = stream.Signature(8, always_ready=True)
        super().__init__({"i": In(bytes_in), "arrived": Out(1), "o": Out(stream.Signature(1))})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        flag = self.i.valid & (self.i.payload == FLAG)
        m.submodules.crc = crc = ResetInserter(flag)(CRC16_GENIBUS(data_width=8).create())
        m.submodules.buffer = buffer = memory.Memory(shape=8, depth=self._size, init=[])
        write, read = buffer.write_port(), buffer.read_port()

        escaped, filled = Signal(), Signal(range(self._size))
        byte = self.i.payload ^ Mux(escaped, TOGGLE, 0)
        m.d.comb += [crc.data.eq(byte), write.data.eq(byte), write.addr.eq(filled)]
        with m.If(self.i.valid):
            m.d.sync += escaped.eq(self.i.payload == ESCAPE)
            with m.If(flag):
                m.d.sync += filled.eq(0)
            with m.Elif(self.i.payload != ESCAPE):
                m.d.comb += [crc.valid.eq(1), write.en.eq(1)]
                m.d.sync += filled.eq(filled + 1)
        m.d.sync += self.arrived.eq(flag & crc.match_detected)

        position = Signal(range(8 * self._size))
        taken = self.o.valid & self.o.ready
        m.d.comb += read.addr.eq(position[3:])
        m.d.comb += self.o.payload.eq(read.data[::-1].bit_select(position[:3], 1))
        # Reading only when nothing is written spares the logic for a collision.
        m.d.comb += read.en.eq(~write.en)
        m.d.sync += self.o.valid.eq(~taken & ~self.arrived & read.en)
        m.d.sync += position.eq(Mux(self.arrived, 0, position + taken))
        return m


class Outbox(wiring.Component):
    """Sends one frame after each reset.

    Ports:
        i: The frame's content.
        complete: Held high once all of the content has been taken.
        o: Bytes for the line.
        sent: The closing flag has been taken.
    """

    def __init__(self) -> None:
        octets = stream.Signature(8)
        super().__init__({"i": In(octets), "complete": In(1), "o": Out(octets), "sent": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.crc = crc = CRC16_GENIBUS(data_width=8).create()

        # Taking in its own high byte, inverted, shifts the CRC up and brings the low byte there.
        byte = Mux(self.complete, crc.crc[8:], self.i.payload)
        escaped, offered = Signal(), Signal()
        needs_escape = ((byte == FLAG) | (byte == ESCAPE)) & ~escaped
        m.d.comb += crc.data.eq(Mux(self.complete, ~crc.crc[8:], self.i.payload))
        m.d.comb += self.o.payload.eq(FLAG)
        with m.If(offered):
            m.d.comb += self.o.valid.eq(1)
            m.d.comb += self.o.payload.eq(Mux(needs_escape, ESCAPE, byte ^ Mux(escaped, TOGGLE, 0)))
            with m.If(self.o.ready):
                m.d.sync += escaped.eq(needs_escape)
                m.d.comb += crc.valid.eq(~needs_escape)

        with m.FSM():
            with m.State("open"):
                m.d.comb += self.o.valid.eq(self.i.valid)
                with m.If(self.i.valid & self.o.ready):
                    m.next = "content"
            with m.State("content"):
                m.d.comb += [offered.eq(self.i.valid | self.complete), self.i.ready.eq(crc.valid)]
                with m.If(crc.valid & self.complete):
                    m.next = "rest of crc"
            with m.State("rest of crc"):
                m.d.comb += offered.eq(1)
                with m.If(crc.valid):
                    m.next = "close"
            with m.State("close"):
                m.d.comb += self.o.valid.eq(1)
                with m.If(self.o.ready):
                    m.next = "sent"
            with m.State("sent"):
                m.d.comb += self.sent.eq(1)
        return m
