"""The counts of a memory's errors, and the addresses at which they were found."""

from collections.abc import Sequence
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring

from majlogic.hdl.signals import delay_by, stage, wire_of


class Finding(NamedTuple):
    """What one port's decoder finds on a clock."""

    prefix: str
    corrected: Value
    failed: Value
    existed: Value
    """Low for an address past the last word. Its failure is counted, but not held."""
    syndrome: Value
    address: Value
    """It comes a clock after the other fields."""


def report(
    parent: Module, array: wiring.Component, findings: Sequence[Finding], *, has_controls: bool
) -> None:
    """Drive the array's reports. If both ports find an error at once, the first's address wins."""
    m = stage(parent, "reports", "Records the errors, a clock late, to keep the decoder fast.")
    clear_corrected = clear_failed = clear_failure = Const(0)
    if has_controls:
        clear_corrected, clear_failed = array.clear_corrected_count, array.clear_failed_count
        clear_failure = array.clear_failure
    corrections, failures = [], []
    may_hold = wire_of(m, "may_hold", ~array.failure_valid | clear_failure)
    with m.If(clear_failure):
        m.d.sync += array.failure_valid.eq(0)
    for prefix, *fields, address in reversed(findings):
        corrected, failed, existed, syndrome = (
            delay_by(m, value, 1, prefix + name, reset=name != "syndrome")
            for name, value in zip(Finding._fields[1:], fields, strict=False)
        )
        corrections.append(corrected)
        failures.append(failed)
        with m.If(corrected | failed):
            m.d.sync += array.error_addr.eq(address)
        with m.If(failed & existed & may_hold):
            m.d.sync += [
                array.failure_valid.eq(1),
                array.failure_addr.eq(address),
                array.failure_syndrome.eq(syndrome),
            ]
        if has_controls:
            with m.If(corrected):
                m.d.sync += array.corrected_addr.eq(address)
    _count(m, array.corrected_count, corrections, clear_corrected)
    _count(m, array.failed_count, failures, clear_failed)
    if has_controls:
        m.d.comb += array.corrected.eq(Cat(corrections).any())


def _count(m: Module, count: Signal, events: Sequence[Value], clear: Value) -> None:
    """Count up to two events a clock, and saturate. An event during a clear still counts."""
    both = Cat(events).all() if len(events) > 1 else Const(0)
    with m.If(clear):
        m.d.sync += count.eq(Cat(Cat(events).xor(), both))
    with m.Elif(Cat(events).any() & ~count.all()):
        m.d.sync += count.eq(count + Mux(both & ~count[1:].all(), 2, 1))
