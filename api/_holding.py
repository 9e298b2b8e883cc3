"""Holding back output until the input has proved good, since a stream cannot take it back."""

import math
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

HELD_BYTES = 1 << 23
"""The most that is held in memory, and the most that waits if the input is an endless pipe."""


@contextmanager
def held_back(target: BinaryIO, source: BinaryIO | None) -> Iterator[Callable[[bytes], None]]:
    """Give a function that writes to the target. `source` is the input, if that is a stream."""
    if source is None or (source.seekable() and not source.isatty()):
        room = math.inf
    else:
        room = 0 if source.isatty() else HELD_BYTES

    with tempfile.SpooledTemporaryFile(HELD_BYTES) as spool:

        def release() -> None:
            spool.seek(0)
            shutil.copyfileobj(spool, target)
            target.flush()
            spool.seek(0)
            spool.truncate()

        def write(data: bytes) -> None:
            nonlocal room
            spool.write(data)
            room -= len(data)
            if room < 0:
                release()

        yield write
        release()
