"""Telling the user how long work is going. Silent unless a front end listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Listener = Callable[[str, int | None], AbstractContextManager[Advance]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def task(description: str, total: int | None = None) -> AbstractContextManager[Advance]:
    """A context for one piece of work. Call the function that it gives with each amount done."""
    listener = _listener.get()
    return listener(description, total) if listener else nullcontext(lambda amount: None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """A context in which `listener` hears of each task, by its description and any total.

    It must return a context that gives a function, which is called with each amount done.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
