"""A network of small functions as Amaranth signals, with registers between its stages."""

from collections import Counter
from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value

from majlogic.gen.logic.network import ONE, PARITY, ZERO, Bit, Network
from majlogic.gen.logic.pipeline import Pipeline
from majlogic.gen.target import Target
from majlogic.hdl.signals import cat_all

_PART = 1000
"""Functions in one Amaranth module. Its simulator compiles each module whole, at some 80 kB of
memory for each function. In the Verilog the parts are one module again."""


class Circuit(Network):
    """A network that becomes Amaranth signals.

    `take` its inputs, add logic, and `build` it once.
    """

    def __init__(self, target: Target) -> None:
        super().__init__(target.lut_inputs)
        self.taken: dict[str, list[Bit]] = {}
        """The bits of each value that was taken under a name."""
        self._sources: dict[Bit, Value] = {ZERO: Const(0, 1), ONE: Const(1, 1)}

    def take(self, value: Value, name: str = "") -> list[Bit]:
        """Make inputs of the value's bits. With no `name`, a signal's bits are called after it."""
        taken = self.taken[name] = self.inputs(len(value))
        name = name or (value.name if isinstance(value, Signal) else "")
        for index, bit in enumerate(taken):
            self._sources[bit] = value[index]
            if name:
                self.name(bit, f"{name}_{index}")
        return taken

    def name_status(self, failed: Bit, errors: Sequence[Bit]) -> None:
        """Name these bits after the ports that they drive."""
        self.names |= {bit: f"errors_{index}" for index, bit in enumerate(errors)}
        self.names[failed] = "failed"

    def build(
        self,
        m: Module,
        data: Sequence[Bit],
        status: Sequence[Bit] = (),
        *,
        registers: int = 0,
    ) -> Value:
        """Add the logic to `m`, and return the data's bits and the status's, `registers` clocks
        later."""
        pipeline = Pipeline(self, data, status)
        cut = pipeline.within(registers)
        # Each bit's value in the stage that makes it, and in the later ones that need it.
        values = {(bit, 0): value for bit, value in self._sources.items()}
        names = self._names(pipeline, data, status)
        made = {bit: Signal(name=names[bit]) for bit in pipeline.nodes}
        values |= {(bit, cut.stages[bit]): signal for bit, signal in made.items()}

        def at(bit: Bit, stage: int) -> Value:
            if bit <= ONE:
                return self._sources[bit]
            if (bit, stage) not in values:
                name = f"{names[bit]}_q{stage - cut.stages.get(bit, 0)}"
                values[bit, stage] = Signal(name=name, reset_less=True)
                m.d.sync += values[bit, stage].eq(at(bit, stage - 1))
            return values[bit, stage]

        part = m
        for index, (bit, node) in enumerate(pipeline.nodes.items(), 1):
            if index % _PART == 0:
                m.submodules += (part := Module())
            inputs = [at(source, cut.stages[bit]) for source in node.inputs]
            part.d.comb += made[bit].eq(_function(node.table, inputs))
        return cat_all(at(bit, registers) for bit in (*data, *status))

    def _names(
        self, pipeline: Pipeline, data: Sequence[Bit], status: Sequence[Bit]
    ) -> dict[Bit, str]:
        """Name each bit.

        One without a name is a numbered term of the first named bit that it feeds.
        """
        names = {bit: f"status_{index}" for index, bit in enumerate(status)}
        names |= {bit: f"result_{index}" for index, bit in enumerate(data)} | self.names
        feeds: dict[Bit, str] = {}
        for bit in reversed(pipeline.nodes):
            whole = names.get(bit) or feeds[bit]
            feeds |= dict.fromkeys(pipeline.nodes[bit].inputs, whole)
        terms = Counter[str]()
        for bit in sorted(feeds.keys() - names.keys()):
            names[bit] = f"{feeds[bit]}_term_{terms[feeds[bit]]}"
            terms[feeds[bit]] += 1
        return names


def _function(table: int, inputs: list[Value]) -> Value:
    if table == PARITY:
        return Cat(inputs).xor()
    return _formula([table >> row & 1 for row in range(1 << len(inputs))], inputs)


def _formula(rows: list[int], inputs: list[Value]) -> Value:
    """A truth table as gates, split on an input that a plain gate can join to the rest."""
    if len(set(rows)) == 1:
        return Const(rows[0], 1)
    for index, value in enumerate(inputs):
        rest = inputs[:index] + inputs[index + 1 :]
        low, high = ([r for row, r in enumerate(rows) if row >> index & 1 == v] for v in (0, 1))
        if low == high:
            return _formula(low, rest)
        if len(set(low)) == len(set(high)) == 1:
            return value if high[0] else ~value
        if len(set(low)) == 1:
            return ~value | _formula(high, rest) if low[0] else value & _formula(high, rest)
        if len(set(high)) == 1:
            return value | _formula(low, rest) if high[0] else ~value & _formula(low, rest)
        if all(a != b for a, b in zip(low, high, strict=True)):
            return value ^ _formula(low, rest)
    return Mux(value, _formula(high, rest), _formula(low, rest))
