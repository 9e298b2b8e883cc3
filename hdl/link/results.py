"""The last stage of a link's receiver."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, stream
from amaranth.lib.wiring import In, Out

from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.link.search import SLOTS, Search
from majlogic.hdl.link.search import frame_layout
from majlogic.hdl.link.stage import Stage
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.signals import wire_of


class ResultFilter(Stage):
    """Drops the result of each frame that began inside a good one, and keeps the link's status.

    It also fails a codeword that may have been shifted. It adds no latency.

    Ports:
        frames: One beat for each frame that enters the decoder.
        active: The synchroniser has a frame under way.
        locked: The last frame was good, and another is under way.
        inverted, errors: The polarity of the last frame, and what the decoder changed in it.
    """

    def __init__(self, plan: LinkPlan, results: data.StructLayout, depth: int) -> None:
        """The decoder holds up to `depth` frames."""
        self._search, self._depth = plan.search, depth
        super().__init__(
            {
                "i": In(stream.Signature(results)),
                "o": Out(stream.Signature(results)),
                "frames": In(stream.Signature(frame_layout(plan))),
                "active": In(1),
                "locked": Out(1),
                "inverted": Out(1),
                "errors": Out(results["errors"].width),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, result, layout = Module(), self.o.payload, self.frames.payload.shape()
        m.submodules.frames = queue = Queue(width=layout.size, depth=self._depth)
        frame = layout(queue.head)
        were_good = Signal(SLOTS - 1)
        drops = wire_of(m, "drops", (were_good & frame.overlaps).any())
        m.d.comb += [
            self.frames.ready.eq(~queue.occupied[-1]),
            queue.push.eq(self.frames.valid & self.frames.ready),
            queue.entry.eq(self.frames.payload),
            queue.pop.eq(self.i.valid & self.i.ready & result.last),
            result.eq(self.i.payload),
            self.o.valid.eq(self.i.valid & ~drops),
            self.i.ready.eq(self.o.ready | (drops & queue.occupied[0])),
        ]
        if self._search and self._search.shift:
            with m.If(self._may_be_shifted(m, self._search, frame, queue.pop, drops)):
                m.d.comb += [result.failed.eq(1), result.errors.eq(0)]
        with m.If(queue.pop):
            m.d.sync += were_good.eq(Cat(~drops & ~result.failed, were_good))
        with m.If(self.o.valid):
            m.d.sync += self.inverted.eq(frame.inverted)
        with m.If(self.o.valid & result.last):
            m.d.sync += [self.locked.eq(~result.failed), self.errors.eq(result.errors)]
        with m.Elif(~self.active & ~queue.occupied[0]):
            m.d.sync += self.locked.eq(0)
        return m

    def _may_be_shifted(
        self, m: Module, search: Search, frame: data.View, ends: Value, drops: Value
    ) -> Value:
        """A frame with a marker near its start fails if the decoder may have replaced that marker.

        Its count of errors then bars the frames that overlap it, unless they have fewer.
        """
        errors, is_barred = self.i.payload.errors, Signal()
        bar = Signal.like(errors, name="bar", reset_less=True)
        is_over = wire_of(m, "is_over", is_barred & frame.overlaps[0] & (errors >= bar))
        is_suspect = wire_of(
            m, "is_suspect", is_over | (frame.crowded & (errors >= search.suspect))
        )
        with m.If(ends):
            m.d.sync += [is_barred.eq(is_suspect & ~drops), bar.eq(Mux(is_over, bar, errors))]
        return is_suspect
