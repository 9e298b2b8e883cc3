"""What the cores that work on a whole word at once share: their pipeline, and their serial form."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, ResetSignal
from amaranth.lib import wiring

from majlogic.gen.design import Design
from majlogic.gen.logic.network import Bit
from majlogic.gen.logic.syndrome import syndrome_of
from majlogic.hdl.circuit import Circuit
from majlogic.hdl.core import Core
from majlogic.hdl.gearbox import Gather, Scatter
from majlogic.hdl.schematic import Block
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by


def build_pipeline(
    core: Core, circuit: Circuit, data: Sequence[Bit], status: Sequence[Bit], design: Design
) -> Module:
    """The core that gives these bits of the circuit, as many clocks later as its latency.

    A syndrome is made from the bits that the circuit has taken as `word`.
    """
    m = Module()
    # With plain ports there is no reset, which a skid buffer would need.
    has_reset = design.options.ports != "plain"
    checks = []
    if core.interface.syndrome_width:
        checks = syndrome_of(circuit, design.code, circuit.taken["word"])
    if status:
        circuit.name_status(status[0], status[1:])
    outputs = circuit.build(m, data, [*checks, *status], registers=core.latency)
    result, beside = outputs[: len(data)], outputs[len(data) :]
    syndrome, flags = beside[: len(checks)], beside[len(checks) :]
    if core.latency:
        return stall_as_one(
            core,
            m,
            valid=delay_by(m, core.i.valid, core.latency, "valid", reset=True),
            data=result,
            last=Const(1),
            failed=flags[:1],
            errors=flags[1:],
            syndrome=syndrome,
            skid=has_reset and design.optimize == "speed",
        )
    m.d.comb += [
        core.o.payload.eq(result),
        core.o.valid.eq(core.i.valid & ~ResetSignal()),
        core.i.ready.eq(core.o.ready),
        core.last.eq(1),
    ]
    if status:
        m.d.comb += Cat(core.failed, core.errors).eq(flags)
    if checks:
        m.d.comb += core.syndrome.eq(syndrome)
    return m


def build_serial_form(core: Core, whole: Core) -> tuple[Module, Block, Block]:
    """The serial core that gathers a word, passes it through `whole`, and scatters the result.

    With it come its first block and its last.
    """
    m = Module()
    status = Cat(whole.failed, whole.errors) if core.has_status else Cat()
    m.submodules.gather = gather = Gather(length=core.takes.length, width=core.takes.width)
    m.submodules.whole = whole
    m.submodules.scatter = scatter = Scatter(
        length=core.gives.length, width=core.gives.width, tag=len(status)
    )
    wiring.connect(m, wiring.flipped(core.i), gather.i)
    wiring.connect(m, gather.o, whole.i)
    wiring.connect(m, whole.o, scatter.i)
    wiring.connect(m, scatter.o, wiring.flipped(core.o))
    m.d.comb += [scatter.i_tag.eq(status), core.last.eq(scatter.last)]
    if core.has_status:
        m.d.comb += Cat(core.failed, core.errors).eq(scatter.o_tag)
    gatherers = [gather]
    if core.has_erasures:
        m.submodules.marks = marks = Gather(length=core.takes.length, width=core.takes.width)
        m.d.comb += [
            marks.i.payload.eq(core.erased),
            marks.i.valid.eq(core.i.valid),
            marks.o.ready.eq(whole.i.ready),
            whole.erased.eq(marks.o.payload),
        ]
        gatherers.append(marks)
    return m, Block("Gather", "a whole word", gatherers), Block("Scatter", "into beats", [scatter])
