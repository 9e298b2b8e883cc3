"""Common-symbol decoding (Murad and Fuja): small decoders that share one position vote on it.

A subcode of distance delta that sees tau errors votes delta - 2 tau for what it believes, and
abstains past its radius. The plan holds delta less the vote for "right", so that no score is
negative. Then a total above the partition's distance flips the bit, and one equal to it is
"unknown" and keeps it.
"""

from functools import lru_cache

import numpy as np

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.distance import distance
from majlogic.gen.decoders.majority.plan import MajorityPlan, ScoredSubcode, SubcodeVote
from majlogic.gen.decoders.majority.planners.ledger import Ledger
from majlogic.gen.decoders.majority.planners.one_step import orthogonal_checks
from majlogic.gen.decoders.majority.planners.partition_search import Partition, search
from majlogic.gen.decoders.majority.planners.subcodes import Subcode, puncture
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.options import Options

_EFFORT = 300_000_000
"""The steps of the search for partitions, which all positions share."""

LONGEST_SEARCHED = 128


def plan(code: BinaryCode, options: Options) -> MajorityPlan:
    if code.polynomial:
        used = {0: partitions(code)[chosen_partition(code, options.partition) - 1]}
    elif options.partition is not None:
        raise OptionError(
            f"--partition needs a cyclic code, and each position of {code.name} has a partition "
            f"of its own; leave it out"
        )
    else:
        found = _search_partitions(code)
        t = min(front[0].t for front in found.values())
        used = {p: [one for one in front if one.t >= t][-1] for p, front in found.items()}
    if not all(one.t for one in used.values()):
        raise _none_found(code)
    return Ledger(code, (_gate(p, one) for p, one in used.items())).plan("common-symbol")


@lru_cache(maxsize=4)
def partitions(code: BinaryCode) -> list[Partition]:
    """The partitions that `--partition` numbers. A code that is not cyclic has none."""
    if code.partitions:
        return [
            Partition(tuple(puncture(code, 0, positions) for positions in subcodes))
            for subcodes in code.partitions
        ]
    return [one for one in _search_partitions(code)[0] if one.t] if code.polynomial else []


def chosen_partition(code: BinaryCode, partition: int | None = None) -> int:
    """The number of the partition in use. By default it has the largest t and smallest tables."""
    numbered = dict(enumerate(partitions(code), 1))
    if not numbered:
        raise _none_found(code)
    if partition is None:
        return min(numbered, key=lambda number: (-numbered[number].t, numbered[number].entries))
    if partition not in numbered:
        valid = "1" if len(numbered) == 1 else f"1 to {len(numbered)}"
        raise OptionError(f"--partition must be {valid} for {code.name}, not {partition}")
    return partition


@lru_cache(maxsize=4)
def _search_partitions(code: BinaryCode) -> dict[int, list[Partition]]:
    orthogonal = orthogonal_checks(code)
    goal = distance(code)[0] - 1 | 1
    effort = _EFFORT // len(orthogonal) if code.n <= LONGEST_SEARCHED else 0
    return {p: search(code, p, checks, goal, effort) for p, checks in orthogonal.items()}


def _gate(position: int, partition: Partition) -> SubcodeVote:
    subcodes = tuple(_score_partition(subcode.lightened()) for subcode in partition.subcodes)
    return SubcodeVote(1 << position, subcodes, threshold=partition.distance + 1)


def _score_partition(subcode: Subcode) -> ScoredSubcode:
    (if_right, if_wrong), delta = subcode.weights(), subcode.distance
    within = [2 * if_right < delta, 2 * if_wrong < delta]
    return subcode.scored(np.select(within, [2 * if_right, 2 * (delta - if_wrong)], delta))


def _none_found(code: BinaryCode) -> InputError:
    return InputError(
        f"common-symbol found no subcodes that correct an error of {code.name}; leave --method out"
    )
