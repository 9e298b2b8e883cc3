"""Where a word waits while its errors are found."""

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.target import Target
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.signals import delay_by
from majlogic.hdl.storage import ram


def looped_buffer(
    m: Module, target: Target, name: str, beat: Value, loading: Value, sweep: Sweep
) -> Value:
    """Buffer a word in a core that loads and then turns, and give its beats in the last sweep."""
    counter = sweep.counter
    if target.worth_a_ram(sweep.beats, len(beat)):
        write, (read,) = ram(m, name, len(beat), 1 << len(counter.state), block=True)
        m.d.comb += [
            write.addr.eq(counter.state),
            write.data.eq(beat),
            write.en.eq(loading),
            read.addr.eq(counter.following),
            read.en.eq(counter.step),
        ]
        return read.data
    line = Signal(sweep.beats * len(beat), name=name, reset_less=True)
    oldest = line[-len(beat) :]
    whole_turns = counter.length == sweep.beats
    with m.If(counter.step if whole_turns else counter.step & (loading | sweep.running)):
        m.d.sync += line.eq(Cat(Mux(loading, beat, oldest), line))
    return oldest


def banked_buffer(
    m: Module, target: Target, name: str, beat: Value, source: Counter, reader: Sweep, wait: int
) -> Value:
    """Buffer words in a core that overlaps them. `source` counts the writes, and `sweep` the reads.

    The reader's counter starts `wait` clocks after a word's last beat came in.
    """
    bank_bits = (-(-wait // source.length)).bit_length()
    block = target.worth_a_ram(source.length << bank_bits, len(beat))
    write, (read,) = ram(m, name, len(beat), 1 << len(source.state) + bank_bits, block=block)
    for port, counter, side in ((write, source, "write"), (read, reader.counter, "read")):
        bank = Signal(bank_bits, name=f"{name}_{side}_bank")
        # A carry chain would be larger and slower than these few gates.
        carries = (Cat(counter.step, counter.last, bank[:bit]).all() for bit in range(bank_bits))
        m.d.sync += bank.eq(bank ^ Cat(carries))
        m.d.comb += port.addr.eq(Cat(counter.state, bank))
    # What is written between beats is overwritten by the beat itself, so no enable is needed.
    m.d.comb += [write.data.eq(beat), write.en.eq(1)]
    return read.data


def postpone(
    m: Module, target: Target, name: str, beat: Value, sweep: Sweep, clocks: int
) -> tuple[Value, Sweep]:
    """The beats of a sweep, at least a word and a clock later, and their new sweep."""
    lag = int(target.worth_a_ram(clocks, len(beat)))
    start = delay_by(m, sweep.ending, clocks - sweep.beats - lag, f"{name}_start", reset=True)
    reader = Sweep.after(m, f"{name}_count", start, sweep.beats, lag=lag)
    if not lag:
        return delay_by(m, beat, clocks, name), reader
    m.submodules[f"{name}_written"] = source = Counter(sweep.beats, pauses=False)
    m.d.comb += source.step.eq(sweep.running)
    return banked_buffer(m, target, name, beat, source, reader, clocks - sweep.beats), reader
