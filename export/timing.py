"""The timing diagram: the decoder's ports as they were recorded, drawn as SVG."""

from itertools import groupby
from typing import Any

from majlogic.export.recorder import Clock
from majlogic.export.rendering import render
from majlogic.gen.design import Design
from majlogic.gen.interface import Interface, Port

COLUMNS = 44
"""The most clocks that are drawn with none left out."""


def timing_diagram(design: Design, interface: Interface, clocks: list[Clock]) -> str:
    """Draw the clocks. The `inside` of each holds the ports' values, by their names."""
    columns = _abridge(clocks)

    def row(port: Port) -> dict[str, Any]:
        is_bus = bool(port.carries) and not port.name.endswith("tlast")

        def level(clock: Clock) -> str | bool | None:
            value, counts = clock.inside[port.name], _counts(port, clock)
            return _label(value if counts else None) if is_bus else bool(value and counts)

        return {"name": port.name, "bus": is_bus, "levels": [c and level(c) for c in columns]}

    # Each stream's handshake comes before what it carries. The sink never stalls.
    ports = [port for port in interface.ports if port.name != "m_axis_tready"]
    ports.sort(key=lambda p: (not (p.name.startswith("s_") or p.is_input), bool(p.carries)))
    rows = [row(port) for port in ports]
    longest = max(len(value or "") for row in rows if row["bus"] for value in row["levels"])
    return render(
        "templates/timing.svg.j2",
        design,
        columns=columns,
        rows=rows,
        step=max(12 + 7 * longest, min(44, 720 // len(columns))),
        span=_latency(columns),
    )


def _counts(port: Port, clock: Clock) -> bool:
    """Whether the port's value means anything on this clock."""
    if not port.carries:
        return True
    if port.is_input:
        return clock.beat_in is not None
    return clock.last if port.carries == "word" else clock.beat_out is not None


def _latency(columns: list[Clock | None]) -> tuple[int, int, int] | None:
    """Find the columns of the first word's last beat in and out, and the clocks between them."""
    start = next((clock for clock in columns if clock and clock.ends_input), None)
    end = next((clock for clock in columns if clock and clock.last), None)
    if not (start and end):
        return None
    return (columns.index(start), columns.index(end), end.number - start.number)


def _abridge(clocks: list[Clock]) -> list[Clock | None]:
    """Put None for the middle of each long stretch of clocks in which only the data changes."""

    def control(c: Clock) -> tuple[bool, ...]:
        return c.beat_in is None, c.ready, c.ends_input, c.beat_out is None, c.last

    stretches = [list(run) for _, run in groupby(clocks, control)]
    for keep in (COLUMNS, 4, 3, 2, 1):
        columns: list[Clock | None] = []
        for run in stretches:
            columns += run if len(run) <= 2 * keep + 1 else [*run[:keep], None, *run[-keep:]]
        if len(columns) <= COLUMNS:
            return columns
    # Where the handshake changes on most clocks, only the two ends of the latency are kept.
    marked = [c.number for c in clocks if c.number == 0 or c.ends_input or c.last]
    runs = groupby(clocks, lambda clock: any(abs(clock.number - at) <= 4 for at in marked))
    return [clock for near, run in runs for clock in (run if near else [None])]


def _label(value: int | None) -> str | None:
    if value is None:
        return None
    digits = f"{value:X}"
    return digits if len(digits) <= 8 else f"{digits[:3]}…{digits[-4:]}"
