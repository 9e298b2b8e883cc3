"""Tables, rotators and memories for words of several lanes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from types import SimpleNamespace

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib.memory import Memory, ReadPort, WritePort
from amaranth.utils import ceil_log2

from majlogic.hdl.signals import cat_all, delay_by, wire_of


def looked_up(m: Module, name: str, index: Value, entries: Sequence[int], width: int) -> Signal:
    """A wire with the entry for each value of the index, in two's complement."""
    indices = defaultdict(list)
    for at, entry in enumerate(entries):
        indices[entry % (1 << width)].append(at)
    commonest = max(indices, key=lambda entry: len(indices[entry]))
    wire = Signal(width, name=name)
    with m.Switch(index):
        for entry in sorted(indices.keys() - {commonest}):
            with m.Case(*indices[entry]):
                m.d.comb += wire.eq(entry)
        with m.Default():
            m.d.comb += wire.eq(commonest)
    return wire


def rotate_lanes(
    m: Module, name: str, lanes: Sequence[Value], amount: Value, stages: int
) -> list[Value]:
    """Lane i of the result is lane (i + amount) mod P, so many registers later.

    The last levels of multiplexers go two to a stage, and the first stage has the rest. The largest
    steps come first, so that little logic is left where only the first lanes are used.
    """
    count, size, word, bits = len(lanes), len(lanes[0]), cat_all(lanes), len(amount)
    for stage in reversed(range(stages)):
        for bit in reversed(range(min(2 * stage, bits), bits)):
            turned = word.rotate_right((1 << bit) % count * size)
            word = wire_of(m, f"{name}_by_{1 << bit}", Mux(amount[bit], turned, word))
        word, bits = delay_by(m, word, 1, f"{name}_{stage}"), min(2 * stage, bits)
        if bits:
            amount = delay_by(m, amount[:bits], 1, f"{name}_amount_{stage}")
    return [word[at : at + size] for at in range(0, len(word), size)]


def turn_bits(lanes: int) -> int:
    """The bits of a rotation that is the sum of two. Of a power of two, a whole turn needs none."""
    return ceil_log2(lanes) + bool(lanes & lanes - 1)


def ram_in_parts(
    m: Module, name: str, width: int, depth: int, part: int, doc: str
) -> tuple[WritePort, ReadPort]:
    """A RAM with a write enable for each `part` bits, where no word is used as it is written."""
    attrs = {"no_rw_check": 1, "ram_style": "block"}
    memory = Memory(shape=width, depth=max(depth, 2), init=[], attrs=attrs)
    m.submodules[name], memory.__doc__ = memory, doc
    return memory.write_port(granularity=part), memory.read_port()


def rom_of_fields(
    m: Module, name: str, fields: Mapping[str, Sequence[int]], address: Value, doc: str
) -> SimpleNamespace:
    """A ROM with a column for each field. The result has those of the address, a clock later."""
    rows, places, width = [0] * len(next(iter(fields.values()))), {}, 0
    for field, values in fields.items():
        places[field] = range(width, width + max(values).bit_length())
        rows = [row | value << width for row, value in zip(rows, values, strict=True)]
        width = places[field].stop
    m.submodules[name] = memory = Memory(shape=width, depth=len(rows), init=rows)
    memory.__doc__, read = doc, memory.read_port()
    m.d.comb += read.addr.eq(address)
    return SimpleNamespace(
        **{
            field: wire_of(m, field, read.data[at.start : at.stop]) if at else Const(0, 1)
            for field, at in places.items()
        }
    )


def count(m: Module, name: str, length: int, step: Value | int) -> Signal:
    """A binary count from 0 to `length` - 1 and round again."""
    value = Signal(range(max(length, 2)), name=name)
    with m.If(step):
        if length == 1 << len(value):
            m.d.sync += value.eq(value + 1)
        else:
            # No lower count has all the ones of the last.
            ones = (bit for at, bit in enumerate(value) if length - 1 >> at & 1)
            m.d.sync += value.eq(Mux(Cat(ones, 1).all(), 0, value + 1))
    return value
