"""A RAM whose words are stored encoded, and corrected as they are read."""

from dataclasses import replace
from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.errors import InputError
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl import verilog
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.signals import delayed, named, stage
from majlogic.hdl.storage import ram


class _Access(NamedTuple):
    """A read of the RAM on its way through the decoder, and which of three things it is for."""

    address: Value
    read: Value
    merge: Value
    scrub: Value


class ProtectedMemory(wiring.Component):
    """A single-port RAM that stores each word encoded, and corrects it as it is read.

    Reads and whole-word writes pass one a clock, and a read is answered a fixed number of clocks
    later. A partial write reads the word, merges its bytes into the corrected data, and writes it
    back; a word that cannot be corrected is left as it is, and so stays flagged. Scrubbing takes
    the same path on idle clocks. After a reset, zeros are written to every word in turn.

    Attributes:
        latency: Clocks from a read to its answer. A partial write takes two more.
    """

    def __init__(self, interface: MemoryDesign) -> None:
        # A memory is often made only to read its ports and timing.
        self._MustUse__silence = True
        self.interface, design = interface, interface.design
        # The cores inside never stall, whatever ports those of the design have.
        plain = replace(design, options=replace(design.options, ports="plain", reset=None))
        self._decoder, self._encoder = decoder(plain), encoder(replace(plain, pipeline=0))
        if self._decoder.cycles_per_word > 1 or not self._decoder.fixed_timing:
            raise InputError(
                f"a memory needs a decoder that takes a word each clock, and {design.code.name} "
                f"by {design.method} does not; choose another --method"
            )
        self.latency = 1 + self._decoder.latency
        ports = self.interface.ports
        super().__init__({p.name: (In if p.is_input else Out)(p.width) for p in ports})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        clearing = Signal(init=1)
        write_back = Signal()
        repairing = Signal()
        pointer = Signal.like(self.req_addr, name="pointer")
        taken = named(m, "taken", self.req_valid & self.req_ready)
        writes = named(m, "whole_write", taken & self.req_write & self.req_strobe.all())

        def scrub_goes_on(access: _Access) -> Value:
            # A scrub read is dropped if its word is overwritten. So is one that follows a repair,
            # since two repairs in a row would hold a request up for two clocks.
            return access.scrub & ~repairing & ~(writes & (self.req_addr == access.address))

        issued = _Access(
            address=Signal.like(self.req_addr, name="address"),
            read=taken & ~self.req_write,
            merge=named(m, "partial_write", taken & self.req_write & ~self.req_strobe.all()),
            scrub=named(m, "scrub_read", self.scrub & self.req_ready & ~self.req_valid),
        )
        accesses = [_next_clock(m, issued, 1)]
        for age in range(2, self.latency + 2):
            accesses.append(
                _next_clock(m, accesses[-1]._replace(scrub=scrub_goes_on(accesses[-1])), age)
            )
        *_, decoded, done = accesses
        merging = named(m, "merging", Cat(access.merge for access in accesses).any())
        scrubbed = named(m, "scrubbed", scrub_goes_on(decoded))

        requested = Mux(self.req_valid & ~clearing, self.req_addr, pointer)
        m.d.comb += [
            self.req_ready.eq(~(ResetSignal() | clearing | merging | write_back)),
            self.rsp_valid.eq(decoded.read),
            issued.address.eq(Mux(write_back, done.address, requested)),
            repairing.eq(write_back & done.scrub),
        ]
        m.d.sync += write_back.eq(
            (decoded.merge & ~self.rsp_failed) | (scrubbed & self.rsp_errors.any())
        )

        merged, held_inject = self._merge(m, merging, decoded.merge)
        upset = Mux(write_back, Mux(done.merge, held_inject, 0), self.inject)
        self._store(
            m,
            issued.address,
            write=clearing | write_back | writes,
            message=named(m, "message", Mux(clearing, 0, Mux(write_back, merged, self.req_data))),
            upset=named(m, "upset", Mux(clearing, 0, upset)),
        )
        self._count(m, named(m, "checked", decoded.read | decoded.merge | scrubbed), done.address)

        # After a repair the sweep goes on from the repaired word.
        latest = named(m, "latest", Mux(repairing, done.address, pointer))
        last = self.interface.depth - 1
        with m.If(clearing | issued.scrub | repairing):
            m.d.sync += pointer.eq(Mux(latest == last, 0, latest + 1))
        with m.If(pointer == last):
            m.d.sync += clearing.eq(0)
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

    def _store(
        self, m: Module, address: Value, *, write: Value, message: Value, upset: Value
    ) -> None:
        """The RAM between its encoder and its decoder, which drives the answer's fields."""
        depth, exists, existed = self.interface.depth, Const(1), Const(1)
        if self.interface.has_gap:
            exists = named(m, "exists", address < depth)
            existed = delayed(m, exists, self.latency, "exists")
        m.submodules.encoder, m.submodules.decoder = self._encoder, self._decoder
        doc = "The stored words. One address serves both ports, and only one at a time."
        writer, (reader,) = ram(
            m, "words", self.interface.design.code.n, max(depth, 2), block=True, doc=doc
        )
        m.d.comb += [
            self._encoder.i.payload.eq(message),
            writer.data.eq(self._encoder.o.payload ^ upset),
            writer.en.eq(write & exists),
            writer.addr.eq(address),
            reader.addr.eq(address),
            self._decoder.i.payload.eq(reader.data),
            self._decoder.o.ready.eq(1),
            self.rsp_data.eq(self._decoder.o.payload),
            self.rsp_failed.eq(self._decoder.failed | ~existed),
            self.rsp_errors.eq(Mux(existed, self._decoder.errors, 0)),
        ]

    def _count(self, parent: Module, checked: Value, address: Value) -> None:
        """`address` comes a clock after `checked`."""
        m = stage(parent, "counts", "Counts the errors, a clock late, to keep the decoder fast.")
        corrected = delayed(m, checked & self.rsp_errors.any(), 1, "corrected", reset=True)
        failed = delayed(m, checked & self.rsp_failed, 1, "failed", reset=True)
        for count, event in ((self.corrected_count, corrected), (self.failed_count, failed)):
            with m.If(event & ~count.all()):
                m.d.sync += count.eq(count + 1)
        with m.If(corrected | failed):
            m.d.sync += self.error_addr.eq(address)


def _next_clock(m: Module, access: _Access, age: int) -> _Access:
    later = _Access._make(
        Signal(len(value), name=f"{name}_q{age}", reset_less=name == "address")
        for name, value in access._asdict().items()
    )
    m.d.sync += [register.eq(value) for register, value in zip(later, access, strict=True)]
    return later


def memory_verilog(memory: ProtectedMemory) -> str:
    """The memory's file, with the reset and for the target that its design asks for."""
    interface = memory.interface
    domain = verilog.Domain(
        reset=interface.reset,
        active_low=interface.reset_is_low,
        asynchronous=interface.reset_is_asynchronous,
    )
    ports = [(port.name, getattr(memory, port.name), port.is_input) for port in interface.ports]
    target = interface.design.target
    return verilog.write(memory, interface.module, ports, target=target, domain=domain)
