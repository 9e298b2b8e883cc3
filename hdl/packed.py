"""A core whose streams carry all that goes with a beat."""

from operator import attrgetter

from amaranth import Module
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.interface import Port
from majlogic.hdl.core import Core


class Packed(wiring.Component):
    """Wraps a core in two streams of structures, which `wiring.connect` or a FIFO carries whole.

    It adds no logic and no latency.

    Ports:
        i: `data` and `last`, and `erased` with erasures. A core that counts beats ignores `last`.
        o: `data` and `last`, and from a decoder `failed` and `errors`, which are valid with `last`.

    The shell's options add `id` and `keep` to both, and `failed` to an encoder's `o`.

    Attributes:
        cycles_per_word, latency: The core's.
    """

    def __init__(self, core: Core) -> None:
        self._core = core
        self.cycles_per_word, self.latency = core.cycles_per_word, core.latency
        taken, given = (
            data.StructLayout({"data": 0, "last": 1} | {_field(p): p.width for p in ports})
            for ports in (core.interface.fields(inputs=True), core.interface.fields(inputs=False))
        )
        streams = {"i": In(stream.Signature(taken)), "o": Out(stream.Signature(given))}
        monitors = [p for p in core.interface.ports if not p.carries and "." not in p.member]
        super().__init__(streams | {port.member: Out(port.width) for port in monitors})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.core = core = self._core
        for port in core.interface.ports:
            if port.carries:
                outer = (self.i if port.is_input else self.o).payload[_field(port)]
            else:
                outer = attrgetter(port.member)(self)
            inner = core.signal(port)
            m.d.comb += inner.eq(outer) if port.is_input else outer.eq(inner)
        return m


def _field(port: Port) -> str:
    name = port.member.removeprefix("i_").removeprefix("o_")
    return name if name.isidentifier() else "data"
