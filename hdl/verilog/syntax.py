"""Small pieces of Verilog text, and its layout."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from majlogic.hdl.signals import ANY_START, CONSTANT, STALL

_COLUMNS = 100
_DIRECTIVE = re.compile(r"^ *(?=verilator|synthesis|synopsys|pragma)", re.IGNORECASE)
"""Tools obey a comment that begins with one of these words."""


class Wire:
    """A declared net or register that holds some bits of a vector.

    Where they are adjacent they keep their indices, and otherwise they are packed from 0.
    """

    def __init__(self, name: str, indices: Iterable[int], *, scalar: bool | None = None) -> None:
        self.name, self.indices = name, sorted(indices)
        low, high = self.indices[0], self.indices[-1]
        self._base = low if high - low < len(self.indices) else 0
        self._places = {index: place for place, index in enumerate(self.indices, self._base)}
        self._scalar = high == 0 if scalar is None else scalar

    def __str__(self) -> str:
        top = self._base + len(self.indices) - 1
        return self.name if self._scalar else f"[{top}:{self._base}] {self.name}"

    def select(self, indices: Sequence[int]) -> str:
        return concatenation(self.slices(indices))

    def slices(self, indices: Sequence[int]) -> list[str]:
        """The part-selects that make up these bits, the least significant first."""
        spans: list[list[int]] = []
        for place in map(self._places.__getitem__, indices):
            if spans and spans[-1][1] == place - 1:
                spans[-1][1] = place
            else:
                spans.append([place, place])
        return [self._slice(low, high) for low, high in spans]

    def _slice(self, low: int, high: int) -> str:
        if high - low + 1 == len(self.indices):
            return self.name
        return f"{self.name}[{low}]" if low == high else f"{self.name}[{high}:{low}]"


def literal(value: int, width: int) -> str:
    if width > 256:
        starts = range(0, width, 256)
        return concatenation(
            [literal(value >> at & (1 << 256) - 1, min(256, width - at)) for at in starts]
        )
    return f"1'b{value:d}" if width == 1 else f"{width}'h{value:x}"


def picked(value: int, indices: Sequence[int]) -> str:
    """Write a literal of the value's bits at these indices."""
    return literal(sum((value >> at & 1) << i for i, at in enumerate(indices)), len(indices))


def concatenation(parts: Sequence[str]) -> str:
    """Concatenate parts that are given least significant first."""
    return parts[0] if len(parts) == 1 else "{" + ", ".join(parts[::-1]) + "}"


def attributes(given: Mapping[str, Any]) -> str:
    listed = [
        f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {value}"
        for key, value in given.items()
        if not key.startswith(("enum_", ANY_START, CONSTANT, STALL))
        and isinstance(value, str | int)
    ]
    return f"(* {', '.join(listed)} *) " if listed else ""


def comment(text: str) -> list[str]:
    lines = (part for line in text.splitlines() for part in textwrap.wrap(line, 97) or [""])
    return [f"// {_DIRECTIVE.sub('... ', line)}".rstrip() for line in lines]


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else "" for line in lines]


def block(head: str, body: Sequence[str]) -> list[str]:
    if len(body) == 1 and not body[0].startswith("if "):
        return [f"{head} {body[0]}"]
    return [f"{head} begin", *indented(body), "end"]


def _port_list(head: str, items: Sequence[str]) -> list[str]:
    """Lay out ports or connections, one to a line."""
    return [f"{head} (", *indented([*(f"{item}," for item in items[:-1]), *items[-1:]]), ");"]


def instance(module: str, name: str, connections: Iterable[tuple[str, str]]) -> list[str]:
    return _port_list(f"{module} {name}", [f".{port}({value})" for port, value in connections])


def definition(name: str, ports: Sequence[str], paragraphs: Iterable[Sequence[str]]) -> list[str]:
    body = [line for paragraph in paragraphs if paragraph for line in ("", *paragraph)]
    return [*_port_list(f"module {name}", ports), *indented(body[1:]), "endmodule"]


def simulated_start(name: str, value: str) -> list[str]:
    """A first value that only simulators see."""
    return ["`ifndef SYNTHESIS", f"initial {name} = {value};", "`endif"]


def wrap(line: str) -> Iterator[str]:
    """Break a long line at spaces, inside as few brackets as can be."""
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    start, lead = 0, ""
    while len(lead) + len(line) - start > _COLUMNS and '"' not in line and "//" not in line:
        room, depth, spaces = _COLUMNS - len(lead), 0, []
        for at in range(start + room // 3, start + room + 1):
            depth += (line[at] in "({") - (line[at] in ")}")
            if line[at] == " ":
                spaces.append((-depth, line[at - 1] in ",:", at))
        end = max(spaces)[-1] if spaces else line.find(" ", start + room)
        if end < 0:
            break
        yield lead + line[start:end]
        start, lead = end + 1, indent
    yield lead + line[start:]


def dense_block(head: str, statements: Sequence[str]) -> list[str]:
    """Lay out a block of short statements, several to a line."""
    lines: list[str] = []
    for statement in statements:
        if lines and len(lines[-1]) + len(statement) < _COLUMNS - 4:
            lines[-1] += f" {statement}"
        else:
            lines.append(statement)
    return [f"{head} begin", *indented(lines), "end"] if lines else []
