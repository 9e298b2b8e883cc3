"""The work list of a search over sets of states, which are gathered under keys."""

from collections.abc import Hashable, Iterator
from heapq import heappop, heappush
from typing import Generic, TypeVar

from majlogic.formal.bdds import BDD

K = TypeVar("K", bound=Hashable)
N = TypeVar("N")


class Agenda(Generic[K, N]):
    """Yields each key with its new states and their notes, until no state is new.

    The oldest key goes first, so that a loop of stalls is closed before the search moves on.
    """

    def __init__(self) -> None:
        self.seen: dict[K, BDD] = {}
        self._ages: dict[K, int] = {}
        self._new: dict[int, tuple[K, BDD, list[N]]] = {}
        self._waiting: list[int] = []

    def add(self, key: K, states: BDD, note: N) -> None:
        age = self._ages.setdefault(key, len(self._ages))
        if (seen := self.seen.get(key)) is not None:
            states &= ~seen
        if not states.satisfiable():
            return
        self.seen[key] = states if seen is None else seen | states
        if age in self._new:
            _, earlier, notes = self._new[age]
            self._new[age] = key, earlier | states, [*notes, note]
        else:
            self._new[age] = key, states, [note]
            heappush(self._waiting, age)

    def __iter__(self) -> Iterator[tuple[K, BDD, list[N]]]:
        while self._waiting:
            yield self._new.pop(heappop(self._waiting))
