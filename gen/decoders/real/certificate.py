"""The only source of t and of the noise bounds. It trusts nothing that a planner says.

Suppose that at most t samples hold errors of any size, and that each other is off by at most the
noise. A vote's checks share no position, so more than half of them are free of errors. Such a check
is off only by the noise in its terms, and by what earlier votes left of the rows that it does not
cancel. The median lies between two such checks, and clamping only moves it towards the truth. At a
threshold of twice their deviation they also fall into one run, which is the longest and holds the
median: so up to t errors, `plurality` gives what `median` gives.
"""

from dataclasses import dataclass

import numpy as np

from majlogic.gen.codes.real import RealCode
from majlogic.gen.decoders.real.plan import RealPlan, Vote
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Certificate:
    t: int
    """How many errors, of any sizes, are always corrected."""
    reach: int
    """How many errors are corrected if there is no noise and no two are of the same size."""
    noise: int
    bounds: tuple[int, ...]
    """For each message sample, the most that it is off under t errors and the noise."""
    thresholds: tuple[int, ...]
    """For each message sample, the most that two of its checks differ if free of errors."""
    codeword_bound: int
    """The most that a sample of the re-encoded result is off."""

    @property
    def tolerance(self) -> int:
        """A received sample that is further than this from the re-encoded result holds an error."""
        return self.codeword_bound + self.noise


@dataclass(frozen=True, kw_only=True)
class CertifiedPlan(RealPlan):
    """A plan with its certificate, whose thresholds and tolerance the decoder uses."""

    certificate: Certificate


RealDesign = Design[RealCode, CertifiedPlan]


def certify(code: RealCode, plan: RealPlan, noise: int = 0) -> Certificate:
    if sorted(vote.row for vote in plan.votes) != list(range(code.k)):
        raise InputError(f"the plan for {code.name} must vote once on each of its {code.k} rows")
    span = len(code.message_alphabet.values) - 1
    bounds, thresholds = np.zeros((2, code.k), np.int64)
    undecided = set(range(code.k))
    for vote in plan.votes:
        checks = _check_matrix(code, vote)
        gains = checks @ code.matrix.T
        for row in sorted(undecided):
            if (gains[:, row] != (row == vote.row)).any():
                fault = "sum to it" if row == vote.row else f"cancel row {row}"
                raise InputError(f"a check on row {vote.row} of {code.name} does not {fault}")
        deviation = (noise * abs(checks).sum(axis=1) + abs(gains) @ bounds).max()
        bounds[vote.row], thresholds[vote.row] = min(deviation, span), 2 * deviation
        undecided.remove(vote.row)

    fewest = min(len(vote.checks) for vote in plan.votes)
    t = (fewest - 1) // 2
    # Errors of different sizes make g checks agree on a wrong value only if g - 1 of those hold
    # two errors or more. With two errors fewer than checks, g + 1 checks are then still right.
    reach = max(t, fewest - 2) if plan.method == "plurality" else t
    return Certificate(
        t=t,
        reach=reach,
        noise=noise,
        bounds=tuple(bounds.tolist()),
        thresholds=tuple(thresholds.tolist()),
        codeword_bound=int((bounds @ abs(code.matrix)).max()),
    )


def _check_matrix(code: RealCode, vote: Vote) -> np.ndarray:
    terms = [term for check in vote.checks for term in check]
    if sorted(term.position for term in terms) != list(range(code.n)):
        raise InputError(f"the checks on row {vote.row} of {code.name} must use each position once")
    if any(abs(term.sign) != 1 for term in terms):
        raise InputError(f"the checks on row {vote.row} of {code.name} may only add and subtract")
    matrix = np.zeros((len(vote.checks), code.n), np.int64)
    for index, check in enumerate(vote.checks):
        for position, sign in check:
            matrix[index, position] = sign
    return matrix
