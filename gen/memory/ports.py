"""The groups of ports that a memory is made of, with the meanings that its datasheet gives."""

from collections.abc import Iterable

from majlogic.gen.interface import Port

COUNT_BITS = 16

_IN, _OUT = True, False

Row = tuple[str, int, bool, str]
"""A port's name, its width, whether it is an input, and its meaning."""


def as_ports(rows: Iterable[Row], prefix: str = "") -> list[Port]:
    """The rows as ports whose names begin with the prefix."""
    return [
        Port(prefix + name, prefix + name, width, is_input, "", meaning)
        for name, width, is_input, meaning in rows
    ]


def requests(address: int, data: int, *, writes: bool) -> list[Row]:
    """The plain port that takes requests."""
    fields = [("req_addr", address, _IN, "The word's address.")]
    if writes:
        fields = [
            ("req_write", 1, _IN, "1 for a write, 0 for a read."),
            *fields,
            ("req_data", data, _IN, "The data to write."),
            ("req_strobe", -(-data // 8), _IN, "A bit for each byte to write, bit 0 the lowest."),
        ]
    return [
        ("req_valid", 1, _IN, "A request is offered."),
        ("req_ready", 1, _OUT, "An offered request is taken at this edge."),
        *fields,
    ]


def answers(data: int, errors: int) -> list[Row]:
    """The plain port that answers reads."""
    return [
        ("rsp_valid", 1, _OUT, "High for one clock for each read, in order."),
        ("rsp_data", data, _OUT, "The corrected data."),
        ("rsp_failed", 1, _OUT, "The word cannot be corrected. Discard the data."),
        ("rsp_errors", errors, _OUT, "The number of bits corrected; 0 if the word failed."),
    ]


def wishbone(address: int, data: int, *, writes: bool) -> list[Row]:
    """A Wishbone slave for classic cycles."""
    writing = [
        ("wb_we", 1, _IN, "1 for a write, 0 for a read."),
        ("wb_sel", -(-data // 8), _IN, "A bit for each byte to write, bit 0 the lowest."),
        ("wb_dat_w", data, _IN, "The data to write."),
    ]
    return [
        ("wb_cyc", 1, _IN, "A bus cycle is under way."),
        ("wb_stb", 1, _IN, "An access is offered to this slave."),
        ("wb_adr", address, _IN, "The address, in words."),
        *(writing if writes else []),
        ("wb_dat_r", data, _OUT, "The data that was read."),
        ("wb_ack", 1, _OUT, "The access ends well."),
        ("wb_err", 1, _OUT, "The access ends with an error."),
    ]


def axi_lite(address: int, data: int, *, writes: bool) -> list[Row]:
    """An AXI4-Lite slave. One that only reads has the channels AR and R alone."""
    byte_address = address + (data // 8 - 1).bit_length()
    where = "The address in bytes. The bits below a word are ignored."
    result = "OKAY (0), or SLVERR (2) for an error."
    writing = [
        ("awaddr", byte_address, _IN, where),
        ("awprot", 3, _IN, "Ignored."),
        ("awvalid", 1, _IN, "A write's address is offered."),
        ("awready", 1, _OUT, "The address is taken, together with its data."),
        ("wdata", data, _IN, "The data to write."),
        ("wstrb", data // 8, _IN, "A bit for each byte to write, bit 0 the lowest."),
        ("wvalid", 1, _IN, "A write's data is offered."),
        ("wready", 1, _OUT, "The data is taken."),
        ("bresp", 2, _OUT, result),
        ("bvalid", 1, _OUT, "A write's result is offered."),
        ("bready", 1, _IN, "The result is taken."),
    ]
    reading = [
        ("araddr", byte_address, _IN, where),
        ("arprot", 3, _IN, "Ignored."),
        ("arvalid", 1, _IN, "A read's address is offered."),
        ("arready", 1, _OUT, "The address is taken."),
        ("rdata", data, _OUT, "The data that was read."),
        ("rresp", 2, _OUT, result),
        ("rvalid", 1, _OUT, "A read's result is offered."),
        ("rready", 1, _IN, "The result is taken."),
    ]
    rows = writing + reading if writes else reading
    return [(f"s_axil_{name}", width, is_input, text) for name, width, is_input, text in rows]


BUSES = {"wishbone": wishbone, "axi-lite": axi_lite}

IRQ: Row = ("irq", 1, _OUT, "High while a bit is set in both STATUS and IRQ_ENABLE.")


def inject(bits: int) -> Row:
    return ("inject", bits, _IN, "Flips these bits of the word that a write stores. Tie it to 0.")


def counts(address: int) -> list[Row]:
    """The scrubber's input, and the counts of errors."""
    return [
        ("scrub", 1, _IN, "While it is high, idle clocks read each word in turn and repair it."),
        ("corrected_count", COUNT_BITS, _OUT, "The accesses that corrected a word. It saturates."),
        ("failed_count", COUNT_BITS, _OUT, "The accesses whose word failed. It saturates."),
        ("error_addr", address, _OUT, "The word that was last counted; 0 before any."),
    ]


def failures(address: int, syndrome: int) -> list[Row]:
    """The outputs that tell of lost data."""
    return [
        ("failure_valid", 1, _OUT, "A stored word has failed. The first is held until cleared."),
        ("failure_addr", address, _OUT, "The address of the held failure."),
        ("failure_syndrome", syndrome, _OUT, "The syndrome of the held failure."),
        ("write_dropped", 1, _OUT, "High for one clock for each write that was not stored."),
    ]


def controls(address: int) -> list[Row]:
    """The ports of the array that only the registers of a bus use."""
    return [
        ("clear", 1, _IN, "Starts to clear the words, if req_ready is high and req_valid low."),
        ("clearing", 1, _OUT, "Zeros are being written to every word in turn."),
        ("scrub_read", 1, _OUT, "The scrubber reads a word."),
        ("corrected", 1, _OUT, "A correction is counted at this edge."),
        ("corrected_addr", address, _OUT, "The word that was last corrected."),
        ("clear_corrected_count", 1, _IN, "Starts that count again."),
        ("clear_failed_count", 1, _IN, "Starts that count again."),
        ("clear_failure", 1, _IN, "Lets go of the held failure."),
    ]
