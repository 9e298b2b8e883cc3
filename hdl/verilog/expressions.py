"""Bits as Verilog expressions.

The operands of each operator have equal widths, so no expression depends on Verilog's rules for
extending them.
"""

from collections import deque
from collections.abc import Hashable, Iterator, Mapping
from functools import partial
from itertools import groupby
from typing import NamedTuple

from majlogic.hdl.signals import CONSTANT
from majlogic.hdl.verilog.gates import (
    ARITHMETIC,
    BITWISE,
    CONSTANTS,
    ONE,
    VARIABLE,
    ZERO,
    Bit,
    Bits,
    extremes,
)
from majlogic.hdl.verilog.names import Names
from majlogic.hdl.verilog.stages import Variable
from majlogic.hdl.verilog.syntax import Wire, comment, concatenation, literal
from majlogic.hdl.verilog.usage import StageUsage, operand_width

DEEPEST = 12
"""The most operators that are nested in one expression, before a wire breaks it up."""

_NOUNS = {"+": "sum", "-": "difference", "*": "product", "?": "choice", "^": "xor", "r^": "parity"}


class _Text(NamedTuple):
    text: str
    op: str = ""
    """The outermost operator, if it needs parentheses as an operand."""

    def __str__(self) -> str:
        return f"({self.text})" if self.op else self.text


