"""A RAM whose words are stored encoded, and corrected as they are read."""

from dataclasses import replace
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.memory import Memory, ReadPort

from majlogic.gen.errors import InputError
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.memory.pins import Pins, signature
from majlogic.hdl.memory.reports import Finding, report
from majlogic.hdl.signals import delay_by, stage, wire_of
from majlogic.hdl.verilog.memories import EXACT_DEPTH


class _Access(NamedTuple):
    """An access of the first port on its way through the decoder. At most one flag is high."""

    address: Value
    read: Value
    merge: Value
    scrub: Value


class ProtectedArray(wiring.Component):
    """A RAM that stores each word encoded, and corrects it as it is read.

    Reads and whole-word writes pass one a clock, and a read is answered a fixed number of clocks
    later. A partial write reads the word, merges its bytes into the corrected data, and writes it
    back; a word that cannot be corrected is left as it is, and so stays flagged. Scrubbing takes
    the same path on idle clocks. The datasheet describes each port.

    Attributes:
        latency: The clocks from a read to its answer. A partial write takes two more.
    """

    def __init__(self, memory: MemoryDesign) -> None:
        # A memory is often made only to read its ports and timing.
        self._MustUse__silence = True
        self.interface, design = memory, memory.design
        # The cores inside never stall, whatever ports those of the design have.
        options = replace(design.options, ports="plain", reset=None, syndrome=True)
        plain = replace(design, options=options)
        self._encoder = encoder(replace(plain, pipeline=0))
        self._decoders = {prefix: decoder(plain) for prefix in memory.readers}
        first = self._decoders[""]
        if first.cycles_per_word > 1 or not first.fixed_timing:
            raise InputError(
                f"a memory needs a decoder that takes a word each clock, and {design.code.name} "
                f"by {design.method} does not; choose another --method"
            )
        self.latency = 1 + first.latency
        super().__init__(signature(memory.array_ports))

    def elaborate(self, platform: object) -> Module:
        m, memory = Module(), self.interface
        clear = self.clear if memory.bus else Const(0)
        clearing = Signal(init=not memory.keeps)
        # Where the words are kept, a write that has been acknowledged must outlast a reset.
        write_back = Signal(reset_less=memory.keeps)
        repairing = Signal(reset_less=memory.keeps)
        pointer = Signal.like(self.req_addr, name="pointer")
        taken = wire_of(m, "taken", self.req_valid & self.req_ready)
        idle = wire_of(m, "idle", ~self.req_valid & self.req_ready)
        whole_write = wire_of(m, "whole_write", taken & self.req_write & self.req_strobe.all())
        clear_starts = wire_of(m, "clear_starts", idle & clear)

        def scrub_goes_on(access: _Access) -> Value:
            # A scrub read is dropped if its word is overwritten. So is one that follows a repair,
            # since two repairs in a row would hold a request up for two clocks.
            overwritten = clear_starts | (whole_write & (self.req_addr == access.address))
            return access.scrub & ~repairing & ~overwritten

        issued = _Access(
            address=Signal.like(self.req_addr, name="address"),
            read=taken & ~self.req_write,
            merge=wire_of(m, "partial_write", taken & self.req_write & ~self.req_strobe.all()),
            scrub=wire_of(m, "scrubs", idle & self.scrub & ~clear),
        )
        accesses = [_next_clock(m, issued, 1)]
        for age in range(2, self.latency + 2):
            last = accesses[-1]
            accesses.append(_next_clock(m, last._replace(scrub=scrub_goes_on(last)), age))
        *_, decoded, done = accesses
        merging = wire_of(m, "merging", Cat(access.merge for access in accesses).any())
        scrubbed = wire_of(m, "scrubbed", scrub_goes_on(decoded))

        requested = Mux(self.req_valid & ~clearing, self.req_addr, pointer)
        m.d.comb += [
            self.req_ready.eq(~(ResetSignal() | clearing | merging | write_back)),
            self.rsp_valid.eq(decoded.read),
            issued.address.eq(Mux(write_back, done.address, requested)),
        ]
        # Synthesis may give a second port its own copy of the RAM, which the scrubber cannot
        # read. Writing every word back repairs that copy too.
        needs_repair = ~self.rsp_failed if memory.read_port else self.rsp_errors.any()
        running = ~ResetSignal() if memory.keeps else Const(1)
        repair = wire_of(m, "repair", scrubbed & needs_repair & running)
        merge_passes = wire_of(m, "merge_passes", decoded.merge & ~self.rsp_failed & running)
        m.d.sync += [repairing.eq(repair), write_back.eq(merge_passes | repair)]

        merged, held_inject = self._merge(m, merging, decoded.merge)
        upset = Mux(write_back, Mux(repairing, 0, held_inject), self.inject)
        write = wire_of(m, "write", clearing | write_back | whole_write)
        exists = self._exists(m, "", issued.address)
        readers = self._store(
            m,
            issued.address,
            write=write & exists,
            message=wire_of(m, "message", Mux(clearing, 0, Mux(write_back, merged, self.req_data))),
            upset=wire_of(m, "upset", Mux(clearing, 0, upset)),
        )
        wanted = issued.read | issued.merge | issued.scrub
        existed = self._decode(m, "", readers[0], issued.address, wanted, exists)
        checked = wire_of(m, "checked", decoded.read | decoded.merge | scrubbed)
        findings = [self._finding("", checked, existed, done.address)]
        lost = delay_by(m, whole_write & ~exists, self.latency, "wrote_past_end", reset=True)
        m.d.comb += self.write_dropped.eq((decoded.merge & self.rsp_failed) | lost)

        if memory.read_port:
            writes = [(write, issued.address), *((each.merge, each.address) for each in accesses)]
            findings.append(self._fetch(m, readers[1], clearing, writes[:-1]))
        report(m, self, findings, has_controls=bool(memory.bus))
        if memory.bus:
            m.d.comb += [self.clearing.eq(clearing), self.scrub_read.eq(issued.scrub)]

        # After a repair the sweep goes on from the repaired word.
        latest = wire_of(m, "latest", Mux(repairing, done.address, pointer))
        with m.If(clearing | issued.scrub | repairing):
            m.d.sync += pointer.eq(Mux(latest == memory.depth - 1, 0, latest + 1))
        with m.If(pointer == memory.depth - 1):
            m.d.sync += clearing.eq(0)
        with m.If(clear_starts):
            m.d.sync += [clearing.eq(1), pointer.eq(0)]
        return m

    def _merge(self, parent: Module, merging: Value, due: Value) -> tuple[Value, Value]:
        """The data to write back, and the `inject` that came with the partial write."""
        m = stage(parent, "merge", "Holds a partial write, and lays it over the corrected word.")
        data, strobe, inject = (
            Signal(len(port), name=f"held_{port.name}", reset_less=True)
            for port in (self.req_data, self.req_strobe, self.inject)
        )
        with m.If(~merging):
            m.d.sync += [data.eq(self.req_data), strobe.eq(self.req_strobe), inject.eq(self.inject)]
        merged = Signal(len(data), reset_less=True)
        for byte, fresh in enumerate(strobe):
            lane = slice(8 * byte, 8 * byte + 8)
            m.d.sync += merged[lane].eq(Mux(due & fresh, data[lane], self.rsp_data[lane]))
        return merged, inject

    def _exists(self, m: Module, prefix: str, address: Value) -> Value:
        """Whether the address has a word."""
        if not self.interface.has_gap:
            return Const(1)
        return wire_of(m, f"{prefix}exists", address < self.interface.depth)

    def _store(
        self, m: Module, address: Value, *, write: Value, message: Value, upset: Value
    ) -> list[ReadPort]:
        """Add the RAM and its encoder, and return the RAM's read ports."""
        memory = self.interface
        m.submodules.encoder = self._encoder
        m.submodules.words = words = Memory(
            shape=memory.design.code.n,
            depth=max(memory.depth, 2),  # Amaranth gives a single word no address.
            init=memory.contents if memory.has_contents else [],
            attrs={"no_rw_check": 1, "ram_style": "block", EXACT_DEPTH: memory.depth},
        )
        words.__doc__ = "The stored words. The first read port shares the write port's address."
        writer = words.write_port()
        m.d.comb += [
            self._encoder.i.payload.eq(message),
            writer.data.eq(self._encoder.o.payload ^ upset),
            writer.en.eq(write),
            writer.addr.eq(address),
        ]
        return [words.read_port() for _ in memory.readers]

    def _decode(
        self, m: Module, prefix: str, ram: ReadPort, address: Value, wanted: Value, exists: Value
    ) -> Value:
        """Read a word and drive a port's answer. Return whether the answer's word exists."""
        port, existed = Pins(self, prefix), exists
        if self.interface.has_gap:
            existed = delay_by(m, exists, self.latency, f"{prefix}exists")
        m.submodules[f"{prefix}decoder"] = core = self._decoders[prefix]
        m.d.comb += [
            ram.addr.eq(address),
            ram.en.eq(wanted & exists),
            core.i.payload.eq(ram.data),
            core.o.ready.eq(1),
            port.rsp_data.eq(Mux(existed, core.o.payload, 0)),
            port.rsp_failed.eq(core.failed | ~existed),
            port.rsp_errors.eq(Mux(existed, core.errors, 0)),
        ]
        return existed

    def _fetch(
        self, m: Module, ram: ReadPort, clearing: Value, writes: list[tuple[Value, Value]]
    ) -> Finding:
        """Add the second port. It waits for any of the `writes` that is to its own word."""
        port = Pins(self, "fetch_")
        clashes = Cat(write & (address == port.req_addr) for write, address in writes)
        taken = wire_of(m, "fetch_taken", port.req_valid & port.req_ready)
        m.d.comb += [
            port.req_ready.eq(~(ResetSignal() | clearing | clashes.any())),
            port.rsp_valid.eq(delay_by(m, taken, self.latency, "fetch_read", reset=True)),
        ]
        exists = self._exists(m, "fetch_", port.req_addr)
        existed = self._decode(m, "fetch_", ram, port.req_addr, taken, exists)
        address = delay_by(m, port.req_addr, self.latency + 1, "fetch_address")
        return self._finding("fetch_", port.rsp_valid, existed, address)

    def _finding(self, prefix: str, checked: Value, existed: Value, address: Value) -> Finding:
        port = Pins(self, prefix)
        return Finding(
            prefix=prefix,
            corrected=checked & port.rsp_errors.any(),
            failed=checked & port.rsp_failed,
            existed=existed,
            syndrome=self._decoders[prefix].syndrome,
            address=address,
        )


def _next_clock(m: Module, access: _Access, age: int) -> _Access:
    later = _Access._make(
        Signal(len(value), name=f"{name}_q{age}", reset_less=name == "address")
        for name, value in access._asdict().items()
    )
    m.d.sync += [register.eq(value) for register, value in zip(later, access, strict=True)]
    return later
