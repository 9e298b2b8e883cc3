"""A RAM or a ROM as a module of its own, in the shape from which tools infer block RAM."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import groupby
from operator import or_

from majlogic.gen.target import Target
from majlogic.gen.wording import counted
from majlogic.hdl.verilog import syntax
from majlogic.hdl.verilog.gates import Bits
from majlogic.hdl.verilog.stages import Memory, ReadPort, WritePort
from majlogic.hdl.verilog.syntax import Wire, block, literal, picked

EXACT_DEPTH = "exact_depth"
"""An attribute that gives the words of a RAM that is never used past them. Any other has a word for
every address, so that no read is undefined."""

_LONGEST_LOOP = 4096
"""The most words that one loop fills. Quartus unrolls no more than 5000 rounds."""

_SHORTEST_LOOP = 4

_STATEMENTS_IN_BLOCK = 64
"""Yosys's time grows with the square of the length of an `initial` block."""

_ICE40_BLOCK_BITS = 4096
_ICE40_LOGIC_BITS = 1024
"""Yosys makes a ROM with fewer bits than this from LUTs."""

_SPARE_NOTE = [
    "// Yosys loses contents of an iCE40 block RAM that is only partly filled, so copies of bit 0",
    "// fill the width. They are never read.",
]


def _whole_blocks(width: int, depth: int) -> tuple[int, int]:
    """The smallest width and depth that fill an iCE40's block RAMs, in whichever of their shapes.

    Yosys 0.71 spreads each undefined bit to others in the same row of 16.
    """
    # A block of up to 256 words has a row for each, and a deeper one packs up to 8 into a row.
    wide = width + -width % 16, depth if depth <= 256 else depth + -depth % 8
    deep = width + -width % 8, depth + -depth % 512
    return min(wide, deep, key=lambda shape: shape[0] * (shape[1] + -shape[1] % 256))


