"""Registers as `always` blocks, in which those that test the same condition share an `if`."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from majlogic.hdl.verilog.expressions import DEEPEST, Expressions
from majlogic.hdl.verilog.gates import CONSTANTS, VARIABLE, ZERO, Bit, Bits, extremes
from majlogic.hdl.verilog.stages import Clocking, Variable
from majlogic.hdl.verilog.syntax import Wire, block, indented

_State = tuple[int, str]
"""A state's code and its name."""


@dataclass
class _Statements:
    assignments: list[str] = field(default_factory=list)
    branches: dict[tuple[str, str], "tuple[_Statements, _Statements]"] = field(default_factory=dict)
    """For each condition, given with its negation, the statements if it holds and if not."""
    cases: dict[str, dict[_State, "_Statements"]] = field(default_factory=dict)
    """For the register of each state machine, the statements in each state."""

    def lines(self) -> list[str]:
        lines = list(self.assignments)
        for register, states in self.cases.items():
            blocks = (block(f"{state[1]}:", states[state].lines()) for state in sorted(states))
            items = [line for item in blocks for line in item]
            lines += [f"case ({register})", *indented([*items, "default: ;"]), "endcase"]
        for (test, opposite), (then, otherwise) in self.branches.items():
            first, second = then.lines(), otherwise.lines()
            if not first:
                test, first, second, otherwise = opposite, second, [], _Statements()
            lines += block(f"if ({test})", first) if first else []
            only_an_if = len(otherwise.branches) == 1 and not otherwise.assignments
            if second and only_an_if and not otherwise.cases:
                second[0] = f"else {second[0]}"
            elif second:
                second = block("else", second)
            if second and lines[-1] == "end":
                second[0] = f"{lines.pop()} {second[0]}"
            lines += second
        return lines


class Registers:
    """The registers of one module."""

    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions
        self._blocks: dict[tuple[Clocking, bool], _Statements] = {}

    def add(self, variable: Variable, wire: Wire) -> None:
        clocking = variable.clocking
        assert clocking
        statements = self._blocks.setdefault((clocking, variable.has_reset), _Statements())
        if clocking.reset is not ZERO:
            reset, statements = self._branch(statements, clocking.reset)
            first = [CONSTANTS[variable.init >> index & 1] for index in wire.indices]
            self._assign(reset, variable, wire, wire.indices, first, 0)
        values = [variable.drivers[index] for index in wire.indices]
        self._assign(statements, variable, wire, wire.indices, values, 0)

    def blocks(self) -> list[list[str]]:
        return [
            block(f"always @({events(self._expressions, clocking)})", statements.lines())
            for (clocking, _), statements in self._blocks.items()
        ]

    def _branch(self, statements: _Statements, select: Bit) -> tuple[_Statements, _Statements]:
        tests = self._expressions.condition(select), self._expressions.condition(select, False)
        return statements.branches.setdefault(tests, (_Statements(), _Statements()))

    def _assign(
        self,
        statements: _Statements,
        variable: Variable,
        wire: Wire,
        indices: Sequence[int],
        values: Bits,
        depth: int,
    ) -> None:
        if _is_own(values, variable, indices):
            return
        values = self._expressions.resolve(values)
        machine, arms, rest = self._by_state(values)
        if machine and _is_own(rest, variable, indices):
            states = statements.cases.setdefault(self._expressions.name(machine), {})
            for state, arm in arms.items():
                then = states.setdefault(state, _Statements())
                self._assign(then, variable, wire, indices, arm, depth + 1)
            return
        if depth < DEEPEST and (choice := self._expressions.choice(values)):
            for branch, arm in zip(self._branch(statements, choice[0]), choice[1:], strict=True):
                self._assign(branch, variable, wire, indices, arm, depth + 1)
            return
        runs = self._expressions.runs(values)
        if len(runs) > 1 and any(_keeps(bit, variable) for bit in values):
            for run in runs:
                self._assign(statements, variable, wire, indices[: len(run)], run, depth)
                indices = indices[len(run) :]
            return
        value = self._expressions.constant(variable, values) or self._expressions.value(values)
        statements.assignments.append(f"{wire.select(indices)} <= {value};")

    def _by_state(self, values: Bits) -> tuple[Variable | None, dict[_State, Bits], Bits]:
        """Split a choice by state into the machine, each state's value and the default value."""
        machine, arms = None, dict[_State, Bits]()
        while choice := self._expressions.choice(values):
            test = self._expressions.state_test(choice[0])
            if not test or machine not in (None, test[0]):
                break
            machine, values = test[0], self._expressions.resolve(choice[2])
            arms.setdefault((extremes(choice[0].operands[1])[0], test[1]), choice[1])
        return machine, arms, values


def _is_own(values: Bits, variable: Variable, indices: Sequence[int]) -> bool:
    pairs = zip(values, indices, strict=True)
    return all(bit.op == VARIABLE and bit.origin is variable and bit.index == i for bit, i in pairs)


def _keeps(value: Bit, variable: Variable) -> bool:
    """Whether a multiplexer falls back on the register's own value, as an enable does."""
    while value.op == "?":
        (value,) = value.operands[2]
        if value.origin is variable:
            return True
    return False


def events(expressions: Expressions, clocking: Clocking) -> str:
    if clocking.clock is ZERO:
        raise ValueError("a core with registers needs a clock port")
    clock = f"{clocking.edge}edge {expressions.value([clocking.clock])}"
    if clocking.reset is ZERO:
        return clock
    test = expressions.condition(clocking.reset)
    return f"{clock} or negedge {test[1:]}" if test[0] == "!" else f"{clock} or posedge {test}"
