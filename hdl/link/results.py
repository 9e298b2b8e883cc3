"""The last stage of a link's receiver."""

from amaranth import Cat, Module, Signal
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.link.search import SLOTS
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.signals import named


class ResultFilter(Stage):
    """Drops the result of each frame that began inside a good one, and keeps the link's status.

    It adds no latency.

    Ports:
        frames: One beat for each frame that enters the decoder.
        active: The synchroniser has a frame under way.
        locked: The last frame was good, and another is under way.
        inverted, errors: The polarity of the last frame, and what the decoder changed in it.
    """

    def __init__(self, results: data.StructLayout, frames: data.StructLayout, depth: int) -> None:
        """The decoder holds up to `depth` frames."""
        self._depth = depth
        super().__init__(
            {
                "i": In(stream.Signature(results)),
                "o": Out(stream.Signature(results)),
                "frames": In(stream.Signature(frames)),
                "active": In(1),
                "locked": Out(1),
                "inverted": Out(1),
                "errors": Out(results["errors"].width),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, result, frame = Module(), self.i.payload, self.frames.payload
        m.submodules.frames = queue = Queue(width=SLOTS, depth=self._depth)
        inverted, overlaps = queue.head[0], queue.head[1:]
        were_good = Signal(SLOTS - 1)
        drops = named(m, "drops", (were_good & overlaps).any())
        m.d.comb += [
            self.frames.ready.eq(~queue.occupied[-1]),
            queue.push.eq(self.frames.valid & self.frames.ready),
            queue.entry.eq(Cat(frame.inverted, frame.overlaps)),
            queue.pop.eq(self.i.valid & self.i.ready & result.last),
            self.o.payload.eq(result),
            self.o.valid.eq(self.i.valid & ~drops),
            self.i.ready.eq(self.o.ready | (drops & queue.occupied[0])),
        ]
        with m.If(queue.pop):
            m.d.sync += were_good.eq(Cat(~drops & ~result.failed, were_good))
        with m.If(self.o.valid):
            m.d.sync += self.inverted.eq(inverted)
        with m.If(self.o.valid & result.last):
            m.d.sync += [self.locked.eq(~result.failed), self.errors.eq(result.errors)]
        with m.Elif(~self.active & ~queue.occupied[0]):
            m.d.sync += self.locked.eq(0)
        return m
