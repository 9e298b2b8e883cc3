"""Numbers and choices in a sentence."""

from collections.abc import Iterable


def counted(number: int, noun: str) -> str:
    """A number with its noun, such as `1 gate` or `1,200 gates`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def either(choices: Iterable[object]) -> str:
    """The choices as a phrase, such as `a, b or c`."""
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}" if others else last
