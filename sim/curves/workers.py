"""Running batches of words in this process, in a pool of processes or on a cluster."""

import signal
import time
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import lru_cache
from importlib.util import find_spec
from typing import Any, NamedTuple

import cloudpickle
import loky
import numpy as np

from majlogic.gen.errors import ToolError
from majlogic.sim.curves.channels import CHANNELS
from majlogic.sim.curves.choice import transmission
from majlogic.sim.curves.tally import Tally
from majlogic.sim.curves.transmission import Transmission

_BITS_AT_ONCE = 1 << 21
"""A batch goes through the models in parts of this size, which bounds the memory."""
_QUICK_SECONDS = 0.5
"""A sweep that ends within this time starts no other process."""
_IDLE_SECONDS = 60
"""A process with no work ends after this time, so that none outlives a sweep that was killed."""


class Batch(NamedTuple):
    """Some words of one point. Their noise depends on these fields, and not on where they run."""

    design: bytes
    """The design, pickled once for all of its batches."""
    channel: str
    level: float
    seed: int
    start: int
    words: int


def send(batch: Batch) -> Tally:
    """Run one batch. This is the function that the workers are given."""
    sender, tally = _unpickle(batch.design), Tally()
    rng = np.random.default_rng([batch.seed, batch.start, *repr(batch.level).encode()])
    most = max(1, _BITS_AT_ONCE // sender.sent_bits)
    while left := batch.words - tally.words:
        tally += sender.send(CHANNELS[batch.channel], batch.level, min(left, most), rng)
    return tally


@lru_cache(maxsize=2)
def _unpickle(design: bytes) -> Transmission:
    return transmission(cloudpickle.loads(design))


class Workers:
    """Runs batches on an executor, or in this process if there is none."""

    def __init__(self, executor: Executor | None, count: int) -> None:
        self._executor, self._count = executor, count

    def capacity(self) -> int:
        """How many batches should be under way: enough that each worker has its next at hand."""
        return 2 * self._count if self._executor else 1

    def submit(self, batch: Batch) -> Future[Tally]:
        if self._executor:
            return self._executor.submit(send, batch)
        done = Future[Tally]()
        done.set_result(send(batch))
        return done


class _LocalWorkers(Workers):
    """Works in this process until a pool of others has started, which takes about a second."""

    def __init__(self, pool: Executor, count: int) -> None:
        super().__init__(None, count)
        self._pool, self._began = pool, time.monotonic()
        self._started: Future[None] | None = None

    def submit(self, batch: Batch) -> Future[Tally]:
        if not self._started and time.monotonic() - self._began > _QUICK_SECONDS:
            self._started = self._pool.submit(_ignore_interrupts)
        if self._started and self._started.done():
            self._executor = self._pool
        return super().submit(batch)


def _ignore_interrupts() -> None:
    """Leave Ctrl-C to the main process, which saves the results and then ends the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def start(jobs: int | None, cluster: str | None, executor: Executor | None) -> Iterator[Workers]:
    """Provide the workers that the arguments of `curve` ask for, and end those started here."""
    count = jobs or loky.cpu_count()
    if cluster is not None:
        with _connect(cluster) as client:
            threads = sum(client.nthreads().values())
            yield Workers(client.get_executor(pure=False), jobs or threads or count)
    elif executor or count == 1:
        yield Workers(executor, count)
    else:
        # Unlike the standard pool, loky's needs no `if __name__ == "__main__"` in a user's script.
        pool = loky.ProcessPoolExecutor(
            count,
            timeout=_IDLE_SECONDS,
            initializer=_ignore_interrupts,
            env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        try:
            yield _LocalWorkers(pool, count)
        except loky.BrokenProcessPool:
            raise ToolError("a worker process died; if memory ran out, give fewer --jobs") from None
        finally:
            pool.shutdown(kill_workers=True)


def _connect(address: str) -> Any:
    if not find_spec("distributed"):
        raise ToolError("--cluster needs Dask: run `pip install distributed`")
    from distributed import Client

    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ToolError(f"--cluster found no Dask scheduler at {address}: {error}") from None
