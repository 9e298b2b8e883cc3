"""Joining the stages of a link."""

from amaranth import Module, Value
from amaranth.lib import data, stream, wiring

from majlogic.hdl.link.stage import word_stream
from majlogic.hdl.regrouping import Gears, Regroup


class Chain:
    """Adds stages to a module, each fed by the one before.

    Attributes:
        end: The output stream of the last stage so far.
    """

    def __init__(self, m: Module, source: stream.Interface) -> None:
        self._m, self.end = m, source

    def add(self, name: str, stage: wiring.Component) -> None:
        """A stage that takes bare beats gets a structure's `data`, and the other way round."""
        self._m.submodules[name] = stage
        self.feed(stage.i)
        self.end = stage.o

    def feed(self, sink: stream.Interface) -> None:
        """Connect the end to a stream, which may be the flipped output of the whole."""
        source = self.end
        if source.payload.shape() == sink.payload.shape():
            wiring.connect(self._m, source, sink)
            return
        self._m.d.comb += _data(sink.payload).eq(_data(source.payload))
        self._m.d.comb += [sink.valid.eq(source.valid), source.ready.eq(sink.ready)]

    def regroup(self, name: str, gears: Gears) -> None:
        """Cut each word into beats of another width, and clear its padding."""
        if gears.takes == gears.gives and gears.length % gears.takes == 0:
            return
        self.add(name, regroup := Regroup(gears))
        self.mark_ends(regroup.last)

    def mark_ends(self, last: Value) -> None:
        """Turn bare beats into a stream of words."""
        words = word_stream(len(self.end.payload)).create(path=("words",))
        self.feed(wiring.flipped(words))
        self._m.d.comb += words.payload.last.eq(last)
        self.end = words


def _data(payload: Value | data.View) -> Value:
    return payload.data if isinstance(payload, data.View) else payload
