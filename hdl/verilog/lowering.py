"""From Amaranth's cells to variables and folded gates."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from amaranth import Signal
from amaranth.hdl import _nir

from majlogic.hdl.signals import STALL, STALLED
from majlogic.hdl.verilog import gates
from majlogic.hdl.verilog.elaboration import Elaboration, Field
from majlogic.hdl.verilog.gates import CONSTANTS, ONE, VARIABLE, ZERO, Bit, Bits
from majlogic.hdl.verilog.stages import Clocking, Kind, Memory, ReadPort, Variable, WritePort


class _Switch(NamedTuple):
    """An `If` or a `Switch`, with the block of each case that assigns the signal."""

    cell: int
    cases: dict[int, "_Block"]


_Block = list[_nir.Assignment | _Switch]


class Lowering:
    """Gives each stage its memories, and makes the bits of all the signals.

    With `gated_muxes`, a multiplexer that is written as gates stays so, and a `STALL` becomes one.
    """

    def __init__(self, design: Elaboration, *, gated_muxes: bool) -> None:
        self._design, self._gated_muxes = design, gated_muxes
        self._netlist, self._cells = design.netlist, design.netlist.cells
        self._blocks: dict[int, list[_Block]] = {}
        self._twins = _twins(self._cells)
        self._layouts: dict[int, list[tuple[Field, int]]] = {}
        self._fixed: dict[int, Bit] = {0: ZERO, 1: ONE}
        while True:
            self._bits = dict(self._fixed)
            self._variables: dict[tuple[int, Field, int, int], Variable] = {}
            self._flip_flops: list[tuple[int, _nir.Net]] = []
            self._read_data: dict[int, Variable] = {}
            for signal in self._netlist.signals:
                self.bits(signal)
            self._connect_registers()
            if not self._fix_constant_registers():
                break
        self._connect_memories()

    def bits(self, signal: Signal) -> Bits:
        return self._vector(self._netlist.signals[signal])

    def _vector(self, nets: Sequence[_nir.Net]) -> list[Bit]:
        """Make the bits of some nets, without recursion, since paths through logic are long."""
        known, waiting, begun = self._bits, list(nets)[::-1], set()
        while waiting:
            net = waiting[-1]
            if net in known:
                waiting.pop()
            elif missing := [need for need in self._needs(net) if need not in known]:
                if net in begun:
                    self._netlist.check_comb_cycles()
                begun.add(net)
                waiting += missing
            else:
                known[net] = self._signal_bit(net) if net < 0 else self._cell_bit(net)
        return [known[net] for net in nets]

    def _needs(self, net: _nir.Net) -> Sequence[_nir.Net]:
        if net < 0:
            source = self._netlist.connections[net]
            return [source] if self._kind(source) is Kind.WIRE else []
        if net in self._twins:
            return [self._twins[net]]
        cell, bit = self._cells[net >> 16], net & 0xFFFF
        match cell:
            case _nir.Operator(operator="~" | "&" | "|" | "^"):
                return [nets[bit] for nets in cell.inputs]
            case _nir.Operator(operator="m"):
                return [cell.inputs[0][0], cell.inputs[1][bit], cell.inputs[2][bit]]
            case _nir.AssignmentList():
                return [cell.default[bit], *self._block_needs(self._block(net), bit)]
            case _nir.Operator() | _nir.Part() | _nir.Matches():
                return list(cell.input_nets())
        raise NotImplementedError(f"{type(cell).__name__} cells have no Verilog here")

    def _kind(self, source: _nir.Net) -> Kind:
        match self._cells[source >> 16] if source > 1 else None:
            case _nir.Top():
                return Kind.INPUT
            case _nir.FlipFlop():
                return Kind.REGISTER
            case _nir.SyncReadPort() | _nir.AsyncReadPort():
                return Kind.READ_DATA
        return Kind.WIRE

    def _signal_bit(self, net: _nir.Net) -> Bit:
        signal, index = self._netlist.late_to_signal[net]
        source = self._netlist.connections[net]
        kind = self._kind(source)
        if kind is Kind.WIRE and (self._bits[source] in CONSTANTS or signal.name[:1] in ("", "$")):
            return self._bits[source]
        if signal.duid not in self._layouts:
            self._layouts[signal.duid] = self._design.layout(signal)
        field, module = self._layouts[signal.duid][index]
        cell = 0 if kind is Kind.WIRE else source.cell
        if kind is Kind.READ_DATA:
            field, module = Field((), 0, len(signal)), self._cells[cell].module_idx
        key = signal.duid, field, module, cell
        if key not in self._variables:
            self._variables[key] = self._variable(signal, field, kind, module)
        variable, index = self._variables[key], index - field.start
        if kind is Kind.WIRE:
            variable.drivers[index] = self._bits[source]
        elif kind is Kind.REGISTER:
            self._flip_flops.append((net, source))
        elif kind is Kind.READ_DATA:
            self._read_data[cell] = variable
        return Bit(VARIABLE, (), variable, index)

    def _variable(self, signal: Signal, field: Field, kind: Kind, module: int) -> Variable:
        home, name = self._design.name(signal, module)
        return Variable(
            name="_".join([name, *field.path]),
            home=home,
            stage=self._design.stages[module],
            kind=kind,
            width=field.width,
            order=(signal.duid, field.start),
            init=signal.init >> field.start,
            has_reset=not signal.reset_less,
            attributes=signal.attrs,
            state_name=None if field.path else signal.decoder,
        )

    def _cell_bit(self, net: _nir.Net) -> Bit:
        origin, index, known = net >> 16, net & 0xFFFF, self._bits
        if net in self._twins:
            return known[self._twins[net]]
        match cell := self._cells[origin]:
            case _nir.Operator(operator="~"):
                return gates.inverse(known[cell.inputs[0][index]], origin, index)
            case _nir.Operator(operator="&" | "|" | "^" as op):
                a, b = known[cell.inputs[0][index]], known[cell.inputs[1][index]]
                if op == "|" and not self._gated_muxes and (arms := _mux_arms(a, b)):
                    return gates.mux(*arms, (origin, "?"), index)
                return gates.gate(op, a, b, origin, index)
            case _nir.Operator(operator="m"):
                select, if_one, if_zero = (known[need] for need in self._needs(net))
                return gates.mux(select, if_one, if_zero, origin, index)
            case _nir.AssignmentList():
                return self._value_after(
                    self._block(net), known[cell.default[index]], origin, index
                )
            case _nir.Matches():
                return _matches([known[n] for n in cell.value], cell.patterns, origin)
            case _nir.Part():
                value, offset = [known[n] for n in cell.value], [known[n] for n in cell.offset]
                fill = value[-1] if cell.value_signed else ZERO
                value += [fill] * (cell.width - len(value))
                result = gates.barrel_shift(value, offset, cell.stride, fill, origin)[: cell.width]
            case _:
                operands = [[known[n] for n in nets] for nets in cell.inputs]
                result = _operator(cell.operator, operands, origin)
        known.update(enumerate(result, origin << 16))
        return result[index]

    def _block(self, net: _nir.Net) -> _Block:
        """The assignments to one bit, nested as they were written."""
        if net.cell not in self._blocks:
            cell = self._cells[net.cell]
            blocks = self._blocks[net.cell] = [[] for _ in cell.default]
            for assignment in cell.assignments:
                path = self._conditions(assignment.cond)
                for block in blocks[assignment.start : assignment.start + len(assignment.value)]:
                    for switch, case in path:
                        last = block[-1] if block else None
                        if not (isinstance(last, _Switch) and last.cell == switch):
                            block.append(last := _Switch(switch, {}))
                        block = last.cases.setdefault(case, [])
                    block.append(assignment)
        return self._blocks[net.cell][net.bit]

    def _conditions(self, net: _nir.Net) -> list[tuple[int, int]]:
        """The switches round an assignment and its case in each, the outermost first."""
        if net.is_const:
            return []
        return [*self._conditions(self._cells[net.cell].en), (net.cell, net.bit)]

    def _block_needs(self, block: _Block, bit: int) -> Iterator[_nir.Net]:
        for item in block:
            if isinstance(item, _Switch):
                yield from self._cells[item.cell].inputs
                for inner in item.cases.values():
                    yield from self._block_needs(inner, bit)
            else:
                yield item.value[bit - item.start]

    def _value_after(self, block: _Block, value: Bit, origin: int, bit: int) -> Bit:
        for item in block:
            if not isinstance(item, _Switch):
                value = self._bits[item.value[bit - item.start]]
                continue
            tests, before = self._cells[item.cell].inputs, value
            for case in reversed(range(max(item.cases) + 1)):
                later = (tests[other] for other in item.cases if other > case)
                if case in item.cases or not all(self._exclusive(tests[case], t) for t in later):
                    chosen = self._value_after(item.cases.get(case, []), before, origin, bit)
                    select = self._bits[tests[case]]
                    value = gates.mux(select, chosen, value, (origin, item.cell, case), bit)
        return value

    def _exclusive(self, a: _nir.Net, b: _nir.Net) -> bool:
        """Whether two cases of one switch have patterns that cannot both match."""
        return not (a.is_const or b.is_const) and all(
            {"0", "1"} in map(set, zip(p, q, strict=True))
            for p in self._cells[a.cell].patterns
            for q in self._cells[b.cell].patterns
        )

    def _connect_registers(self) -> None:
        clockings: dict[tuple[int, str, int], Clocking] = {}
        registers = (self._bits[net] for net, _ in self._flip_flops)
        stalled = {bit.origin.home: bit for bit in registers if STALLED in bit.origin.attributes}
        for net, source in self._flip_flops:
            cell, own = self._cells[source.cell], self._bits[net]
            value, clock, reset = self._vector([cell.data[source.bit], cell.clk, cell.arst])
            key = cell.clk, cell.clk_edge, cell.arst
            own.origin.clocking = clockings.setdefault(key, Clocking(clock, cell.clk_edge, reset))
            own.origin.drivers[own.index] = (
                _gate_the_stall(value, own, stalled) if self._gated_muxes else value
            )

    def _fix_constant_registers(self) -> bool:
        """Find the bits that never leave their first value, and say whether there are any."""
        fixed: dict[Bit, Bit] = {}
        for net, _ in self._flip_flops:
            own = self._bits[net]
            first = CONSTANTS[own.origin.init >> own.index & 1]
            values = _choices(own.origin.drivers[own.index])
            if all(value is own or fixed.get(value, value) is first for value in values):
                fixed[own] = self._fixed[net] = first
        return bool(fixed)

    def _connect_memories(self) -> None:
        named = iter(self._design.memories)
        memories: dict[int, Memory] = {}
        writes: dict[int, WritePort] = {}
        for index, cell in enumerate(self._cells):
            if isinstance(cell, _nir.Memory):
                memories[index] = Memory(*next(named), list(cell.init), cell.attributes)
                self._design.stages[cell.module_idx].memories.append(memories[index])
            elif isinstance(cell, _nir.SyncWritePort):
                vectors = map(self._vector, (cell.addr or _nir.Value.zeros(), cell.data, cell.en))
                writes[index] = WritePort(self._clocking(cell), *vectors)
                memories[cell.memory].writes.append(writes[index])
            elif data := self._read_data.get(index):
                address = self._vector(cell.addr or _nir.Value.zeros())
                data.port = port = ReadPort(memories[cell.memory], data, None, address, ONE, [])
                port.memory.reads.append(port)
                if isinstance(cell, _nir.SyncReadPort):
                    port.clocking, port.enable = self._clocking(cell), self._vector([cell.en])[0]
                    port.transparent_for = [writes[write] for write in cell.transparent_for]

    def _clocking(self, port: _nir.Cell) -> Clocking:
        return Clocking(self._vector([port.clk])[0], port.clk_edge)


def _twins(cells: Sequence[_nir.Cell]) -> dict[int, int]:
    """Map each output of a repeated operator to the same output of its first occurrence.

    Amaranth makes an expression anew wherever it is used.
    """
    twins: dict[int, int] = {}
    firsts: dict[tuple[object, ...], int] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, _nir.Operator):
            key = cell.operator, *(tuple(map(twins.get, nets, nets)) for nets in cell.inputs)
            if (first := firsts.setdefault(key, index)) != index:
                twins |= {index << 16 | bit: first << 16 | bit for bit in range(cell.width)}
    return twins


def _operator(op: str, operands: list[list[Bit]], origin: int) -> Bits:
    a, b = operands[0], operands[-1]
    if op in ("b", "r|", "r&", "r^"):
        return [gates.reduction("|" if op == "b" else op[1], a, origin)]
    if op in ("==", "!="):
        return [gates.equal(a, b, origin, op)]
    if op == "<<":
        return gates.barrel_shift(a, b, -1, ZERO, origin)
    if op in ("u>>", "s>>"):
        return gates.barrel_shift(a, b, 1, a[-1] if op == "s>>" else ZERO, origin)
    if op[1:2] in ("<", ">"):
        return [gates.comparison(op[1:], a, b, origin, signed=op[0] == "s")]
    if op in ("s//", "s%"):
        raise NotImplementedError("Verilog rounds a signed quotient the other way")
    names = {"u//": "/", "u%": "%"} if len(operands) == 2 else {"-": "neg"}
    return gates.arithmetic(names.get(op, op), operands, origin)


def _matches(value: Bits, patterns: Sequence[str], origin: int) -> Bit:
    found = ZERO
    for pattern in patterns:
        cared = [index for index, digit in enumerate(pattern[::-1]) if digit != "-"]
        wanted = [CONSTANTS[pattern[~index] == "1"] for index in cared]
        test = gates.equal([value[index] for index in cared], wanted, (origin, pattern))
        found = gates.gate("|", found, test, (origin, pattern, "|"))
    return found


def _mux_arms(a: Bit, b: Bit) -> tuple[Bit, Bit, Bit] | None:
    """Return the select and the inputs, if `a | b` is a multiplexer that `gate_mux` made."""
    if a.op == b.op == "&":
        ((if_one,), (select,)), ((if_zero,), (unselect,)) = a.operands, b.operands
        if unselect.op == "~" and unselect.operands[0][0] is select:
            return select, if_one, if_zero
    return None


def _choices(value: Bit) -> Iterator[Bit]:
    """The inputs of a tree of multiplexers."""
    waiting, seen = [value], set()
    while waiting:
        if (bit := waiting.pop()).op != "?":
            yield bit
        elif bit not in seen:
            seen.add(bit)
            waiting += (bit.operands[1][0], bit.operands[2][0])


def _gate_the_stall(value: Bit, own: Bit, stalled: dict[tuple[str, ...], Bit]) -> Bit:
    """Rewrite a register's next value in plain gates, if a `STALL` is its only enable."""
    if value.op != "?" or value.operands[1][0] not in CONSTANTS:
        return value
    (reset,), (first,), (held,) = value.operands
    if held.op != "?" or held.operands[2][0] is not own:
        return value
    (enable,), (following,), _ = held.operands
    if enable.op != VARIABLE or STALL not in enable.origin.attributes or own in _choices(following):
        return value
    if complement := stalled.get(enable.origin.home):
        enable = gates.inverse(complement, own.origin)
    taken = gates.gate("&", following, enable, (own.origin, "taken"), own.index)
    kept = gates.gate("&", own, gates.inverse(enable, own.origin), (own.origin, "kept"), own.index)
    either = gates.gate("|", taken, kept, (own.origin, "either"), own.index)
    return gates.mux(reset, first, either, value.origin, own.index)