class MemoryModule:
    """The module of one memory. Its words hold only the bits that are read.

    Attributes:
        inputs: What each input port is connected to.
        outputs: The read port behind each output port.
    """

    def __init__(
        self, memory: Memory, reads: Mapping[ReadPort, Sequence[int]], target: Target
    ) -> None:
        self._memory, self._reads, self._target = memory, reads, target
        self._columns = sorted({column for columns in reads.values() for column in columns})
        self._width = len(self._columns)
        self._depth = memory.attributes.get(EXACT_DEPTH, 1 << len(next(iter(reads)).address))
        self._spare_bits = 0
        if memory.writes and any(memory.contents) and target.ice40_workarounds:
            width, self._depth = _whole_blocks(self._width, self._depth)
            self._spare_bits = width - self._width
        self.inputs: dict[str, Bits] = {}
        self.outputs = {f"{self._prefix(read)}_data": read for read in reads}
        self._ports: list[str] = []
        self._paragraphs = self._ram() if memory.writes else list(map(self._rom, reads))
        self.inputs = dict(sorted(self.inputs.items(), key=lambda port: port[0] != "clk"))

    def text(self, name: str) -> list[str]:
        ports = [f"input  wire {Wire(port, range(len(v)))}" for port, v in self.inputs.items()]
        shape = f"{self._depth} words of {counted(self._width, 'bit')}"
        notes = [
            self._memory.description,
            f"A {'RAM' if self._memory.writes else 'ROM'} of {shape}.",
        ]
        if all(read.clocking for read in self._reads):
            notes[-1] += " A read takes a clock, and its data stays until the next."
        if "no_rw_check" in self._memory.attributes:
            notes.append("A read of the word that is being written may give anything.")
        elif self._memory.writes and not any(read.transparent_for for read in self._reads):
            notes.append("A read of the word that is being written gives its old value.")
        definition = syntax.definition(name, [*ports, *self._ports], self._paragraphs)
        return [*syntax.comment("\n".join(notes).strip()), *definition]

    def _prefix(self, port: ReadPort | WritePort) -> str:
        is_read = isinstance(port, ReadPort)
        ports: Sequence[object] = list(self._reads) if is_read else self._memory.writes
        side = "read" if is_read else "write"
        return f"{side}_{ports.index(port)}" if len(ports) > 1 else side

    def _input(self, port: ReadPort | WritePort, name: str, value: Bits) -> Wire:
        self.inputs[name := f"{self._prefix(port)}_{name}"] = value
        return Wire(name, range(len(value)))

    def _always(self, port: ReadPort | WritePort) -> str:
        assert port.clocking
        clock = [port.clocking.clock]
        name = "clk" if self.inputs.get("clk", clock) == clock else f"{self._prefix(port)}_clk"
        self.inputs[name] = clock
        return f"always @({port.clocking.edge}edge {name})"

    def _output(self, read: ReadPort, kind: str) -> Wire:
        wire = Wire(f"{self._prefix(read)}_data", range(len(self._reads[read])))
        self._ports.append(f"output {kind:4} {wire}")
        return wire

    def _clocked_read(self, read: ReadPort, data: Wire, body: list[str]) -> list[str]:
        head, enable = self._always(read), self._input(read, "en", [read.enable])
        # Block RAM has no first value for its output, and to mimic one takes logic.
        start = syntax.simulated_start(data.name, literal(0, len(data.indices)))
        always = block(head, block(f"if ({enable.name})", body))
        return [*start, *always] if self._target.initial_values else always

    def _ram(self) -> list[list[str]]:
        hints = dict(self._memory.attributes)
        hints.pop(EXACT_DEPTH, None)
        if not self._target.ice40_workarounds:
            hints.pop("ram_style", None)
        if self._target.name == "intel" and "no_rw_check" in hints:
            hints["ramstyle"] = "no_rw_check"  # Quartus reads only this spelling.
        width = self._width + self._spare_bits
        words = f"{syntax.attributes(hints)}reg [{width - 1}:0] words [0:{self._depth - 1}];"
        paragraphs = [[*(_SPARE_NOTE if self._spare_bits else []), words, *self._first_contents()]]
        for write in self._memory.writes:
            head = self._always(write)
            paragraphs.append(block(head, list(self._writes(write))))
        for read, columns in self._reads.items():
            address = self._input(read, "addr", read.address).name
            word = Wire(f"words[{address}]", range(width))
            value = word.select([self._columns.index(column) for column in columns])
            data = self._output(read, "reg" if read.clocking else "wire")
            if not read.clocking:
                paragraphs.append([f"assign {data.name} = {value};"])
                continue
            body = [f"{data.name} <= {value};"]
            for write in read.transparent_for:
                body += self._writes(write, read, data)
            paragraphs.append(self._clocked_read(read, data, body))
        return paragraphs

    def _writes(
        self, write: WritePort, read: ReadPort | None = None, target: Wire | None = None
    ) -> Iterator[str]:
        """The statements that write the memory, or the `target` of a transparent `read`."""
        lanes = [list(lane) for _, lane in groupby(self._columns, write.enables.__getitem__)]
        enable = self._input(write, "en", [write.enables[lane[0]] for lane in lanes])
        address = self._input(write, "addr", write.address).name
        data = self._input(write, "data", [write.data[column] for column in self._columns])
        if self._spare_bits and not read:
            if len(lanes) > 1:
                raise NotImplementedError("an iCE40 RAM with contents is written in whole words")
            copies = f"{{{self._spare_bits}{{{data.select([0])}}}}}"
            yield f"if ({enable.name}) words[{address}] <= {{{copies}, {data.name}}};"
            return
        target = target or Wire(f"words[{address}]", range(self._width))
        held = self._reads[read] if read else self._columns
        same = f" && {address} == {self._prefix(read)}_addr" if read else ""
        for index, lane in enumerate(lanes):
            if columns := [column for column in lane if column in held]:
                into = target.select([held.index(column) for column in columns])
                value = data.select([self._columns.index(column) for column in columns])
                yield f"if ({enable.select([index])}{same}) {into} <= {value};"

    def _first_contents(self) -> list[str]:
        """The `initial` blocks that fill the RAM, with a loop for each run of equal words."""
        if not self._target.initial_values:
            if any(self._memory.contents):
                raise NotImplementedError("this target's RAM has no contents at power-up")
            return []
        padding = [0] * (self._depth - len(self._memory.contents))
        columns = self._columns + self._columns[:1] * self._spare_bits
        statements, start = [], 0
        for word, run in groupby([*self._memory.contents[: self._depth], *padding]):
            value, end = picked(word, columns), start + len(list(run))
            if end - start < min(_SHORTEST_LOOP, self._depth):
                statements += [f"words[{at}] = {value};" for at in range(start, end)]
            else:
                statements += [
                    f"for (at = {first}; at < {min(first + _LONGEST_LOOP, end)}; at = at + 1) "
                    f"words[at] = {value};"
                    for first in range(start, end, _LONGEST_LOOP)
                ]
            start = end
        loops = [each for each in statements if each.startswith("for")]
        singles = [each for each in statements if not each.startswith("for")]
        # The loops share their variable, so they share one block.
        lines = ["integer at;", *block("initial", loops)] if loops else []
        for first in range(0, len(singles), _STATEMENTS_IN_BLOCK):
            lines += block("initial", singles[first : first + _STATEMENTS_IN_BLOCK])
        return lines

    def _rom(self, read: ReadPort) -> list[str]:
        """The ROM as a `case` table, since not every tool reads an array's initial values."""
        columns, address = list(self._reads[read]), self._input(read, "addr", read.address)
        if not read.clocking:
            table = Wire(f"{self._prefix(read)}_word", range(len(columns)))
            index = Wire("address", address.indices)
            return [
                f"function {table}(input {index});",
                *syntax.indented(self._table(index, f"{table.name} =", columns)),
                "endfunction",
                f"assign {self._output(read, 'wire').name} = {table.name}({address.name});",
            ]
        spare = self._spare_columns(columns)
        data = self._output(read, "wire" if spare else "reg")
        if not spare:
            return self._clocked_read(read, data, self._table(address, f"{data.name} <=", columns))
        word = Wire(f"{self._prefix(read)}_word", range(len(columns) + len(spare)))
        rows = self._table(address, f"{word.name} <=", columns + spare)
        lowest = f"|({word.name} & {literal(1, len(word.indices))})"
        value = syntax.concatenation([lowest, *word.slices(data.indices[1:])])
        return [
            "// Yosys loses bits of an iCE40 ROM that is narrower than its block RAM, so copies of",
            "// one bit fill the width. The mask drops them, and leaves no bit unused.",
            f"reg {word};",
            f"assign {data.name} = {value};",
            *self._clocked_read(read, word, rows),
        ]

    def _table(self, address: Wire, assign: str, columns: Sequence[int]) -> list[str]:
        *words, last = self._contents()
        labels = [literal(at, len(address.indices)) for at in range(len(words))]
        rows = [f"{a}: {assign} {picked(w, columns)};" for a, w in zip(labels, words, strict=True)]
        rows.append(f"default: {assign} {picked(last, columns)};")
        head = f"{syntax.attributes(self._memory.attributes)}case ({address.name})"
        return [head, *syntax.indented(rows), "endcase"]

    def _contents(self) -> list[int]:
        """The ROM's words. The last stands for all further addresses, which read as 0."""
        return [*self._memory.contents, 0][: self._depth]

    def _spare_columns(self, columns: Sequence[int]) -> list[int]:
        """The columns that fill a block RAM. They copy one that changes, or Yosys drops them."""
        contents = self._contents()
        changes = reduce(or_, (word ^ contents[0] for word in contents))
        changing = [column for column in columns if changes >> column & 1]
        if not self._target.ice40_workarounds or self._depth * len(changing) < _ICE40_LOGIC_BITS:
            return []
        block_width = min(max(_ICE40_BLOCK_BITS // self._depth, 2), 16)
        return changing[:1] * (-len(changing) % block_width)
