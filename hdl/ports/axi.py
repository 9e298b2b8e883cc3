"""The ports of `--ports axi`."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, ResetSignal, Value

from majlogic.gen.codes.code import BIT
from majlogic.gen.interface import Framing, Interface
from majlogic.hdl.core import Core
from majlogic.hdl.ports.wrapper import Wrapper, wires
from majlogic.hdl.signals import cat_all, wire_of


class Axi(Wrapper):
    """Gives a core AXI4-Stream ports: whole bytes, the earliest lowest, and the status in tuser.

    It has no register. tready and tvalid are low throughout reset.
    """

    def elaborate(self, platform: object) -> Module:
        m, running = Module(), ~ResetSignal()
        m.submodules.frames = core = self.core
        fields = core.interface.fields(inputs=False)
        status = Cat(core.signal(port) for port in fields if port.carries == "word")
        marks = self.has_erasures and gather(self.erased, mark_order(self.takes))
        taken = _saturate(m, self.i.payload, self.takes) & ~padding_ones(self, inputs=True)
        m.d.comb += wires(
            self,
            self.core,
            i_payload=gather(taken, self.takes.byte_order),
            erased=marks,
            i_ready=core.i.ready & running,
            o_payload=spread(core.o.payload, self.gives.byte_order)
            | padding_ones(self, inputs=False),
            o_valid=core.o.valid & running,
            # The status can change before the last beat, but a stalled beat must stay as it is.
            user=Mux(core.last, status, 0),
        )
        return m


def _saturate(m: Module, data: Value, framing: Framing) -> Value:
    """Clip each signed value of the bytes to the range of its alphabet."""
    size, bits = 8 * framing.bytes_of(1), framing.alphabet.bits
    if not framing.alphabet.signed or size == bits:
        return data
    clipped = []
    for lane in range(framing.lanes):
        value = data.word_select(lane, size)
        sign, top = value[-1], value[bits - 1 :]
        in_range = wire_of(m, f"in_range_{lane}", top.all() | ~top.any())
        magnitude = Mux(in_range, value[: bits - 1], (~sign).replicate(bits - 1))
        clipped.append(Cat(magnitude, sign.replicate(len(top))))
    return cat_all(clipped)


def padding_ones(core: Core, *, inputs: bool) -> Value:
    """The bits of one stream's `tdata` that are padding, where a code pads with ones."""
    framing = core.takes if inputs else core.gives
    size, filled = framing.bytes_of(framing.lanes), framing.length % 8
    if not (framing.padding_bit and framing.alphabet == BIT and filled):
        return Const(0, 8 * size)
    last, keep = (core.i_last, core.i_keep) if inputs else (core.last, core.o_keep)
    padding = Const(0xFF << filled & 0xFF if framing.lsb_first else 0xFF >> filled, 8)
    return Cat(Mux(last & keep[at] & ~keep[at + 1 :].any(), padding, 0) for at in range(size))


def spread(beat: Value, order: Sequence[int | None]) -> Value:
    """Arrange the beat's bits in this order, with a zero for each None."""
    return cat_all(Const(0, 1) if bit is None else beat[bit] for bit in order)


def gather(lanes: Value, order: Sequence[int | None]) -> Value:
    """The inverse of `spread`. It reads the lowest copy of a bit that is repeated."""
    places = {bit: place for place, bit in reversed(list(enumerate(order))) if bit is not None}
    return cat_all(lanes[places[bit]] for bit in range(len(places)))


def mark_order(framing: Framing) -> Sequence[int | None]:
    """Which erasure mark lies in each bit of `tuser`: they follow their positions in `tdata`."""
    return framing.byte_order if framing.alphabet == BIT else range(framing.lanes)[::-1]


def vivado_attributes(interface: Interface) -> dict[str, dict[str, str]]:
    """The attributes by which Vivado infers the buses, their clock and their reset (UG994)."""
    if interface.style != "axi":
        return {}
    info, parameter = "X_INTERFACE_INFO", "X_INTERFACE_PARAMETER"
    attributes = {
        "aclk": {
            info: "xilinx.com:signal:clock:1.0 aclk CLK",
            parameter: "ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn",
        },
        "aresetn": {
            info: "xilinx.com:signal:reset:1.0 aresetn RST",
            parameter: "POLARITY ACTIVE_LOW",
        },
    }
    for port in interface.ports:
        bus, _, signal = port.name.rpartition("_")
        if bus.endswith("axis"):
            attributes[port.name] = {info: f"xilinx.com:interface:axis:1.0 {bus} {signal.upper()}"}
    return attributes
