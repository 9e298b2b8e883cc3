"""Which bits the outputs depend on, and so which must pass through each module's ports."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from majlogic.hdl.verilog.gates import ARITHMETIC, CONSTANTS, SMALL, VARIABLE, Bit, Bits
from majlogic.hdl.verilog.stages import Kind, Memory, ReadPort, Stage, Variable, WritePort


class _Operand(NamedTuple):
    origin: Hashable
    op: str
    slot: int


class StageUsage:
    """What one module holds. A variable comes with the indices of its bits that are there.

    Attributes:
        own: The variables that the module drives.
        inputs, outputs: The variables that pass through its ports.
        readers: What reads each variable here: gates, variables, memory ports and submodules.
        shared: The gates that have several readers and so need a wire, grouped by origin.
        results: The bits that are read of each sum or product, grouped by origin.
    """

    def __init__(self) -> None:
        self.own = defaultdict[Variable, set[int]](set)
        self.inputs = defaultdict[Variable, set[int]](set)
        self.outputs = defaultdict[Variable, set[int]](set)
        self.readers = defaultdict[Variable, set[Hashable]](set)
        self.shared = defaultdict[Hashable, dict[Bit, None]](dict)
        self.results = defaultdict[Hashable, set[int]](set)


class Usage:
    """Follows each output back through gates, registers and memories."""

    def __init__(self, ports: Iterable[Variable]) -> None:
        self.of = defaultdict[Stage, StageUsage](StageUsage)
        self.columns = defaultdict[Memory, set[int]](set)
        """The bits of each memory's words that are read."""
        self._first_readers = defaultdict[Stage, dict[Hashable, Hashable]](dict)
        self._waiting: list[tuple[Stage, Bits, Hashable]] = []
        for output in (port for port in ports if port.kind is Kind.OUTPUT):
            for index in output.drivers:
                self._keep(output, index)
        while self._waiting:
            stage, bits, reader = self._waiting.pop()
            for bit in bits:
                if bit.op == VARIABLE:
                    self._read(stage, bit, reader)
                elif bit not in CONSTANTS:
                    self._compute(stage, bit, reader)

    def gates(self) -> list[Bit]:
        """List the gates that some output depends on."""
        read = (bit for readers in self._first_readers.values() for bit in readers)
        return [bit for bit in read if isinstance(bit, Bit) and bit.op != VARIABLE]

    def _compute(self, stage: Stage, bit: Bit, reader: Hashable) -> None:
        usage, first_readers = self.of[stage], self._first_readers[stage]
        if bit in first_readers:
            # The bits of a multiplexer all read its select, which is written once.
            selects = isinstance(reader, _Operand) and reader.op == "?" and reader.slot == 0
            if bit.size > SMALL and not (selects and first_readers[bit] == reader):
                usage.shared[bit.origin][bit] = None
            return
        first_readers[bit] = reader
        operands: Sequence[Bits] = bit.operands
        if bit.op in ARITHMETIC:
            if first_readers.setdefault(bit.origin, reader) != reader:
                usage.shared[bit.origin][bit] = None
            results = usage.results[bit.origin]
            reached = operand_width(bit, results)
            results.add(bit.index)
            operands = [bits[reached : operand_width(bit, results)] for bits in operands]
        for slot, bits in enumerate(operands):
            self._waiting.append((stage, bits, _Operand(bit.origin, bit.op, slot)))

    def _read(self, stage: Stage, bit: Bit, reader: Hashable) -> None:
        variable = bit.origin
        if stage is variable.stage:
            self.of[stage].readers[variable].add(reader)
        elif bit not in self._first_readers[stage]:
            self._first_readers[stage][bit] = reader
            down, up = stage.lineage(), variable.stage.lineage()
            for passed in (passed for passed in down if passed not in up):
                self.of[passed].inputs[variable].add(bit.index)
                if passed.parent:
                    self.of[passed.parent].readers[variable].add(passed)
            for passed in (passed for passed in up if passed not in down):
                self.of[passed].outputs[variable].add(bit.index)
        self._keep(variable, bit.index)

    def _keep(self, variable: Variable, index: int) -> None:
        stage = variable.stage
        kept = self.of[stage].own[variable]
        if index in kept:
            return
        if not kept and (clocking := variable.clocking):
            self._waiting.append((stage, [clocking.clock, clocking.reset], clocking))
        if variable.port:
            self._keep_column(stage, variable.port, index, first=not kept)
        elif variable.kind is not Kind.INPUT:
            self._waiting.append((stage, [variable.drivers[index]], variable))
        kept.add(index)

    def _keep_column(self, stage: Stage, read: ReadPort, column: int, *, first: bool) -> None:
        columns, writes = self.columns[read.memory], read.memory.writes
        ports: list[ReadPort | WritePort] = [
            *([read] if first else []),
            *([] if columns else writes),
        ]
        for port in ports:
            clock = [port.clocking.clock] if port.clocking else []
            self._waiting.append((stage, [*port.address, *clock], port))
        if first:
            self._waiting.append((stage, [read.enable], read))
        if column not in columns:
            columns.add(column)
            self._waiting += [(stage, [w.data[column], w.enables[column]], w) for w in writes]


def operand_width(bit: Bit, results: set[int]) -> int:
    """How many low bits of its operands a sum or product needs, for these bits of its result."""
    if results and bit.op in ("/", "%"):
        return len(bit.operands[0])
    return max(results, default=-1) + 1
