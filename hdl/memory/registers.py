"""The registers through which software watches and repairs a memory."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.memory import MemoryDesign, ports
from majlogic.gen.memory.registers import EVENTS, PERIOD_BITS, REGISTER_BITS
from majlogic.hdl.memory.pins import Pins, signature
from majlogic.hdl.signals import wire_of


class Registers(wiring.Component):
    """The registers of the datasheet, behind a plain port that answers in one clock.

    A write must have all four bytes. While a REWRITE or a CLEAR waits for the array, no further
    request is taken.
    """

    LATENCY = 1

    def __init__(self, memory: MemoryDesign, array: Pins) -> None:
        self._memory, self._array, code = memory, array, memory.design.code
        rows = ports.requests(memory.slaves[-1].address_bits, REGISTER_BITS, writes=True)
        plain = signature(ports.as_ports([*rows, *ports.answers(REGISTER_BITS, 0)]))
        own = {
            "write_dropped": Out(1),
            "irq": Out(1),
            "scrub": In(1),
            "rewriting": Out(1),
            "rewrite_addr": Out(memory.address_bits),
            "rewrite_data": Out(code.k),
            "rewrite_inject": Out(code.n),
        }
        super().__init__({**plain.members, **own})

    def elaborate(self, platform: object) -> Module:
        m, array = Module(), self._array
        taken = wire_of(m, "taken", self.req_valid & self.req_ready)
        self._writes = wire_of(m, "writes", taken & self.req_write & self.req_strobe.all())
        self._fits = {
            "REWRITE": wire_of(m, "has_word", self.req_data < self._memory.depth),
            "SCRUB_PERIOD": wire_of(m, "period_fits", self.req_data[PERIOD_BITS:] == 0),
        }
        status, enabled = self._interrupts(m)
        period = self._scrubber(m)
        self._commands(m)
        m.d.comb += [
            self.req_ready.eq(~(self.rewriting | array.clear)),
            array.clear_corrected_count.eq(self._is_written("CORRECTED_COUNT")),
            array.clear_failed_count.eq(self._is_written("FAILED_COUNT")),
        ]
        self._answer(
            m,
            taken,
            STATUS=status,
            IRQ_ENABLE=enabled,
            CORRECTED_COUNT=array.corrected_count,
            FAILED_COUNT=array.failed_count,
            CORRECTED_ADDR=array.corrected_addr,
            FAILURE_ADDR=array.failure_addr,
            SCRUB_PERIOD=period,
            CLEAR=array.clearing,
            FAILURE_SYNDROME=array.failure_syndrome,
        )
        return m

    def _is_at(self, name: str, word: int = 0) -> Value:
        return self.req_addr == self._memory.registers[name].addresses[word]

    def _is_written(self, name: str, word: int = 0) -> Value:
        """Whether a register is written, with a value that it can take."""
        return self._writes & self._is_at(name, word) & self._fits.get(name, 1)

    def _load(self, m: Module, name: str, register: Signal) -> None:
        """Let writes set a register, which may span several addresses."""
        for word, low in enumerate(range(0, len(register), REGISTER_BITS)):
            with m.If(self._is_written(name, word)):
                m.d.sync += register[low : low + REGISTER_BITS].eq(self.req_data)

    def _interrupts(self, m: Module) -> tuple[Value, Value]:
        """Add STATUS and IRQ_ENABLE, and return them."""
        array, enabled = self._array, Signal(len(EVENTS), name="irq_enable")
        corrected, dropped = Signal(name="corrected"), Signal(name="dropped")
        self._load(m, "IRQ_ENABLE", enabled)
        clears = {
            event: self._is_written("STATUS") & self.req_data[bit]
            for bit, event in enumerate(EVENTS)
        }
        flags = {"CORRECTED": corrected, "FAILED": array.failure_valid, "DROPPED": dropped}
        status = wire_of(m, "status", Cat(flags[event] for event in EVENTS))
        m.d.sync += [
            corrected.eq(array.corrected | (corrected & ~clears["CORRECTED"])),
            dropped.eq(array.write_dropped | (dropped & ~clears["DROPPED"])),
        ]
        m.d.comb += [
            array.clear_failure.eq(clears["FAILED"]),
            self.irq.eq((status & enabled).any()),
        ]
        return status, enabled

    def _scrubber(self, m: Module) -> Value:
        """Add SCRUB_PERIOD and its timer, and return the period."""
        # An ASIC's RAM holds noise until software has cleared it, so its scrubber starts stopped.
        has_words = self._memory.has_contents or not self._memory.keeps
        period = Signal(PERIOD_BITS, init=has_words)
        remaining = Signal(PERIOD_BITS, init=has_words)
        self._load(m, "SCRUB_PERIOD", period)
        is_waiting = wire_of(m, "is_waiting", remaining[1:].any())
        with m.If(self._is_written("SCRUB_PERIOD")):
            m.d.sync += remaining.eq(self.req_data)
        with m.Elif(is_waiting):
            m.d.sync += remaining.eq(remaining - 1)
        with m.Elif(self._array.scrub_read):
            m.d.sync += remaining.eq(period)
        m.d.comb += self._array.scrub.eq(self.scrub & ~is_waiting & remaining[0])
        return period

    def _commands(self, m: Module) -> None:
        """Add REWRITE and CLEAR. Each waits until the array is ready."""
        array = self._array
        self._load(m, "REWRITE", self.rewrite_addr)
        self._load(m, "REWRITE_DATA", self.rewrite_data)
        self._load(m, "INJECT", self.rewrite_inject)
        with m.If(self.rewriting & array.req_ready):
            m.d.sync += [self.rewriting.eq(0), self.rewrite_inject.eq(0)]
        with m.If(array.req_ready):
            m.d.sync += array.clear.eq(0)
        with m.If(self._is_written("REWRITE")):
            m.d.sync += self.rewriting.eq(1)
        with m.If(self._is_written("CLEAR") & self.req_data[0]):
            m.d.sync += array.clear.eq(1)

    def _answer(self, m: Module, taken: Value, **values: Value) -> None:
        """Answer each request. A register that has none of the `values` reads as 0."""
        registers = self._memory.registers
        with m.Switch(self.req_addr):
            for name, value in values.items():
                for word, address in enumerate(registers[name].addresses):
                    with m.Case(address):
                        m.d.sync += self.rsp_data.eq(value[word * REGISTER_BITS :])
            with m.Default():
                m.d.sync += self.rsp_data.eq(0)
        last = max(each.addresses[-1] for each in registers.values())
        writable = [at for each in registers.values() if each.is_writable for at in each.addresses]
        is_good = self._writes & self.req_addr.matches(*writable)
        for name, fits in self._fits.items():
            is_good &= fits | ~self._is_at(name)
        m.d.sync += [
            self.rsp_valid.eq(taken & ~self.req_write),
            self.rsp_failed.eq(self.req_addr > last),
            self.write_dropped.eq(taken & self.req_write & ~is_good),
        ]
