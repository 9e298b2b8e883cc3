"""The limits on a proof's time, and how a step says that it gave up."""

import time


class Undecided(Exception):
    """A step could neither prove nor refute its claim. The message says why."""


class OutOfTime(Undecided):
    def __init__(self) -> None:
        super().__init__("the time limit was reached")


class Bounded(Undecided):
    """The claim holds for `depth` clocks after a reset, and the search got no further."""

    def __init__(self, reason: str, depth: int) -> None:
        super().__init__(reason)
        self.depth = depth


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def share(self, fraction: float) -> "Deadline":
        """Make an earlier deadline, which leaves time for the steps that follow."""
        return Deadline(self.left * fraction)

    def check(self) -> None:
        if not self.left:
            raise OutOfTime
