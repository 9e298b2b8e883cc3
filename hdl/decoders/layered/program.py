"""The schedule as a ROM, with a row for each clock of a pass.

An edge is read in its slot, and passes the decoder's stages on the following clocks. Each field
stands in the row of the clock on which its stage needs it, so that no register has to delay it.

The sums of a block are kept in the lanes in which they were last written. One rotator then serves,
which turns them by the difference between two shifts.
"""

from collections import defaultdict
from types import SimpleNamespace

import numpy as np
from amaranth import Module, Signal

from majlogic.gen.decoders.layered.plan import Schedule, fetch_stages, write_delay
from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by
from majlogic.hdl.sparse.parts import rom_of_fields

_REGISTERED = ("fetch", "pop", "final", "ending")
"""These flags enable many registers, so they leave the ROM a clock early and are delayed."""


def fields(schedule: Schedule) -> dict[str, list[int]]:
    """Each field's value on each clock.

    With F fetch stages, these follow an edge's slot by the number of clocks in brackets:
        block (0): The address of its sums.
        first (0): The block has not been written in this pass.
        turn (0): The rotation of the sums; with `first`, that of the channel values.
        kept_turn (0): The rotation of what the pass before has left.
        unturn (1): The rotation that puts that back in the order of the columns.
        fetch (F - 1): The slot has an edge.
        more (F + 1): The visit has another.
    These stand so many clocks before the edge is written:
        pop (3): An edge will be written.
        target (0): The address.
        final (0): The block is not written again in this pass.
    `ending` marks the last clock. Only where layers are visited twice are there also
    `message_source` (F - 1), `unwritten` (F), and a clock before the write `message_target` and
    `skip`.
    """
    lanes, period, stages = schedule.lanes, schedule.period, fetch_stages(schedule.lanes)
    table: dict[str, list[int]] = defaultdict(lambda: [0] * period)

    def put(clock: int, **values: int) -> None:
        for name, value in values.items():
            table[name][clock % period] = int(value)

    slots = [(v, s, edge) for v in schedule.visits for s, edge in enumerate(v.edges, v.start)]
    last_write = {edge.block: (slot, edge.shift) for _, slot, edge in slots if edge.writes}
    shifts: dict[int, int] = {}
    written: set[int] = set()
    for visit in schedule.visits:
        for slot, (block, shift, writes) in enumerate(visit.edges, visit.start):
            final_slot, kept = last_write[block]
            write = slot + len(visit.edges) + write_delay(lanes) - 1
            put(slot, block=block, first=block not in shifts)
            put(slot, turn=(shift - shifts.get(block, 0)) % lanes, kept_turn=(shift - kept) % lanes)
            put(slot + 1, unturn=-kept % lanes)
            put(slot + stages - 1, fetch=1)
            put(slot + stages + 1, more=slot + 1 < visit.end)
            put(write - 3, pop=1)
            put(write, target=block, final=slot == final_slot)
            if schedule.revisits:
                address = schedule.message_addresses[visit.layer, block, shift]
                put(slot + stages - 1, message_source=address)
                put(slot + stages, unwritten=address not in written)
                put(write - 1, message_target=address, skip=not writes)
                written.update([address] if writes else [])
        shifts |= {edge.block: edge.shift for edge in visit.edges if edge.writes}
    put(period - 1, ending=1)
    return dict(table)


def running_program(m: Module, schedule: Schedule) -> SimpleNamespace:
    """The fields of the current row. The ROM goes round for ever, even without a word."""
    m.submodules.slot = slot = Counter(schedule.period, pauses=False)
    m.d.comb += slot.step.eq(1)
    columns = {}
    for name, values in fields(schedule).items():
        # The counter starts a row before the pass, since the first registered flags stand there.
        columns[name] = column = np.zeros(max(slot.states) + 1, int)
        column[slot.states] = values if name in _REGISTERED else np.roll(values, 1)
    doc = "What each stage does on each clock of a pass, in the order of `slot`."
    row = rom_of_fields(m, "program", {k: v.tolist() for k, v in columns.items()}, slot.state, doc)
    # On the first clock after a reset the ROM still shows an old row.
    started = Signal()
    m.d.sync += started.eq(1)
    for name in _REGISTERED:
        setattr(row, name, delay_by(m, getattr(row, name) & started, 1, name, reset=True))
    return row
