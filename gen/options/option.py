"""How one design option is declared."""

from dataclasses import field
from typing import Any, NamedTuple


class Option(NamedTuple):
    """How a design option is offered. One with neither a `metavar` nor `choices` is a flag."""

    help: str
    metavar: str = ""
    type: type = int
    bounds: tuple[int, int] | None = None
    choices: tuple[str, ...] = ()


def option(*details: Any, default: Any = None, **more: Any) -> Any:
    """A dataclass field that carries the `Option` made of these arguments."""
    return field(default=default, metadata={"option": Option(*details, **more)})
