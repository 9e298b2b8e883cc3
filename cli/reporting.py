"""Messages and progress, on standard error."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import majlogic

if TYPE_CHECKING:
    from rich.progress import Progress

# Seconds before the first plain line, and the most between later ones.
FIRST_LINE, LONGEST_SILENCE = 2.0, 20.0


def say(message: str) -> None:
    """Print one line, with any control character from the user's input spelled out."""
    printable = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    with suppress(OSError):
        print(f"majlogic: {printable}", file=sys.stderr, flush=True)


@contextmanager
def reporting() -> Iterator[None]:
    log, handler = logging.getLogger("majlogic"), _Messages()
    with ExitStack() as stack:
        stack.callback(log.setLevel, log.level)
        stack.callback(log.removeHandler, handler)
        log.setLevel(logging.INFO)
        log.addHandler(handler)
        display = _Bars() if sys.stderr.isatty() else _Lines()
        stack.callback(display.close)
        stack.enter_context(majlogic.listening(display.task))
        yield


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


class _Bars:
    """Progress on a terminal: a bar for each task, which goes when the task ends."""

    def __init__(self) -> None:
        self._bars: Progress | None = None

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Callable[[int], None]]:
        bars = self._bars = self._bars or _new_bars()
        task = bars.add_task(description, total=total)
        bars.start()
        try:
            yield lambda amount: bars.advance(task, amount)
        finally:
            bars.remove_task(task)
            if not bars.tasks:
                bars.stop()

    def close(self) -> None:
        if self._bars:
            self._bars.stop()


def _new_bars() -> "Progress":
    from rich import progress
    from rich.console import Console

    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


@dataclass(eq=False)
class _Task:
    description: str
    total: int | None
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def advance(self, amount: int) -> None:
        self.done += amount

    def __str__(self) -> str:
        count = f"{self.done} of {self.total}, " if self.total else f"{self.done} done, "
        seconds = time.monotonic() - self.started
        return f"{self.description} ({count if self.done else ''}{seconds:.0f} s)"


class _Lines:
    """Progress in a log: nothing for a quick run, then a line now and again."""

    def __init__(self) -> None:
        self._tasks: list[_Task] = []
        self._closed = threading.Event()
        self._clock = threading.Thread(target=self._tell, daemon=True)

    @contextmanager
    def task(self, description: str, total: int | None) -> Iterator[Callable[[int], None]]:
        if self._clock.ident is None:
            self._clock.start()
        self._tasks.append(task := _Task(description, total))
        try:
            yield task.advance
        finally:
            self._tasks.remove(task)

    def close(self) -> None:
        self._closed.set()
        if self._clock.is_alive():
            self._clock.join()

    def _tell(self) -> None:
        pause = FIRST_LINE
        while not self._closed.wait(pause):
            if tasks := list(self._tasks):
                say(": ".join(map(str, tasks)))
                pause = min(2 * pause, LONGEST_SILENCE)
