"""A core of any port style as benches and proofs see it: two streams and an active-high reset."""

from amaranth import Cat, Elaboratable, Module, Mux, ResetSignal, Signal, Value

from majlogic.gen.interface import Interface, Port
from majlogic.gen.target import ICE40
from majlogic.hdl.core import Core
from majlogic.hdl.ports.axi import gather, mark_order, padding_ones, spread
from majlogic.hdl.verilog import write

FAULT = Port("fault", "fault", 1, False, "", "A port breaks a rule that the streams do not show.")


def needs_adapter(core: Core) -> bool:
    return core.interface != core.interface.as_streams


class Adapter(Core):
    """Shows the ports of the core as two streams, and raises `fault` if one breaks a rule of its
    style. It adds no latency.
    """

    def __init__(self, core: Core) -> None:
        self._style: Interface = core.interface
        self.keep_timing_of(core)
        super().__init__(core.interface.as_streams)
        self.fault = Signal()
        self.pins = {p.name: Signal(p.width, name=f"core_{p.name}") for p in core.interface.ports}

    def elaborate(self, platform: object) -> Module:
        m, style = Module(), self._style
        own = {port.name: self.signal(port) for port in self.interface.ports}
        changed = {"stream": lambda _: {}, "axi": self._axi, "plain": self._plain}[style.style](m)
        for port in style.ports:
            if port.is_input:
                m.d.comb += self.pins[port.name].eq((own | changed)[port.name])
        for port in self.interface.ports:
            if not port.is_input:
                m.d.comb += own[port.name].eq((self.pins | changed)[port.name])
        if style.reset_is_asynchronous or style.style == "axi":
            with m.If(ResetSignal()):
                m.d.comb += self.fault.eq(self.o.valid | (self.i.ready & (style.style == "axi")))
        return m

    def _axi(self, m: Module) -> dict[str, Value]:
        data, user = self.pins["m_axis_tdata"], self.pins.get("m_axis_tuser", Cat())
        data ^= padding_ones(self, inputs=False)
        offered = spread(self.i.payload, self.takes.byte_order) | padding_ones(self, inputs=True)
        changed = {
            "s_axis_tdata": offered,
            "m_axis_tdata": gather(data, self.gives.byte_order),
        }
        if self.has_erasures:
            changed["s_axis_tuser"] = spread(self.erased, mark_order(self.takes))
        rest = user
        for port in self.interface.fields(inputs=False):
            if port.carries == "word":
                changed[port.name], rest = rest[: port.width], rest[port.width :]
        stray = data != spread(changed["m_axis_tdata"], self.gives.byte_order)
        m.d.comb += self.fault.eq(self.o.valid & (stray | (~self.last & user.any())))
        return changed

    def _plain(self, m: Module) -> dict[str, Value]:
        """The pipeline is held whenever its result is, and a valid bit goes along with it."""
        stages, enable = Signal(self.latency, name="stage_is_valid"), Signal()
        valid = Cat(self.i.valid & ~ResetSignal(), stages)
        m.d.comb += enable.eq(self.o.ready | Mux(self.latency > 0, ~valid[-1], 0))
        with m.If(enable):
            m.d.sync += stages.eq(valid)
        taken, given = (self._style.fields(inputs=side)[0].name for side in (True, False))
        return {
            "enable": enable,
            taken: self.i.payload,
            "erased": self.has_erasures and self.erased,
            "s_axis_tready": enable,
            "m_axis_tdata": self.pins[given],
            "m_axis_tvalid": valid[-1],
            "m_axis_tlast": 1,
        }


def with_adapter(core: Core) -> tuple[Adapter, Elaboratable]:
    """Return an adapter for the core, and a module that holds both."""
    m = Module()
    m.submodules.core = core
    m.submodules.adapter = adapter = Adapter(core)
    for port in core.interface.ports:
        inner, outer = core.signal(port), adapter.pins[port.name]
        m.d.comb += inner.eq(outer) if port.is_input else outer.eq(inner)
    return adapter, m


def adapter_verilog(core: Core, module: str, name: str) -> str:
    """Write a module `name` that holds the core's `module` and its adapter, and gives `fault`."""
    adapter, style = Adapter(core), core.interface
    streams = [*adapter.interface.ports, FAULT]
    outside = [*adapter.interface.controls, *streams]
    pins = {f"core_{port.name}": port for port in style.ports}
    ports = [(port.name, adapter.signal(port), port.is_input) for port in streams]
    ports += [(wire, adapter.pins[port.name], not port.is_input) for wire, port in pins.items()]

    def listed(items: list[str]) -> str:
        return ",\n".join(f"    {item}" for item in items)

    def wire(width: int, name: str) -> str:
        return f"wire [{width - 1}:0] {name}" if width > 1 else f"wire {name}"

    header = [f"{'input' if p.is_input else 'output'} {wire(p.width, p.name)}" for p in outside]
    controls = {style.clock: "clk", style.reset: "!rst" if style.reset_is_low else "rst"}
    of_core = [f".{port.name}({controls[port.name]})" for port in style.controls]
    of_core += [f".{port.name}({wire})" for wire, port in pins.items()]
    of_adapter = [f".{each}({each})" for each in (*(port.name for port in outside), *pins)]
    return "\n".join(
        [
            f"// {module} behind two streams, with a reset that is active high.",
            f"module {name} (\n{listed(header)}\n);",
            *(f"  {wire(port.width, each)};" for each, port in pins.items()),
            f"  {module} core (\n{listed(of_core)}\n  );",
            f"  {name}_adapter adapter (\n{listed(of_adapter)}\n  );",
            "endmodule\n",
            write(adapter, f"{name}_adapter", ports, target=ICE40),
        ]
    )
