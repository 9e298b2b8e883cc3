"""A memory's components have flat ports, as its Verilog has. These helpers group them again."""

from collections.abc import Iterable

from amaranth import Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.interface import Port


def signature(ports: Iterable[Port]) -> wiring.Signature:
    return wiring.Signature({p.name: (In if p.is_input else Out)(p.width) for p in ports})


class Pins:
    """The ports of a component whose names begin with a prefix, by the rest of their names."""

    def __init__(self, component: object, prefix: str) -> None:
        self._component, self._prefix = component, prefix

    def __getattr__(self, name: str) -> Signal:
        return getattr(self._component, self._prefix + name)
