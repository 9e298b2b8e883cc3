"""The table in which a layer looks up what it makes of a design."""

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

from majlogic.gen.design import Design, Plan

P = TypeVar("P", bound=Plan)
T = TypeVar("T")


class Table(Generic[T]):
    """Makes a T from a design, by its plan. mypy checks that each maker takes its line's plan."""

    def __init__(self) -> None:
        self.makers: dict[str, Callable[[Design, Mapping[str, T]], T]] = {}

    def add(self, plan: type[P], make: Callable[[Design[Any, P]], T]) -> None:
        self.add_composite(plan, lambda design, _: make(design))

    def add_composite(
        self, plan: type[P], make: Callable[[Design[Any, P], Mapping[str, T]], T]
    ) -> None:
        """Add a maker that is also handed what the table makes of each of the design's parts."""
        self.makers[plan.architecture] = make

    def make(self, design: Design) -> T:
        parts = {name: self.make(part) for name, part in design.parts.items()}
        return self.makers[design.architecture](design, parts)
