"""How a word of samples is decoded: plain data that knows no clock."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple


class Term(NamedTuple):
    position: int
    sign: int


Check = tuple[Term, ...]


@dataclass(frozen=True)
class Vote:
    """The sums that each estimate one message sample."""

    row: int
    checks: tuple[Check, ...]


@dataclass(frozen=True)
class RealPlan:
    """The votes are taken in order, and each result's row is subtracted before the next.

    Both methods sort a vote's sums. `median` takes the lower median. `plurality` cuts the sums
    into runs wherever two neighbours are more than a threshold apart, fails if no run is longer
    than all others, and takes the member of the longest that stands nearest the lower median.
    Either result is then clamped to the range of a message sample.
    """

    architecture: ClassVar[str] = "real"

    method: str
    votes: tuple[Vote, ...]

    @property
    def gate_count(self) -> int:
        """The number of votes, all of which lie behind the sample that is decided last."""
        return len(self.votes)

    @property
    def check_count(self) -> int:
        return sum(len(vote.checks) for vote in self.votes)
