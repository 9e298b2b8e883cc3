"""Ports of any width, round a stage that moves a fixed group of columns on each clock."""

from dataclasses import replace

from amaranth import Module
from amaranth.lib import wiring

from majlogic.gen.interface import Framing, Interface
from majlogic.hdl.core import Core
from majlogic.hdl.regrouping import Gears, Regroup


def in_groups(interface: Interface, group: int) -> Interface:
    takes, gives = (replace(side, lanes=group) for side in (interface.takes, interface.gives))
    return replace(interface, takes=takes, gives=gives)


def add_gears(core: Core, inner: Core) -> Module:
    """The module of a core that is the inner one, with its beats cut anew where they differ."""
    m = Module()
    m.submodules.inner = inner
    status = [core.failed.eq(inner.failed), core.errors.eq(inner.errors)] if core.has_status else []
    if core.takes == inner.takes:
        wiring.connect(m, wiring.flipped(core.i), inner.i)
        wiring.connect(m, inner.o, wiring.flipped(core.o))
        m.d.comb += [core.last.eq(inner.last), *status]
        return m
    m.submodules.gears_in = arriving = _regroup(core.takes, inner.takes)
    m.submodules.gears_out = leaving = _regroup(inner.gives, core.gives)
    wiring.connect(m, wiring.flipped(core.i), arriving.i)
    wiring.connect(m, arriving.o, inner.i)
    wiring.connect(m, inner.o, leaving.i)
    wiring.connect(m, leaving.o, wiring.flipped(core.o))
    m.d.comb += core.last.eq(leaving.last)
    with m.If(inner.o.valid & inner.o.ready & inner.last):
        m.d.sync += status
    return m


def _regroup(takes: Framing, gives: Framing) -> Regroup:
    return Regroup(Gears(takes.length * takes.alphabet.bits, takes.width, gives.width))
