"""Bus slaves. Each turns its accesses, one at a time, into requests on a plain port.

The plain port must answer a read, or report a dropped write, `latency` clocks after it takes it.
"""

from amaranth import Cat, Const, Module, Mux, ResetSignal, Signal, Value

from majlogic.gen.memory import Slave
from majlogic.hdl.memory.pins import Pins
from majlogic.hdl.signals import stage, wire_of


def wishbone(parent: Module, pins: Pins, port: Pins, slave: Slave, latency: int) -> None:
    """Add a slave for classic cycles. It answers as the plain port does."""
    doc = "A Wishbone slave. It forgets an access that the master abandons."
    m, bus = stage(parent, f"{slave.prefix}slave", doc), Pins(pins, "wb_")
    asking = wire_of(m, "asking", bus.cyc & bus.stb)
    under_way = Signal(latency)
    m.d.sync += under_way.eq(Mux(asking, Cat(port.req_valid & port.req_ready, under_way), 0))
    answering = wire_of(m, "answering", asking & under_way[-1] & ~ResetSignal())
    error = wire_of(m, "error", _error(port, slave))
    m.d.comb += [
        port.req_valid.eq(asking & ~under_way.any()),
        port.req_addr.eq(bus.adr),
        bus.dat_r.eq(port.rsp_data),
        bus.ack.eq(answering & ~error),
        bus.err.eq(answering & error),
    ]
    if slave.writes:
        m.d.comb += [
            port.req_write.eq(bus.we),
            port.req_data.eq(bus.dat_w),
            port.req_strobe.eq(bus.sel),
        ]


def axi_lite(parent: Module, pins: Pins, port: Pins, slave: Slave, latency: int) -> None:
    """Add an AXI4-Lite slave. It answers a clock after the plain port does."""
    doc = (
        "An AXI4-Lite slave. Reads and writes take turns. Each ready rises a clock after the\n"
        "request was taken, so that no output depends on an input other than the reset."
    )
    m, bus = stage(parent, f"{slave.prefix}slave", doc), Pins(pins, "s_axil_")
    under_way, writing = Signal(latency, name="under_way"), Signal(name="writing")
    answering, error = Signal(name="answering"), Signal(name="error")
    data = Signal(slave.data_bits, reset_less=True)
    write, address, answer_taken = Const(0), bus.araddr, bus.rready
    if slave.writes:
        write = wire_of(m, "write", bus.awvalid & bus.wvalid & ~(bus.arvalid & writing))
        address = Mux(write, bus.awaddr, bus.araddr)
        answer_taken = Mux(writing, bus.bready, bus.rready)
    taken = wire_of(m, "taken", port.req_valid & port.req_ready)
    m.d.sync += under_way.eq(Cat(taken, under_way))
    with m.If(taken):
        m.d.sync += writing.eq(write)
    with m.If(under_way[-1]):
        m.d.sync += [answering.eq(1), error.eq(_error(port, slave)), data.eq(port.rsp_data)]
    with m.Elif(answer_taken):
        m.d.sync += answering.eq(0)

    accepting = wire_of(m, "accepting", under_way[0] & ~ResetSignal())
    offering = wire_of(m, "offering", answering & ~ResetSignal())
    m.d.comb += [
        port.req_valid.eq((write | bus.arvalid) & ~under_way.any() & ~answering),
        port.req_addr.eq(address[-slave.address_bits :]),
        bus.arready.eq(accepting & ~writing),
        bus.rvalid.eq(offering & ~writing),
        bus.rresp.eq(Cat(0, error)),
        bus.rdata.eq(data),
    ]
    if slave.writes:
        m.d.comb += [
            port.req_write.eq(write),
            port.req_data.eq(bus.wdata),
            port.req_strobe.eq(bus.wstrb),
            bus.awready.eq(accepting & writing),
            bus.wready.eq(accepting & writing),
            bus.bvalid.eq(offering & writing),
            bus.bresp.eq(Cat(0, error)),
        ]


def _error(port: Pins, slave: Slave) -> Value:
    """Whether the access that the plain port finishes on this clock went wrong."""
    return Mux(port.rsp_valid, port.rsp_failed, port.write_dropped if slave.writes else 0)


SLAVES = {"wishbone": wishbone, "axi-lite": axi_lite}

ADDED_LATENCY = {"wishbone": 0, "axi-lite": 1}
"""The clocks that each kind of slave adds to the latency of its plain port."""
