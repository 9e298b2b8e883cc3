"""The line that ends `generate`: what the decoder corrects, how fast it is, and how large."""

from majlogic.export.datasheet import Cost
from majlogic.gen import designer
from majlogic.gen.design import Design
from majlogic.gen.soft.guarantee import Measured
from majlogic.gen.wording import counted
from majlogic.hdl.cores import decoder
from majlogic.hdl.ports import with_shell
from majlogic.hdl.verilog import Lowered
from majlogic.hdl.verilog.gates import ARITHMETIC, CONSTANTS
from majlogic.hdl.verilog.stages import Kind
from majlogic.hdl.verilog.usage import Usage


def summary(design: Design, circuit: Lowered, cost: Cost | None) -> str:
    """Describe the decoder whose Verilog is `circuit`, with its `cost` if that was measured."""
    core, usage = with_shell(decoder(design)), Usage(circuit.ports)
    corrects = "Corrects errors at a measured rate, with no guarantee"
    if not isinstance(design.guarantee, Measured):
        corrects = design.guarantee.sentence(design.code.alphabet.unit).split(";")[0].rstrip(".")
    clocks = f"{'' if core.fixed_timing else 'at most '}{counted(core.cycles_per_word, 'clock')}"
    if cost:
        size = f"{cost['cells']:,} cells on {cost['device']}"
    else:
        size = f"an estimated {float(f'{_estimate_cells(design, usage):.2g}'):,.0f} logic cells"
        if bits := sum(
            len(used) << len(ram.reads[0].address) for ram, used in usage.columns.items()
        ):
            size += f" and {bits:,} bits of memory"
    return f"{corrects}; {clocks} a word; {size}."


def _estimate_cells(design: Design, usage: Usage) -> float:
    """Ask the decoder's architecture or, if that has no estimate, count the circuit's gates.

    A cell takes about four gates of two inputs, and a bit of a sum takes one and a half cells.
    """
    try:
        return designer.architecture(design).forecast(design).cells
    except NotImplementedError:
        cells = 0.0
    for gate in usage.gates():
        inputs = sum(bit not in CONSTANTS for operand in gate.operands for bit in operand)
        cells += 1.5 if gate.op in ARITHMETIC else max(0, inputs - 1) / 4
    held = (pair for stage in usage.of.values() for pair in stage.own.items())
    return max(cells, sum(len(bits) for variable, bits in held if variable.kind is Kind.REGISTER))
