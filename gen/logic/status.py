"""The guarantee as logic: what is accepted, and what the status ports then say."""

from collections.abc import Sequence
from typing import NamedTuple

from majlogic.gen.design import Design
from majlogic.gen.logic.counting import Count, at_least
from majlogic.gen.logic.network import Bit, Network


class Status(NamedTuple):
    failed: Bit
    errors: list[Bit]


def status_of(
    net: Network, design: Design, syndrome: Sequence[Bit], changes: Count, erasures: Count
) -> Status:
    """The status, from the result's syndrome and the counts of changed and of erased positions."""
    if design.erasures:
        far = at_least(net, changes.weighted(2) + erasures.weighted(), 2 * design.correct + 1)
    else:
        far = at_least(net, changes.weighted(), design.correct + 1)
    failed = net.any([*syndrome, far, changes.overflow, erasures.overflow])
    return Status(failed, [net.unless(d, failed) for d in changes.digits[: design.count_width]])


def either(net: Network, trials: Sequence[Status]) -> Status:
    """The status of several trials. Those that pass have found the same codeword."""
    digits = zip(*(trial.errors for trial in trials), strict=True)
    return Status(net.all(trial.failed for trial in trials), list(map(net.any, digits)))