class Expressions:
    """Writes the expressions of one module.

    A variable that has no wire is replaced by its value. A gate with several readers gets a wire,
    which is named after the `subject` that needs it first.
    """

    def __init__(self, usage: StageUsage, wires: Mapping[Variable, Wire], names: Names) -> None:
        self._usage, self._wires, self._names = usage, wires, names
        self._terms: dict[Hashable, Wire] = {}
        self._undefined: deque[tuple[Wire, str, partial[_Text]]] = deque()
        self._term_places: dict[Bit, int] = {}
        self._constants: dict[tuple[tuple[int, int], str, int, str], str] = {}
        self.subject = ""

    def value(self, bits: Bits) -> str:
        return self._vector(bits, 0).text

    def name(self, variable: Variable) -> str:
        return self._wires[variable].name

    def constant(self, variable: Variable, bits: Bits) -> str | None:
        """Return a `localparam` for bits that are a state or a named constant of the variable."""
        if len(bits) != variable.width or set(bits) - {ZERO, ONE}:
            return None
        value = extremes(bits)[0]
        name, _, meaning = variable.attributes.get(f"{CONSTANT}{value}", "").partition(": ")
        if variable.state_name:
            name = variable.state_name(value).split("/")[0].upper()
        key = variable.order, literal(value, len(bits)), len(bits), meaning
        if name and key not in self._constants:
            self._constants[key] = self._names.fresh(name)
        return self._constants.get(key)

    def state_test(self, bit: Bit) -> tuple[Variable, str] | None:
        """The variable and the state, if the bit asks whether a state machine is in one."""
        if bit.op != "==":
            return None
        tested = self.resolve(bit.operands[0])
        variable = tested[0].origin
        if any(
            b.op != VARIABLE or (b.origin, b.index) != (variable, i) for i, b in enumerate(tested)
        ):
            return None
        state = variable.state_name and self.constant(variable, bit.operands[1])
        return (variable, state) if state else None

    def constant_declarations(self) -> list[str]:
        return [
            line
            for (_, value, width, meaning), name in sorted(self._constants.items())
            for line in (*comment(meaning), f"localparam {Wire(name, range(width))} = {value};")
        ]

    def condition(self, bit: Bit, holds: bool = True) -> str:
        """Write the test of an `if`: that the bit is high or, without `holds`, that it is low."""
        (bit,) = self.resolve([bit])
        if bit.op == "~" and not self._is_shared(bit):
            return self.condition(bit.operands[0][0], not holds)
        text = self._vector([bit], 0)
        return text.text if holds else f"!{text}"

    def new_terms(self) -> Iterator[tuple[Wire, str]]:
        """The wires that the expressions since the last call have needed, with their values."""
        while self._undefined:
            wire, self.subject, define = self._undefined.popleft()
            yield wire, define().text

    def resolve(self, bits: Bits) -> list[Bit]:
        found = []
        for bit in bits:
            while bit.op == VARIABLE and bit.origin not in self._wires:
                bit = bit.origin.drivers[bit.index]
            found.append(bit)
        return found

    def choice(self, bits: Bits) -> tuple[Bit, Bits, Bits] | None:
        """Return the select and both inputs, if the variable bits are one multiplexer."""
        gates = [bit for bit in bits if bit not in CONSTANTS]
        if not gates or gates[0].op != "?" or self._is_shared(gates[0]):
            return None
        if len(set(map(self._run_key, gates))) > 1:
            return None
        if_one, if_zero = (
            [b.operands[arm][0] if b.operands else b for b in bits] for arm in (1, 2)
        )
        return gates[0].operands[0][0], if_one, if_zero

    def runs(self, bits: Bits) -> list[list[Bit]]:
        """Split bits into runs of constants, of one variable or of one operator."""
        return [list(run) for _, run in groupby(bits, self._run_key)]

    def _run_key(self, bit: Bit) -> Hashable:
        if bit in CONSTANTS:
            return None
        shared = bit.op not in ARITHMETIC and self._is_shared(bit)
        return bit.origin, shared, bit.operands[0][0] if bit.op == "?" and not shared else None

    def _is_shared(self, bit: Bit) -> bool:
        return bit in self._usage.shared.get(bit.origin, ())

    def _vector(self, bits: Bits, depth: int) -> _Text:
        bits = self.resolve(bits)
        if depth < DEEPEST and len(set(bits)) > 1 and (arms := self.choice(bits)):
            return self._mux(*arms, depth + 1)
        parts: list[_Text] = []
        for run in self.runs(bits):
            if run[0] in CONSTANTS:
                parts.append(_Text(literal(extremes(run)[0], len(run))))
                continue
            repeats = [list(alike) for _, alike in groupby(run)]
            if len(repeats) > 1 and len(repeats[-2]) == 1 < len(repeats[-1]):
                # A sign that is extended is also the top of the vector below it.
                repeats.insert(-1, [repeats[-1].pop()])
                if len(repeats[-1]) == 1:
                    parts += [*self._run(run[:-1], depth), *self._run(run[-1:], depth)]
                    continue
            for repeated, groups in groupby(repeats, lambda alike: len(alike) > 1):
                if repeated:
                    parts += [self._replication(alike, depth) for alike in groups]
                else:
                    parts += self._run([bit for (bit,) in groups], depth)
        return parts[0] if len(parts) == 1 else _Text(concatenation([p.text for p in parts]))

    def _replication(self, bits: Bits, depth: int) -> _Text:
        return _Text(f"{{{len(bits)}{{{self._vector(bits[:1], depth).text}}}}}")

    def _run(self, run: Bits, depth: int) -> list[_Text]:
        first = run[0]
        if first.op == VARIABLE:
            return list(map(_Text, self._wires[first.origin].slices([bit.index for bit in run])))
        if first.op in ARITHMETIC:
            return self._result(run, depth)
        if self._is_shared(first):
            if first.origin not in self._terms:
                shared = sorted(self._usage.shared[first.origin], key=lambda bit: bit.index)
                self._term_places |= {bit: place for place, bit in enumerate(shared)}
                define = partial(self._gates, shared, 0)
                self._terms[first.origin] = self._term(first, len(shared), define)
            places = [self._term_places[bit] for bit in run]
            return list(map(_Text, self._terms[first.origin].slices(places)))
        if depth >= DEEPEST:
            return [_Text(self._term(first, len(run), partial(self._gates, run, 0)).name)]
        return [self._gates(run, depth)]

    def _term(self, first: Bit, width: int, define: "partial[_Text]") -> Wire:
        name = self._names.fresh(f"{self.subject}_{_NOUNS.get(first.op, 'term')}")
        self._undefined.append((wire := Wire(name, range(width)), self.subject, define))
        return wire

    def _gates(self, run: Bits, depth: int) -> _Text:
        """Write out gates of one origin, even if they are shared."""
        op, depth = run[0].op, depth + 1
        groups = [list(g) for _, g in groupby(run, lambda b: b.operands[0][0] if op == "?" else 0)]
        if op not in BITWISE:
            groups = [[bit] for bit in run]
        if len(groups) > 1:
            return _Text(concatenation([self._gates(group, depth).text for group in groups]))
        if op not in BITWISE:
            return self._test(run[0], depth)
        operands = [[bit.operands[slot][0] for bit in run] for slot in range(len(run[0].operands))]
        if op == "?":
            return self._mux(operands[0][0], operands[1], operands[2], depth)
        texts = [self._vector(bits, depth) for bits in operands]
        return _invert(texts[0]) if op == "~" else _binary(op, *texts)

    def _mux(self, select: Bit, if_one: Bits, if_zero: Bits, depth: int) -> _Text:
        test, a, b = (self._vector(bits, depth) for bits in ([select], if_one, if_zero))
        if len(if_one) == 1 and if_zero[0] in CONSTANTS:
            op, test = ("&", test) if if_zero[0] is ZERO else ("|", _invert(test))
            return test if if_one[0] in CONSTANTS else _binary(op, test, a)
        if len(if_one) == 1 and if_one[0] in CONSTANTS:
            return _binary("|", test, b) if if_one[0] is ONE else _binary("&", _invert(test), b)
        return _Text(f"{test} ? {a} : {b.text if b.op == '?' else b}", "?")

    def _test(self, bit: Bit, depth: int) -> _Text:
        """Write a reduction or a comparison."""
        if test := self.state_test(bit):
            return _Text(f"{self.name(test[0])} == {test[1]}", "==")
        if bit.op[0] != "r":
            a, b = (self._vector(bits, depth) for bits in bit.operands)
            if bit.op[0] == "s":
                a, b = _Text(f"$signed({a.text})"), _Text(f"$signed({b.text})")
            return _binary(bit.op.lstrip("s"), a, b)
        op, bits = bit.op[1], self.resolve(bit.operands[0])
        live = [bit for bit in bits if bit is not ZERO]
        if len(live) == 2 and len(bits) == 2:
            return _binary(op, *(self._vector([bit], depth) for bit in live))
        wire = self._wires[live[0].origin] if live[0].op == VARIABLE else None
        if wire and len(live) < len(bits) == len(wire.indices):
            pairs = zip(bits, wire.indices, strict=True)
            if all(b is ZERO or (b.origin, b.index) == (live[0].origin, at) for b, at in pairs):
                return _Text(f"^({wire.name} & {literal(extremes(bits)[1], len(bits))})", "r")
        return _unary(op, self._vector(live, depth))

    def _result(self, run: Bits, depth: int) -> list[_Text]:
        """Write bits of a sum or a product. Verilog can select them only from a wire."""
        first, indices = run[0], [bit.index for bit in run]
        results = self._usage.results[first.origin]
        width = operand_width(first, results)
        alone = first.origin not in self._usage.shared and depth < DEEPEST
        if alone and indices == list(range(width)):
            return [self._arithmetic(first, width, depth + 1)]
        if first.origin not in self._terms:
            define = partial(self._arithmetic, first, width, 0)
            self._terms[first.origin] = self._term(first, width, define)
        wire, lowest = self._terms[first.origin], min(results)
        if len(results) == width or lowest not in indices:
            return list(map(_Text, wire.slices(indices)))
        # The wire has bits that only make carries. A mask reads one bit, and leaves none unused.
        at, masked = indices.index(lowest), f"|({wire.name} & {literal(1 << lowest, width)})"
        below, above = (map(_Text, wire.slices(s)) for s in (indices[:at], indices[at + 1 :]))
        return [*below, _Text(masked, "r"), *above]

    def _arithmetic(self, bit: Bit, width: int, depth: int) -> _Text:
        texts = [self._vector(bits[:width], depth) for bits in bit.operands]
        return _unary("-", texts[0]) if bit.op == "neg" else _binary(bit.op, *texts)


def _invert(a: _Text) -> _Text:
    return _Text(a.text[1:]) if not a.op and a.text[0] == "~" else _Text(f"~{a}")


def _unary(op: str, a: _Text) -> _Text:
    """Apply a unary operator. `~a` needs parentheses, since `^~` is an operator of its own."""
    return _Text(f"{op}({a.text})" if a.text[0] == "~" else f"{op}{a}", "r")


def _binary(op: str, a: _Text, b: _Text) -> _Text:
    return _Text(f"{a.text if a.op == op and op in '&|^+' else a} {op} {b}", op)
