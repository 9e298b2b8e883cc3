"""Gates for one error: each asks whether the syndrome is that of its own position.

It is compared a few bits at a time. All gates read the same checks, so between them they have few
different subcodes, and each costs little more than an AND.
"""

from collections import Counter

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import ScoredSubcode, SubcodeVote, Sum
from majlogic.gen.target import ICE40


def matching_gates(code: BinaryCode, positions: list[int]) -> list[SubcodeVote]:
    """The gates for a code of distance 3 or more. Each of their subcodes is one LUT."""
    checks = _telling_checks(code, positions)
    count = -(-len(checks) // ICE40.lut_inputs)
    parts = [checks[start::count] for start in range(count)]
    return [
        SubcodeVote(
            1 << position, tuple(_subcode(part, position) for part in parts), threshold=count
        )
        for position in positions
    ]


def _telling_checks(code: BinaryCode, positions: list[int]) -> list[int]:
    """The checks, less the heaviest that are not needed to tell these positions from the rest."""
    checks = list(code.checks)
    for check in sorted(checks, key=int.bit_count, reverse=True):
        fewer = [other for other in checks if other != check]
        syndromes = Counter([0, *(columns := linear.transpose(fewer, code.n))])
        if all(syndromes[columns[position]] == 1 for position in positions):
            checks = fewer
    return checks


def _subcode(checks: list[int], position: int) -> ScoredSubcode:
    own = bits.from_positions(i for i, check in enumerate(checks) if check >> position & 1)
    return ScoredSubcode(
        tuple(map(Sum, checks)), bytes(row == own for row in range(1 << len(checks)))
    )
