"""What the layers of the shell share."""

from collections.abc import Iterator

from amaranth import Value
from amaranth.hdl._ast import Assign

from majlogic.gen.interface import Interface
from majlogic.hdl.core import Core


class Wrapper(Core):
    """A core that gives another one a new interface, and keeps its timing."""

    def __init__(self, core: Core, interface: Interface) -> None:
        self.core = core
        super().__init__(interface, core.shell)
        self.keep_timing_of(core)
        self.most_words = core.most_words


def wires(outer: Core, inner: Core, **changed: Value) -> Iterator[Assign]:
    """Drive the inner core's inputs and the outer one's outputs from their namesakes.

    A port that is named in `changed`, with `_` for `.`, gets that value instead.
    """
    for driven, other, is_input in ((inner, outer, True), (outer, inner, False)):
        for port in driven.interface.ports:
            if port.is_input == is_input:
                value = changed.get(port.member.replace(".", "_"))
                yield driven.signal(port).eq(other.signal(port) if value is None else value)
